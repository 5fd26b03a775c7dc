/* Maps of rain as their makers publish them. The terrain has 60 000 m2. */
#include "cli/program.h"

#include "base/text.h"

#include <stdio.h>

static const expectation times[] = {
    {"maps a.nc 'hours since 2021-07-13' '0, 6, 12, 18, 24, 30, 36, 42, 48' mm '24 6 12 18 24 6 12 "
     "18 24'; thalweg check dem.tif --rain a.nc",
     "fall only after 00:00 UTC, as totals of the day so far do; --assume a.nc:totals=daily", NULL},
    {"maps a.nc 'hours since 2021-07-13' '0, 6, 12, 18, 24, 30, 36, 42, 48' mm '24 6 12 18 24 6 12 "
     "18 24'; thalweg check dem.tif --rain a.nc --assume a.nc:totals=daily",
     "up to 1 mm/h; in all 48 mm", "warning: a.nc"},
    {"maps a.nc 'hours since 2021-07-13' '6, 12, 18, 24, 30, 36' mm '1 5 9 2 1 4'; thalweg check "
     "dem.tif --rain a.nc",
     "in all 22 mm", "warning: a.nc"},
    {"maps a.nc 'hours since 2021-07-13' '0' mm/h '18'; thalweg check dem.tif --rain a.nc --end "
     "30min --assume a.nc:interval=30min",
     "in all 9 mm", NULL},
    {"maps a.nc 'hours since 2021-07-13' '0' mm/h '18'; thalweg check dem.tif --rain a.nc --end "
     "30min",
     "--assume FILE:interval=", NULL},
    {"nc w.nc 'dimensions: x = 3, y = 2, Time = 3, n = 19; variables: double x(x), y(y); float "
     "XTIME(Time); XTIME:units = \"minutes since 2021-07-13 00:00:00\"; double RAINNC(Time, y, x); "
     "RAINNC:units = \"mm\"; data: x = 500050, 500150, 500250; y = 5000050, 5000150; XTIME = 0, "
     "60, 120; RAINNC = 0, 0, 0, 0, 0, 0, 5, 5, 5, 5, 5, 5, 20, 20, 20, 20, 20, 20;'; thalweg "
     "check dem.tif --rain w.nc:RAINNC --assume w.nc:totals=running",
     "13 02:00:00\nrain: over the terrain in 7200 s, up to 15 mm/h; in all 20 mm", NULL},
    {"nc w.nc 'dimensions: x = 3, y = 2, Time = 3, n = 19; variables: double x(x), y(y); char "
     "Times(Time, n); double RAINNC(Time, y, x); RAINNC:units = \"mm\"; data: x = 500050, 500150, "
     "500250; y = 5000050, 5000150; Times = \"2021-07-13_00:00:00\", \"2021-07-13_01:00:00\", "
     "\"2021-07-13_02:00:00\"; RAINNC = 0, 0, 0, 0, 0, 0, 5, 5, 5, 5, 5, 5, 20, 20, 20, 20, 20, "
     "20;'; thalweg check dem.tif --rain w.nc:RAINNC --assume w.nc:totals=running",
     "13 02:00:00\nrain: over the terrain in 7200 s, up to 15 mm/h; in all 20 mm", NULL},
    {"maps a.nc 'hours since 2021-07-13 00:00 -00:30' '0, 1' mm/h '1 1'; thalweg check dem.tif "
     "--rain a.nc",
     "2021-07-13 00:30:00 to 2021-07-13 01:30:00", NULL},
    /* The year 2016 ended with a leap second. */
    {"maps a.nc 'seconds since 2016-12-31 23:00' '0, 7201' mm/h '1 1' 'time:calendar = \"utc\";'; "
     "thalweg check dem.tif --rain a.nc",
     "2016-12-31 23:00:00 to 2017-01-01 01:00:00", NULL},
    {"maps a.nc 'hours since 2021-07-13' '0, 1' mm/h '1 1' 'time:calendar = \"tai\";'; thalweg "
     "check dem.tif --rain a.nc",
     "its dates are in TAI", NULL},
    {"maps a.nc 'hours since 2021-07-13' '0, 1' mm/h '1 1'; thalweg check dem.tif --rain a.nc "
     "--start 2021-07-14 --end 1h",
     "the rain is over before the run starts", NULL},
    {"maps a.nc 'hours since 2021-07-13' '12, 24, 36' mm '12 24 12'; thalweg check dem.tif --rain "
     "a.nc --assume a.nc:totals=daily",
     "in 129600 s, up to 1 mm/h; in all 36 mm", NULL},
    {"maps a.nc 'days since 2021-07-13' '0, 1' '' '10 10'; thalweg check dem.tif --rain a.nc",
     "but may be amounts", NULL},
    {"maps a.nc 'minutes since 2021-07-13' '0, 5' '' '1 1' 'rain:cell_methods = \"time: sum\";'; "
     "thalweg check dem.tif --rain a.nc",
     "but may be amounts", NULL},
};

