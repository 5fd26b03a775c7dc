/* Rain and evaporation, and the thin films that rain makes. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

TERRAIN(flat, .bed = 0)
TERRAIN(hills, .bed = x < 10 && y < 10 ? TW_MISSING_BED : sin(x / 9) * cos(y / 7))
TERRAIN(high_hills, .bed = hills(x, y).bed + 4000)

START_TEST(each_interval_gets_exactly_its_rain)
{
    write_terrain("dem.nc", tw_grid_2d(5, 4, 10, 10), _i < 2 ? hills : high_hills);
    write_text("rain.csv", "0,0\n70,36\n190,0\n240,0\n");
    loaded got;
    LOAD_LINES(&got, "rain = rain.csv\nmanning = 0.03\nend = 240\norder = %d", 1 + _i % 2);
    const double seconds_of_rain[] = {0, 50, 110, 120};
    for (int k = 0; k < 4; k++) {
        run_model(&got.setup.model, 60 * (k + 1));
        ck_assert_double_eq_tol(tw_model_volume(&got.setup.model), 1900 * 1e-5 * seconds_of_rain[k],
                                1e-14);
        ck_assert_double_eq_tol(volumes_of(&got, "rain").in, 1900 * 1e-5 * seconds_of_rain[k],
                                1e-14);
    }
    free_case(&got);
}
END_TEST

/* Each step brings some 4000 units of the depth's last place. Rounded alike each time, the gain
 * could be off by one part in 8000. */
START_TEST(drizzle_on_a_deep_lake_is_kept)
{
    write_terrain("dem.nc", tw_grid_1d(4, 0.5), flat);
    loaded got;
    RUN_LINES(&got, "rain = 0.01\ndepth = 50\nend = 1000\norder = %d", _i);
    ASSERT_NEAR(cell_of(&got, 1, 0).depth - 50, 0.01 / 3600, 2e-8);
    free_case(&got);
}
END_TEST

START_TEST(evaporation_takes_what_is_there)
{
    write_terrain("dem.nc", tw_grid_2d(3, 3, 50, 50), flat);
    loaded got;
    RUN_LINES(&got, "evaporation = 6 mm/day\ndepth = 0.01\nend = 1d\norder = %d", _i);
    ASSERT_NEAR(cell_of(&got, 1, 1).depth, 0.004, 1e-12);
    run_model(&got.setup.model, 3 * 86400);
    ck_assert_double_eq(cell_of(&got, 1, 1).depth, 0);
    ASSERT_NEAR(volumes_of(&got, "evaporation").out, 225, 1e-14);
    free_case(&got);
}
END_TEST

static const struct {
    double slope, manning;
} planes[] = {{0.001, 0.03}, {0.005, 0.03}, {0.02, 0.03}, {0.05, 0.03},
              {0.3, 0.03},   {0.5, 0.03},   {0.02, 0.1},  {0.2, 0.1}};

static double plane_slope;
TERRAIN(plane, .bed = -plane_slope * x)

/* From 200 m on, where the terms that the kinematic depth leaves out are small, down to the
 * foot. */
START_TEST(a_sheet_of_rain_has_the_kinematic_depth)
{
    const double rain = 0.05 / 3600, manning = planes[_i / 2].manning;
    plane_slope = planes[_i / 2].slope;
    write_terrain("dem.nc", tw_grid_1d(100, 10), plane);
    loaded got;
    RUN_LINES(&got, "rain = 50\nmanning = %g\neast = open\nend = 30000\norder = %d", manning,
              1 + _i % 2);
    for (int i = 20; i < 100; i++) {
        const double q = rain * x_of(&got.setup.model, i);
        ASSERT_NEAR(cell_of(&got, i, 0).q[TW_X], q, 0.05);
        ASSERT_NEAR(cell_of(&got, i, 0).depth, pow(manning * q / sqrt(plane_slope), 0.6), 0.05);
    }
    ck_assert_int_lt(got.setup.model.steps, 15000);
    free_case(&got);
}
END_TEST

TERRAIN(steep_valley, .bed = fabs(y - 21) - 0.05 * x)

START_TEST(a_steep_valley_drains_smoothly)
{
    write_terrain("dem.nc", tw_grid_2d(30, 21, 2, 2), steep_valley);
    loaded got;
    LOAD_LINES(&got, "rain = 100\nmanning = 0.03\neast = open\nend = 600\norder = %d", _i);
    const double supply = 0.1 / 3600 * 60 * 42;
    double volume = 0, outflow = 0;
    for (int seconds = 5; seconds <= 600; seconds += 5) {
        run_model(&got.setup.model, seconds);
        const double earlier = outflow;
        outflow = (volumes_of(&got, "east").out - volume) / 5;
        volume = volumes_of(&got, "east").out;
        ck_assert_double_ge(outflow, earlier - 0.01 * supply);
    }
    ASSERT_NEAR(outflow, supply, 1e-4);
    free_case(&got);
}
END_TEST

