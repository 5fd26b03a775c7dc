/* The Coriolis force, against exact solutions. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

#define PERIODIC "west = periodic\neast = periodic\nsouth = periodic\nnorth = periodic\n"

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

/* The share of that slope which is lost in a day. */
static double slope_lost(int cells, int order)
{
    const double size = 4e4 / cells;
    write_terrain("dem.nc", tw_grid_2d(4, cells, size, size), strait);
    loaded got;
    RUN_LINES(&got, "west = periodic\neast = periodic\ncoriolis = 30\nend = 1d\norder = %d", order);
    const double fall = cell_of(&got, 0, cells / 8).depth - cell_of(&got, 0, 7 * cells / 8).depth;
    free_case(&got);
    return fabs(1 - fall / (F * 0.5 / GRAVITY * 3e4));
}

/* At order 1 the flux diffuses the level, with D = c dy / 2. That spends no more than the share
 * f^2 D / (g h) of the current in each second. */
START_TEST(a_current_in_a_strait_keeps_its_geostrophic_slope)
{
    for (int cells = 40; cells <= 160; cells *= 2)
        ck_assert_double_le(slope_lost(cells, 1),
                            F * F * (2e4 / cells) / sqrt(GRAVITY * 10) * 86400);
    ck_assert_double_le(slope_lost(40, 2), 0.01);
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
    tcase_add_test(group, a_current_in_a_strait_keeps_its_geostrophic_slope);
    tcase_add_test(group, a_lake_circles_in_a_bowl_at_thackers_frequency);
    tcase_add_loop_test(group, a_lake_among_islands_stays_still, 1, 3);
    tcase_add_test(group, a_bad_latitude_is_refused);
    if (has_gdal("the latitude of a grid"))
        tcase_add_loop_test(group, yes_takes_the_latitude_of_the_grid, 0, 2);
}
