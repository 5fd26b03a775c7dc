/* The map of how long each cell is flooded. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

#include <thalweg/model.h>

static double duration_of(const loaded *result, int i, int j)
{
    const tw_model *model = &result->setup.model;
    return DOUBLES_OF(model, "flood_duration")[tw_cell(&model->grid, i, j)];
}

TERRAIN(flat, .bed = 0)

/* The depth gains 1 mm/s for 30 s and then loses 0.5 mm/s, so it exceeds 10 mm from 10 to 70 s. */
START_TEST(a_basin_that_fills_and_dries_has_its_exact_duration)
{
    write_terrain("dem.nc", tw_grid_2d(4, 3, 0.1, 0.1), flat);
    write_text("rain.csv", "s,mm/h\n0,5400\n30,0\n200,0\n");
    loaded got;
    RUN_LINES(&got,
              "rain = rain.csv\nevaporation = 1800\nfields = flood_duration\nend = 100\norder = %d",
              _i);
    ck_assert_double_eq_tol(duration_of(&got, 3, 2), 60, 0.2);
    free_case(&got);
}
END_TEST

TERRAIN(crags, .bed = 3 * sin(1.7 * x + y) * cos(2.3 * y) - 0.2 * (x + y),
        .depth = x + 2 * y < 30 ? 4 : 0)

/* The test keeps its own count. A falsely slow wave makes every fifth step too long at first. */
START_TEST(a_repeated_step_counts_once)
{
    enum { NX = 140, NY = 40 };
    static double counted[NY][NX], depths[NY][NX];
    write_terrain("dem.nc", tw_grid_2d(NX, NY, 1, 1), crags);
    loaded got;
    LOAD_LINES(&got,
               "fields = flood_duration\narrival-depth = 0.05\nmanning = 0.02\nboundary = open\n"
               "end = 1h\norder = %d",
               _i);
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    tw_model *model = &got.setup.model;
    for (int step = 0; step < 500; step++) {
        const double start = model->time;
        FOR_EACH_CELL (model->grid, i, j)
            depths[j][i] = cell_of(&got, i, j).depth;
        model->crossing_rate /= step % 5 == 0 ? 8 : 1;
        step_model(model, 3600);
        FOR_EACH_CELL (model->grid, i, j)
            counted[j][i] += depths[j][i] > 0.05 ? model->time - start : 0;
    }
    tw_model_settle_maps(model);
    double worst = 0;
    int for_a_while = 0;
    FOR_EACH_CELL (model->grid, i, j) {
        worst = fmax(worst, fabs(duration_of(&got, i, j) - counted[j][i]));
        for_a_while += counted[j][i] > 0 && counted[j][i] < model->time / 2;
    }
    ck_assert_int_ge(model->repeated_steps, 100);
    ck_assert_int_ge(for_a_while, 50);
    ck_assert_double_le(worst, 1e-12);
    free_case(&got);
}
END_TEST

START_TEST(it_is_kept_only_on_request)
{
    write_terrain("dem.nc", tw_grid_2d(2, 1, 1, 1), flat);
    write_case("depth = 1\nend = 9\n%s", _i ? "fields = flood_duration" : "");
    thalweg_case *study = NULL;
    thalweg_model *model = NULL;
    thalweg_error error;
    double seconds[2] = {0};
    ASSERT_OK(thalweg_case_open("case.ini", &study, &error));
    ASSERT_OK(thalweg_model_open(study, NULL, &model, &error));
    ASSERT_OK(thalweg_model_advance(model, 7, &error));
    const thalweg_status status = thalweg_model_get(model, "flood_duration", seconds, 2, &error);
    ck_assert_int_eq(status, _i ? THALWEG_OK : THALWEG_BAD_INPUT);
    if (_i)
        ck_assert_double_eq_tol(seconds[1], 7, 1e-13);
    else
        ASSERT_CONTAINS(error.message, "`fields`");
    thalweg_model_free(model);
    thalweg_case_free(study);
}
END_TEST

void add_duration_tests(Suite *suite)
{
    TCase *group = add_group(suite, "duration");
    tcase_add_loop_test(group, a_basin_that_fills_and_dries_has_its_exact_duration, 1, 3);
    tcase_add_loop_test(group, a_repeated_step_counts_once, 1, 3);
    tcase_add_loop_test(group, it_is_kept_only_on_request, 0, 2);
}
