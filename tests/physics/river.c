/* Boundaries that follow series, lie on spans or on the edge of the valid cells, or let rivers
 * out. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

TERRAIN(flat, .bed = 0)
TERRAIN(slope, .bed = -0.001 * x)
TERRAIN(v_valley, .bed = 0.2 * fabs(y - 20) - 0.01 * x)
TERRAIN(two_floors, .roughness = y < 2 ? 0.02 : 0.06)

START_TEST(a_hydrograph_enters_a_dry_valley_whole)
{
    write_terrain("dem.nc", tw_grid_2d(40, 20, 2, 2), v_valley);
    write_text("q.csv", "time (min),q\n0,0\n0.5,0\n1.1,7\n2,0\n9,0\n");
    loaded got;
    RUN_LINES(&got, "west = discharge:q.csv\nmanning = 0.03\nend = 200\norder = %d", _i);
    ASSERT_NEAR(tw_model_volume(&got.setup.model), 7 * 90 / 2.0, 1e-14);
    ck_assert_double_eq(volumes_of(&got, "west").out, 0);
    ck_assert_double_eq(
        DOUBLES_OF(&got.setup.model, "max_depth")[tw_cell(&got.setup.model.grid, 0, 1)], 0);
    free_case(&got);
}
END_TEST

START_TEST(a_trickle_travels_down_a_dry_slope)
{
    write_terrain("dem.nc", tw_grid_1d(100, 1), slope);
    loaded got;
    RUN_LINES(&got, "west = discharge:10 L/s\nmanning = 0.02\nend = 200\norder = %d", _i);
    const double normal = pow(0.01 * 0.02 / sqrt(0.001), 0.6);
    ASSERT_NEAR(tw_model_volume(&got.setup.model), 2, 1e-14);
    ck_assert_double_lt(
        DOUBLES_OF(&got.setup.model, "max_depth")[tw_cell(&got.setup.model.grid, 0, 0)], normal);
    ck_assert_double_gt(cell_of(&got, (int)(2 / normal), 0).depth, 0.01);
    free_case(&got);
}
END_TEST

START_TEST(a_discharge_is_shared_by_roughness)
{
    write_terrain("dem.nc", tw_grid_2d(10, 4, 1, 1), two_floors);
    loaded got;
    RUN_LINES(&got, "west = discharge:0.8\ndepth = 1\nend = 1e-3");
    const tw_boundaries *boundaries = &got.setup.model.physics.boundaries;
    ASSERT_NEAR(tw_side_face(boundaries, TW_WEST, 0)->outflow, -0.3, 1e-12);
    ASSERT_NEAR(tw_side_face(boundaries, TW_WEST, 3)->outflow, -0.1, 1e-12);
    free_case(&got);
}
END_TEST

START_TEST(spans_take_their_faces_from_the_whole_side)
{
    write_terrain("dem.nc", tw_grid_2d(10, 10, 10, 10), flat);
    loaded got;
    RUN_LINES(&got, "south = discharge:2@15..35\nsouth = discharge:5\nsouth = wall@100..80\ndepth "
                    "= 1\nend = 1");
    const double expected[] = {0.1, 2 / 30.0, 2 / 30.0, 2 / 30.0, 0.1, 0.1, 0.1, 0.1, 0, 0};
    for (int i = 0; i < 10; i++)
        ck_assert_double_eq_tol(
            tw_side_face(&got.setup.model.physics.boundaries, TW_SOUTH, i)->outflow, -expected[i],
            1e-14);
    ASSERT_NEAR(volumes_of(&got, "south").in, 5, 1e-14);
    ASSERT_NEAR(volumes_of(&got, "south_2").in, 2, 1e-14);
    free_case(&got);
}
END_TEST

/* Halfway between the rows the ground is still dry, so one long step would miss the tide. */
START_TEST(a_tide_floods_dry_ground_when_it_gets_there)
{
    write_terrain("dem.nc", tw_grid_1d(10, 1), flat);
    write_text("tide.csv", "0,-3\n2000,1\n");
    loaded got;
    RUN_LINES(&got, "east = level:tide.csv\nmanning = 0.05\nend = 1900\norder = %d", _i);
    tw_model *model = &got.setup.model;
    ck_assert_double_eq_tol(FLOATS_OF(model, "arrival_time")[tw_cell(&model->grid, 9, 0)], 1510,
                            10);
    /* The first inrush leaves a seiche of 13 s, which the mean over 100 s takes out. */
    double mean_depth = 0;
    while (model->time < 2000) {
        step_model(model, 2000);
        mean_depth += cell_of(&got, 0, 0).depth * model->last_step / 100;
    }
    ck_assert_double_eq_tol(mean_depth, 0.9, 0.002);
    free_case(&got);
}
END_TEST

