/* Levels between tide stations, and the absorbing boundary. */
#include "support/models.h"
#include "support/weather.h"
#include "unit.h"

#include <stdio.h>

TERRAIN(sea, .bed = -10)

static double level_at_face(const loaded *got, tw_side side, int index)
{
    const tw_boundaries *boundaries = &got->setup.model.physics.boundaries;
    const tw_boundary_face *face = tw_side_face(boundaries, side, index);
    return tw_rule_at(&boundaries->all[face->owner], face).height;
}

/* Each has 0.1 m at y = 20, 0.4 m at y = 50 and 0.2 m at y = 90. */
static const char *const stations[][4] = {
    {"a.bzs", "0 0.1 0.4 0.2\n9 0.1 0.4 0.2\n", "a.bnd", "-30 20\n-30 50\n-30 90\n"},
    {"a.bzs", "0 0.1 0.4 0.2\n9 0.1 0.4 0.2\n", "a.bnd", "0 20 \"p\"\n0 50 \"q\"\n0 90 \"r\"\n"},
    {"a.csv", "time,c (cm),spare,A,b\n0,20,7,0.1,0.4\n9,20,7,0.1,0.4\n", "b.csv",
     "name,x,y\nb,0,50\nc,0,90\na,0,20\n"},
    {"a.csv", "time,3,1,2\n0,0.2,0.1,0.4\n9,0.2,0.1,0.4\n", "b.csv",
     "id,x,y\n1,0,20\n2,0,50\n3,0,90\n"},
    {"a.csv", "time,p,q,r\n0,0.2,0.1,0.4\n9,0.2,0.1,0.4\n", "b.csv", "x,y\n5,90\n5,20\n5,50\n"},
};

START_TEST(the_level_is_linear_between_stations)
{
    static const double exact[] = {0.1, 0.1, 0.15, 0.25, 0.35, 0.375, 0.325, 0.275, 0.225, 0.2};
    write_terrain("dem.nc", tw_grid_2d(3, 10, 10, 10), sea);
    write_text(stations[_i][0], stations[_i][1]);
    write_text(stations[_i][2], stations[_i][3]);
    loaded got;
    RUN_LINES(&got, "level = 0\nwest = levels:%s,%s\nend = 1", stations[_i][0], stations[_i][2]);
    for (int j = 0; j < 10; j++)
        ck_assert_double_eq_tol(level_at_face(&got, TW_WEST, j), exact[j], 1e-12);
    free_case(&got);
}
END_TEST

/* The stations stand 100 m off the corners, and the last is joined to the first. */
START_TEST(the_level_has_no_jump_round_a_corner)
{
    write_terrain("dem.nc", tw_grid_2d(20, 20, 10, 10), sea);
    write_text("a.bzs", "0 0 0.1 0.3 0.2\n9 0 0.1 0.3 0.2\n");
    write_text("a.bnd", "-100 -100\n300 -100\n300 300\n-100 300\n");
    loaded got;
    RUN_LINES(&got, "level = 0\nboundary = levels:a.bzs,a.bnd\nend = 1");
    for (int k = 0; k < 20; k++) {
        const double share = (k + 0.5) / 20;
        ck_assert_double_eq_tol(level_at_face(&got, TW_SOUTH, k), 0.1 * share, 1e-12);
        ck_assert_double_eq_tol(level_at_face(&got, TW_WEST, k), 0.2 * share, 1e-12);
        ck_assert_double_eq_tol(level_at_face(&got, TW_EAST, k), 0.1 + 0.2 * share, 1e-12);
    }
    free_case(&got);
}
END_TEST

static const char *const methods[] = {"order = 1", "order = 2", "subgrid = yes\ncell-size = 20"};

TERRAIN(shore, .bed = -3 + 0.02 * x + 0.01 * y + 0.6 * sin(x * y))

START_TEST(equal_stations_act_as_one_level)
{
    write_terrain("dem.nc", tw_grid_2d(20, 12, 10, 10), shore);
    write_text("a.bzs", "0 0 0\n300 0.5 0.5\n");
    write_text("a.bnd", "0 0\n0 99\n");
    loaded plain, varied;
    RUN_LINES(&plain, "%s\nlevel = 0\nwest = level:a.bzs:2\nsouth = open\nend = 300", methods[_i]);
    RUN_LINES(&varied, "%s\nlevel = 0\nwest = levels:a.bzs,a.bnd\nsouth = open\nend = 300",
              methods[_i]);
    ck_assert_double_ge(volumes_of(&varied, "west").in, 1000);
    ck_assert_double_eq(largest_difference(&plain.setup.model, &varied.setup.model), 0);
    free_case(&plain);
    free_case(&varied);
}
END_TEST

static const char *const refusals[][2] = {
    {"west = levels:a.csv", "the stations are missing"},
    {"west = levels:a.csv,three.bnd", "has 2 columns of levels, and three.bnd has 3 stations"},
    {"west = levels:a.csv,named.csv", "the station 'c' has no column"},
    {"west = levels:a.csv,twice.bnd", "stands here too"},
    {"west = levels:a.csv,two.bnd\nend = 10", "covers 0 s to 9 s"},
    {"west = absorbing", "write absorbing:SERIES"},
};