START_TEST(maps_fall_at_their_times)
{
    assert_expectation(&times[_i]);
}
END_TEST

static const expectation folders[] = {
    {"mkdir d; tif d/v2.0_2021-07-13_23-30.tif '1 1 1 1 1 1'; tif d/v2.0_2021-07-14_00-00.tif '2 2 "
     "2 2 2 2'; thalweg check dem.tif --rain d --assume d:unit=mm",
     "2021-07-13 23:00:00 to 2021-07-14 00:00:00\nrain: over the terrain in 3600 s, up to 4 mm/h; "
     "in all 3 mm",
     NULL},
    {"tif c.2021.07.13.tif '1 1 1 1 1 1'; tif c.2021.07.14.tif '2 2 2 2 2 2'; thalweg check "
     "dem.tif --rain 'c.*' --assume 'c.*:unit=mm'",
     "2021-07-13 00:00:00 to 2021-07-15 00:00:00", NULL},
    {"tif 3B.20210713-S000000-E002959.0000.tif '1 1 1 1 1 1'; tif "
     "3B.20210713-S003000-E005959.0030.tif '2 2 2 2 2 2'; thalweg check dem.tif --rain '3B*'",
     "in 3600 s, up to 2 mm/h; in all 1.5 mm", NULL},
    {"tif r9.tif '1 1 1 1 1 1'; tif r10.tif '2 2 2 2 2 2'; thalweg check dem.tif --rain 'r*' "
     "--assume 'r*:interval=10min' --end 10min",
     "up to 1 mm/h", NULL},
    {"tif r9.tif '1 1 1 1 1 1'; tif r10.tif '2 2 2 2 2 2'; thalweg check dem.tif --rain 'r*'",
     "the files have no dates", NULL},
    {"tif a20210713T01.tif '1 1 1 1 1 1'; tif b20210713T01.tif '2 2 2 2 2 2'; thalweg check "
     "dem.tif --rain '[ab]*'",
     "has the same time as one of a20210713T01.tif", NULL},
    {"tif a20210713T01.tif '1 1 1 1 1 1'; tif a20210713T02.tif '1 2 3 4 5 6' -tr 50 50; thalweg "
     "check dem.tif --rain 'a*'",
     "or its CRS is not that of a20210713T01.tif", NULL},
    {"maps b.nc 'hours since 2021-07-13' '1, 2' mm '4 2'; maps a.nc 'minutes since 2021-07-13' "
     "'180' mm '1'; thalweg check dem.tif --rain '?.nc:rain'",
     "in 10800 s, up to 4 mm/h; in all 7 mm", NULL},
    {"maps b.nc 'hours since 2021-07-13' '1' mm '4'; maps a.nc 'hours since 2021-07-13' '2' m '1'; "
     "thalweg check dem.tif --rain '?.nc'",
     "its unit is 'mm', and that of a.nc is 'm'", NULL},
    {"for k in 1 2; do nc $k.nc \"dimensions: x = 3, y = 2; variables: double x(x), y(y); double "
     "t, rain(y, x); t:units = \\\"hours since 2021-07-13\\\"; rain:units = \\\"mm\\\"; data: x = "
     "500050, 500150, 500250; y = 5000050, 5000150; t = $k; rain = 3, 3, 3, 3, 3, 3;\"; done; "
     "thalweg check dem.tif --rain '?.nc'",
     "13 02:00:00\nrain: over the terrain in 7200 s, up to 3 mm/h; in all 6 mm", NULL},
    {"mkdir d; maps d/a.nc 'hours since 2021-07-13' '1, 2' mm '4 2'; thalweg run dem.tif --rain d "
     "--end 1 -o d/a.nc --overwrite",
     "would replace the input", NULL},
    {"mkdir d; thalweg check dem.tif --rain d", "d: there is no raster there", NULL},
    {"tif r_202409270000_202409270100.tif '1 1 1 1 1 1'; tif r_202409270100_202409270200.tif '2 2 "
     "2 2 2 2'; thalweg check dem.tif --rain 'r*' --assume 'r*:unit=mm'",
     "2024-09-27 00:00:00 to 2024-09-27 02:00:00", NULL},
    {"tif r_20240927_0000_0100.tif '1 1 1 1 1 1'; tif r_20240927_0100_0200.tif '2 2 2 2 2 2'; "
     "thalweg check dem.tif --rain 'r*' --assume 'r*:unit=mm'",
     "2024-09-27 00:00:00 to 2024-09-27 02:00:00", NULL},
    {"tif r_2024-09-27T03:00+02:00.tif '1 1 1 1 1 1'; tif r_2024-09-27T04:00+02:00.tif '2 2 2 2 2 "
     "2'; thalweg check dem.tif --rain 'r*' --assume 'r*:unit=mm'",
     "2024-09-27 00:00:00 to 2024-09-27 02:00:00", NULL},
    {"tif r_20240927_01h.tif '1 1 1 1 1 1'; tif r_20240927_02h.tif '2 2 2 2 2 2'; thalweg check "
     "dem.tif --rain 'r*' --assume 'r*:unit=mm'",
     "has the same time as", NULL},
    {"tif r.2024.09.27.tif '1 1 1 1 1 1'; tif r.2024.09.28.tif '2 2 2 2 2 2'; thalweg check "
     "dem.tif --rain 'r*'",
     "these maps have no unit", NULL},
    {"tif r_20240927T01.tif '1 1 1 1 1 1'; tif r_20240927T02.tif '2 2 2 2 2 2'; cp "
     "r_20240927T01.tif r_20240927T05.tif; thalweg check dem.tif --rain 'r*' --assume 'r*:unit=mm'",
     "but for 1 gap", NULL},
};

