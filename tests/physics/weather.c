/* Wind and air pressure, against exact solutions. */
#include "support/weather.h"

#include "support/models.h"
#include "unit.h"

TERRAIN(flat, .bed = 0)

static const char *const methods[] = {"order = 1", "order = 2", "subgrid = yes\ncell-size = 100",
                                      "precision = single"};

/* On a flat bed, h^2 rises along the wind by 2 tau/(rho g) in each metre. The cells' tilts add up
 * to that by the trapezoidal rule. */
TERRAIN(set_up, .depth = sqrt(1 + 2 * GALE_STRESS / GRAVITY * x))
TERRAIN(set_up_north, .depth = sqrt(1 + 2 * GALE_STRESS / GRAVITY * y))

START_TEST(a_set_up_between_walls_stays_at_rest)
{
    const bool is_north = _i % 2;
    write_terrain("dem.nc", tw_grid_2d(is_north ? 4 : 40, is_north ? 40 : 4, 50, 50),
                  is_north ? set_up_north : set_up);
    loaded got;
    RUN_LINES(&got, "%s\nwind = 20,%d\nwind-drag = 0.002\nend = 2h", methods[_i / 2],
              is_north ? 180 : 270);
    ck_assert_double_le(largest_speed(&got.setup.model), 1e-5);
    free_case(&got);
}
END_TEST

TERRAIN(beach, .bed = -2 + 0.4 * sin(x / 130) + fmax(0, x - 1500) / 100)

START_TEST(the_wind_piles_a_lake_against_its_beach)
{
    write_terrain("dem.nc", tw_grid_2d(40, 4, 50, 50), beach);
    loaded got;
    RUN_LINES(&got,
              GALE
              "%s\nwater-density = 1025\nlevel = 0\nwest = absorbing:0\nmanning = 0.03\nend = 3h",
              methods[_i]);
    const tw_axis *x = &got.setup.model.grid.axis[TW_X];
    double exact = 0;
    int i = 0;
    for (; (i + 1) * x->spacing <= 1400; i++)
        exact += GALE_STRESS / 1.025 / GRAVITY * x->spacing / cell_of(&got, i, 0).depth;
    ASSERT_NEAR((level_in(&got, i - 1, 0) + level_in(&got, i, 0)) / 2, exact, 0.01);
    ck_assert_double_le(largest_speed(&got.setup.model), 5e-3);
    free_case(&got);
}
END_TEST

static const struct {
    const char *lines;
    double depth, east, north; /* the stress, in Pa */
} stresses[] = {
    {"wind = 10,270", 2, 1.225 * 1.42e-3 * 100, 0},
    {"wind = 50,0", 2, 0, -1.225 * 3.5e-3 * 2500},
    {"wind = 36km/h,45\nwind-drag = 0.001", 2, -0.1225 * M_SQRT1_2, -0.1225 * M_SQRT1_2},
    {GALE "scheme = hsr", 2, 1000 * GALE_STRESS, 0},
    {GALE "scheme = hdr\norder = 3", 2, 1000 * GALE_STRESS, 0},
    {GALE, 0.025, 10 * GALE_STRESS, 0},
};

START_TEST(free_water_gains_the_momentum_of_the_stress)
{
    write_terrain("dem.nc", tw_grid_2d(4, 4, 0.5, 0.5), flat);
    loaded got;
    RUN_LINES(&got, PERIODIC "%s\ndepth = %g\nend = 10", stresses[_i].lines, stresses[_i].depth);
    const double size = hypot(stresses[_i].east, stresses[_i].north) / 100;
    ck_assert_double_eq_tol(cell_of(&got, 1, 1).q[TW_X], stresses[_i].east / 100, 0.005 * size);
    ck_assert_double_eq_tol(cell_of(&got, 1, 1).q[TW_Y], stresses[_i].north / 100, 0.005 * size);
    free_case(&got);
}
END_TEST

START_TEST(a_current_before_the_wind_balances_friction)
{
    write_terrain("dem.nc", tw_grid_2d(4, 4, 50, 50), flat);
    loaded got;
    RUN_LINES(&got, PERIODIC GALE "%s\ndepth = 1\nmanning = 0.05\nend = 1h", methods[_i]);
    ASSERT_NEAR(cell_of(&got, 1, 1).q[TW_X], sqrt(GALE_STRESS / GRAVITY) / 0.05, 2e-3);
    free_case(&got);
}
END_TEST

