/* The time loop: friction, maxima, and how it fails. */
#include "support/models.h"
#include "unit.h"

#include <float.h>

static tw_sample rough_stream(double x, double y)
{
    (void)x;
    (void)y;
    return (tw_sample){.depth = 2, .q = {3, 4}, .roughness = 0.05};
}

/* dQ/dt = -g n^2 |Q| Q / h^(7/3), so 1/|Q| grows linearly. */
static double friction_error(double cell_size, int order)
{
    tw_method method = default_method(order);
    for (int side = 0; side < TW_SIDES; side++)
        method.sides[side].kind = TW_PERIODIC;
    tw_model model;
    start_model(&model, tw_grid_2d(4, 3, cell_size, 2 * cell_size), method, rough_stream);
    run_model(&model, 60);
    const tw_sample cell = tw_model_get(&model, 1, 1);
    const double exact = 1 / (1.0 / 5 + 60 * GRAVITY * 0.05 * 0.05 / pow(2, 7.0 / 3));
    tw_model_free(&model);
    return hypot(cell.q[TW_X] - 0.6 * exact, cell.q[TW_Y] - 0.8 * exact);
}

START_TEST(a_slowing_stream_converges_to_mannings_law)
{
    ck_assert_double_ge(log10(friction_error(1, _i) / friction_error(0.1, _i)), 0.95);
}
END_TEST

static tw_sample pond(double x, double y)
{
    return (tw_sample){.bed = 0.01 * y, .depth = x < 10 ? 2 : 0, .roughness = 0.02};
}

START_TEST(maxima_cover_every_step)
{
    enum { I = 25, J = 3 };
    tw_model model;
    start_model(&model, tw_grid_2d(40, 8, 1, 1), default_method(_i), pond);
    double deepest = 0, when = 0, fastest = 0, hazard = 0, arrival = INFINITY;
    while (model.time < 20) {
        step_model(&model, 20);
        const tw_sample cell = tw_model_get(&model, I, J);
        const double discharge = hypot(cell.q[TW_X], cell.q[TW_Y]);
        when = cell.depth > deepest ? model.time : when;
        deepest = fmax(deepest, cell.depth);
        hazard = fmax(hazard, discharge);
        fastest = cell.depth > 0 ? fmax(fastest, discharge / cell.depth) : fastest;
        arrival = cell.depth > 0.01 ? fmin(arrival, model.time) : arrival;
    }
    tw_model_settle_maps(&model);
    const ptrdiff_t cell = tw_cell(&model.grid, I, J);
    ck_assert_double_eq(DOUBLES_OF(&model, "max_depth")[cell], deepest);
    ck_assert_float_eq(FLOATS_OF(&model, "time_of_max_depth")[cell], (float)when);
    ck_assert_float_eq(FLOATS_OF(&model, "arrival_time")[cell], (float)arrival);
    /* The squares are floats, and that of the speed is rounded five times. */
    ck_assert_double_eq_tol(FLOATS_OF(&model, "max_speed_squared")[cell] / (fastest * fastest), 1,
                            2.5 * FLT_EPSILON);
    ck_assert_double_eq_tol(FLOATS_OF(&model, "max_discharge_squared")[cell] / (hazard * hazard), 1,
                            0.5 * FLT_EPSILON);
    tw_model_free(&model);
}
END_TEST

static const struct {
    double discharge;
    const char *symptom;
} faults[] = {{NAN, "blew up"}, {INFINITY, "blew up"}, {1e6, "collapsed"}};

START_TEST(a_failure_gives_time_place_and_remedy)
{
    tw_grid grid = tw_grid_2d(40, 8, 1, 1);
    grid.axis[TW_X].first = 1000;
    tw_model model;
    start_model(&model, grid, default_method(1), rough_stream);
    run_model(&model, 0.25);
    model.state.q[TW_X][tw_cell(&grid, 7, 5)] = faults[_i].discharge;
    tw_model_refresh(&model);
    thalweg_error error;
    ck_assert_int_eq(tw_model_step(&model, 1, &error), THALWEG_FAILED);
    ASSERT_CONTAINS(error.message, faults[_i].symptom);
    ASSERT_CONTAINS(error.message, "t = 0.25 s, at x = 1007, y = 5.5");
    ASSERT_CONTAINS(error.message, "--cfl");
    tw_model_free(&model);
}
END_TEST

static tw_sample film_on_a_cliff(double x, double y)
{
    (void)y;
    return x < 5 ? (tw_sample){.depth = x < 2 ? 1.1 : 1} : (tw_sample){.bed = 5, .depth = 1e-4};
}

START_TEST(water_does_not_climb_a_cliff)
{
    tw_model model;
    start_model(&model, tw_grid_1d(100, 0.1), default_method(_i), film_on_a_cliff);
    run_model(&model, 100);
    for (int i = 50; i < 100; i++)
        ck_assert_double_le(tw_model_get(&model, i, 0).depth, 1e-4);
    tw_model_free(&model);
}
END_TEST

void add_step_tests(Suite *suite)
{
    TCase *group = add_group(suite, "step");
    tcase_add_loop_test(group, a_slowing_stream_converges_to_mannings_law, 1, 3);
    tcase_add_loop_test(group, maxima_cover_every_step, 1, 3);
    ADD_FOR_EACH(group, a_failure_gives_time_place_and_remedy, faults);
    tcase_add_loop_test(group, water_does_not_climb_a_cliff, 1, 3);
}
