/* The expected values are those that xarray, GDAL and pandas read, in each file's own unit. */
#include "real/files.h"

#include "format/geo/transform.h"
#include "format/raster/open.h"
#include "format/table/table_file.h"
#include "support/cases.h"

#define FOOT 0.3048

static void link_files(void)
{
    ASSERT_SHELL("ln -s \"$THALWEG_DATA\"/real_files/*.* \"$THALWEG_DATA\"/real_files/derived/* .");
}

static void assert_digits(double value, double expected, double share)
{
    ck_assert_double_eq_tol(value, expected, share * fabs(expected) + 1e-9);
}

/* xarray unpacks in single precision, which shows against the largest value. */
static void assert_census(const tw_statistics *statistics, double unit, const double expected[3])
{
    const double tolerance = 1e-6 * fmax(-expected[0], expected[1]);
    ck_assert_double_eq_tol((unit > 0 ? statistics->least : statistics->most) / unit, expected[0],
                            tolerance);
    ck_assert_double_eq_tol((unit > 0 ? statistics->most : statistics->least) / unit, expected[1],
                            tolerance);
    ck_assert_double_eq_tol(statistics->sum / (double)statistics->count / unit, expected[2],
                            tolerance);
}

static const struct {
    const char *name;
    double unit; /* in metres upwards */
    double least_most_mean[3];
    size_t cells, missing;
    double x, y, value;
    const char *doubt, *remedy; /* the message without the assumption, and that */
} terrains[] = {
    {"gebco_2020_goa.nc",
     1,
     {-2052, 1002, -287.3886},
     131328,
     0,
     73.26875,
     15.90208,
     -48,
     NULL,
     NULL},
    {"gmt_kilauea_utm.nc", 1, {0, 1505, 727.9616}, 679601, 20656, 271470, 2137800, 675, NULL, NULL},
    {"gmt_etopo5_xy_degrees.nc",
     1,
     {-5475, -89, -4651.912},
     4453,
     0,
     -62,
     31.66667,
     -4784,
     NULL,
     NULL},
    {"gmt_hawaii_km.nc",
     1000,
     {-5.784, 2.804, -4.501201},
     15385,
     0,
     205,
     20.33333,
     -5.168,
     NULL,
     NULL},
    {"gmt_multibeam_packed.nc",
     1,
     {-5021.011, -2200.43, -3776.852},
     25600,
     0,
     22000,
     -25000,
     -3373.372,
     NULL,
     NULL},
    {"gmt_old_format.grd",
     1,
     {-3959, -8, -2719.45},
     2500,
     0,
     62.75,
     23.66667,
     -3234,
     "look like degrees",
     "gmt_old_format.grd:crs=EPSG:4326"},
    {"getm_german_bight_depth.nc",
     -1,
     {0.0112355, 51.36418, 22.81867},
     52374,
     14270,
     8.104855,
     54.02199,
     20.50051,
     "a height or a depth",
     "getm_german_bight_depth.nc:positive=down"},
    {"bgflood_monai_bare.nc",
     1,
     {-1, 0.13535, 0.03713399},
     96924,
     0,
     3.668,
     1.148,
     0.0265225,
     NULL,
     NULL},
    {"kootenai_uppercase.asc",
     1,
     {537.36, 543.81, 539.8457},
     1850,
     0,
     556473.5,
     5394956.5,
     538.25,
     NULL,
     NULL},
    {"bijou_nodata_zero.asc",
     1,
     {1680.779, 1725.433, 1708.478},
     3827,
     2739,
     559787.5,
     4380398.5,
     1716.057,
     NULL,
     NULL},
    {"crlf_one_per_line.ASC", 1, {0, 3450, 347.1539}, 180, 0, 100525, 650375, 171, NULL, NULL},
    {"cea_xllcenter.asc", 1, {-0.5, 999, 41.13955}, 53248, 0, 1.38, 1.7, -0.032, NULL, NULL},
    {"olinda_utm25s.tif", 1, {-1, 88, 21.66521}, 12321, 0, 295480.808, 9117385.973, 10, NULL, NULL},
    {"sfincs_rotated.tif",
     1,
     {-6, 11.5, -0.1732321},
     3024,
     719,
     325350.0481,
     5045518.207,
     -2,
     NULL,
     NULL},
    {"gdal_band1.nc", 1, {501, 1223, 807.4598}, 9600, 0, 384728.6555, 3797312.828, 646, NULL, NULL},
    {"gdal_band1_descending_y.nc",
     1,
     {501, 1223, 807.4598},
     9600,
     0,
     384728.6555,
     3798122.828,
     714,
     NULL,
     NULL},
    {"transposed_xy.nc",
     1,
     {501, 1223, 807.4598},
     9600,
     0,
     384728.6555,
     3797312.828,
     646,
     NULL,
     NULL},
    {"nc4_group.nc", 1, {501, 1223, 807.4598}, 9600, 0, 384728.6555, 3797312.828, 646, NULL, NULL},
    {"state_plane_feet.nc",
     1200.0 / 3937,
     {1643.76, 3991.228, 2648.695},
     9520,
     209,
     6485309.403,
     1935488.38,
     2101.008,
     NULL,
     NULL},
    {"positive_down.nc",
     -1,
     {-1002, 2052, 287.3886},
     131328,
     0,
     73.26875,
     15.90208,
     48,
     NULL,
     NULL},
};