TERRAIN(cliff, .bed = x < 20 ? 50 : 0, .depth = x < 20 ? 0.01 : 0)
TERRAIN(ledge, .bed = x < 20 ? 10 : 0, .depth = x < 20 ? 0.3 : 0)
TERRAIN(cone, .bed = -0.3 * hypot(x - 15, y - 15), .depth = 0.05)

START_TEST(a_film_over_a_cliff_gains_no_more_than_the_fall)
{
    write_terrain("dem.nc", tw_grid_1d(60, 1), _i < 2 ? cliff : ledge);
    loaded got;
    RUN_LINES(&got, "east = open\nend = 200\norder = %d", 1 + _i % 2);
    const tw_model *model = &got.setup.model;
    FOR_EACH_CELL (model->grid, i, j)
        ck_assert_double_le(FLOATS_OF(model, "max_speed_squared")[tw_cell(&model->grid, i, j)],
                            2 * GRAVITY * (_i < 2 ? 50.01 : 10.3));
    ck_assert_double_gt(volumes_of(&got, "east").out, 0.1);
    free_case(&got);
}
END_TEST

START_TEST(a_cone_drains_through_open_sides)
{
    write_terrain("dem.nc", tw_grid_2d(30, 30, 1, 1), cone);
    loaded got;
    RUN_LINES(&got, "boundary = open\nmanning = 0.02\nend = 600\norder = %d", _i);
    ck_assert_double_lt(tw_model_volume(&got.setup.model), 1e-3 * 45);
    ck_assert_double_eq(volumes_of(&got, "boundary").in, 0);
    free_case(&got);
}
END_TEST

/* Its cells of 30 m do not line up with the terrain's of 20 m, and its y descends. */
static void write_rain_maps(const char *attributes, const char *times, const char *rain)
{
    char cdl[2048] = "";
    tw_append(cdl, sizeof cdl,
              "dimensions: x = 2, y = 2, time = UNLIMITED, two = 2; variables: double x(x), y(y), "
              "time(time), "
              "time_bnds(time, two), precip(time, y, x); %s data: x = 15, 45; y = 45, 15; %s "
              "precip = %s;",
              attributes, times, rain);
    write_netcdf("rain.nc", cdl);
}

/* One storm: 30 mm on the north-west cell in the first three hours, and 6 mm on the south-east one
 * in the next three. */
static const struct {
    const char *attributes, *times, *values, *lines;
} storms[] = {
    {"time:units = \"s\"; precip:units = \"mm/h\";", "time = 0, 10800, 21600;",
     "10, 0, 0, 0, 0, 0, 0, 2, 9, 9, 9, 9", ""},
    {"time:units = \"hours since 2024-9-27\"; precip:units = \"m s-1\"; precip:scale_factor = "
     "2.7777777777777778e-7;",
     "time = 6, 9, 12;", "10, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0", ""},
    {"time:units = \"days since 1900-01-01\"; time:bounds = \"time_bnds\"; precip:units = \"kg m-2 "
     "s-1\";",
     "time = 45000.0625, 45000.1875; time_bnds = 45000, 45000.125, 45000.125, 45000.25;",
     "2.7777777777777778e-3, 0, 0, 0, 0, 0, 0, 5.5555555555555556e-4", ""},
    {"time:units = \"hours since 2024-09-27 06:00\"; precip:units = \"mm\";", "time = 3, 6;",
     "30, 0, 0, 0, 0, _, 0, 6", ""},
    {"time:units = \"min since 2024-09-27\"; precip:units = \"kg m-2\";", "time = 0, 180, 360;",
     "0, 0, 0, 0, 30, 0, 0, 0, 0, 0, 0, 6", ""},
    {"time:units = \"h\"; precip:units = \"mm\";", "time = 0, 3, 6;",
     "1, 2, 3, 4, 31, 2, 3, 4, 31, 2, 3, 10", "assume = rain.nc:totals=running"},
    {"time:units = \"hours since 2024-09-27\"; precip:units = \"m\";", "time = 21, 24, 27;",
     "0, 0, 0, .002, .03, 0, 0, .002, 0, 0, 0, .006", "assume = rain.nc:totals=daily"},
    {"time:units = \"h\"; time:scale_factor = 0.25; precip:Units = \"mm/d\";", "time = 0, 12, 24;",
     "240, 0, 0, 0, 0, 0, 0, 48, 9, 9, 9, 9", ""},
    {"time:units = \"seconds since 2024-01-01 +01:00\"; time:bounds = \"time_bnds\";",
     "time = 0, 10800; time_bnds = 0, 10799, 10800, 21599;", "10, 0, 0, 0, 0, 0, 0, 2",
     "start = 2023-12-31 23:00"},
    {"precip:units = \"m\";", "time = 0, 3, 6;", "10, 0, 0, 0, 0, 0, 0, 2, 9, 9, 9, 9",
     "assume = rain.nc:unit=mm/h\nassume = rain.nc:time=h"},
    {"time:units = \"hours since 2001-02-01\"; time:calendar = \"360_day\";",
     "time = 0, 720, 723, 726;", "9, 9, 9, 9, 10, 0, 0, 0, 0, 0, 0, 2, 9, 9, 9, 9",
     "start = 2001-03-01"},
    {"time:units = \"hours since 2004-02-28\"; time:calendar = \"noleap\";",
     "time = 0, 24, 27, 30;", "9, 9, 9, 9, 10, 0, 0, 0, 0, 0, 0, 2, 9, 9, 9, 9",
     "start = 2004-03-01"},
};