START_TEST(a_jet_follows_both_of_its_series)
{
    write_terrain("dem.nc", tw_grid_1d(20, 1), flat);
    write_text("jet.csv", "t,depth_cm,q\n0,30,0\n10,20,2\n60,20,2\n");
    loaded got;
    RUN_LINES(&got, "west = supercritical:jet.csv,jet.csv\neast = open\nend = 60\norder = %d", _i);
    ASSERT_NEAR(volumes_of(&got, "west").in, 110, 1e-14);
    ASSERT_NEAR(cell_of(&got, 10, 0).depth, 0.2, 1e-10);
    free_case(&got);
}
END_TEST

/* Each carries 1 m2/s at a depth of 1 m. */
static const char *const frictions[] = {"manning = 0.031622776601683794",
                                        "chezy = 31.622776601683794", "darcy = 0.07848"};
static const char *const outlets[] = {"normal", "normal:0.001", "rating:rating.csv", "open"};

START_TEST(a_river_settles_on_its_normal_depth)
{
    const int order = 1 + _i % 2;
    write_terrain("dem.nc", tw_grid_1d(20, 10), slope);
    write_text("rating.csv", "q_m3s,stage (cm)\n0,-20\n0.4,40\n1.6,120\n");
    loaded got;
    RUN_LINES(&got, "west = discharge:1\neast = %s\n%s\nend = 20000\norder = %d\ndepth = %d",
              outlets[_i / 4 % 4], frictions[_i % 3], order,
              _i / 2 % 2 * 3 / (_i / 4 % 4 == 3 ? 2 : 1));
    FOR_EACH_CELL (got.setup.model.grid, i, j) {
        ck_assert_double_eq_tol(cell_of(&got, i, j).depth, 1, 1e-9);
        ck_assert_double_eq_tol(cell_of(&got, i, j).q[TW_X], 1, 1e-9);
    }
    ck_assert_double_eq(volumes_of(&got, "east").in, 0);
    free_case(&got);
}
END_TEST

START_TEST(a_lake_on_a_slope_stays_behind_open_sides)
{
    write_terrain("dem.nc", tw_grid_2d(20, 20, 2, 2), v_valley);
    loaded got;
    RUN_LINES(&got, "boundary = open\nlevel = 1\nmanning = 0.03\nend = 500\norder = %d", _i);
    ck_assert_double_le(largest_speed(&got.setup.model), 1e-11);
    free_case(&got);
}
END_TEST

static tw_sample rough_slope(double x, double y)
{
    return (tw_sample){.bed = 0.2 * sin(x) * cos(y) - 0.02 * (x + y), .depth = x < 10 ? 0.5 : 0};
}

/* The frame puts the north edge on a seam between tiles. */
static tw_sample framed(double x, double y)
{
    return x < 2 || x > 22 || y < 2 || y > 32 ? (tw_sample){.bed = TW_MISSING_BED}
                                              : rough_slope(x - 2, y - 2);
}

static const char *const methods[] = {"order = 1", "order = 2", "scheme = hsr",
                                      "scheme = subsonic"};

