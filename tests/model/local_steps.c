/* Local time steps keep what global ones do. */
#include "support/cases.h"
#include "support/models.h"
#include "support/storm.h"
#include "unit.h"

#include <omp.h>

/* Runs the lines with local steps, which must be most of its steps. */
static void run_locally(loaded *result, const char *lines)
{
    RUN_LINES(result, "local-steps = yes\n%s", lines);
    const tw_model *model = &result->setup.model;
    ck_assert_int_gt(2 * model->local_steps, model->steps);
}

static double lake_bed(double x, double y)
{
    return rough_bed(x, y) - pond_depth(x, y) - 0.07;
}

TERRAIN(lake, .bed = lake_bed(x, y), .depth = fmax(0, -lake_bed(x, y)))

START_TEST(a_lake_with_islands_and_a_pit_stays_at_rest)
{
    write_terrain("dem.nc", tw_grid_2d(299, 110, 1, 1), lake);
    loaded start, got;
    run_locally(&got, "manning = 0.03\nend = 10");
    load_case(&start, "case.ini", NULL);
    ck_assert_double_le(largest_difference(&got.setup.model, &start.setup.model), 1e-12);
    free_case(&start);
    free_case(&got);
}
END_TEST

/* A discharge of 0.2 m2/s with a head of 1 m crosses a trench. S runs with the flow. */
static tw_sample across_trench(double s, int axis)
{
    const double q = 0.2, h = 0.5 + 0.05 * sin(s / 9) + 6 * exp(-pow((s - 250) / 4, 2));
    tw_sample sample = {.bed = 1 - h - q * q / (2 * GRAVITY * h * h), .depth = h};
    sample.q[axis] = q;
    return sample;
}

static tw_sample eastward(double x, double y)
{
    (void)y;
    return across_trench(x, TW_X);
}

static tw_sample northward(double x, double y)
{
    (void)x;
    return across_trench(y, TW_Y);
}

START_TEST(a_river_across_a_trench_stays_steady)
{
    write_terrain("dem.nc", _i ? tw_grid_2d(20, 900, 1, 1) : tw_grid_2d(900, 20, 1, 1),
                  _i ? northward : eastward);
    loaded start, got;
    run_locally(&got, _i ? "south = discharge:4\nnorth = open\nmanning = 0\nend = 20"
                         : "west = discharge:4\neast = open\nmanning = 0\nend = 20");
    load_case(&start, "case.ini", NULL);
    ck_assert_double_le(largest_difference(&got.setup.model, &start.setup.model), 1e-12);
    free_case(&start);
    free_case(&got);
}
END_TEST

/* A plane of 1 km falls by 2% to a deep pool, whose waves make the plane's foot step twice. */
TERRAIN(hillside, .bed = y < 1000 ? -0.02 * y : -24, .depth = y < 1000 ? 0 : 2)

/* The kinematic depth does not hold at the brink, where the zones meet. Global steps serve there.
 */
START_TEST(rain_runs_off_a_plane_at_the_kinematic_depth)
{
    write_terrain("dem.nc", tw_grid_2d(16, 104, 10, 10), hillside);
    loaded got, global;
    run_locally(&got, "manning = 0.03\nrain = 50\nend = 4000");
    RUN_LINES(&global, "manning = 0.03\nrain = 50\nend = 4000\nlocal-steps = no");
    for (int j = 10; j < 98; j++) {
        const double q = 0.05 / 3600 * y_of(&got.setup.model, j);
        ASSERT_NEAR(cell_of(&got, 7, j).depth, pow(0.03 * q / sqrt(0.02), 0.6), 0.02);
    }
    for (int j = 90; j < 100; j++)
        ASSERT_NEAR(cell_of(&got, 7, j).depth, cell_of(&global, 7, j).depth, 1e-3);
    free_case(&global);
    ASSERT_NEAR(volumes_of(&got, "rain").in, 0.05 / 3600 * 4000 * 160 * 1040, 1e-12);
    free_case(&got);
}
END_TEST

static const char *const storms[] = {
    STORM,
    STORM "precision = single\ncoriolis = 60",
    STORM "infiltration = horton:600,200,100\nevaporation = 100",
    STORM "infiltration = green-ampt:300,10,0.1",
    STORM STORM_SIDES,
    STORM STORM_STRUCTURES,
};

/* The mean difference in depth, over the mean depth. */
static double depth_difference(const loaded *a, const loaded *b)
{
    double difference = 0, depth = 0;
    FOR_EACH_CELL (a->setup.model.grid, i, j) {
        difference += fabs(cell_of(a, i, j).depth - cell_of(b, i, j).depth);
        depth += cell_of(b, i, j).depth;
    }
    return difference / depth;
}

/* The error in time is of first order. So with global steps, going from cfl 0.9 to 0.45 shows half
 * of it, and steps of twice the length may add as much as twice that change. */
