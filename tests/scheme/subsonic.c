/* The subsonic reconstruction, for other pressure laws and uneven cells. */
#include "scheme/subsonic/subsonic.h"
#include "exact/dam_break.h"
#include "scheme/subsonic/fluids.h"
#include "scheme/subsonic/poisson.h"
#include "support/models.h"
#include "unit.h"

static const double gammas[] = {1.1, 1.4, 2, 3};

START_TEST(a_face_matches_an_independent_implementation)
{
    const tw_split_flux flux = tw_subsonic_face((tw_pressure_law){GRAVITY / 2, 2}, (tw_flow){2, 1},
                                                (tw_flow){1, -0.5}, GRAVITY * 0.5);
    ck_assert_double_eq_tol(flux.mass, 1.33427057216238, 1e-13);
    ck_assert_double_eq_tol(flux.momentum_left, 25.9759809821595, 1e-12);
    ck_assert_double_eq_tol(flux.momentum_right, 15.8653836444031, 1e-12);
}
END_TEST

/* G + eta' (F - exact flux), with the potential: the two sides of (2.19) and (2.20). */
static double entropy_flux(tw_pressure_law law, tw_flow cell, double potential, double mass,
                           double momentum)
{
    return (tw_enthalpy(law, cell.h) + potential - cell.u * cell.u / 2) * mass +
           cell.u * (momentum - tw_fluid_of(law, cell).p);
}

static tw_flow random_flow(tw_pressure_law law, uint64_t *seed)
{
    const double rho = pow(10, random_between(seed, -3, 1));
    return (tw_flow){rho, random_between(seed, -2, 2) * sqrt(tw_sound_squared(law, rho))};
}

START_TEST(the_entropy_inequality_holds_at_every_face)
{
    const tw_pressure_law law = {1.5, gammas[_i]};
    uint64_t seed = 5;
    int faults = 0;
    for (int trial = 0; trial < 200000; trial++) {
        const tw_flow left = random_flow(law, &seed), right = random_flow(law, &seed);
        const double rise = random_between(&seed, -1, 1) * pow(10, random_between(&seed, -3, 2));
        const tw_split_flux flux = tw_subsonic_face(law, left, right, rise);
        const double in = entropy_flux(law, left, 0, flux.mass, flux.momentum_left);
        const double out = entropy_flux(law, right, rise, flux.mass, flux.momentum_right);
        faults += !(out - in <= 1e-11 * (1 + fabs(in)));
    }
    ck_assert_int_eq(faults, 0);
}
END_TEST

static tw_method subsonic(int order)
{
    thalweg_error error;
    tw_method method = default_method(order);
    ASSERT_OK(tw_scheme_find("subsonic", &method.scheme, &error));
    method.flux = method.scheme->flux;
    return method;
}

START_TEST(a_gas_rests_in_any_potential)
{
    tw_method method = subsonic(1 + _i % 2);
    const tw_pressure_law law = method.law = (tw_pressure_law){1.5, gammas[_i / 2]};
    method.equations = tw_equations_of(true, false);
    uint64_t seed = 9;
    tw_model model;
    create_model(&model, tw_grid_2d(20, 15, 1, 2), method);
    FOR_EACH_CELL (model.grid, i, j) {
        const double rho = random_between(&seed, 0.5, 2);
        tw_model_put(&model, i, j,
                     (tw_sample){.bed = -tw_enthalpy(law, rho) / GRAVITY, .depth = rho});
    }
    tw_model_start(&model);
    run_model(&model, 20);
    ck_assert_double_le(largest_speed(&model), 1e-12);
    tw_model_free(&model);
}
END_TEST

/* With water's own law, this is Ritter's dam break at the edge. */
START_TEST(a_gas_leaves_no_faster_than_sound)
{
    tw_method method = subsonic(2);
    method.law = tw_method_law(&method);
    method.equations = tw_equations_of(true, false);
    method.sides[TW_EAST] = (tw_side_rule){TW_AT_DISCHARGE, .discharge = -10};
    tw_model model;
    create_model(&model, tw_grid_1d(400, 0.1), method);
    for (int i = 0; i < 400; i++)
        tw_model_put(&model, i, 0, (tw_sample){.depth = 1});
    tw_model_start(&model);
    run_model(&model, 10);
    ck_assert_double_eq_tol(
        tw_budget_total(&model.physics.budget).out / (10 * 8 * sqrt(GRAVITY) / 27), 1, 0.01);
    tw_model_free(&model);
}
END_TEST

/* The ripple 1e-5 cos(2 pi x) in a unit density, after five half periods of w^2 = 1 + (2 pi
 * c)^2. */
static double ripple_in_the_middle(double kappa)
{
    tw_method method = subsonic(2);
    method.law = (tw_pressure_law){kappa, 1.1};
    method.equations = tw_equations_of(true, true);
    tw_model model;
    create_model(&model, tw_grid_1d(100, 0.01), method);
    tw_field_fill(&model.grid, DOUBLES_OF(&model, "doping"), 1);
    for (int i = 0; i < 100; i++)
        tw_model_put(&model, i, 0,
                     (tw_sample){.depth = 1 + 1e-5 * cos(2 * M_PI * x_of(&model, i))});
    tw_model_start(&model);
    run_model(&model, 5 * M_PI / sqrt(1 + 4 * M_PI * M_PI * 1.1 * kappa));
    const double ripple = (tw_model_get(&model, 50, 0).depth - 1) / 1e-5;
    tw_model_free(&model);
    return ripple;
}

