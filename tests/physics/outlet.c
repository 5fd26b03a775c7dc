/* Outlets and seas that must neither drive the water nor ignore it. Each test runs under each
 * method.
 */
#include "scheme/subsonic/fluids.h"
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

static const char *const methods[] = {"order = 1", "order = 2", "order = 1\nprecision = single",
                                      "order = 2\nprecision = single", "scheme = hsr"};

/* Irregular from cell to cell, between -1 and 1. */
static double jumble(double x, double y)
{
    return sin(0.37 * x * x + 1.3 * y) * cos(0.11 * x * y + 0.7 * y * y);
}

static double level_at(const loaded *got, int i, int j)
{
    return cell_of(got, i, j).bed + cell_of(got, i, j).depth;
}

static bool is_hsr(const loaded *got)
{
    return strcmp(got->setup.model.method.scheme->info.name, "hsr") == 0;
}

TERRAIN(crags, .bed = 12 * jumble(x, y))

START_TEST(an_overfall_round_crags_lets_only_the_rain_in)
{
    write_terrain("dem.nc", tw_grid_2d(9, 8, 50, 50), crags);
    loaded got;
    RUN_LINES(&got, "boundary = depth:0\nrain = 40\nmanning = 0.04\nend = 1800\n%s", methods[_i]);
    ck_assert_double_eq(volumes_of(&got, "boundary").in, 0);
    ck_assert_double_gt(volumes_of(&got, "boundary").out, 0);
    free_case(&got);
}
END_TEST

/* The last cell lies flat, below a slope. */
TERRAIN(terrace, .bed = 0.2 * fmax(0, 450 - x) + (x < 350 ? 5 : 0))

START_TEST(a_depth_of_zero_is_a_free_overfall_for_a_sheet)
{
    write_terrain("dem.nc", tw_grid_1d(6, 100), terrace);
    double depth[2];
    for (int k = 0; k < 2; k++) {
        loaded got;
        RUN_LINES(&got, "east = %s\nrain = 40\nmanning = 0.05\nend = 1e4\n%s",
                  k ? "depth:0" : "level:-100", methods[_i]);
        depth[k] = cell_of(&got, 5, 0).depth;
        free_case(&got);
    }
    ASSERT_NEAR(depth[1], depth[0], 1e-3);
}
END_TEST

TERRAIN(shoals, .bed = 0.01 * x - 2.5 + 0.6 * jumble(x, y))

START_TEST(a_lake_behind_open_sides_keeps_its_level_in_rain)
{
    write_terrain("dem.nc", tw_grid_2d(10, 8, 10, 10), shoals);
    loaded got;
    RUN_LINES(&got, "boundary = open\nlevel = 0\nrain = 1\nmanning = 0.03\nend = 2000\n%s",
              methods[_i]);
    /* A rise can swing at most as far below the lake's level. */
    ck_assert_double_le(volumes_of(&got, "boundary").out, 2 * volumes_of(&got, "rain").in);
    free_case(&got);
}
END_TEST

START_TEST(no_current_runs_through_a_calm_sea)
{
    write_terrain("dem.nc", tw_grid_2d(10, 8, 10, 10), shoals);
    loaded got;
    RUN_LINES(&got,
              "west = level:0\nsouth = open\nnorth = open\nlevel = -0.02\nmanning = 0.025\nend = "
              "2000\n%s",
              methods[_i]);
    const double filling = 0.02 * 100 * 80;
    ck_assert_double_le(volumes_of(&got, "south").out + volumes_of(&got, "north").out, filling);
    ck_assert_double_le(largest_speed(&got.setup.model), 0.01);
    free_case(&got);
}
END_TEST

TERRAIN(pitted, .bed = fabs(x - 15) + fabs(y - 35) < 1 ? -4 : -1.5)

START_TEST(a_pit_beside_a_level_drives_no_jet)
{
    write_terrain("dem.nc", tw_grid_2d(8, 8, 10, 10), pitted);
    loaded got;
    RUN_LINES(&got, "west = level:0\nlevel = -0.03\nmanning = 0.02\nend = 3000\n%s", methods[_i]);
    ck_assert_double_le(largest_speed(&got.setup.model), 0.01);
    /* The basin still rings, by 3 mm at order 2, so the level is the mean over one period. */
    tw_model *model = &got.setup.model;
    const double period = 4 * 80 / sqrt(GRAVITY * 1.5), end = model->time + period;
    double mean = 0;
    while (model->time < end) {
        step_model(model, end);
        mean += level_at(&got, 7, 0) * model->last_step / period;
    }
    ck_assert_double_eq_tol(mean, 0, 1e-3);
    free_case(&got);
}
END_TEST