static double value_at(tw_raster *raster, const tw_quantity *quantity, double x, double y)
{
    const tw_georef plane = tw_plane(&raster->georef.crs, tw_georef_metres(&raster->georef),
                                     raster->georef.is_geographic);
    thalweg_error error;
    tw_transform transform;
    double value = 0;
    ASSERT_OK(tw_transform_open(&transform, &plane, &raster->georef, raster->read_context, &error));
    ASSERT_OK(tw_transform_carry(&transform, TW_SOURCE_END, 1, &x, &y, &error));
    tw_transform_close(&transform);
    ck_assert_double_eq_tol(x - floor(x), 0.5, 0.01);
    ck_assert_double_eq_tol(y - floor(y), 0.5, 0.01);
    ASSERT_OK(tw_raster_read_window(raster, quantity, (tw_window){{(int)x, (int)y}, {1, 1}}, &value,
                                    1, &error));
    return value;
}

static void read_whole(tw_raster *raster, const tw_quantity *quantity)
{
    thalweg_error error;
    double *field = NULL;
    ASSERT_OK(TW_ALLOCATE(field, tw_field_length(&raster->georef.grid), &error));
    ASSERT_OK(tw_raster_read(raster, quantity, field, &error));
    free(field);
}

START_TEST(real_terrains_give_their_values)
{
    const char *name = terrains[_i].name, *remedy = terrains[_i].remedy;
    const tw_quantity *quantity = &tw_quantities[TW_TERRAIN];
    thalweg_error error;
    tw_read_context read_context = {0};
    tw_raster raster;
    link_files();
    if (remedy) {
        const shell_result doubted = shell("thalweg check %s", name);
        ck_assert_int_eq(doubted.code, 2);
        ASSERT_CONTAINS(doubted.text, terrains[_i].doubt);
        ASSERT_OK(tw_read_context_assume(&read_context, remedy, "", &error));
    }
    ASSERT_SHELL("thalweg run %s --rain 10 --end 0.001 --every 1 %s%s", name,
                 remedy ? "--assume " : "", remedy ? remedy : "");
    ASSERT_OK(tw_raster_open_path(&raster, name, NULL, quantity, &read_context, &error));
    read_whole(&raster, quantity);
    assert_census(&raster.statistics, terrains[_i].unit, terrains[_i].least_most_mean);
    ck_assert_uint_eq(raster.statistics.missing, terrains[_i].missing);
    ck_assert_uint_eq(raster.statistics.count + raster.statistics.missing, terrains[_i].cells);
    assert_digits(value_at(&raster, quantity, terrains[_i].x, terrains[_i].y) / terrains[_i].unit,
                  terrains[_i].value, 1e-6);
    tw_raster_close(&raster);
    tw_read_context_free(&read_context);
}
END_TEST

/* Each model is 20 m wide, round the cell that has the file's heaviest rain. */
static const struct {
    const char *name, *crs;
    double x, y;
    const char *start, *doubt, *remedy;
    double heaviest; /* in mm/h, in the minute from that start */
    double least_most_mean[3];
    size_t missing;
} storms[] = {
    {"era5_tp_hourly.nc",
     "+proj=laea +lon_0=9 +lat_0=47.25",
     0,
     0,
     "2022-08-31T09:00",
     NULL,
     NULL,
     6.328693,
     {1.862645e-9, 0.006328693, 7.455085e-5},
     0},
    {"era5_pr_flux_daily.nc",
     "+proj=laea +lon_0=7.75 +lat_0=46.5",
     0,
     0,
     "2000-01-30",
     NULL,
     NULL,
     3600 * 0.000461851,
     {0, 0.000461851, 2.593596e-5},
     15120},
    {"pr_360_day.nc",
     "+proj=laea +lon_0=7.75 +lat_0=46.5",
     0,
     0,
     "2000-03-14T11:59",
     NULL,
     NULL,
     NAN,
     {0, 0.000461851, 2.593596e-5},
     15120},
    {"stageiv_radar.nc",
     "+proj=laea +lon_0=-77.397629 +lat_0=33.951645",
     0,
     0,
     "2018-09-14T05:00",
     NULL,
     NULL,
     163.75,
     {0, 163.75, 4.143009},
     0},
    {"trmm_transposed.nc",
     "+proj=laea +lon_0=-84.125 +lat_0=-49.625",
     0,
     0,
     "1999-12-31",
     "one amount has no interval",
     "trmm_transposed.nc:interval=1d",
     0,
     {0, 0.15, 0.0135},
     0},
    {"sfincs_precip_2d.nc",
     "EPSG:32633",
     333904,
     5051950,
     "2010-02-06",
     "its unit may be wrong",
     "sfincs_precip_2d.nc:unit=mm/h",
     4.67924,
     {-3.72529e-6, 4.67924, 0.7389444},
     0},
    {"mhm_pre_mm_per_day.nc",
     "EPSG:3035",
     4069369,
     2759847,
     "1990-02-14",
     NULL,
     NULL,
     67.1 / 24,
     {0, 67.1, 2.480134},
     0},
};

