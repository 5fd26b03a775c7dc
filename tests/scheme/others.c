/* What the schemes of the four other papers must share, on beds as files give them. */
#include "exact/bump.h"
#include "flux/energy.h"
#include "scheme/published/bed.h"
#include "support/models.h"
#include "unit.h"

#include <omp.h>

static const struct {
    const char *scheme;
    int order;
} methods[] = {
    {"subsonic", 1},
    {"lagrange-projection", 1},
    {"lagrange-projection", 2},
    {"lagrange-projection", 3},
    {"weno", 5},
    {"subsonic", 2},
    {"weno-lake", 5},
    {"godunov", 1},
    {"godunov-cutoff", 1},
};

/* Those before weno settle on a subcritical flow to round-off. From the second up to weno, they
 * need water everywhere. */
enum { WENO = 4 };

static tw_method method_of(int number)
{
    thalweg_error error;
    tw_method method = default_method(methods[number].order);
    ASSERT_OK(tw_scheme_find(methods[number].scheme, &method.scheme, &error));
    method.flux = method.scheme->flux;
    method.cutoff = 2.5;
    return method;
}

/* Several tiles along x, and along y too for a scheme that can. */
static tw_grid grid_for(const tw_method *method)
{
    return method->scheme->info.most_dimensions == 2
               ? tw_grid_2d(TW_TILE_WIDTH + 9, TW_TILE_HEIGHT + 3, 1, 1.5)
               : tw_grid_1d(5 * TW_TILE_WIDTH + 9, 1);
}

/* The grid is rolled SHIFT cells along x, and then perhaps mirrored. */
static int column(const tw_grid *grid, int i, int shift, bool is_mirrored)
{
    const int nx = grid->axis[TW_X].cells, rolled = (i + shift) % nx;
    return is_mirrored ? nx - 1 - rolled : rolled;
}

static void run_rough(tw_model *model, tw_method method, double swell, int shift, bool is_mirrored)
{
    uint64_t seed = 3;
    create_model(model, grid_for(&method), method);
    FOR_EACH_CELL (model->grid, i, j) {
        const double bed = random_between(&seed, 0, 0.3), sway = swell * cos(0.2 * (i + j));
        tw_sample cell = {bed,
                          2 - bed + swell * sin(0.3 * i),
                          {is_mirrored ? -sway : sway, model->grid.dimensions == 2 ? sway : 0},
                          0};
        cell.bed = random_between(&seed, 0, 1) < 0.02 ? TW_MISSING_BED : bed;
        tw_model_put(model, column(&model->grid, i, shift, is_mirrored), j, cell);
    }
    tw_model_start(model);
    while (model->steps < 15)
        step_model(model, INFINITY);
}

START_TEST(a_lake_on_a_rough_bed_stays_still)
{
    tw_model model;
    run_rough(&model, method_of(_i), 0, 0, false);
    ck_assert_double_le(largest_speed(&model), 1e-13);
    tw_model_free(&model);
}
END_TEST

START_TEST(tiles_threads_and_direction_leave_no_trace)
{
    tw_method method = method_of(_i);
    method.sides[TW_WEST].kind = method.sides[TW_EAST].kind = TW_PERIODIC;
    tw_model model, rolled, mirrored;
    omp_set_num_threads(1);
    run_rough(&model, method, 0.5, 0, false);
    omp_set_num_threads(3);
    run_rough(&rolled, method, 0.5, 50, false);
    run_rough(&mirrored, method, 0.5, 0, true);
    ck_assert_int_eq(tw_model_threads(&rolled), 3);
    double seam = 0, bias = 0;
    FOR_EACH_CELL (model.grid, i, j) {
        const double h = tw_model_get(&model, i, j).depth;
        seam =
            fmax(seam, fabs(tw_model_get(&rolled, column(&model.grid, i, 50, false), j).depth - h));
        bias =
            fmax(bias, fabs(tw_model_get(&mirrored, column(&model.grid, i, 0, true), j).depth - h));
    }
    ck_assert_double_eq(seam, 0);
    ck_assert_double_le(bias, 1e-11);
    tw_model_free(&model);
    tw_model_free(&rolled);
    tw_model_free(&mirrored);
}
END_TEST

