/* Weather as its makers publish it, and the sea in the maps of a flood. */
#include "cli/program.h"

#include "base/text.h"
#include "support/cases.h"

/* era5 FILE LONGITUDES LATITUDES HOURS U V MSL writes the layout of ERA5, with 2 x 2 cells. gfs
 * FILE VALUE HOUR PARAMETER SURFACE adds a message of GRIB 2. */
static const char FUNCTIONS[] =
    "era5() { nc $1 \"dimensions: longitude = 2, latitude = 2, valid_time = UNLIMITED; variables: "
    "double longitude(longitude), latitude(latitude); int64 valid_time(valid_time); "
    "longitude:units "
    "= \\\"degrees_east\\\"; latitude:units = \\\"degrees_north\\\"; valid_time:units = \\\"hours "
    "since 2013-12-05\\\"; float u10(valid_time, latitude, longitude), v10(valid_time, latitude, "
    "longitude), msl(valid_time, latitude, longitude); u10:units = \\\"m s**-1\\\"; v10:units = "
    "\\\"m s**-1\\\"; msl:units = \\\"Pa\\\"; :_Format = \\\"netCDF-4\\\"; data: longitude = $2; "
    "latitude = $3; valid_time = $4; u10 = $5; v10 = $6; msl = $7;\"; }; "
    "four() { for v; do printf '%s,%s,%s,%s,' $v $v $v $v; done | sed 's/,$//'; }; "
    "gfs() { tif one.grb \"$2 $2 $2 $2 $2 $2\" -of GRIB -co DATA_ENCODING=IEEE_FLOATING_POINT -co "
    "DISCIPLINE=0 -co \"IDS=CENTER=7 MASTER_TABLE=2 REF_TIME=2021-07-06T00:00:00Z\" -co PDS_PDTN=0 "
    "-co \"PDS_TEMPLATE_ASSEMBLED_VALUES=$4 2 0 96 0 0 1 $3 $5 255 0 0\"; cat one.grb >>$1; }; ";

#define NEAR_DEM "'8.9, 9.15' '45.25, 45' "

static const expectation messages[] = {
    {"era5 a.nc " NEAR_DEM "0,1 $(four 3 6) $(four 4 8) $(four 1e5 99000); thalweg check dem.tif "
     "--wind a.nc --pressure a.nc --end 1h",
     "2013-12-05 01:00:00; near the model in this run, from 5 to 10 m/s", "warning: a.nc"},
    {"era5 a.nc " NEAR_DEM
     "0,1,2,5 $(four 3 3 3 3) $(four 4 4 4 4) $(four 1e5 1e5 1e5 1e5); thalweg "
     "check dem.tif --pressure a.nc --end 1h",
     "but for 1 gap, the first before 2013-12-05 05:00:00", NULL},
    {"era5 a.nc " NEAR_DEM "0,1 $(four 3 6) $(four 4 8) $(four 1e5 1e5); thalweg check dem.tif "
     "--wind a.nc --end 2h",
     "but the run needs 2013-12-05 00:00:00 to 2013-12-05 02:00:00", NULL},
    {"era5 a.nc " NEAR_DEM
     "0,1 $(four 3),6,_,6,6 $(four 4 8) $(four 1e5 1e5); thalweg check dem.tif "
     "--wind a.nc --end 1h",
     "a.nc:u10: record 2 has no value at", NULL},
    {"era5 a.nc '19, 19.25' '45.25, 45' 0,1 $(four 3 6) $(four 4 8) $(four 1e5 1e5); thalweg check "
     "dem.tif --wind a.nc --end 1h",
     "does not cover the model", NULL},
    {"for h in 0 3; do gfs a.grib2 90 $h '2 2' '100 0 25000'; gfs a.grib2 3 $h '2 2' '103 0 10'; "
     "gfs "
     "a.grib2 4 $h '2 3' '103 0 10'; gfs a.grib2 40 $h '2 3' '103 0 100'; done; thalweg check "
     "dem.tif "
     "--wind a.grib2 --end 3h",
     "03:00:00; near the model in this run, from 5 to 5 m/s", NULL},
    {"for h in 0 3; do gfs a.grib2 85000 $h '3 0' '1 0 0'; gfs a.grib2 99000 $h '3 1' '101 0 0'; "
     "done; "
     "thalweg check dem.tif --pressure a.grib2 --end 3h",
     "from 99000 to 99000 Pa", NULL},
    {"printf 'time,speed,dir\\n0,5,0.3\\n9,5,4.7\\n' >w.csv; thalweg check dem.tif --wind w.csv",
     "look like radians", NULL},
    {"printf 'time,speed_kt,dir (deg)\\n0,36,9\\n9,36,9\\n' >w.csv; thalweg check dem.tif --wind "
     "w.csv",
     "from 18.52 to 18.52 m s-1", NULL},
    {"printf 'Date Time,Speed,Direction\\n2020-01-01 00:00,36,9\\n' >w.csv; thalweg check dem.tif "
     "--wind w.csv",
     "in knots or m/s", NULL},
    {"era5 a.nc " NEAR_DEM
     "0 $(four 3) $(four 4) $(four 1e5); thalweg check dem.tif --wind a.nc:v10,a.nc:u10",
     "this is not the eastward wind", NULL},
    {"for h in 0 3; do gfs $h.grib2 9 $h '2 2' '103 0 10'; gfs $h.grib2 99000 $h '3 1' '101 0 0'; "
     "done; thalweg check dem.tif --pressure '*.grib2' --end 3h",
     "from 99000 to 99000 Pa", NULL},
    {"on_grid a.nc 'double height(height), u(height, y, x), v(height, y, x);' 'height = 2, 10; u = "
     "1, 1, 1, 1, 1, 1, 7, 7, 7, 7, 7, 7; v = 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0;' 'height = 2;'; "
     "thalweg check dem.tif --wind a.nc",
     "from 7 to 7 m/s", "warning: a.nc"},
    {"on_grid a.nc 'double plev(plev), u(plev, y, x), v(plev, y, x);' 'plev = 850; u = 7, 7, 7, 7, "
     "7, 7; v = 0, 0, 0, 0, 0, 0;' 'plev = 1;'; thalweg check dem.tif --wind a.nc",
     "is at plev = 850, but is taken as the wind at 10 m", NULL},
    {"printf 'h,level\\n0,1\\n6,-1\\n12,1\\n18,-1\\n' >t.csv; thalweg check dem.tif --west "
     "absorbing:t.csv --assume t.csv:time=h",
     "write absorbing:SERIES,0,", NULL},
    {"thalweg run dem.tif --depth 1 --viscosity 1e6 --end 100", "viscosity is too great", NULL},
};