START_TEST(a_folder_or_a_pattern_gives_one_map_a_file)
{
    assert_expectation(&folders[_i]);
}
END_TEST

/* GDAL writes GRIB 2. Each function takes a file and a value. That of MRMS then takes its time and
 * its parameter, and that of a sum the hour of its forecast, and the hours that it spans from
 * there. */
static const char GRIB_FUNCTIONS[] =
    "grib() { tif $1 \"$2 $2 $2 $2 $2 $2\" -of GRIB -co DATA_ENCODING=IEEE_FLOATING_POINT -co "
    "DISCIPLINE=$3 -co \"IDS=CENTER=$4 MASTER_TABLE=2 REF_TIME=2021-07-06T$5:00Z\" -co PDS_PDTN=$6 "
    "-co \"PDS_TEMPLATE_ASSEMBLED_VALUES=$7\"; }; mrms() { grib $1 $2 209 161 $3 0 \"6 $4 8 0 97 0 "
    "0 0 0 102 0 0 255 1 0\"; }; sum() { grib $1 $2 0 7 0$3:00 8 \"1 8 0 0 182 0 0 1 $4 1 0 0 255 "
    "0 0 2021 7 6 $(($3 + $5)) 0 0 1 0 1 2 1 $(($5 - $4)) 255 0\"; }; ";

static const expectation messages[] = {
    {"mrms a.grib2 20 02:00 37; thalweg check dem.tif --rain a.grib2",
     "2021-07-06 01:00:00 to 2021-07-06 02:00:00\nrain: over the terrain in 3600 s, up to 20 mm/h; "
     "in all 20 mm",
     NULL},
    {"mkdir d; for k in 1 2 3; do mrms d/$k.grib2 $k 0$k:00 37; done; gzip d/*; echo notes "
     ">d/README; thalweg check dem.tif --rain d",
     "in 10800 s, up to 3 mm/h; in all 6 mm", NULL},
    {"mrms 1.grib2 30 00:02 1; mrms 2.grib2 -3 00:04 1; mrms 3.grib2 90 00:06 1; thalweg check "
     "dem.tif --rain '*.grib2' --end 1h",
     "in all 4 mm, or 240 m3\nwarning: rain is missing", NULL},
    {"mrms 1.grib2 1 01:00 2; mrms 2.grib2 50 01:30 2; mrms 3.grib2 2 02:00 2; thalweg check "
     "dem.tif --rain '*.grib2'",
     "in all 3 mm", NULL},
    {"sum a 1 0 0 1; sum b 4 3 0 2; cat b a >ST4.01h; thalweg check dem.tif --rain ST4.01h",
     "in 18000 s, up to 2 mm/h; in all 5 mm, or 300 m3\nwarning: rain is missing", NULL},
    /* A forecast sums from its start, and later from the sixth hour. */
    {"sum a 3 0 0 3; sum b 9 0 0 6; sum c 3 0 6 9; cat a b c >f.grb2; thalweg check dem.tif --rain "
     "f.grb2:APCP",
     "in 32400 s, up to 2 mm/h; in all 12 mm", NULL},
    {"sum a.grib 3 0 0 3; thalweg check dem.tif --rain a.grib:tmp",
     "no such element; choose from APCP03", NULL},
    /* A copy in a GeoTIFF falls from the start of the run. */
    {"mrms a.grib2 30 02:00 2; gdal_translate -q a.grib2 a.tif; thalweg check dem.tif --rain a.tif "
     "--end 3h",
     "in all 30 mm", NULL},
    {"tif a.tif '1 2 3 4 5 6' -of VRT; sed -i 's|<VRTRasterBand[^>]*>|&<Metadata><MDI "
     "key=\"GRIB_UNIT\">[mm]</MDI></Metadata>|' a.tif; thalweg check dem.tif --rain a.tif --end 1h",
     "suggests mm; --assume a.tif:unit=mm", NULL},
    {"grib a.grb2 0.00390625 0 98 00:00 8 \"1 193 0 0 182 0 0 1 0 1 0 0 255 0 0 2021 7 6 3 0 0 1 0 "
     "1 2 1 3 255 0\"; thalweg check dem.tif --rain a.grb2",
     "in all 3.90625 mm", NULL},
};