START_TEST(a_storm_differs_by_no_more_than_the_error_in_time)
{
    write_storm();
    loaded local, global, fine;
    run_locally(&local, storms[_i]);
    RUN_LINES(&global, "local-steps = no\n%s", storms[_i]);
    RUN_LINES(&fine, "local-steps = no\ncfl = 0.45\n%s", storms[_i]);
    ck_assert_int_eq(global.setup.model.local_steps, 0);
    ck_assert_int_lt(3 * local.setup.model.steps, 2 * global.setup.model.steps);
    ck_assert_double_le(depth_difference(&local, &global), 2 * depth_difference(&global, &fine));
    const tw_budget *budget = &global.setup.model.physics.budget;
    for (int k = 0; k < budget->count; k++) {
        const double net = tw_term_net(&budget->terms[k]);
        ck_assert_double_le(fabs(tw_term_net(&local.setup.model.physics.budget.terms[k]) - net),
                            0.01 * fabs(net));
    }
    free_case(&local);
    free_case(&global);
    free_case(&fine);
}
END_TEST

START_TEST(threads_and_instruction_sets_change_no_bit)
{
    write_storm();
    loaded serial, other;
    omp_set_num_threads(1);
    run_locally(&serial, storms[_i]);
    omp_set_num_threads(3);
    load_case(&other, "case.ini", NULL);
    thalweg_error unavailable;
    tw_simd narrower;
    if (tw_simd_choose("avx2", &narrower, &unavailable) == THALWEG_OK)
        other.setup.model.method.simd = narrower;
    finish_case(&other);
    ck_assert_double_eq(largest_difference(&serial.setup.model, &other.setup.model), 0);
    free_case(&serial);
    free_case(&other);
}
END_TEST

TERRAIN(column, .bed = rough_bed(x, y), .depth = hypot(x - 60, y - 32) < 5 ? 3 : 0.02)

/* The models are told that their water is slower than it is. The more so, the earlier a step fails,
 * and its repeat must then be the step of a model that never tried. */
START_TEST(a_failure_in_either_half_leaves_no_trace)
{
    write_terrain("dem.nc", tw_grid_2d(200, 90, 1, 1), column);
    int in_first_half = 0, in_second_half = 0;
    for (int percent = 110; percent < 200; percent += 5) {
        loaded tried, twin;
        LOAD_LINES(&tried, "local-steps = yes\n" STORM "source = 60,32:1");
        LOAD_LINES(&twin, "local-steps = no\n" STORM "source = 60,32:1");
        tw_model *a = &tried.setup.model, *b = &twin.setup.model;
        a->crossing_rate = b->crossing_rate *= 100.0 / percent;
        step_model(a, 1);
        step_model(b, 1);
        if (a->repeated_steps > b->repeated_steps) {
            in_first_half += b->repeated_steps > 0;
            in_second_half += b->repeated_steps == 0;
            ck_assert_double_eq(a->time, b->time);
            ck_assert_double_eq(largest_difference(a, b), 0);
            ck_assert_double_le(fabs(tw_model_volume_error(a)), 1e-13);
        }
        free_case(&tried);
        free_case(&twin);
    }
    ck_assert_int_gt(in_first_half, 0);
    ck_assert_int_gt(in_second_half, 0);
}
END_TEST

static const struct {
    const char *lines;
    bool is_chosen, is_possible;
} choices[] = {
    {"rain = 5", true, true},
    {"", false, true},
    {"rain = 5\nuntil-steady = 1e-4", false, true},
    {"rain = 5\norder = 2", false, false},
    {"rain = 5\nsouth = periodic\nnorth = periodic", false, false},
    {"scheme = hsr", false, false},
};

START_TEST(only_a_storm_takes_them_unasked)
{
    write_terrain("dem.nc", tw_grid_2d(8, 8, 1, 1), column);
    loaded got;
    LOAD_LINES(&got, "end = 1\n%s", choices[_i].lines);
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    ck_assert_int_eq(got.setup.model.method.has_local_steps, choices[_i].is_chosen);
    free_case(&got);
    LOAD_LINES(&got, "end = 1\nlocal-steps = yes\n%s", choices[_i].lines);
    ck_assert_int_eq(got.status, choices[_i].is_possible ? THALWEG_OK : THALWEG_BAD_INPUT);
    if (!choices[_i].is_possible)
        ASSERT_CONTAINS(got.error.message, "only hdr-stable takes local steps");
    free_case(&got);
}
END_TEST

void add_local_steps_tests(Suite *suite)
{
    TCase *group = add_group(suite, "local_steps");
    tcase_add_test(group, a_lake_with_islands_and_a_pit_stays_at_rest);
    tcase_add_loop_test(group, a_river_across_a_trench_stays_steady, 0, 2);
    tcase_add_test(group, rain_runs_off_a_plane_at_the_kinematic_depth);
    ADD_FOR_EACH(group, a_storm_differs_by_no_more_than_the_error_in_time, storms);
    ADD_FOR_EACH(group, threads_and_instruction_sets_change_no_bit, storms);
    tcase_add_test(group, a_failure_in_either_half_leaves_no_trace);
    ADD_FOR_EACH(group, only_a_storm_takes_them_unasked, choices);
}
