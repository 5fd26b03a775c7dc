/* Each law of infiltration against its own exact solution, in mm and hours. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

TERRAIN(flat, .bed = 0)
TERRAIN(slope, .bed = -0.1 * x)

static const char *const methods[] = {"order = 1", "order = 2", "scheme = hsr"};

/* The millimetres that a flat basin takes. */
static double soaked(int method, const char *lines)
{
    write_terrain("dem.nc", tw_grid_2d(2, 2, 2, 2), flat);
    loaded got;
    RUN_LINES(&got, "%s\n%s", methods[method], lines);
    const double depth = volumes_of(&got, "infiltration").out / 16;
    ASSERT_NEAR(DOUBLES_OF(&got.setup.model, "infiltrated")[tw_cell(&got.setup.model.grid, 1, 1)],
                depth, 1e-12);
    free_case(&got);
    return 1e3 * depth;
}

START_TEST(a_constant_rate_takes_no_more_than_there_is)
{
    ASSERT_NEAR(soaked(_i, "infiltration = constant:12\ndepth = 0.1\nend = 2h"), 24, 1e-11);
    /* At order 2 the last film halves in each step. */
    ASSERT_NEAR(soaked(_i, "infiltration = 1.2 cm/h\ndepth = 0.01\nend = 1d"), 10,
                TW_DRY_DEPTH / 0.01);
}
END_TEST

/* The time under ponding until F has soaked in, for K = 10 and a suction of 110 times 0.3. */
static double green_ampt_hours(double f)
{
    return (f - 33 * log(1 + f / 33)) / 10;
}

START_TEST(green_ampt_follows_its_integral)
{
    const double ponded = soaked(_i, "infiltration = green-ampt:10,110,0.3\ndepth = 0.2\nend = 2h");
    ASSERT_NEAR(green_ampt_hours(ponded), 2, 1e-4);
    /* Mein and Larson (1973): rain of 40 ponds once F = 33 K / (40 - K). */
    const double rained = soaked(_i, "infiltration = green-ampt:10,11cm,0.3\nrain = 40\nend = 2h");
    ASSERT_NEAR(11.0 / 40 + green_ampt_hours(rained) - green_ampt_hours(11), 2, 1e-4);
}
END_TEST

START_TEST(hortons_curve_starts_when_the_water_comes)
{
    const double exact = 10 * 1.5 + (75 - 10) / 2.0 * (1 - exp(-2 * 1.5));
    ASSERT_NEAR(soaked(_i, "infiltration = horton:75,10,2\ndepth = 0.2\nend = 1.5h"), exact, 1e-9);
    write_text("rain.csv", "hours,rain\n0,0\n5,100\n7,0\n");
    ASSERT_NEAR(soaked(_i, "infiltration = horton:75,10,2\nrain = rain.csv\nend = 6.5h"), exact,
                1e-7);
}
END_TEST

START_TEST(a_curve_number_leaves_its_runoff)
{
    const double s = 25400 / 80.0 - 254;
    ASSERT_NEAR(100 - soaked(_i, "infiltration = curve-number:80\nrain = 50\nend = 2h"),
                pow(100 - 0.2 * s, 2) / (100 + 0.8 * s), 1e-10);
    ASSERT_NEAR(100 - soaked(_i, "infiltration = curve-number:80,0.05\nrain = 50\nend = 2h"),
                pow(100 - 0.05 * s, 2) / (100 + 0.95 * s), 1e-10);
}
END_TEST

/* Rain of 40 fills an initial loss of 10 in a quarter of an hour. */
START_TEST(the_continuing_loss_starts_once_the_initial_one_is_filled)
{
    ASSERT_NEAR(soaked(_i, "infiltration = constant:4,10\nrain = 40\nend = 1h"), 10 + 3, 1e-5);
    ASSERT_NEAR(soaked(_i, "infiltration = constant:4,10\nrain = 8\nend = 1h"), 8, 1e-5);
    write_text("n.csv", "class,n,initial_loss (cm),infiltration (mm/day)\n5,0.03,1,96\n");
    ASSERT_NEAR(soaked(_i, "land-use = 5\nland-use-table = n.csv\nrain = 40\nend = 1h"), 13, 1e-5);
    ASSERT_NEAR(soaked(_i, "land-use = 5\nland-use-table = n.csv\ndepth = 0.1\nend = 1h"), 14,
                1e-4);
}
END_TEST

/* The first storm soaks in whole, and 5 h later the second meets a soil that has kept the share
 * 0.02^(1/2) of it. */