START_TEST(stations_that_do_not_fit_are_refused)
{
    write_terrain("dem.nc", tw_grid_2d(3, 3, 10, 10), sea);
    write_text("a.csv", "time,a,b\n0,0,0\n9,0,0\n");
    write_text("two.bnd", "0 0\n0 9\n");
    write_text("three.bnd", "0 0\n0 9\n0 20\n");
    write_text("twice.bnd", "0 9\n0 9\n");
    write_text("named.csv", "name,x,y\na,0,0\nc,0,9\n");
    assert_lines_refused(refusals[_i][0], refusals[_i][1]);
}
END_TEST

static double highest_wave(const loaded *got, double rest)
{
    double highest = 0;
    FOR_EACH_CELL (got->setup.model.grid, i, j)
        highest = fmax(highest, fabs(level_in(got, i, j) - rest));
    return highest;
}

/* A pulse of 5 cm and 200 s runs 2 km to a wall and back. Order 1 takes a few percent off it. */
START_TEST(a_wave_comes_in_whole_and_its_reflection_leaves)
{
    write_terrain("dem.nc", tw_grid_2d(200, 4, 10, 10), sea);
    FILE *file = fopen("wave.csv", "w");
    ck_assert_ptr_nonnull(file);
    for (int time = 0; time <= 700; time += 4)
        ck_assert_int_gt(fprintf(file, "%d,%.9f\n", time,
                                 1 + (time < 200 ? 0.05 * pow(sin(M_PI * time / 200), 2) : 0)),
                         0);
    ck_assert_int_eq(fclose(file), 0);
    loaded got;
    RUN_LINES(&got, "%s\nlevel = 1\nwest = absorbing:wave.csv\nend = 150", methods[_i]);
    ASSERT_NEAR(highest_wave(&got, 1), 0.05, _i == 1 ? 0.002 : 0.03);
    run_model(&got.setup.model, 700);
    ck_assert_double_le(highest_wave(&got, 1), (_i == 2 ? 0.02 : 0.002) * 0.05);
    free_case(&got);
}
END_TEST

static double beyond_edge(double x, double y)
{
    return (x - 300) * 0.8 + (y - 300) * 0.6;
}

static double pulse(double x, double y)
{
    return 0.02 * exp(-pow((beyond_edge(x, y) + 80) / 40, 2));
}

TERRAIN(askew, .bed = beyond_edge(x, y) < 0 ? -10 : TW_MISSING_BED, .depth = 10 + pulse(x, y),
        .q = {0.8 * sqrt(98.1) * pulse(x, y), 0.6 * sqrt(98.1) * pulse(x, y)})

START_TEST(a_staircase_lets_a_wave_out)
{
    write_terrain("dem.nc", tw_grid_2d(120, 120, 5, 5), askew);
    loaded got;
    RUN_LINES(&got, "order = 2\nboundary = absorbing:0%s\nend = 16", _i ? "@0,700,600,-100" : "");
    for (int k = 40; k < 56; k++)
        ck_assert_double_le(fabs(level_in(&got, k, 15 + 3 * k / 4)), 0.02 * 0.02);
    free_case(&got);
}
END_TEST

START_TEST(a_rough_shore_rests_against_an_absorbing_sea)
{
    write_terrain("dem.nc", tw_grid_2d(20, 12, 10, 10), shore);
    loaded got;
    RUN_LINES(&got, "%s\nlevel = 0\nboundary = absorbing:0\nend = 20min", methods[_i]);
    ck_assert_double_le(largest_speed(&got.setup.model), _i == 2 ? 1e-5 : 1e-10);
    free_case(&got);
    RUN_LINES(&got, "%s\nmanning = 0.03\nboundary = absorbing:0\nend = 20min", methods[_i]);
    ck_assert_double_eq_tol(level_in(&got, 2, 2), 0, 1e-3);
    free_case(&got);
}
END_TEST

/* In a closed bay the wave adds to its own reflection, so the level ends twice as far from rest. */
START_TEST(a_sea_that_has_risen_drives_no_current_along_a_beach)
{
    write_terrain("dem.nc", tw_grid_2d(20, 12, 10, 10), shore);
    write_text("step.csv", "0,0\n200,0.1\n1e4,0.1\n");
    loaded got;
    RUN_LINES(&got, "level = 0\nmanning = 0.03\nboundary = absorbing:%s\nend = 30min",
              _i ? "0.1,0" : "step.csv");
    ck_assert_double_eq_tol(level_in(&got, 2, 2), 0.2, 0.002);
    ck_assert_double_le(largest_speed(&got.setup.model), 0.01);
    free_case(&got);
}
END_TEST

void add_sea_tests(Suite *suite)
{
    TCase *group = add_group(suite, "sea");
    ADD_FOR_EACH(group, the_level_is_linear_between_stations, stations);
    tcase_add_test(group, the_level_has_no_jump_round_a_corner);
    ADD_FOR_EACH(group, equal_stations_act_as_one_level, methods);
    ADD_FOR_EACH(group, stations_that_do_not_fit_are_refused, refusals);
    ADD_FOR_EACH(group, a_wave_comes_in_whole_and_its_reflection_leaves, methods);
    tcase_add_loop_test(group, a_staircase_lets_a_wave_out, 0, 2);
    ADD_FOR_EACH(group, a_rough_shore_rests_against_an_absorbing_sea, methods);
    tcase_add_loop_test(group, a_sea_that_has_risen_drives_no_current_along_a_beach, 0, 2);
}
