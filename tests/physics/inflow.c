/* Sides that impose a discharge, a level or a depth. */
#include "exact/profile.h"
#include "support/models.h"
#include "unit.h"
#include "verify/experiment.h"

static const double MANNING = 0.03, NORMAL_DEPTH = 0.8, LENGTH = 200;

enum { ALONG = 40, ACROSS = 3 };

/* A plane that falls to 0 at its outlet. Water enters by any of the four sides. */
static void start_dry_plane(tw_model *model, tw_method method, tw_side inlet, double slope)
{
    const double along = LENGTH / ALONG, across = 2;
    const bool is_along_x = tw_side_axis(inlet) == TW_X;
    create_model(model,
                 is_along_x ? tw_grid_2d(ALONG, ACROSS, along, across)
                            : tw_grid_2d(ACROSS, ALONG, across, along),
                 method);
    FOR_EACH_CELL (model->grid, i, j) {
        const double position = is_along_x ? x_of(model, i) : y_of(model, j);
        const double from_outlet = tw_side_outward(inlet) > 0 ? position : LENGTH - position;
        tw_model_put(model, i, j, (tw_sample){.bed = slope * from_outlet, .roughness = MANNING});
    }
    tw_model_start(model);
}

enum { LEVEL_OUTLET, DEPTH_OUTLET, LEVEL_INLET, JET_INLET, SETUPS };

/* Only if the imposed values hold at the very edge is the flow uniform. */
START_TEST(a_dry_plane_fills_to_normal_flow_in_every_cell)
{
    const int setup = _i / TW_SIDES % SETUPS;
    const tw_side inlet = (tw_side)(_i % TW_SIDES), outlet = (tw_side)(inlet ^ 1);
    const double slope = setup == JET_INLET ? 0.05 : 0.002;
    const double q = pow(NORMAL_DEPTH, 5.0 / 3) * sqrt(slope) / MANNING;
    tw_method method = default_method(1 + _i / (TW_SIDES * SETUPS));
    method.sides[inlet] =
        (tw_side_rule){setup == JET_INLET ? TW_JET : TW_AT_DISCHARGE, 2 * ACROSS * q, NORMAL_DEPTH};
    method.sides[outlet] =
        (tw_side_rule){setup == DEPTH_OUTLET ? TW_AT_DEPTH : TW_AT_LEVEL, 0, NORMAL_DEPTH};
    if (setup == LEVEL_INLET)
        method.sides[inlet] = (tw_side_rule){TW_AT_LEVEL, 0, slope * LENGTH + NORMAL_DEPTH};
    tw_model model;
    start_dry_plane(&model, method, inlet, slope);
    run_model(&model, 5000);

    double depth_error = 0, discharge_error = 0;
    FOR_EACH_CELL (model.grid, i, j) {
        const tw_sample cell = tw_model_get(&model, i, j);
        depth_error = fmax(depth_error, fabs(cell.depth - NORMAL_DEPTH));
        discharge_error =
            fmax(discharge_error, fabs(cell.q[tw_side_axis(inlet)] + tw_side_outward(inlet) * q));
    }
    ck_assert_double_le(discharge_error, 1e-12);
    ck_assert_double_le(depth_error, 1e-12);
    /* In a steady flow, each cell may round away half a bit of its depth in every step. */
    ck_assert_double_le(fabs(tw_model_volume_error(&model)), 1e-13);
    tw_model_free(&model);
}
END_TEST

TW_FORMULA(smooth_slope, ((tw_sample){.bed = -0.001 * x, .roughness = 0.012}))
TW_FORMULA(steep_slope, ((tw_sample){.bed = -0.05 * x, .roughness = MANNING}))

/* The first water runs over the dry bed supercritically, and must not lock the inlet into that. */
START_TEST(a_discharge_on_dry_ground_settles_on_the_steady_profile)
{
    tw_method method = default_method(1 + _i % 2);
    method.sides[TW_WEST] = (tw_side_rule){TW_AT_DISCHARGE, .discharge = 2};
    method.sides[TW_EAST] = (tw_side_rule){TW_AT_DEPTH, .height = _i < 2 ? 0.8 : 0};
    tw_model model, exact;
    start_model(&model, tw_grid_1d(50, 2), method, _i < 2 ? smooth_slope : steep_slope);
    start_model(&exact, model.grid, method, _i < 2 ? smooth_slope : steep_slope);
    tw_profile profile;
    thalweg_error error;
    ASSERT_OK(tw_profile_solve(&exact, &profile, &error));
    run_model(&model, 5000);
    FOR_EACH_CELL (model.grid, i, j)
        ck_assert_double_eq_tol(tw_model_get(&model, i, j).q[TW_X], 2, 1e-11);
    ck_assert_double_eq_tol(tw_model_get(&model, 10, 0).depth, tw_model_get(&exact, 10, 0).depth,
                            1e-5);
    tw_model_free(&model);
    tw_model_free(&exact);
}
END_TEST