START_TEST(a_plasma_oscillates_at_its_frequency)
{
    ck_assert_double_eq_tol(ripple_in_the_middle(1e-3), 1, 0.05);
}
END_TEST

/* Its sound alone would allow steps as long as a period. */
START_TEST(a_cold_plasma_is_stable)
{
    ck_assert_double_le(fabs(ripple_in_the_middle(1e-6)), 1);
}
END_TEST

enum { MOST_CELLS = 800 };

/* On [0, 20], with a face at 10 and widths that vary threefold. */
static tw_grid uneven_channel(int cells, double centres[], double widths[])
{
    tw_grid grid = tw_grid_1d(cells, 10.0 / cells);
    double face = 0;
    for (int i = 0; i < cells; i++) {
        const double s = (i + 1.0) / cells, next = 20 * s + 5 * sin(2 * M_PI * s) / M_PI;
        centres[i] = (face + next) / 2;
        widths[i] = next - face;
        face = next;
    }
    grid.axis[TW_X].centres = centres;
    grid.axis[TW_X].widths = widths;
    return grid;
}

static double uneven_dam_error(int cells, int order)
{
    double centres[MOST_CELLS], widths[MOST_CELLS], error = 0;
    const tw_dam_break exact = tw_dam_break_flat(1, 0.2, GRAVITY);
    tw_model model;
    create_model(&model, uneven_channel(cells, centres, widths), subsonic(order));
    for (int i = 0; i < cells; i++)
        tw_model_put(&model, i, 0, (tw_sample){.depth = centres[i] < 10 ? 1 : 0.2});
    tw_model_start(&model);
    run_model(&model, 2);
    for (int i = 0; i < cells; i++)
        error += widths[i] * fabs(tw_model_get(&model, i, 0).depth -
                                  tw_dam_break_at(&exact, (centres[i] - 10) / 2).h);
    ck_assert_double_eq_tol(tw_model_volume(&model), 12, 1e-13);
    tw_model_free(&model);
    return error;
}

START_TEST(a_dam_break_converges_on_uneven_cells)
{
    ck_assert_double_ge(log2(uneven_dam_error(100, _i) / uneven_dam_error(MOST_CELLS, _i)) / 3,
                        _i == 1 ? 0.65 : 0.9);
}
END_TEST

START_TEST(an_uneven_slope_goes_on_to_the_edges)
{
    double centres[MOST_CELLS], widths[MOST_CELLS];
    tw_model model;
    create_model(&model, uneven_channel(10, centres, widths), subsonic(1));
    for (int i = 0; i < 10; i++)
        tw_model_put(&model, i, 0, (tw_sample){.bed = 3 - 0.1 * centres[i]});
    tw_model_start(&model);
    ck_assert_double_eq_tol(tw_side_face(&model.physics.boundaries, TW_WEST, 0)->edge.bed, 3,
                            1e-14);
    ck_assert_double_eq_tol(tw_side_face(&model.physics.boundaries, TW_EAST, 0)->edge.bed, 1,
                            1e-14);
    tw_model_free(&model);
}
END_TEST

/* For a unit excess of density, phi = x (20 - x)/2 + x V/20. */
START_TEST(the_potential_solves_poissons_equation)
{
    double centres[MOST_CELLS], widths[MOST_CELLS];
    tw_model model;
    create_model(&model, uneven_channel(MOST_CELLS, centres, widths), subsonic(1));
    tw_field_fill(&model.grid, model.state.h, 3);
    tw_field_fill(&model.grid, model.terrain.roughness.field, 2);
    tw_potential_solve(&model.grid, model.state.h, model.terrain.roughness.field, -7, 1,
                       model.terrain.bed);
    for (int i = 0; i < MOST_CELLS; i++)
        ck_assert_double_eq_tol(tw_model_get(&model, i, 0).bed,
                                centres[i] * ((20 - centres[i]) / 2 - 7.0 / 20),
                                widths[i] * widths[i] / 4);
    tw_model_free(&model);
}
END_TEST

void add_subsonic_tests(Suite *suite)
{
    TCase *group = add_group(suite, "subsonic");
    tcase_add_test(group, a_face_matches_an_independent_implementation);
    ADD_FOR_EACH(group, the_entropy_inequality_holds_at_every_face, gammas);
    tcase_add_loop_test(group, a_gas_rests_in_any_potential, 0, 2 * (int)TW_COUNT(gammas));
    tcase_add_loop_test(group, a_dam_break_converges_on_uneven_cells, 1, 3);
    tcase_add_test(group, a_gas_leaves_no_faster_than_sound);
    tcase_add_test(group, a_plasma_oscillates_at_its_frequency);
    tcase_add_test(group, a_cold_plasma_is_stable);
    tcase_add_test(group, an_uneven_slope_goes_on_to_the_edges);
    tcase_add_test(group, the_potential_solves_poissons_equation);
}