TERRAIN(flat, .bed = 0)

START_TEST(real_rain_falls_where_and_when_the_file_says)
{
    link_files();
    tw_grid grid = tw_grid_2d(2, 2, 10, 10);
    grid.axis[TW_X].first = storms[_i].x - 5;
    grid.axis[TW_Y].first = storms[_i].y - 5;
    write_terrain("dem.nc", grid, flat);
    char lines[512] = "";
    tw_append(lines, sizeof lines, "crs = %s\nrain = %s\nstart = %s\nend = 60\n", storms[_i].crs,
              storms[_i].name, storms[_i].start);
    if (storms[_i].remedy) {
        assert_lines_refused(lines, storms[_i].doubt);
        tw_append(lines, sizeof lines, "assume = %s", storms[_i].remedy);
    }
    loaded got;
    RUN_LINES(&got, "%s", lines);
    if (!isnan(storms[_i].heaviest))
        assert_digits(cell_of(&got, 1, 1).depth * 1e3 * 60, storms[_i].heaviest, 1e-6);

    tw_raster *raster = &got.setup.gridded_rain.raster;
    tw_statistics all = TW_EMPTY_STATISTICS;
    for (size_t record = 0; record < raster->records; record++) {
        if (raster->time_position >= 0)
            raster->start[raster->time_position] = record;
        read_whole(raster, &(tw_quantity){.least = -INFINITY, .most = INFINITY});
        const tw_statistics *one = &raster->statistics;
        all =
            (tw_statistics){fmin(all.least, one->least), fmax(all.most, one->most),
                            all.sum + one->sum, all.count + one->count, all.missing + one->missing};
    }
    assert_census(&all, 1, storms[_i].least_most_mean);
    ck_assert_uint_eq(all.missing, storms[_i].missing);
    free_case(&got);
}
END_TEST

/* Its last map is of 14 March at noon, after a 30 February, and holds for a day like the others. */
START_TEST(a_360_day_calendar_keeps_its_dates)
{
    link_files();
    write_terrain("dem.nc", tw_grid_2d(2, 2, 10, 10), flat);
    loaded got;
    LOAD_LINES(&got, "crs = +proj=laea +lon_0=7.75 +lat_0=46.5\nrain = pr_360_day.nc\n"
                     "start = 2000-03-14\nend = 3d");
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    const tw_series *rates = &tw_physics_rain(&got.setup.model.physics)->series;
    const tw_row *last_map = &rates->rows[rates->count - 2], *stop = last_map + 1;
    ck_assert_double_eq(last_map->at, 12 * 3600);
    ck_assert_double_eq(stop->at, 36 * 3600);
    ck_assert_double_eq(stop->value, 0);
    free_case(&got);
}
END_TEST