TERRAIN(slope, .bed = 0.001 * x)

START_TEST(a_hurricane_blows_no_runoff_uphill)
{
    write_terrain("dem.nc", tw_grid_2d(20, 2, 5, 5), slope);
    loaded got;
    RUN_LINES(&got, "wind = 40,270\nrain = 10\nmanning = 0.03\nwest = open\nend = 1h");
    ASSERT_NEAR(cell_of(&got, 10, 0).q[TW_X], -10 * TW_RATE_UNIT_IN_SI * 47.5, 0.1);
    free_case(&got);
}
END_TEST

WEATHER(rising, .u = 30 * time / 200, .v = -40 * time / 200)

static const char *const rising_winds[] = {
    "met.nc", "met.nc:u10,met.nc:v10", "uv.csv", "polar.csv", "to.csv", "sfincs.wnd"};

/* The speed rises to 50 m/s in 200 s, so its square has a third of the last as its mean. */
START_TEST(the_wind_is_linear_in_time)
{
    const tw_grid grid = tw_grid_2d(5, 37, 1, 1);
    write_terrain("dem.nc", grid, flat);
    write_weather(grid, 20, 100, rising);
    write_text("uv.csv", "time,v (km/h),u\n0,0,0\n200,-144,30\n");
    write_text("polar.csv", "time,WDIR,WSPD\n0,10,0\n100,,25\n200,323.1301,50\n");
    write_text("to.csv", "time,speed,wind_to_direction\n0,0,0\n200,50,143.1301\n");
    write_text("sfincs.wnd", "0 0 0\n200 50 323.1301\n");
    loaded got;
    RUN_LINES(&got, PERIODIC "wind = %s\nwind-drag = 0.001\ndepth = 1\nend = 200",
              rising_winds[_i]);
    const double impulse = 1.225e-6 * 2500 * 200 / 3;
    const tw_sample cell = cell_of(&got, 2, 35);
    if (strcmp(rising_winds[_i], "polar.csv") == 0) { /* half way, it has veered through north */
        ASSERT_NEAR(hypot(cell.q[TW_X], cell.q[TW_Y]), impulse, 0.03);
        ck_assert(cell.q[TW_X] > 0.4 * impulse && cell.q[TW_X] < 0.6 * impulse);
    } else {
        ASSERT_NEAR(cell.q[TW_X], 0.6 * impulse, 1e-3);
        ASSERT_NEAR(cell.q[TW_Y], -0.8 * impulse, 1e-3);
    }
    free_case(&got);
}
END_TEST

static double low_at(double x, double y)
{
    return 3000 * exp(-((x - 500) * (x - 500) + (y - 700) * (y - 700)) / 8e5);
}

WEATHER(deepening, .low = time > 0 ? low_at(x, y) : 0)
TERRAIN(islands, .bed = -4 + 1.5 * sin(x * y) + 4 * sin((x + y) / 170) * cos((x - 2 * y) / 310))

START_TEST(a_rough_sea_comes_to_rest_under_a_low)
{
    const tw_grid grid = tw_grid_2d(20, 24, 50, 50);
    write_terrain("dem.nc", _i == 2 ? tw_grid_2d(40, 48, 25, 25) : grid, islands);
    write_weather(grid, 100, 5000, deepening);
    loaded got;
    RUN_LINES(
        &got,
        "%s\nlevel = 0\nmanning = 0.05\npressure = met.nc\ninverse-barometer = yes\nboundary = "
        "absorbing:0\nend = 1e4",
        _i == 2 ? "subgrid = yes\ncell-size = 50" : methods[_i]);
    const tw_model *model = &got.setup.model;
    FOR_EACH_CELL (model->grid, i, j) {
        const tw_sample cell = cell_of(&got, i, j);
        if (cell.depth < 1)
            continue;
        ck_assert_double_eq_tol(level_in(&got, i, j), low_at(x_of(model, i), y_of(model, j)) / 9810,
                                0.01 * 3000 / 9810);
        ck_assert_double_le(hypot(cell.q[TW_X], cell.q[TW_Y]) / cell.depth, _i == 2 ? 5e-3 : 2e-3);
    }
    free_case(&got);
}
END_TEST

/* Its lines lie five rows apart, and the last band is short. */
WEATHER(plane, .u = x / 10, .v = y / 20 + time, .low = 2 * x - y + 10 * time)