START_TEST(gridded_rain_falls_where_and_when_it_should)
{
    write_terrain("dem.nc", tw_grid_2d(3, 3, 20, 20), flat);
    write_rain_maps(storms[_i].attributes, storms[_i].times, storms[_i].values);
    loaded got;
    LOAD_LINES(&got, "rain = rain.nc\ninfiltration = 1000\nend = 6h\norder = 2\n%s",
               storms[_i].lines);
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    run_model(&got.setup.model, 10800);
    ASSERT_NEAR(volumes_of(&got, "rain").in, 27, 1e-13);
    finish_case(&got);
    const double millimetres[3][3] = {{0, 3, 6}, {15, 9, 3}, {30, 15, 0}};
    const tw_model *model = &got.setup.model;
    FOR_EACH_CELL (model->grid, i, j)
        ck_assert_double_eq_tol(1e3 * DOUBLES_OF(model, "infiltrated")[tw_cell(&model->grid, i, j)],
                                millimetres[j][i], 1e-11);
    free_case(&got);
}
END_TEST

static const struct {
    const char *attributes, *times, *values, *message;
} bad_storms[] = {
    {"time:units = \"hours since 2024-09-26 12:00\";", "time = 13, 20;", "1, 1, 1, 1, 1, 1, 1, 1",
     "covers 2024-09-27 01:00:00 to 2024-09-27 08:00:00, but the run needs 2024-09-27 00:00:00 to "
     "2024-09-27 06:00:00"},
    {"time:units = \"h\"; precip:units = \"K\";", "time = 0, 6;", "1, 1, 1, 1, 1, 1, 1, 1",
     "not a unit of rain"},
    {"time:units = \"h\";", "time = 6, 0;", "1, 1, 1, 1, 1, 1, 1, 1", "sort the records"},
    {"", "time = 0, 6;", "1, 1, 1, 1, 1, 1, 1, 1", "its times have no unit"},
    {"time:units = \"h\";", "time = 0, 3, 6;", "1, 1, 1, 1, 1, -5, 1, 1, 0, 0, 0, 0",
     "-5 mm/h at x = 45, y = 45 in record 2"},
    {"time:units = \"h\";", "time = 0, 6;", "_, _, _, _, _, _, _, _", "no values over the terrain"},
    {"time:units = \"h\"; precip:units = \"mm\";", "time = 6;", "1, 1, 1, 1",
     "one amount has no interval"},
    {"time:units = \"days since 2024-09-27\"; time:calendar = \"none\";", "time = 0, 1;",
     "1, 1, 1, 1, 1, 1, 1, 1", "calendar 'none'"},
    {"time:units = \"h\"; precip:units = \"m\";", "time = 3, 6;", "0, 0, 0, 0, 0, 4, 0, 0",
     "more than has ever fallen"},
    {"time:units = \"h\"; precip:units = \"mm\"; precip:long_name = \"Total precipitation\";",
     "time = 0, 2, 4, 6;", "0, 0, 0, 0, 1, 0, 1, 0, 1, 0, 2, 0, 1, 3, 2, 0",
     "may be running totals"},
    {"time:units = \"h\"; time:bounds = \"time_bnds\";", "time = 1, 5; time_bnds = 0, 2, 4, 6;",
     "1, 1, 1, 1, 1, 1, 1, 1", "fill the gaps"},
};

START_TEST(bad_gridded_rain_is_refused_before_the_run)
{
    write_terrain("dem.nc", tw_grid_2d(3, 3, 20, 20), flat);
    write_rain_maps(bad_storms[_i].attributes, bad_storms[_i].times, bad_storms[_i].values);
    assert_lines_refused("rain = rain.nc\nstart = 2024-09-27\nend = 6h", bad_storms[_i].message);
}
END_TEST

void add_rain_tests(Suite *suite)
{
    TCase *group = add_group(suite, "rain");
    tcase_add_loop_test(group, each_interval_gets_exactly_its_rain, 0, 4);
    tcase_add_loop_test(group, drizzle_on_a_deep_lake_is_kept, 1, 3);
    tcase_add_loop_test(group, evaporation_takes_what_is_there, 1, 3);
    tcase_add_loop_test(group, a_sheet_of_rain_has_the_kinematic_depth, 0,
                        2 * (int)TW_COUNT(planes));
    tcase_add_loop_test(group, a_steep_valley_drains_smoothly, 1, 3);
    tcase_add_loop_test(group, a_film_over_a_cliff_gains_no_more_than_the_fall, 0, 4);
    tcase_add_loop_test(group, a_cone_drains_through_open_sides, 1, 3);
    if (!has_program("ncgen", "gridded rain"))
        return;
    ADD_FOR_EACH(group, gridded_rain_falls_where_and_when_it_should, storms);
    ADD_FOR_EACH(group, bad_gridded_rain_is_refused_before_the_run, bad_storms);
}
