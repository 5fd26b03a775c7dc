/* Single faces of boundaries and weirs, on random states. */
#include "physics/boundary/edge_flux.h"
#include "physics/structure/act.h"
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

enum { STATES = 100000 };

/* From dry to 10 m deep, at Froude numbers up to 10. */
static tw_face_state random_water(uint64_t *seed)
{
    const double h = random_between(seed, 0, 1) < 0.02 ? 0 : pow(10, random_between(seed, -4, 1));
    const double froude = 10 * pow(random_between(seed, -1, 1), 3);
    return (tw_face_state){.h = h, .u = froude * sqrt(GRAVITY * h)};
}

/* The flux of energy that a cell sees: m B + u (f - g h^2/2 - u m), with B = g (h + z) + u^2/2. */
static double energy_flux(tw_face_state water, double mass, double momentum)
{
    const double h = water.h, u = water.u;
    return mass * (GRAVITY * (h + water.bed) + u * u / 2) +
           u * (momentum - GRAVITY * h * h / 2 - u * mass);
}

/* A gain of energy counts against the size of such fluxes at a DEPTH. NaN counts as infinite. */
static double worse(double most, double excess, double depth)
{
    return isnan(excess) ? INFINITY : fmax(most, excess / pow(depth + 1e-4, 2.5));
}

TERRAIN(pond, .depth = 1)

START_TEST(a_still_sea_gives_no_more_than_its_head)
{
    tw_method method = default_method(1);
    method.sides[TW_EAST].kind = TW_AT_LEVEL;
    tw_model model;
    start_model(&model, tw_grid_1d(4, 1), method, pond);
    tw_boundaries *boundaries = &model.physics.boundaries;
    tw_boundary_face *face = tw_side_face(boundaries, TW_EAST, 0);
    uint64_t seed = 1;
    double most = 0;
    for (int k = 0; k < STATES; k++) {
        const tw_face_state water = random_water(&seed);
        const double level = random_water(&seed).h;
        boundaries->all[TW_EAST].rule.height = level;
        const tw_transport flux = tw_boundary_flux(boundaries, face, water, false);
        const double excess =
            flux.mass * GRAVITY * level - energy_flux(water, flux.mass, flux.momentum);
        most = worse(most, excess, fmax(level, water.h));
    }
    ck_assert_double_le(most, 1e-10);
    tw_model_free(&model);
}
END_TEST

START_TEST(a_weir_makes_no_energy)
{
    uint64_t seed = 2;
    double most = 0;
    thalweg_error error;
    tw_structures owner = {0};
    tw_structure *weir = NULL;
    ASSERT_OK(tw_structures_add(&owner, &tw_weir, &weir, &error));
    ASSERT_OK(tw_weir.prepare(weir, GRAVITY, &error));
    for (int k = 0; k < STATES; k++) {
        tw_face_state left = random_water(&seed), right = random_water(&seed);
        right.bed = -random_water(&seed).h;
        tw_structure_face face = {.normal = {{1, 0}}, .crest = 1e-5 + random_water(&seed).h};
        const tw_structures structures = {.all = weir, .faces = &face};
        tw_face_flux flux = {0};
        tw_structures_at_face(&structures, 0, left, right, GRAVITY, false, &flux);
        const double excess = energy_flux(right, flux.mass, flux.momentum_right) -
                              energy_flux(left, flux.mass, flux.momentum_left);
        most = worse(most, excess, fmax(left.h, right.h));
    }
    ck_assert_double_le(most, 1e-10);
    tw_structures_free(&owner);
}
END_TEST

void add_edge_tests(Suite *suite)
{
    TCase *group = add_group(suite, "edge");
    tcase_add_test(group, a_still_sea_gives_no_more_than_its_head);
    tcase_add_test(group, a_weir_makes_no_energy);
}