/* The bed deepens towards the east, so an eastward flow would turn its velocity head into level. */
TERRAIN(strait, .bed = -1 - 0.05 * x, .depth = 1 + 0.05 * x, .q = {0.3, 0})

START_TEST(a_current_between_equal_levels_dies)
{
    write_terrain("dem.nc", tw_grid_1d(12, 5), strait);
    loaded got;
    RUN_LINES(&got, "west = level:0\neast = level:0\nmanning = 0.01\nend = 2000\n%s", methods[_i]);
    ck_assert_double_le(fabs(cell_of(&got, 6, 0).q[TW_X]), 0.3);
    free_case(&got);
}
END_TEST

/* Behind the sill, a low tide leaves the last cell supercritical. */
TERRAIN(sill, .bed = 0.001 * (300 - x) + (fabs(x - 285) < 1 ? 0.25 : 0))

START_TEST(the_tide_returns_against_a_supercritical_outflow)
{
    write_terrain("dem.nc", tw_grid_1d(30, 10), sill);
    write_text("tide.csv", "0,0\n3000,0\n5000,2.5\n9000,2.5\n");
    loaded got;
    RUN_LINES(&got, "west = discharge:1\neast = %s:tide.csv\nmanning = 0.025\nend = 9000\n%s",
              _i % 2 ? "depth" : "level", methods[_i / 2]);
    ck_assert_double_eq_tol(level_at(&got, 29, 0), 2.5, 0.02);
    free_case(&got);
}
END_TEST

/* Both outlets pass 4 m2/s at a depth of 2 m. */
START_TEST(a_dry_start_does_not_lock_an_outlet_out)
{
    write_terrain("dem.nc", tw_grid_1d(30, 10), sill);
    write_text("rating.csv", "level,discharge\n0,0\n1,1.26\n2,4\n3,7.86\n");
    loaded got;
    RUN_LINES(&got, "west = discharge:4\neast = %s\nmanning = 0.0251\nend = 5000\n%s",
              _i % 2 ? "normal:0.001" : "rating:rating.csv", methods[_i / 2]);
    /* hsr is off by up to half of the sill in the cell behind it. */
    ck_assert_double_eq_tol(level_at(&got, 29, 0), 2, is_hsr(&got) ? 0.125 : 0.02);
    free_case(&got);
}
END_TEST

TERRAIN(flat, .bed = 0)

START_TEST(a_steep_rating_holds_a_steady_level)
{
    write_terrain("dem.nc", tw_grid_1d(20, 2), flat);
    write_text("rating.csv", "level,discharge\n0,0\n0.8,0.05\n0.81,10\n");
    loaded got;
    RUN_LINES(&got,
              "west = discharge:0.3\neast = rating:rating.csv\nmanning = 0.03\nend = 2000\n%s",
              methods[_i]);
    tw_model *model = &got.setup.model;
    for (int k = 0; k < 20; k++) {
        step_model(model, INFINITY);
        ck_assert_double_eq_tol(tw_side_face(&model->physics.boundaries, TW_EAST, 0)->outflow, 0.3,
                                1e-4);
    }
    ck_assert_double_eq_tol(level_at(&got, 19, 0), 0.8, 0.002);
    free_case(&got);
}
END_TEST

/* At a Froude number of 3, whose sequent depth is 0.7544 m. */
TERRAIN(torrent, .depth = 0.2, .q = {0.6 * sqrt(0.2 * GRAVITY), 0})

START_TEST(a_jump_enters_from_the_sequent_depth_on)
{
    const double q = 0.6 * sqrt(0.2 * GRAVITY), tailwater = _i % 2 ? 0.77 : 0.74;
    write_terrain("dem.nc", tw_grid_1d(50, 1), torrent);
    loaded got;
    RUN_LINES(&got, "west = supercritical:%.17g,0.2\neast = level:%g\nend = 300\n%s", q, tailwater,
              methods[_i / 2]);
    ck_assert_double_eq_tol(cell_of(&got, 49, 0).depth, _i % 2 ? tailwater : 0.2, 0.01);
    free_case(&got);
}
END_TEST

