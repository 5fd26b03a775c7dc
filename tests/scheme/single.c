/* Single precision: what it must keep, and how near it stays to double. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

static double crags(double x, double y)
{
    return 4000 + 3 * sin(x / 7.3) * cos(y / 5.1) + 0.7 * sin(1.3 * x + 2.1 * y);
}

TERRAIN(high_lake, .bed = crags(x, y), .depth = fmax(0, 4001.7 - crags(x, y)))

/* A float holds 4000 m to 0.2 mm, which would drive currents of a millimetre a second. */
START_TEST(a_lake_at_4000_m_stays_at_rest)
{
    write_terrain("dem.nc", tw_grid_2d(40, 30, 2, 2), high_lake);
    loaded got;
    RUN_LINES(&got, "precision = single\nend = 600\norder = %d", _i);
    const tw_model *model = &got.setup.model;
    FOR_EACH_CELL (model->grid, i, j) {
        const tw_sample cell = cell_of(&got, i, j);
        ck_assert_double_eq_tol(cell.depth, high_lake(x_of(model, i), y_of(model, j)).depth, 1e-5);
        ck_assert_double_le(hypot(cell.q[TW_X], cell.q[TW_Y]), 1e-4);
    }
    free_case(&got);
}
END_TEST

TERRAIN(deep_lake, .bed = 0.1 * sin(x / 90), .depth = 300 - 0.1 * sin(x / 90))

START_TEST(drizzle_on_a_deep_lake_is_not_rounded_away)
{
    write_terrain("dem.nc", tw_grid_2d(8, 8, 100, 100), deep_lake);
    loaded got;
    RUN_LINES(&got, "precision = single\nrain = 0.01\nend = 1h\norder = %d", _i);
    const tw_model *model = &got.setup.model;
    ASSERT_NEAR(tw_model_volume(model) - model->volume_start, 1e-5 * model->area, 1e-6);
    free_case(&got);
}
END_TEST

TERRAIN(valley,
        .bed = hypot(x - 90, y - 25) < 4
                   ? TW_MISSING_BED
                   : 900 - 0.02 * x + 0.003 * (y - 20) * (y - 20) + 0.1 * sin(x),
        .depth = x < 30 ? 1.5 : 0)

#define VALLEY                                                                                 \
    "manning = 0.03\nwest = discharge:9.1\neast = open\nrain = 80\ninfiltration = 20\nweir = " \
    "60,0,62,40:899.3\n"

static void run_valley(loaded *got, int number, const char *lines)
{
    LOAD_LINES(got, VALLEY "order = %d\nflux = %s\n%s", 1 + number % 2, tw_flux_names[number / 2],
               lines);
    ck_assert_msg(got->status == THALWEG_OK, "%s", got->error.message);
    run_model(&got->setup.model, 60);
}

static double distance(const loaded *a, const loaded *b)
{
    double sum = 0;
    FOR_EACH_CELL (a->setup.model.grid, i, j)
        sum += fabs(cell_of(a, i, j).depth - cell_of(b, i, j).depth);
    return sum;
}

START_TEST(a_flood_closes_its_budget_with_any_instruction_set)
{
    write_terrain("dem.nc", tw_grid_2d(140, 40, 1, 1), valley);
    loaded widest, plain;
    run_valley(&widest, _i, "precision = single");
    run_valley(&plain, _i, "precision = single\nsimd = baseline");
    ck_assert_double_le(fabs(tw_model_volume_error(&widest.setup.model)), 1e-6);
    ck_assert_double_le(fabs(tw_model_volume_error(&plain.setup.model)), 1e-6);
    free_case(&widest);
    free_case(&plain);
}
END_TEST

/* Single precision may move the result FACTOR times as far as the NUDGE does. */
static void assert_near_double(const char *lines, const char *nudge, double factor)
{
    loaded fine, nudged, coarse;
    RUN_LINES(&fine, "%s", lines);
    RUN_LINES(&nudged, "%s\n%s", lines, nudge);
    LOAD_LINES(&coarse, "%s\nprecision = single", lines);
    run_model(&coarse.setup.model, coarse.setup.options.end);
    ck_assert_double_gt(distance(&fine, &coarse), 0);
    ck_assert_double_le(distance(&fine, &coarse), factor * distance(&fine, &nudged));
    free_case(&fine);
    free_case(&nudged);
    free_case(&coarse);
}

TERRAIN(mound, .bed = 900 + 0.2 * sin(x / 3) * cos(y / 4),
        .depth = 2 + exp(-((x - 15) * (x - 15) + (y - 12) * (y - 12)) / 20))

/* The measure is what the last bit of a float does, when it is changed in gravity. */
START_TEST(a_wave_is_that_of_double_precision)
{
    char lines[64] = "";
    tw_append(lines, sizeof lines, "order = %d\nflux = %s\nmanning = 0.03\nend = 20", 1 + _i % 2,
              tw_flux_names[_i / 2]);
    write_terrain("dem.nc", tw_grid_2d(40, 30, 1, 1), mound);
    assert_near_double(lines, "gravity = 9.810001", 10);
}
END_TEST

/* Where flow turns critical, any rounding may throw a switch of the scheme. Here that last bit of
 * gravity moves a double result by 7e-5 or by 0.1, as it happens. So the measure is the error of
 * the time step. */
START_TEST(a_flood_loses_less_to_rounding_than_to_its_time_step)
{
    write_terrain("dem.nc", tw_grid_2d(140, 40, 1, 1), valley);
    assert_near_double(VALLEY "end = 60", "cfl = 0.25", 0.1);
}
END_TEST

void add_single_tests(Suite *suite)
{
    TCase *group = add_group(suite, "single");
    tcase_add_loop_test(group, a_lake_at_4000_m_stays_at_rest, 1, 3);
    tcase_add_loop_test(group, drizzle_on_a_deep_lake_is_not_rounded_away, 1, 3);
    tcase_add_loop_test(group, a_flood_closes_its_budget_with_any_instruction_set, 0,
                        2 * TW_LOCAL_FLUXES);
    tcase_add_loop_test(group, a_wave_is_that_of_double_precision, 0, 2 * TW_LOCAL_FLUXES);
    tcase_add_test(group, a_flood_loses_less_to_rounding_than_to_its_time_step);
}
