/* The sides of the grid. The loop index is the method. */
#include "exact/dam_break.h"
#include "support/models.h"
#include "unit.h"

static tw_sample splash(double x, double y)
{
    const double bed = 0.1 * sin(x) * cos(y);
    return (tw_sample){.bed = bed, .depth = 1 - bed + (hypot(x - 6, y - 5) < 3), .q = {0.2, -0.1}};
}

static tw_sample fenced_splash(double x, double y)
{
    const bool is_outside = x < 2 || x > 22 || y < 2 || y > 17;
    return is_outside ? (tw_sample){.bed = TW_MISSING_BED} : splash(x - 2, y - 2);
}

START_TEST(missing_cells_act_as_walls)
{
    tw_model walled, fenced;
    start_model(&walled, tw_grid_2d(20, 15, 1, 1), method_number(_i), splash);
    start_model(&fenced, tw_grid_2d(24, 19, 1, 1), method_number(_i), fenced_splash);
    run_model(&walled, 10);
    run_model(&fenced, 10);
    FOR_EACH_CELL (walled.grid, i, j)
        ck_assert_double_eq_tol(tw_model_get(&walled, i, j).depth,
                                tw_model_get(&fenced, i + 2, j + 2).depth, 1e-13);
    tw_model_free(&walled);
    tw_model_free(&fenced);
}
END_TEST

static tw_sample stream(double x, double y)
{
    (void)x;
    (void)y;
    return (tw_sample){.depth = 1, .q = {1, 0}};
}

/* Behind a bore that stops a stream, u = (h - 1) sqrt(g (h + 1) / (2 h)). */
START_TEST(a_wall_reflects_the_exact_bore)
{
    tw_model model;
    start_model(&model, tw_grid_1d(400, 0.1), method_number(_i), stream);
    run_model(&model, 3);
    const double h = tw_model_get(&model, 370, 0).depth;
    ck_assert_double_eq_tol((h - 1) * sqrt(GRAVITY * (h + 1) / (2 * h)), 1, 2e-3);
    tw_model_free(&model);
}
END_TEST

static tw_sample shifted_splash(double x, double y)
{
    return splash(fmod(x + 13, 20), fmod(y + 4, 15));
}

START_TEST(periodic_sides_leave_no_seam)
{
    tw_method method = method_number(_i);
    for (int side = 0; side < TW_SIDES; side++)
        method.sides[side].kind = TW_PERIODIC;
    tw_model model, shifted;
    start_model(&model, tw_grid_2d(20, 15, 1, 1), method, splash);
    start_model(&shifted, model.grid, method, shifted_splash);
    run_model(&model, 10);
    run_model(&shifted, 10);
    FOR_EACH_CELL (model.grid, i, j)
        ck_assert_double_eq(tw_model_get(&shifted, i, j).depth,
                            tw_model_get(&model, (i + 13) % 20, (j + 4) % 15).depth);
    tw_model_free(&model);
    tw_model_free(&shifted);
}
END_TEST

static tw_sample dam(double x, double y)
{
    (void)y;
    return (tw_sample){.depth = x < 30 ? 1 : 0.5};
}

START_TEST(an_open_side_lets_a_bore_out)
{
    const tw_dam_break exact = tw_dam_break_flat(1, 0.5, GRAVITY);
    tw_method method = method_number(_i);
    method.sides[TW_EAST].kind = TW_OPEN;
    tw_model model;
    start_model(&model, tw_grid_1d(400, 0.1), method, dam);
    run_model(&model, 8);
    const tw_flow plateau = exact.after_step;
    ck_assert_double_eq_tol(tw_model_get(&model, 380, 0).depth, plateau.h, 0.01);
    ck_assert_double_eq_tol(tw_budget_total(&model.physics.budget).out /
                                (plateau.h * plateau.u * (8 - 10 / exact.bore_speed)),
                            1, 0.03);
    tw_model_free(&model);
}
END_TEST

static tw_sample pond_on_a_slope(double x, double y)
{
    (void)y;
    return (tw_sample){.bed = -0.05 * x, .depth = x < 5 ? 1 : 0};
}

START_TEST(an_open_side_draws_no_water_into_still_water)
{
    tw_method method = method_number(_i);
    method.sides[TW_WEST].kind = TW_OPEN;
    tw_model model;
    start_model(&model, tw_grid_1d(100, 0.5), method, pond_on_a_slope);
    run_model(&model, 30);
    ck_assert_double_eq(tw_budget_total(&model.physics.budget).in, 0);
    tw_model_free(&model);
}
END_TEST

void add_boundary_tests(Suite *suite)
{
    TCase *group = add_group(suite, "boundary");
    tcase_add_loop_test(group, missing_cells_act_as_walls, 0, METHODS);
    tcase_add_loop_test(group, a_wall_reflects_the_exact_bore, 0, METHODS);
    tcase_add_loop_test(group, periodic_sides_leave_no_seam, 0, METHODS);
    tcase_add_loop_test(group, an_open_side_lets_a_bore_out, 0, METHODS);
    tcase_add_loop_test(group, an_open_side_draws_no_water_into_still_water, 0, 2);
}
