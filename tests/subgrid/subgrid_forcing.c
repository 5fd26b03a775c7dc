/* Boundaries, structures, rain and soils on subgrid terrain, against their exact answers. */
#include "support/models.h"
#include "support/rough_pixels.h"
#include "unit.h"

#define CELLS_OF_8 "cell-size = 8\nsubgrid = yes\n"

static const double SLOPE = 0.002, MANNING = 0.03, FLOW = 10;

/* A channel 11 pixels wide, which fills none of the cells that it runs through. It ends at x = 237,
 * within a cell, either at the side or at missing pixels. */
TERRAIN(channel, .bed = x > 237 ? TW_MISSING_BED : SLOPE * (237 - x) + 4 * (y < 19 || y > 30))

static double normal_depth(void)
{
    return pow(MANNING * FLOW / 11 / sqrt(SLOPE), 0.6);
}

static const struct {
    int columns;
    const char *lines;
} reaches[] = {
    {237, "west = discharge:10\neast = normal"},
    {237, "west = discharge:10@18..31\neast = normal:0.002"},
    {237, "west = discharge:10\neast = open"},
    {237, "west = discharge:10\neast = level:0.7433"},
    {237, "west = discharge:10\neast = depth:0.7433@20..29"},
    {237, "west = discharge:10\neast = rating:rating.csv"},
    {237, "west = level:1.2173\neast = normal"},
    {237, "west = supercritical:10,0.2@20..29\neast = normal"},
    {237, "source = 4,25:10\neast = normal"},
    {262, "west = discharge:10\nboundary = normal:0.002@237,10,237,40"},
    {262, "west = discharge:10\nboundary = level:0.7433@237,10,237,40"},
    {262, "west = discharge:10\nboundary = open"},
};

START_TEST(every_boundary_gives_normal_flow)
{
    write_terrain("dem.nc", tw_grid_2d(reaches[_i].columns, 45, 1, 1), channel);
    write_text("rating.csv", "level,discharge\n0,0\n0.7433,10\n2,50\n");
    loaded got;
    RUN_LINES(&got, CELLS_OF_8 "manning = 0.03\nend = 3000\n%s", reaches[_i].lines);
    const tw_model *model = &got.setup.model;
    for (int i = 10; i < 29; i++) {
        double flow = 0;
        for (int j = 2; j <= 3; j++) {
            ASSERT_NEAR(level_at(model, i, j) - SLOPE * (237 - x_of(model, i)), normal_depth(),
                        0.03);
            flow += 8 * tw_model_get(model, i, j).q[TW_X];
        }
        ASSERT_NEAR(flow, FLOW, 0.03);
    }
    free_case(&got);
}
END_TEST

static double last_column;

TERRAIN(clipped, .bed = x > last_column ? TW_MISSING_BED : channel(x, y).bed)

/* The last cells hold less than passes through them in a step. */
START_TEST(a_sliver_at_the_outlet_holds_nothing_back)
{
    const int columns = 225 + _i / 2;
    last_column = columns;
    write_terrain("dem.nc", tw_grid_2d(_i % 2 ? 240 : columns, 45, 1, 1), clipped);
    loaded got;
    RUN_LINES(
        &got,
        CELLS_OF_8
        "manning = 0.03\nend = 3000\nwest = discharge:10\nboundary = normal:0.002@%g,10,%g,40",
        last_column, last_column);
    const tw_model *model = &got.setup.model;
    ASSERT_NEAR(level_at(model, 26, 3) - SLOPE * (237 - x_of(model, 26)), normal_depth(), 0.03);
    free_case(&got);
}
END_TEST

/* The same channel, flat, with a drop of 3 m at x = 128. */
TERRAIN(drop, .bed = y < 19 || y > 30 ? 4 : x > 128 ? -3 : 0)

static double energy_level(const tw_model *model, int i)
{
    const double level = level_at(model, i, 3);
    return level + pow(FLOW / 11 / level, 2) / (2 * GRAVITY);
}