/* With p = rho^2 this is Mach 3, and a shock at rest raises the density to 3.772. */
TERRAIN(blast, .depth = 1, .q = {3 * sqrt(2), 0})

START_TEST(a_dense_gas_drives_a_shock_into_a_supersonic_outflow)
{
    const double density = _i ? 4 : 3.6;
    tw_method method = default_method(1);
    thalweg_error error;
    ASSERT_OK(tw_scheme_find("subsonic", &method.scheme, &error));
    method.flux = TW_SULICIU;
    method.law = (tw_pressure_law){.kappa = 1, .gamma = 2};
    method.equations = tw_equations_of(true, false);
    method.sides[TW_WEST].kind = TW_OPEN;
    method.sides[TW_EAST] = (tw_side_rule){TW_AT_DEPTH, .height = density};
    tw_model model;
    start_model(&model, tw_grid_1d(50, 1), method, blast);
    run_model(&model, 100);
    ck_assert_double_eq_tol(tw_model_get(&model, 49, 0).depth, _i ? density : 1, 0.02);
    tw_model_free(&model);
}
END_TEST

TERRAIN(plane, .bed = -0.001 * x)

START_TEST(a_river_that_starts_as_a_lake_reaches_its_normal_depth)
{
    write_terrain("dem.nc", tw_grid_1d(40, 5), plane);
    write_text("q.csv", "0,0\n500,0\n1000,1\n1e4,1\n");
    loaded got;
    RUN_LINES(&got, "%s\neast = open\nlevel = 1.5\nmanning = %.17g\nend = 1e4\n%s",
              _i % 2 ? "west = discharge:q.csv" : "source = 2:1", sqrt(0.001), methods[_i / 2]);
    /* A tenth is the error of hsr, which takes friction without a tilt. */
    ck_assert_double_eq_tol(cell_of(&got, 39, 0).depth, 1, is_hsr(&got) ? 0.1 : 1e-3);
    free_case(&got);
}
END_TEST

START_TEST(a_river_over_flat_ground_does_not_pile_up_at_an_open_end)
{
    write_terrain("dem.nc", tw_grid_1d(20, 10), flat);
    loaded got;
    RUN_LINES(&got, "west = discharge:0.5\neast = open\nmanning = 0.03\nend = 5000\n%s",
              methods[_i]);
    const double depth = cell_of(&got, 19, 0).depth;
    run_model(&got.setup.model, 10000);
    ck_assert_double_eq_tol(cell_of(&got, 19, 0).depth, depth, 1e-3);
    free_case(&got);
}
END_TEST

void add_outlet_tests(Suite *suite)
{
    TCase *group = add_group(suite, "outlet");
    const int twice = 2 * (int)TW_COUNT(methods);
    ADD_FOR_EACH(group, an_overfall_round_crags_lets_only_the_rain_in, methods);
    ADD_FOR_EACH(group, a_depth_of_zero_is_a_free_overfall_for_a_sheet, methods);
    ADD_FOR_EACH(group, a_lake_behind_open_sides_keeps_its_level_in_rain, methods);
    ADD_FOR_EACH(group, no_current_runs_through_a_calm_sea, methods);
    ADD_FOR_EACH(group, a_pit_beside_a_level_drives_no_jet, methods);
    ADD_FOR_EACH(group, a_current_between_equal_levels_dies, methods);
    tcase_add_loop_test(group, the_tide_returns_against_a_supercritical_outflow, 0, twice);
    tcase_add_loop_test(group, a_dry_start_does_not_lock_an_outlet_out, 0, twice);
    ADD_FOR_EACH(group, a_steep_rating_holds_a_steady_level, methods);
    tcase_add_loop_test(group, a_jump_enters_from_the_sequent_depth_on, 0, twice);
    tcase_add_loop_test(group, a_dense_gas_drives_a_shock_into_a_supersonic_outflow, 0, 2);
    tcase_add_loop_test(group, a_river_that_starts_as_a_lake_reaches_its_normal_depth, 0, twice);
    ADD_FOR_EACH(group, a_river_over_flat_ground_does_not_pile_up_at_an_open_end, methods);
}