START_TEST(the_edge_of_the_valid_cells_acts_as_a_side)
{
    loaded sides, edge;
    write_terrain("dem.nc", tw_grid_2d(20, 30, 1, 1), rough_slope);
    RUN_LINES(&sides,
              "west = discharge:9\neast = normal:0.02\nsouth = level:0.3\nnorth = open\nmanning = "
              "0.03\nend = 20\n%s",
              methods[_i]);
    write_terrain("dem.nc", tw_grid_2d(25, 36, 1, 1), framed);
    write_text("south.csv", "x,y\n2.1,0\n21.9,0\n21.9,2.1\n2.1,2.1\n2.1,0\n");
    RUN_LINES(&edge,
              "boundary = discharge:9@1.5,0,1.5,40\nboundary = normal:0.02@22,40,22,0\nboundary = "
              "level:0.3@south.csv\n"
              "boundary = open\nmanning = 0.03\nend = 20\n%s",
              methods[_i]);
    FOR_EACH_CELL (sides.setup.model.grid, i, j)
        ck_assert_double_eq_tol(cell_of(&edge, i + 2, j + 2).depth, cell_of(&sides, i, j).depth,
                                1e-12);
    ck_assert_double_gt(volumes_of(&sides, "north").out, 1);
    ASSERT_NEAR(volumes_of(&edge, "boundary").out, volumes_of(&sides, "north").out, 1e-12);
    free_case(&sides);
    free_case(&edge);
}
END_TEST

/* A plane that falls at 30 degrees to x, cut off square to its fall. */
static tw_sample cut_plane(double x, double y)
{
    const double along = x * sqrt(3) / 2 + y / 2, q = sqrt(0.001) / 0.03;
    return (tw_sample){
        along < 400 ? TW_MISSING_BED : -0.001 * along, 1, {q * sqrt(3) / 2, q / 2}, 0.03};
}

START_TEST(a_discharge_enters_square_to_a_skew_edge)
{
    write_terrain("dem.nc", tw_grid_2d(80, 90, 10, 10), cut_plane);
    const double q = sqrt(0.001) / 0.03, length = hypot(800 / sqrt(3), 800);
    loaded got;
    RUN_LINES(&got,
              "boundary = open\nboundary = discharge:%.15g@%.15g,0,0,800\nend = 40\norder = %d",
              q * length, 800 / sqrt(3), _i);
    for (int j = 30; j < 50; j++) {
        const tw_sample cell = cell_of(&got, (int)((800 - 10 * j) / sqrt(3) / 10) + 1, j);
        ASSERT_NEAR(cell.q[TW_X], q * sqrt(3) / 2, 0.02);
        ASSERT_NEAR(cell.q[TW_Y], q / 2, 0.02);
    }
    free_case(&got);
}
END_TEST

void add_river_tests(Suite *suite)
{
    TCase *group = add_group(suite, "river");
    tcase_add_loop_test(group, a_hydrograph_enters_a_dry_valley_whole, 1, 3);
    tcase_add_loop_test(group, a_trickle_travels_down_a_dry_slope, 1, 3);
    tcase_add_test(group, a_discharge_is_shared_by_roughness);
    tcase_add_test(group, spans_take_their_faces_from_the_whole_side);
    tcase_add_loop_test(group, a_tide_floods_dry_ground_when_it_gets_there, 1, 3);
    tcase_add_loop_test(group, a_jet_follows_both_of_its_series, 1, 3);
    tcase_add_loop_test(group, a_river_settles_on_its_normal_depth, 0, 48);
    tcase_add_loop_test(group, a_lake_on_a_slope_stays_behind_open_sides, 1, 3);
    ADD_FOR_EACH(group, the_edge_of_the_valid_cells_acts_as_a_side, methods);
    tcase_add_loop_test(group, a_discharge_enters_square_to_a_skew_edge, 1, 3);
}