START_TEST(a_soil_recovers_between_storms)
{
    const double kept = 8 * sqrt(0.02), s = 25400 / 80.0 - 254;
    write_text("rain.csv", "hours,rain\n0,8\n1,0\n6,200\n7,0\n");
#define STORMS "rain = rain.csv\nsoil-recovery = 10h\nend = 7h\ninfiltration = "
    ASSERT_NEAR(soaked(_i, STORMS "constant:0,10"), 8 + 10 - kept, 1e-5);
    const double ponding = 33 * 10 / 190.0,
                 green_ampt = soaked(_i, STORMS "green-ampt:10,110,0.3") - 8 + kept;
    ASSERT_NEAR((ponding - kept) / 200 + green_ampt_hours(green_ampt) - green_ampt_hours(ponding),
                1, 1e-3);
    const double rain = 200 + kept; /* as if the first storm had brought only what is kept */
    ASSERT_NEAR(soaked(_i, STORMS "curve-number:80"),
                8 + 200 - pow(rain - 0.2 * s, 2) / (rain + 0.8 * s), 1e-5);
    ASSERT_NEAR(soaked(_i, STORMS "horton:75,0,2"), 8 + (75 / 2.0 - kept) * (1 - exp(-2)), 1e-4);
}
END_TEST

START_TEST(a_soil_under_water_does_not_recover)
{
    ASSERT_NEAR(
        soaked(_i, "depth = 0.05\ninfiltration = constant:0,10\nsoil-recovery = 10min\nend = 1h"),
        10, 1e-9);
    assert_lines_refused("infiltration = 2,5", "too many values");
    assert_lines_refused("soil-recovery = 3d", "no soil takes any water");
    assert_lines_refused("infiltration = 1\nsoil-recovery = 7", "out of range");
}
END_TEST

START_TEST(rain_that_the_soil_can_take_never_runs_off)
{
    write_terrain("dem.nc", tw_grid_1d(20, 5), slope);
    loaded got;
    RUN_LINES(&got, "%s\nrain = 10\ninfiltration = 11\neast = open\nend = 1h", methods[_i]);
    ck_assert_double_eq(volumes_of(&got, "east").out, 0);
    ck_assert_double_eq(tw_model_volume(&got.setup.model), 0);
    free_case(&got);
}
END_TEST

START_TEST(parameters_and_roughness_may_be_maps)
{
    write_netcdf("dem.nc", SMALL_GRID "double z(y, x), k(y, x), manning(y, x); k:units = \"cm/h\"; "
                                      "short cover(y, x); " SMALL_CENTRES
                                      "z = 0, _, 0, _, 0, _; k = 1, _, 2, _, 3, _; cover = 40, _, "
                                      "10, _, 80, 7; manning = 1, 1, 1, 1, 1, 1;");
    write_text("n.csv", "name;class;n\n\"trees; dense\";10;0.12\nwater;80;0.02\ncrops;40;0.04\n");
    loaded got;
    RUN_LINES(&got, "depth = 1\ninfiltration = green-ampt:dem.nc:k,0,0.3\nland-use = "
                    "dem.nc:cover\nland-use-table = n.csv\nend = 1h");
    ASSERT_NEAR(1 - cell_of(&got, 0, 0).depth, 0.01, 1e-9);
    ASSERT_NEAR(1 - cell_of(&got, 1, 1).depth, 0.03, 1e-9);
    ck_assert_double_eq(cell_of(&got, 0, 0).roughness, 0.04);
    ck_assert_double_eq(cell_of(&got, 2, 0).roughness, 0.12);
    free_case(&got);
    write_text("n.csv", "10,0.12\n80,0.02\n");
    assert_lines_refused("land-use = dem.nc:cover\nland-use-table = n.csv",
                         "no class 40, which the map has at x = 105, y = 10");
}
END_TEST

void add_soil_tests(Suite *suite)
{
    TCase *group = add_group(suite, "soil");
    ADD_FOR_EACH(group, a_constant_rate_takes_no_more_than_there_is, methods);
    ADD_FOR_EACH(group, green_ampt_follows_its_integral, methods);
    ADD_FOR_EACH(group, the_continuing_loss_starts_once_the_initial_one_is_filled, methods);
    ADD_FOR_EACH(group, a_soil_recovers_between_storms, methods);
    ADD_FOR_EACH(group, a_soil_under_water_does_not_recover, methods);
    ADD_FOR_EACH(group, hortons_curve_starts_when_the_water_comes, methods);
    ADD_FOR_EACH(group, a_curve_number_leaves_its_runoff, methods);
    ADD_FOR_EACH(group, rain_that_the_soil_can_take_never_runs_off, methods);
    if (has_program("ncgen", "soil maps"))
        tcase_add_test(group, parameters_and_roughness_may_be_maps);
}
