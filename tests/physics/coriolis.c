/* The Coriolis force, against exact solutions. */
#include "support/models.h"
#include "support/weather.h"
#include "unit.h"

/* f at 30 degrees north is one turn in a sidereal day. */
#define SIDEREAL_DAY 86164.1
#define F (2 * M_PI / SIDEREAL_DAY)

TERRAIN(flat, .bed = 0)

static const struct {
    const char *lines;
    double cell_size, hemisphere;
} circles[] = {
    {"coriolis = 30", 2e3, 1},
    {"coriolis = -30\norder = 2", 2e3, -1},
    {"coriolis = 30\nprecision = single", 2e3, 1},
    {"coriolis = 30\nscheme = hdr\norder = 3", 2e3, 1},
    {"coriolis = 30\nscheme = hsr", 2e3, 1},
    {"coriolis = 30\norder = 2", 1e6, 1}, /* where the waves would allow steps of many hours */
};

/* It turns to the right in the north, and keeps its speed. */
START_TEST(a_free_current_runs_in_an_inertial_circle)
{
    const double size = circles[_i].cell_size;
    write_terrain("dem.nc", tw_grid_2d(4, 4, size, size), flat);
    loaded got;
    RUN_LINES(&got, PERIODIC "%s\ndepth = 2\nu = 0.5\nend = %.17g", circles[_i].lines,
              3.25 * SIDEREAL_DAY);
    const tw_sample cell = cell_of(&got, 1, 2);
    ck_assert_double_eq_tol(cell.q[TW_X], 0, size > 1e4 ? 1e-2 : 1e-3);
    ck_assert_double_eq_tol(cell.q[TW_Y], -circles[_i].hemisphere, size > 1e4 ? 1e-3 : 1e-5);
    free_case(&got);
}
END_TEST

/* In a strait 40 km wide and 10 m deep, a current of 0.5 m/s needs the slope f u / g. */
TERRAIN(strait, .depth = 10 - F * 0.5 / GRAVITY * (y - 2e4),
        .q = {0.5 * (10 - F * 0.5 / GRAVITY * (y - 2e4))})

static const char *const methods[] = {"order = 1", "order = 2", "subgrid = yes\ncell-size = 2000"};

START_TEST(a_current_in_a_strait_keeps_its_geostrophic_slope)
{
    write_terrain("dem.nc", tw_grid_2d(4, 40, 1e3, 1e3), strait);
    loaded got;
    RUN_LINES(&got, ALONG_X "coriolis = 30\nend = 1d\n%s", methods[_i]);

    FOR_EACH_CELL (got.setup.model.grid, i, j) {
        const tw_sample cell = cell_of(&got, i, j);
        ck_assert_double_eq_tol(cell.q[TW_X] / cell.depth, 0.5, _i < 2 ? 1e-8 : 1e-4);
        ck_assert_double_eq_tol(cell.q[TW_Y], 0, _i < 2 ? 1e-8 : 1e-4);
    }
    free_case(&got);
}
END_TEST

/* It runs east with the wall on its right, and falls off over the Rossby radius c/f. */
static double kelvin_level(double x, double y)
{
    return 0.02 * exp(-y * F / sqrt(GRAVITY * 20)) * sin(2 * M_PI * x / 1e6);
}

TERRAIN(kelvin_wave, .depth = 20 + kelvin_level(x, y),
        .q = {sqrt(GRAVITY * 20) * kelvin_level(x, y)})

START_TEST(a_kelvin_wave_keeps_to_its_coast)
{
    write_terrain("dem.nc", tw_grid_2d(50, 20, 2e4, 2e4), kelvin_wave);
    loaded got;
    RUN_LINES(&got, ALONG_X "coriolis = 30\norder = 2\nend = %.17g", 0.75e6 / sqrt(GRAVITY * 20));
    const tw_model *model = &got.setup.model;
    FOR_EACH_CELL (model->grid, i, j)
        ck_assert_double_eq_tol(cell_of(&got, i, j).depth - 20,
                                kelvin_level(x_of(model, i) - 0.75e6, y_of(model, j)), 0.02 * 0.02);
    free_case(&got);
}
END_TEST

/* Water that swings in a paraboloid keeps a plane surface, and its mean velocity obeys
 * u'' + i f u' + w^2 u = 0, with w^2 = 2 g H / R^2 (Thacker 1981). Its shore moves over dry ground,
 * in every direction. With a pure circle, the frequency is sqrt(f^2/4 + w^2) + f/2. */