/* Only the channel's 11 m of the crest are above the ground. */
START_TEST(a_weir_passes_its_law_over_the_pixels_that_it_wets)
{
    write_terrain("dem.nc", tw_grid_2d(237, 45, 1, 1), drop);
    loaded got;
    RUN_LINES(&got, CELLS_OF_8 "manning = 0.001\nend = 3000\nwest = discharge:10\neast = "
                               "depth:0\nweir = 120,0,120,45:1.5");
    ASSERT_NEAR(1.705 * 11 * pow(energy_level(&got.setup.model, 10) - 1.5, 1.5), FLOW, 0.01);
    const tw_exchange over = volumes_of(&got, "weir");
    ASSERT_NEAR(over.in + over.out, 3000 * FLOW - 11 * 120 * level_at(&got.setup.model, 10, 3),
                1e-3);
    free_case(&got);
}
END_TEST

START_TEST(a_gate_passes_its_law)
{
    write_terrain("dem.nc", tw_grid_2d(237, 45, 1, 1), drop);
    loaded got;
    RUN_LINES(&got, CELLS_OF_8 "manning = 0.001\nend = 6000\nwest = discharge:10\neast = "
                               "depth:0\ngate = 120,0,120,45:0,5,0.25");
    const tw_model *model = &got.setup.model;
    const double jet = 0.25 / (1 + 0.64 * sqrt(1 - pow(0.25 / level_at(model, 10, 3), 2)));
    ASSERT_NEAR(11 * jet * sqrt(2 * GRAVITY * (energy_level(model, 10) - jet)), FLOW, 0.02);
    free_case(&got);
}
END_TEST

/* A road one pixel thick crosses the channel within a cell, whose bed is behind it. */
TERRAIN(road, .bed = y < 19 || y > 30 || (x > 124 && x < 125) ? 4 : x > 125 ? -3 : 0)

/* Its inlet is in the cell of the road, on the side that is not that cell's pool. */
START_TEST(a_culvert_takes_the_water_on_its_side_of_a_road)
{
    write_terrain("dem.nc", tw_grid_2d(237, 45, 1, 1), road);
    loaded got;
    RUN_LINES(&got, CELLS_OF_8 "manning = 0.03\nend = 20000\nwest = discharge:2\neast = "
                               "depth:0\nculvert = 123.5,25,126.5,25:1x0.6");
    const double head = level_at(&got.setup.model, 14, 3);
    ASSERT_NEAR(0.6 * 0.6 * sqrt(2 * GRAVITY * (head - 0.6)), 2, 0.01);
    free_case(&got);
}
END_TEST

START_TEST(a_pump_draws_down_to_its_level)
{
    write_terrain("dem.nc", tw_grid_2d(237, 45, 1, 1), road);
    loaded got;
    RUN_LINES(&got,
              CELLS_OF_8 "manning = 0.1\nend = 6000\nlevel = 1\npump = 123.5,25,126.5,25:0.2,0.6");
    ck_assert_double_eq_tol(level_at(&got.setup.model, 5, 3), 0.6, 0.01);
    ASSERT_NEAR(level_at(&got.setup.model, 20, 3) - 1, 0.4 * 124 / 112, 0.1);
    free_case(&got);
}
END_TEST

static double valid_pixels(void)
{
    const values bed = read_values("dem.nc", "z");
    double count = 0;
    for (size_t p = 0; p < bed.count; p++)
        count += bed.at[p] < 1e3;
    return count;
}

/* Rain of 72 mm/h for 1000 s, of which the curve number 90 leaves (P - 0.2 S)^2/(P + 0.8 S). */
static const struct {
    const char *lines, *term;
    double depth;
} losses[] = {
    {"infiltration = 18", "infiltration", 0.005},
    {"infiltration = 100", "infiltration", 0.02},
    {"infiltration = horton:18,18,1", "infiltration", 0.005},
    {"infiltration = curve-number:90", "infiltration", 0.02 - 0.0143556 * 0.0143556 / 0.0425778},
    {"evaporation = 3.6", "evaporation", 0.001},
};