static const struct {
    const char *name, *part, *doubt, *remedy;
    bool is_level;
    double unit, least_most_mean[3];
    int rows;
    const char *cover;
} records[] = {
    {"usgs_daily_discharge.rdb",
     NULL,
     NULL,
     NULL,
     false,
     FOOT *FOOT *FOOT,
     {185, 1470, 383.774},
     31,
     "2012-09-01 00:00:00 to 2012-10-01 00:00:00"},
    {"coops_web_cedar_key.csv",
     "Preliminary",
     "Predicted (ft), Preliminary (ft); choose",
     NULL,
     true,
     FOOT,
     {1.53, 13.1, 5.68010},
     480,
     "2024-09-26 00:00:00 to 2024-09-27 23:54:00"},
    {"coops_api_panama_city.csv",
     NULL,
     "feet or metres",
     "coops_api_panama_city.csv:unit=ft",
     true,
     FOOT,
     {1.621, 6.647, 2.98232},
     724,
     "2018-10-09 00:00:00 to 2018-10-12 00:24:00"},
    {"grdc_mock_Q_Day.Cmd.txt",
     NULL,
     NULL,
     NULL,
     false,
     1,
     {1, 33, 17},
     33,
     "1942-12-30 00:00:00 to 1943-01-31 00:00:00"},
    {"buscot.bdy",
     "downstream1",
     "downstream1, upstream1, midpoint1",
     NULL,
     true,
     1,
     {70, 71, 211.0 / 3},
     3,
     "0 s to 50000 s"},
    {"buscot.bdy", "upstream1", NULL, NULL, false, 1, {40, 40, 40}, 3, "0 s to 50000 s"},
    {"buscot.bdy", "midpoint1", NULL, NULL, false, 1, {0, 50, 50.0 / 3}, 3, "0 s to 50000 s"},
    {"sfincs.bzs",
     "2",
     "tref",
     "sfincs.bzs:time=seconds since 2010-02-01",
     true,
     1,
     {-0.22, 0.68, 0.103045},
     289,
     "2010-02-05 00:00:00 to 2010-02-07 00:00:00"},
    {"sfincs.dis",
     "2",
     "tref",
     "sfincs.dis:time=seconds since 2010-02-01",
     false,
     1,
     {2, 5, 3},
     3,
     "2010-02-05 00:00:00 to 2010-02-07 00:00:00"},
};

START_TEST(real_series_give_their_values)
{
    thalweg_error error;
    tw_read_context read_context = {0};
    link_files();
    if (records[_i].doubt) {
        const shell_result doubted =
            shell("thalweg check gdal_band1.nc --west %s:%s",
                  records[_i].is_level ? "level" : "discharge", records[_i].name);
        ck_assert_int_eq(doubted.code, 2);
        ASSERT_CONTAINS(doubted.text, records[_i].doubt);
    }
    if (records[_i].remedy)
        ASSERT_OK(tw_read_context_assume(&read_context, records[_i].remedy, "", &error));
    tw_table table;
    tw_time_series record;
    ASSERT_OK(tw_table_read(&table, records[_i].name, records[_i].part, 0, &read_context, &error));
    ASSERT_OK(tw_time_series_read(
        &record, &table, records[_i].part,
        records[_i].is_level ? &tw_quantities[TW_LEVEL] : &tw_discharge_quantity, &error));
    tw_statistics statistics = TW_EMPTY_STATISTICS;
    for (int k = 0; k < record.series.count; k++)
        tw_statistics_add(&statistics, record.series.rows[k].value);
    ck_assert_int_eq(record.series.count, records[_i].rows);
    assert_census(&statistics, records[_i].unit, records[_i].least_most_mean);
    const tw_list cover = tw_cover_text(record.cover);
    ck_assert_str_eq(cover.text, records[_i].cover);
    tw_series_free(&record.series);
    tw_table_free(&table);
    tw_read_context_free(&read_context);
}
END_TEST

START_TEST(real_places_land_on_their_model)
{
    link_files();
    shell_result said = shell("thalweg check sfincs_rotated.tif --cell-size 25 --gauges "
                              "gauges_crs84.geojson --sections sections_crs84.geojson");
    const shell_result place =
        shell("echo 12.695858979957372 45.516378161580406 | gdaltransform -s_srs OGC:CRS84 -t_srs "
              "EPSG:32633 | awk '{ printf \"obs_001 at %%.10g, %%.10g\", $1, $2 }'");
    ASSERT_CONTAINS(said.text, place.text);
    ASSERT_CONTAINS(said.text, "sections: 3 in");
    ASSERT_CONTAINS(said.text, "Piave outflow at");
    said = shell("gdal_create -outsize 90 90 -a_ullr 316000 5053000 329500 5039500 a.tif && "
                 "thalweg check a.tif --gauges sfincs.src ");
    ASSERT_CONTAINS(said.text, "3 at 328208.4, 5048992.4");
    said = shell("thalweg check sfincs_rotated.tif --east level:buscot.bci");
    ASSERT_CONTAINS(said.text, "holds no series");
}
END_TEST

void add_real_file_tests(Suite *suite)
{
    if (!has_gdal("real files"))
        return;
    TCase *group = add_group(suite, "files");
    ADD_FOR_EACH(group, real_terrains_give_their_values, terrains);
    ADD_FOR_EACH(group, real_rain_falls_where_and_when_the_file_says, storms);
    tcase_add_test(group, a_360_day_calendar_keeps_its_dates);
    ADD_FOR_EACH(group, real_series_give_their_values, records);
    tcase_add_test(group, real_places_land_on_their_model);
}