START_TEST(the_log_says_what_the_weather_is)
{
    char command[4096] = "";
    tw_append(command, sizeof command, "%s%s", FUNCTIONS, messages[_i].command);
    assert_expectation(&(expectation){command, messages[_i].wanted, messages[_i].unwanted});
}
END_TEST

TERRAIN(flat, .bed = 0)

static void write_sea(double x, double y)
{
    tw_grid grid = tw_grid_2d(4, 4, 100, 100);
    grid.axis[TW_X].first = x - 150;
    grid.axis[TW_Y].first = y - 150;
    write_terrain("sea.nc", grid, flat);
}

#define RUN_SEA                                                                              \
    "thalweg run sea.nc --depth 1 --west periodic --east periodic --south periodic --north " \
    "periodic --end 60 --every 60 --store double "

static const struct {
    const char *wind;
    double x, y; /* the way in which the water goes */
} turns[] = {{"10,180", -1, 0},
             {"a.nc", -1, 0},
             {"b.nc --assume b.nc:axes=earth", -1, 0},
             {"b.nc --assume b.nc:axes=grid", 0, 1}};

/* In this polar projection, the model lies on the x axis at 45 E and 80.8 N. So north is along -x.
 */
START_TEST(the_wind_is_turned_to_the_models_axes)
{
    char command[4096] = "";
    write_sea(1e6, 0);
    write_netcdf("b.nc",
                 "dimensions: x = 2, y = 2; variables: double x(x), y(y), u10(y, x), v10(y, x);"
                 "data: x = 999e3, 1001e3; y = -1e3, 1e3; u10 = 0, 0, 0, 0; v10 = 9, 9, 9, 9;");
    tw_append(
        command, sizeof command,
        "%sera5 a.nc '44.9, 45.15' '80.9, 80.65' 0,1 $(four 0 0) $(four 9 9) $(four 1e5 1e5); "
        "%s--crs EPSG:3413 --wind b.nc; %s--crs EPSG:3413 --wind %s",
        FUNCTIONS, RUN_SEA, RUN_SEA, turns[_i].wind);
    assert_expectation(&(expectation){command, "turned by up to 90 degrees from north", NULL});
    const double u = read_values("sea_out.nc", "u").at[21],
                 v = read_values("sea_out.nc", "v").at[21];
    ck_assert_double_eq_tol(u / hypot(u, v), turns[_i].x, 2e-3);
    ck_assert_double_eq_tol(v / hypot(u, v), turns[_i].y, 2e-3);
}
END_TEST