#define RADIUS 1e5
#define DEPTH 5.0
#define SHIFT 1e4
#define SWING (sqrt(F * F / 4 + 2 * GRAVITY * DEPTH / (RADIUS * RADIUS)) + F / 2)

static tw_sample bowl(double x, double y)
{
    const double east = (x - 1.3e5) / RADIUS, north = (y - 1.3e5) / RADIUS;
    const double depth = fmax(0, DEPTH * (1 - pow(east - SHIFT / RADIUS, 2) - north * north));
    return (tw_sample){DEPTH * (east * east + north * north), depth,
                       .q = {0, -SWING * SHIFT * depth}};
}

START_TEST(a_lake_circles_in_a_bowl_at_thackers_frequency)
{
    write_terrain("dem.nc", tw_grid_2d(130, 130, 2e3, 2e3), bowl);
    loaded got;
    RUN_LINES(&got, "coriolis = 30\norder = 2\nend = %.17g", 2.5 * M_PI / SWING);
    double volume = 0, east = 0, north = 0;
    FOR_EACH_CELL (got.setup.model.grid, i, j) {
        const double depth = cell_of(&got, i, j).depth;
        volume += depth;
        east += depth * (x_of(&got.setup.model, i) - 1.3e5);
        north += depth * (y_of(&got.setup.model, j) - 1.3e5);
    }
    ck_assert_double_le(hypot(east / volume, north / volume + SHIFT), 0.02 * SHIFT);
    free_case(&got);
}
END_TEST

TERRAIN(skerries, .bed = 3 * sin(x / 700 + y / 900) * cos(y / 400))

START_TEST(a_lake_among_islands_stays_still)
{
    write_terrain("dem.nc", tw_grid_2d(20, 20, 500, 500), skerries);
    loaded got;
    RUN_LINES(&got, "coriolis = 70\nlevel = 1\nwest = level:1\nend = 1d\norder = %d", _i);
    ck_assert_double_le(largest_speed(&got.setup.model), 1e-12);
    free_case(&got);
}
END_TEST

START_TEST(yes_takes_the_latitude_of_the_grid)
{
    tw_grid grid = tw_grid_2d(4, 4, 1e3, 1e3);
    grid.axis[TW_X].first = 500000 - 1500;
    grid.axis[TW_Y].first = 1e7 - 4982950.4 - 1500; /* 45 degrees south, in UTM */
    write_terrain("dem.nc", grid, flat);
    loaded got;
    RUN_LINES(&got, "crs = EPSG:32759\ncoriolis = %s\nend = 1", _i ? "yes" : "no");
    const tw_source *coriolis = &got.setup.model.physics.sources.all[TW_SOURCE_coriolis];
    ck_assert_double_eq_tol(coriolis->values[0].now.everywhere, _i ? -45 : 0, 1e-5);
    ck_assert_int_eq(coriolis->kind != NULL, _i);
    free_case(&got);
}
END_TEST

START_TEST(a_bad_latitude_is_refused)
{
    write_terrain("dem.nc", tw_grid_2d(4, 4, 1, 1), flat);
    assert_lines_refused("end = 1\ncoriolis = 91", "out of range");
    assert_lines_refused("end = 1\ncoriolis = 34S", "write degrees north");
    assert_lines_refused("end = 1\ncoriolis = yes", "no CRS places the grid");
    write_terrain("dem.nc", tw_grid_1d(4, 1), flat);
    assert_lines_refused("end = 1\ncoriolis = 50", "a channel has no width");
}
END_TEST

void add_coriolis_tests(Suite *suite)
{
    TCase *group = add_group(suite, "coriolis");
    ADD_FOR_EACH(group, a_free_current_runs_in_an_inertial_circle, circles);
    ADD_FOR_EACH(group, a_current_in_a_strait_keeps_its_geostrophic_slope, methods);
    tcase_add_test(group, a_kelvin_wave_keeps_to_its_coast);
    tcase_add_test(group, a_lake_circles_in_a_bowl_at_thackers_frequency);
    tcase_add_loop_test(group, a_lake_among_islands_stays_still, 1, 3);
    tcase_add_test(group, a_bad_latitude_is_refused);
    if (has_gdal("the latitude of a grid"))
        tcase_add_loop_test(group, yes_takes_the_latitude_of_the_grid, 0, 2);
}