static tw_sample valley(double x, double y)
{
    return (tw_sample){.bed = y > 40 ? TW_MISSING_BED : 0.2 * fabs(y - 20) - 0.01 * x,
                       .roughness = MANNING};
}

START_TEST(a_discharge_enters_a_dry_valley_at_its_bottom)
{
    tw_method method = default_method(_i);
    method.sides[TW_WEST] = (tw_side_rule){TW_AT_DISCHARGE, .discharge = 5};
    tw_model model;
    start_model(&model, tw_grid_2d(100, 25, 2, 2), method, valley);
    run_model(&model, 60);
    tw_model_settle_maps(&model);
    ck_assert_double_eq_tol(tw_model_volume(&model), 5 * 60, 1e-11);
    ck_assert_double_eq(DOUBLES_OF(&model, "max_depth")[tw_cell(&model.grid, 0, 2)], 0);
    ck_assert_double_le(DOUBLES_OF(&model, "max_depth")[tw_cell(&model.grid, 0, 10)], 1.5);
    tw_model_free(&model);
}
END_TEST

static tw_sample lake_in_valley(double x, double y)
{
    tw_sample cell = valley(x, y);
    cell.bed += y > 40 ? 0 : 0.3 * sin(x * y);
    cell.depth = fmax(0, 1 - cell.bed);
    return cell;
}

START_TEST(a_lake_at_the_imposed_level_stays_at_rest)
{
    tw_method method = method_number(_i);
    method.sides[TW_WEST] = method.sides[TW_EAST] = method.sides[TW_SOUTH] =
        (tw_side_rule){TW_AT_LEVEL, .height = 1};
    tw_model model;
    start_model(&model, tw_grid_2d(30, 25, 2, 2), method, lake_in_valley);
    run_model(&model, 50);
    ck_assert_double_le(largest_speed(&model), 1e-12);
    tw_model_free(&model);
}
END_TEST

static tw_sample pond(double x, double y)
{
    (void)x;
    (void)y;
    return (tw_sample){.depth = 1};
}

/* Each of these asks for more than can leave, so each is Ritter's dam break at the edge. */
static const tw_side_rule overfalls[] = {
    {TW_AT_LEVEL, 0, -5}, {TW_AT_DEPTH, 0, 0.1}, {TW_AT_DISCHARGE, -10, 0}};

START_TEST(outflow_is_at_most_critical)
{
    tw_method method = default_method(2);
    method.sides[TW_EAST] = overfalls[_i];
    tw_model model;
    start_model(&model, tw_grid_1d(400, 0.1), method, pond);
    run_model(&model, 10);
    ck_assert_double_eq_tol(
        tw_budget_total(&model.physics.budget).out / (10 * 8 * sqrt(GRAVITY) / 27), 1, 0.01);
    tw_model_free(&model);
}
END_TEST

START_TEST(a_drowned_jet_still_delivers_its_discharge)
{
    tw_method method = default_method(1);
    method.sides[TW_WEST] = (tw_side_rule){TW_JET, 1, 0.3};
    method.sides[TW_EAST] = (tw_side_rule){TW_AT_LEVEL, 0, 1};
    tw_model model;
    start_model(&model, tw_grid_1d(20, 0.5), method, pond);
    run_model(&model, 1000);
    ck_assert_double_eq_tol(tw_model_get(&model, 0, 0).q[TW_X], 1, 1e-12);
    ck_assert_double_eq_tol(tw_model_get(&model, 0, 0).depth, 1, 1e-12);
    tw_model_free(&model);
}
END_TEST

void add_inflow_tests(Suite *suite)
{
    TCase *group = add_group(suite, "inflow");
    tcase_add_loop_test(group, a_dry_plane_fills_to_normal_flow_in_every_cell, 0,
                        2 * TW_SIDES * SETUPS);
    tcase_add_loop_test(group, a_discharge_enters_a_dry_valley_at_its_bottom, 1, 3);
    tcase_add_loop_test(group, a_lake_at_the_imposed_level_stays_at_rest, 0, METHODS);
    tcase_add_loop_test(group, a_discharge_on_dry_ground_settles_on_the_steady_profile, 0, 4);
    ADD_FOR_EACH(group, outflow_is_at_most_critical, overfalls);
    tcase_add_test(group, a_drowned_jet_still_delivers_its_discharge);
}