START_TEST(linear_maps_are_kept_to_round_off)
{
    const tw_grid grid = tw_grid_2d(13, 23, 10, 10);
    write_terrain("dem.nc", grid, flat);
    write_weather(grid, 200, 10, plane);
    loaded got;
    RUN_LINES(&got, "wind = met.nc\npressure = met.nc\nend = 13");
    tw_weather *weather = &got.setup.model.physics.weather;
    tw_weather_move(weather, 13);
    ck_assert_int_eq(weather->parts[TW_WIND_X].lattice.pitch, 5);
    FOR_EACH_CELL (grid, i, j) {
        const weather_sample air = plane(10 * i + 5, 10 * j + 5, 13);
        const double exact[] = {air.u, air.v, TW_STANDARD_PRESSURE - air.low};
        for (int part = 0; part < TW_WEATHER_PARTS; part++)
            ck_assert_double_eq_tol(tw_weather_at(&weather->parts[part], i + 0.5, j + 0.5),
                                    exact[part], 1e-9);
    }
    free_case(&got);
}
END_TEST

static const struct {
    const char *line;
    double level;
} barometers[] = {{"", 0},
                  {"inverse-barometer = yes", 2325 / 9810.0},
                  {"inverse-barometer = 1000hPa\nwater-density = 1025", 1000 / 1.025 / 9810}};

START_TEST(a_boundary_rises_under_a_low_only_on_request)
{
    write_terrain("dem.nc", tw_grid_1d(10, 10), flat);
    loaded got;
    RUN_LINES(&got, "level = 1\nmanning = 0.1\nwest = level:1\npressure = 990hPa\n%s\nend = 2h",
              barometers[_i].line);
    ck_assert_double_eq_tol(level_in(&got, 9, 0) - 1, barometers[_i].level, 1e-3);
    free_case(&got);
}
END_TEST

static const char *const refusals[][2] = {
    {"wind = 20", "write SPEED,DIRECTION"},
    {"wind = -5,10", "out of range"},
    {"wind = bare.csv", "or u and v"},
    {"wind = bearing.csv", "direction=from or direction=to"},
    {"wind = speed.csv", "takes two columns"},
    {"wind = met.nc:u10", "this is not the northward wind"},
    {"wind = met.nc:msl", "this is only one"},
    {"wind = met.nc\nend = 1h", "covers 0 s to 20 s, but the run needs"},
    {"pressure = met.nc", "does not cover the model at x = 75"},
    {"pressure = 1013", "out of range"},
    {"pressure = 1e5\ninverse-barometer = yes", "needs a pressure, and a boundary"},
    {"wind-drag = wu", "or garratt"},
    {"water-density = 1.025", "out of range"},
};

START_TEST(doubtful_weather_is_refused)
{
    const tw_grid grid = tw_grid_2d(4, 4, 10, 10);
    write_terrain("dem.nc", strstr(refusals[_i][1], "not cover") ? tw_grid_2d(40, 4, 10, 10) : grid,
                  flat);
    write_weather(grid, 20, 10, plane);
    write_text("bare.csv", "0,5,10\n9,5,20\n");
    write_text("bearing.csv", "time,speed,bearing\n0,5,10\n9,5,20\n");
    write_text("speed.csv", "time,speed\n0,5\n9,5\n");
    assert_lines_refused(refusals[_i][0], refusals[_i][1]);
}
END_TEST

void add_weather_tests(Suite *suite)
{
    TCase *group = add_group(suite, "weather");
    tcase_add_loop_test(group, a_set_up_between_walls_stays_at_rest, 0, 2 * TW_COUNT(methods));
    ADD_FOR_EACH(group, the_wind_piles_a_lake_against_its_beach, methods);
    ADD_FOR_EACH(group, free_water_gains_the_momentum_of_the_stress, stresses);
    ADD_FOR_EACH(group, a_current_before_the_wind_balances_friction, methods);
    tcase_add_test(group, a_hurricane_blows_no_runoff_uphill);
    ADD_FOR_EACH(group, the_wind_is_linear_in_time, rising_winds);
    tcase_add_loop_test(group, a_rough_sea_comes_to_rest_under_a_low, 0, 3);
    tcase_add_test(group, linear_maps_are_kept_to_round_off);
    ADD_FOR_EACH(group, a_boundary_rises_under_a_low_only_on_request, barometers);
    ADD_FOR_EACH(group, doubtful_weather_is_refused, refusals);
}