START_TEST(the_budget_closes_with_inflow_and_outflow)
{
    tw_method method = method_of(_i);
    method.sides[TW_WEST] = (tw_side_rule){TW_AT_DISCHARGE, .discharge = 2};
    method.sides[TW_EAST] = (tw_side_rule){TW_AT_LEVEL, .height = 1.5};
    tw_model model;
    run_rough(&model, method, 0.3, 0, false);
    ck_assert_double_gt(tw_budget_total(&model.physics.budget).out, 0);
    ck_assert_double_le(fabs(tw_model_volume_error(&model)), 1e-15);
    tw_model_free(&model);
}
END_TEST

enum { RIVER_CELLS = 40 };

static tw_sample river(double x, double y)
{
    (void)y;
    return tw_bump_subcritical(x, GRAVITY);
}

static void start_river(tw_model *model, int number)
{
    tw_method method = method_of(number);
    method.sides[TW_WEST] = (tw_side_rule){TW_FAR_FIELD, 4.42, 2};
    method.sides[TW_EAST] = (tw_side_rule){TW_FAR_FIELD, -4.42, 2};
    start_model(model, tw_grid_1d(RIVER_CELLS, 25.0 / RIVER_CELLS), method, river);
}

static void assert_even_discharge(tw_model *model, double until)
{
    run_model(model, until);
    FOR_EACH_CELL (model->grid, i, j)
        ck_assert_double_eq_tol(tw_model_get(model, i, j).q[TW_X], 4.42, 1e-12);
    tw_model_free(model);
}

START_TEST(a_river_settles_on_a_rebuilt_bed)
{
    tw_model model;
    start_river(&model, _i);
    assert_even_discharge(&model, 150);
}
END_TEST

/* A rebuilt bed jumps at the faces, so the printed signs of (3.75) would fail here. */
START_TEST(weno_keeps_steady_means_on_a_rebuilt_bed)
{
    tw_model model;
    start_river(&model, WENO);
    tw_stencil_cell cells[RIVER_CELLS];
    for (int i = 0; i < RIVER_CELLS; i++)
        cells[i] = (tw_stencil_cell){.h = 1, .z = tw_model_get(&model, i, 0).bed};
    const tw_stencil_row row = {.stage = &(tw_stage){.method = &model.method, .grid = &model.grid},
                                .cell = cells};
    const tw_energy_curve curve = tw_energy_curve_of(4.42, GRAVITY);
    for (int i = 2; i < RIVER_CELLS - 2; i++) {
        const tw_cell_bed bed = tw_cell_bed_of(&row, i);
        double *h = &model.state.h[tw_cell(&model.grid, i, 0)];
        *h = 0;
        for (int k = 0; k < 3; k++)
            *h += tw_gauss(3)->weight[k] *
                  tw_depth_at(curve, tw_energy_at(curve, 2) - bed.gauss[k], false);
    }
    tw_model_refresh(&model);
    assert_even_discharge(&model, 50);
}
END_TEST

static tw_sample draining(double x, double y)
{
    (void)y;
    return (tw_sample){.bed = -0.5 * x, .depth = 0.1};
}

START_TEST(a_scheme_for_wet_beds_stops_when_one_dries)
{
    tw_model model;
    start_model(&model, tw_grid_1d(40, 0.25), method_of(_i), draining);
    thalweg_error error = {""};
    while (model.time < 100 && tw_model_step(&model, 100, &error) == THALWEG_OK)
        continue;
    ASSERT_CONTAINS(error.message, "--scheme hdr-stable");
    tw_model_free(&model);
}
END_TEST

void add_other_scheme_tests(Suite *suite)
{
    TCase *group = add_group(suite, "others");
    ADD_FOR_EACH(group, a_lake_on_a_rough_bed_stays_still, methods);
    ADD_FOR_EACH(group, tiles_threads_and_direction_leave_no_trace, methods);
    ADD_FOR_EACH(group, the_budget_closes_with_inflow_and_outflow, methods);
    tcase_add_loop_test(group, a_river_settles_on_a_rebuilt_bed, 0, WENO);
    tcase_add_test(group, weno_keeps_steady_means_on_a_rebuilt_bed);
    tcase_add_loop_test(group, a_scheme_for_wet_beds_stops_when_one_dries, 1, WENO + 1);
}