/* The model lies at 45 W, half way from the last column of a global map to the first. */
START_TEST(a_global_map_is_joined_at_its_seam)
{
    write_sea(5e5, 0);
    write_netcdf(
        "a.nc", "dimensions: lon = 12, lat = 2; variables: double lon(lon), lat(lat), msl(lat, "
                "lon); lon:units = \"degrees_east\"; lat:units = \"degrees_north\"; msl:units = "
                "\"hPa\"; data: lon = -30, 0, 30, 60, 90, 120, 150, 180, 210, 240, 270, 300; lat = "
                "-1, 1; msl = 1020, 950, 950, 950, 950, 950, 950, 950, 950, 950, 950, 1000, 1020, "
                "950, 950, 950, 950, 950, 950, 950, 950, 950, 950, 1000;");
    ASSERT_SHELL(
        "thalweg run sea.nc --crs EPSG:32623 --level 1 --manning 0.2 --pressure a.nc --west "
        "absorbing:1 --inverse-barometer yes --end 1h --every 1h");
    ck_assert_double_eq_tol(read_values("sea_out.nc", "level").at[21], 1 + 325 / 9810.0, 1e-4);
}
END_TEST

TERRAIN(cut, .bed = x + y < 300 ? -5 : TW_MISSING_BED)

START_TEST(an_absorbing_edge_through_subgrid_cells_gets_a_warning)
{
    write_terrain("cut.nc", tw_grid_2d(20, 20, 10, 10), cut);
    assert_expectation(
        &(expectation){"thalweg check cut.nc --subgrid --cell-size 20 --boundary absorbing:0",
                       "reflects a tenth or more", NULL});
    assert_expectation(
        &(expectation){"thalweg check cut.nc --subgrid --cell-size 20 --west absorbing:0",
                       "west: absorbing", "reflects a tenth"});
}
END_TEST

/* The shore is at x = 40 at the start, and at x = 140 in the end. */
TERRAIN(beach, .bed = 0.01 * x - 0.4)

static const struct {
    const char *flags, *area;
    int first_flooded, columns;
} permanent_waters[] = {
    {"", "or 5600 m2;", 0, 20},
    {"--permanent-water start", "or 4000 m2, without the permanent", 4, 20},
    {"--permanent-water 30cm", "or 2800 m2, without", 7, 20},
    {"--permanent-water 0.3 --subgrid --cell-size 20", "or 2800 m2, without", 4, 10}};

START_TEST(the_sea_is_not_called_a_flood)
{
    write_terrain("beach.nc", tw_grid_2d(20, 4, 10, 10), beach);
    write_text("tide.csv", "time,level\n0,0\n6000,1\n7000,1\n");
    const shell_result ran = shell(
        "thalweg run beach.nc --level 0 --manning 0.05 --west level:tide.csv --end 7000 --fields "
        "flood_duration %s && thalweg export beach_out.nc -o o.geojson",
        permanent_waters[_i].flags);
    ASSERT_CONTAINS(ran.text, permanent_waters[_i].area);
    const values arrivals = read_values("beach_out.nc", "arrival_time");
    const values durations = read_values("beach_out.nc", "flood_duration");
    for (int i = 0; i < 7 * permanent_waters[_i].columns / 10; i++) {
        ck_assert_int_eq(!isnan(arrivals.at[i]), i >= permanent_waters[_i].first_flooded);
        ck_assert_int_eq(durations.at[i] > 0, i >= permanent_waters[_i].first_flooded);
    }
}
END_TEST

void add_coast_tests(Suite *suite)
{
    if (!has_program("ncgen", "coasts") || !has_gdal("coasts"))
        return;
    TCase *group = add_group(suite, "coast");
    ADD_FOR_EACH(group, the_log_says_what_the_weather_is, messages);
    ADD_FOR_EACH(group, the_wind_is_turned_to_the_models_axes, turns);
    tcase_add_test(group, a_global_map_is_joined_at_its_seam);
    tcase_add_test(group, an_absorbing_edge_through_subgrid_cells_gets_a_warning);
    ADD_FOR_EACH(group, the_sea_is_not_called_a_flood, permanent_waters);
}
