/* Eddy viscosity, against exact solutions and invariants. */
#include "support/models.h"
#include "support/weather.h"
#include "unit.h"

/* The wind drives water between two strips so rough that they hold still. */
TERRAIN(strips, .depth = 1, .roughness = y < 1 || y > 11 ? 1000 : 0)

static const char *const methods[] = {"order = 1", "order = 2", "scheme = hsr"};

START_TEST(a_driven_channel_takes_poiseuilles_parabola)
{
    write_terrain("dem.nc", tw_grid_2d(4, 12, 1, 1), strips);
    loaded got;
    RUN_LINES(&got, ALONG_X GALE "%s\nviscosity = 0.5\nend = 300", methods[_i]);
    for (int j = 0; j < 12; j++)
        ck_assert_double_eq_tol(cell_of(&got, 1, j).q[TW_X], GALE_STRESS * j * (11 - j),
                                0.003 * GALE_STRESS * 30);
    free_case(&got);
}
END_TEST

#define WAVE (2 * M_PI / 40)

TERRAIN(shear_x, .depth = 2, .q = {sin(WAVE * y)})
TERRAIN(shear_y, .depth = 2, .q = {0, sin(WAVE *x)})
TERRAIN(viscous, .bed = 0.3)

/* A sine decays at the rate nu k^2. The second takes nu from a raster, across the periodic side. */
START_TEST(a_shear_wave_decays_at_its_exact_rate)
{
    const tw_grid grid = _i ? tw_grid_2d(40, 4, 1, 3) : tw_grid_2d(4, 40, 3, 1);
    write_terrain("dem.nc", grid, _i ? shear_y : shear_x);
    write_terrain("nu.nc", grid, viscous);
    loaded got;
    RUN_LINES(&got, PERIODIC "viscosity = %s\nend = 100",
              _i ? "nu.nc:z\nassume = nu.nc:unit=m2/s" : "0.3");
    for (int k = 0; k < 40; k++)
        ck_assert_double_eq_tol(cell_of(&got, _i ? k : 1, _i ? 1 : k).q[_i],
                                sin(WAVE * (k + 0.5)) * exp(-0.3 * WAVE * WAVE * 100), 1e-3);
    free_case(&got);
}
END_TEST

/* With u = A sin(k y), energy is spent at the rate C^2 dx dy <|u_y|^3>, and <|cos|^3> = 4/(3 pi).
 */
START_TEST(smagorinsky_spends_the_cube_of_the_shear)
{
    write_terrain("dem.nc", _i ? tw_grid_2d(40, 4, 1, 3) : tw_grid_2d(4, 40, 3, 1),
                  _i ? shear_y : shear_x);
    loaded got;
    RUN_LINES(&got, PERIODIC "viscosity = smagorinsky%s\nend = 5", _i ? ":0.4" : "");
    double energy = 0;
    for (int k = 0; k < 40; k++)
        energy += pow(cell_of(&got, _i ? k : 1, _i ? 1 : k).q[_i] / 2, 2) / 2 / 40;
    ASSERT_NEAR(0.0625 - energy, 5 * (_i ? 0.16 : 0.04) * 3 * pow(0.5 * WAVE, 3) * 4 / (3 * M_PI),
                0.02);
    free_case(&got);
}
END_TEST

static const char *const laws[] = {"1", "smagorinsky:1"};

TERRAIN(rough, .bed = sin(x * y) + 1.5 * sin((x + y) / 9) * cos((x - 2 * y) / 13))

START_TEST(a_rough_lake_stays_still)
{
    write_terrain("dem.nc", tw_grid_2d(21, 17, 2, 2), rough);
    loaded got;
    RUN_LINES(&got, "level = 1\nviscosity = %s\nend = 100", laws[_i]);
    ck_assert_double_le(largest_speed(&got.setup.model), 1e-11);
    free_case(&got);
}
END_TEST

TERRAIN(dry_bank, .bed = y > 4 && y < 5 ? 2 : 0, .depth = y < 4 || y > 5, .q = {y < 4})
TERRAIN(no_bank, .depth = 1, .q = {y < 4})

START_TEST(no_stress_passes_a_bank_or_a_wall)
{
    const bool is_wall = _i % 2;
    write_terrain("dem.nc", tw_grid_2d(4, 9, 1, 1), is_wall ? no_bank : dry_bank);
    loaded got;
    RUN_LINES(&got, ALONG_X "%sviscosity = %s\nend = 30", is_wall ? "weir = 0,4,4,4:3\n" : "",
              laws[_i / 2]);
    FOR_EACH_CELL (got.setup.model.grid, i, j)
        ck_assert_double_eq_tol(cell_of(&got, i, j).q[TW_X], j < 4, 1e-12);
    free_case(&got);
}
END_TEST

TERRAIN(dam, .bed = rough(x, y).bed, .depth = x + y < 30 ? 3 - rough(x, y).bed : 0,
        .roughness = 0.03)

static const struct {
    const char *viscosity;
    double most_steps; /* over those without it */
} floods[] = {{"0.5", 1.15}, {"smagorinsky:1", 1.02}, {"1e5", 5.05}};

START_TEST(a_flood_over_rough_ground_keeps_its_step)
{
    write_terrain("dem.nc", tw_grid_2d(24, 20, 2, 2), dam);
    loaded plain, got;
    RUN_LINES(&plain, "end = 20");
    RUN_LINES(&got, "viscosity = %s\nend = 20", floods[_i].viscosity);
    const tw_model *model = &got.setup.model;
    ck_assert_double_le((double)model->steps,
                        floods[_i].most_steps * (double)plain.setup.model.steps);
    ck_assert_int_eq(model->repeated_steps, 0);
    ck_assert_int_eq(model->steps_short_of_viscosity > 0, floods[_i].most_steps > 5);
    free_case(&plain);
    free_case(&got);
}
END_TEST

START_TEST(a_viscosity_that_cannot_work_is_refused)
{
    write_terrain("dem.nc", tw_grid_2d(4, 4, 1, 1), no_bank);
    assert_lines_refused("viscosity = -1", "out of range");
    assert_lines_refused("viscosity = elder", "smagorinsky:C");
    assert_lines_refused("viscosity = 1\nsubgrid = yes\ncell-size = 2", "or else subgrid");
    assert_lines_refused("viscosity = 1\nlocal-steps = yes", "or viscosity");
}
END_TEST

void add_viscosity_tests(Suite *suite)
{
    TCase *group = add_group(suite, "viscosity");
    ADD_FOR_EACH(group, a_driven_channel_takes_poiseuilles_parabola, methods);
    tcase_add_loop_test(group, a_shear_wave_decays_at_its_exact_rate, 0, 2);
    tcase_add_loop_test(group, smagorinsky_spends_the_cube_of_the_shear, 0, 2);
    ADD_FOR_EACH(group, a_rough_lake_stays_still, laws);
    tcase_add_loop_test(group, no_stress_passes_a_bank_or_a_wall, 0, 2 * TW_COUNT(laws));
    ADD_FOR_EACH(group, a_flood_over_rough_ground_keeps_its_step, floods);
    tcase_add_test(group, a_viscosity_that_cannot_work_is_refused);
}