START_TEST(grib_gives_its_own_unit_and_period)
{
    char command[2048] = "";
    tw_append(command, sizeof command, "%s%s", GRIB_FUNCTIONS, messages[_i].command);
    assert_expectation(&(expectation){command, messages[_i].wanted, messages[_i].unwanted});
}
END_TEST

/* ECMWF's total precipitation on 2 x 2 cells round dem.tif, from 06 UTC on 2021-07-13. Its
 * reference value is 1/256 m. With bits, each cell adds 4/1024 m to that. */
static void write_era5_message(FILE *file, int first_hour, int last_hour, bool has_bits)
{
    const unsigned char start[] = {'G', 'R', 'I', 'B', 0, 0, 88, 1},
                        product[] = {0,
                                     0,
                                     28,
                                     128,
                                     98,
                                     145,
                                     255,
                                     128,
                                     228,
                                     1,
                                     0,
                                     0,
                                     21,
                                     7,
                                     13,
                                     6,
                                     0,
                                     1,
                                     (unsigned char)first_hour,
                                     (unsigned char)last_hour,
                                     4,
                                     0,
                                     0,
                                     0,
                                     21,
                                     0,
                                     0,
                                     0},
                        grid[] = {0,   0,   32,  0,  255, 0,   0, 2,   0,   2, 0,
                                  179, 176, 0,   35, 40,  128, 0, 175, 200, 0, 39,
                                  16,  3,   232, 3,  232, 0,   0, 0,   0,   0},
                        data[] = {0, 0, 16, 8, 128, 10,  63,  16,  0,  0, has_bits ? 8 : 0,
                                  4, 4, 4,  4, 0,   '7', '7', '7', '7'};
    ck_assert(fwrite(start, sizeof start, 1, file) && fwrite(product, sizeof product, 1, file) &&
              fwrite(grid, sizeof grid, 1, file) && fwrite(data, sizeof data, 1, file));
}

/* The second message is of its own hour, and then of both. */
START_TEST(era5_in_the_first_edition_of_grib_is_read)
{
    FILE *file = fopen("a.grib", "wb");
    ck_assert_ptr_nonnull(file);
    write_era5_message(file, 0, 1, false);
    write_era5_message(file, _i == 0, 2, true);
    ck_assert_int_eq(fclose(file), 0);
    assert_expectation(&(expectation){
        "python3 -m zipfile -c a.zip a.grib; thalweg check dem.tif --rain a.zip",
        _i == 0
            ? "08:00:00\nrain: over the terrain in 7200 s, up to 7.8125 mm/h; in all 11.71875 mm"
            : "in all 7.8125 mm",
        NULL});
}
END_TEST