START_TEST(rain_and_losses_cover_the_valid_pixels)
{
    write_small_rough_pixels(3 * _i, 0.02);
    loaded got;
    RUN_LINES(
        &got,
        "cell-size = %d\nsubgrid = yes\nmanning = 0.03\nrain = 72\nend = 1000\nboundary = open\n%s",
        rough_cell_size(3 * _i), losses[_i].lines);
    ASSERT_NEAR(volumes_of(&got, "rain").in, 0.02 * valid_pixels(), 1e-6);
    ASSERT_NEAR(volumes_of(&got, losses[_i].term).out, losses[_i].depth * valid_pixels(), 0.01);
    free_case(&got);
}
END_TEST

/* Without rain, only the wet pixels lose water. */
START_TEST(a_narrow_channel_loses_water_through_its_own_bed)
{
    write_terrain("dem.nc", tw_grid_2d(237, 45, 1, 1), drop);
    loaded got;
    RUN_LINES(&got, CELLS_OF_8 "level = 1\nend = 1000\n%s = 36",
              _i ? "infiltration" : "evaporation");
    ASSERT_NEAR(volumes_of(&got, _i ? "infiltration" : "evaporation").out, 0.01 * 11 * 237, 1e-6);
    free_case(&got);
}
END_TEST

START_TEST(a_first_depth_has_the_volume_that_it_has_on_the_pixels)
{
    write_small_rough_pixels(_i, 0.02);
    loaded got;
    LOAD_LINES(&got, "cell-size = %d\nsubgrid = yes\ndepth = 0.3", rough_cell_size(_i));
    ASSERT_NEAR(tw_model_volume(&got.setup.model), 0.3 * valid_pixels(), 1e-12);
    free_case(&got);
}
END_TEST

static double plane_slope;

TERRAIN(plane, .bed = plane_slope * (160 - x))

/* A kinematic wave holds 5/8 of its depth at the foot. On a steep plane the pools hold water
 * besides the sheet, which the manual gives as up to a quarter more. */
START_TEST(rain_on_a_plane_holds_the_water_of_a_kinematic_wave)
{
    plane_slope = 0.002 * pow(10, _i % 3);
    write_terrain("dem.nc", tw_grid_2d(160, 32, 1, 1), plane);
    const double rate = 2e-5, foot = pow(160 * rate * 0.03 / sqrt(plane_slope), 0.6);
    loaded got;
    RUN_LINES(&got,
              "cell-size = %d\nsubgrid = yes\nmanning = 0.03\nrain = 72\neast = depth:0\nend = %g",
              _i < 3 ? 4 : 16, 4 * foot / rate);
    ASSERT_NEAR(tw_model_volume(&got.setup.model), 32 * 160 * foot * 5 / 8, _i % 3 ? 0.25 : 0.1);
    free_case(&got);
}
END_TEST

void add_subgrid_forcing_tests(Suite *suite)
{
    TCase *group = add_group(suite, "subgrid_forcing");
    ADD_FOR_EACH(group, every_boundary_gives_normal_flow, reaches);
    tcase_add_loop_test(group, a_sliver_at_the_outlet_holds_nothing_back, 0, 6);
    tcase_add_test(group, a_weir_passes_its_law_over_the_pixels_that_it_wets);
    tcase_add_test(group, a_gate_passes_its_law);
    tcase_add_test(group, a_culvert_takes_the_water_on_its_side_of_a_road);
    tcase_add_test(group, a_pump_draws_down_to_its_level);
    ADD_FOR_EACH(group, rain_and_losses_cover_the_valid_pixels, losses);
    tcase_add_loop_test(group, a_narrow_channel_loses_water_through_its_own_bed, 0, 2);
    tcase_add_loop_test(group, a_first_depth_has_the_volume_that_it_has_on_the_pixels, 0, 7);
    tcase_add_loop_test(group, rain_on_a_plane_holds_the_water_of_a_kinematic_wave, 0, 6);
}