/* Each mapping, with what PROJ makes of it. */
static const struct {
    const char *attributes, *proj;
} mappings[] = {
    {"\"albers_conical_equal_area\"; m:standard_parallel = 45.; m:longitude_of_central_meridian = "
     "0.; m:latitude_of_projection_origin = 40.",
     "aea +lat_1=45 +lat_2=45 +lat_0=40 +ellps=WGS84"},
    {"\"lambert_conformal_conic\"; m:standard_parallel = 45.; m:longitude_of_central_meridian = "
     "0.; m:latitude_of_projection_origin = 40.",
     "lcc +lat_1=45 +lat_2=45 +lat_0=40 +ellps=WGS84"},
    {"\"polar_stereographic\"; m:standard_parallel = 60.; m:longitude_of_projection_origin = 10.",
     "stere +lat_0=90 +lat_ts=60 +lon_0=10 +ellps=WGS84"},
    {"\"oblique_mercator\"; m:azimuth_of_central_line = 50.; m:longitude_of_projection_origin = "
     "5.; m:latitude_of_projection_origin = 40.",
     "omerc +lonc=5 +lat_0=40 +alpha=50 +gamma=50 +ellps=WGS84"},
    /* These differ from the terrain's only in the shape of the Earth, and in an offset that is left
       out. */
    {"\"transverse_mercator\"; m:longitude_of_central_meridian = 9.; "
     "m:scale_factor_at_central_meridian = 0.9996; m:false_easting = 5e5; m:earth_radius = "
     "6371229.",
     "tmerc +lon_0=9 +k=0.9996 +x_0=500000 +y_0=1e-6 +R=6371229"},
    {"\"transverse_mercator\"; m:longitude_of_central_meridian = 9.; "
     "m:scale_factor_at_central_meridian = 0.9996",
     "tmerc +lon_0=9 +k=0.9996 +ellps=WGS84"},
};

/* Only the middle one of its cells of 1 km has 100 mm/h, and that is laid over the terrain. */
START_TEST(rain_lands_where_its_grid_mapping_says)
{
    ASSERT_SHELL("printf 'ncols 2\\nnrows 2\\nxllcorner 500000\\nyllcorner 5000000\\ncellsize "
                 "10\\n0 0 0 0\\n' >dem.asc");
    const shell_result middle =
        shell("echo 500010 5000010 | gdaltransform -s_srs EPSG:32632 -t_srs '+proj=%s' 2>/dev/null",
              mappings[_i].proj);
    double x = 0, y = 0;
    const char *rest = tw_number_scan(middle.text, &x);
    ck_assert_msg(rest && tw_number_scan(rest, &y), "%s", middle.text);
    char cdl[1024] = "";
    tw_append(cdl, sizeof cdl,
              "dimensions: x = 3, y = 3; variables: double x(x), y(y), rain(y, x); "
              "rain:grid_mapping = \"m\"; int m; m:grid_mapping_name = %s; data: x = %.0f, %.0f, "
              "%.0f; y = %.0f, %.0f, %.0f; rain = 1, 1, 1, 1, 100, 1, 1, 1, 1;",
              mappings[_i].attributes, round(x) - 1000, round(x), round(x) + 1000, round(y) - 1000,
              round(y), round(y) + 1000);
    write_netcdf("a.nc", cdl);
    assert_expectation(&(expectation){"thalweg check dem.asc --crs EPSG:32632 --rain a.nc --end 1h",
                                      "in all 100 mm", NULL});
}
END_TEST

static const expectation storms[] = {
    {"printf 'time (min),rain (mm)\\n10,1\\n20,5\\n30,2\\n' >a.csv; thalweg run dem.tif --rain "
     "a.csv",
     "480", NULL},
    {"printf 'time (min),rain (mm/h)\\n0,6\\n60,12\\n' >a.csv; thalweg run dem.tif --rain a.csv",
     "360", NULL},
    {"maps a.nc 'hours since 2021-07-13' '0, 1' mm/h '1 2'; thalweg run dem.tif --rain a.nc", "180",
     NULL},
    {"tif r_20210713T01.tif '1 1 1 1 1 1'; tif r_20210713T02.tif '2 2 2 2 2 2'; thalweg run "
     "dem.tif --rain 'r_*' --assume 'r_*:unit=mm'",
     "180", NULL},
};

START_TEST(a_run_goes_on_dry_after_its_storm)
{
    char command[2048] = "";
    tw_append(command, sizeof command, "%s --end 5h --summary s.json", storms[_i].command);
    assert_expectation(&(expectation){command, "rain: it stops at", NULL});
    ck_assert_double_eq_tol(read_json_number("s.json", "volume_end"),
                            strtod(storms[_i].wanted, NULL), 1e-9);
}
END_TEST

void add_storm_tests(Suite *suite)
{
    if (!has_gdal("gridded rain"))
        return;
    TCase *group = add_group(suite, "storm");
    ADD_FOR_EACH(group, maps_fall_at_their_times, times);
    ADD_FOR_EACH(group, a_folder_or_a_pattern_gives_one_map_a_file, folders);
    ADD_FOR_EACH(group, grib_gives_its_own_unit_and_period, messages);
    tcase_add_loop_test(group, era5_in_the_first_edition_of_grib_is_read, 0, 2);
    ADD_FOR_EACH(group, rain_lands_where_its_grid_mapping_says, mappings);
    ADD_FOR_EACH(group, a_run_goes_on_dry_after_its_storm, storms);
}
