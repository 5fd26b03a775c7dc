/* Single faces and cells of hdr-stable, against values from an independent implementation. */
#include "scheme/kernel/friction.h"
#include "scheme/kernel/lift.h"
#include "support/models.h"
#include "unit.h"

typedef struct {
    double h, u, z, v;
} side;

static const struct {
    side left, right;
    double mass, momentum_left, momentum_right;
} faces[] = {
    {{2, 1, 0, 0}, {1.7, 1.1, 0.2, 0}, 2.119571634, 21.19427249, 17.53314599},
    {{0.5, 6, 0.1, 0}, {0.45, 6.2, 0, 0}, 3, 19.22625, 19.77040998},
    {{1, 0.3, 0, 0}, {0.0001, 0, 5, 0}, -2.836004401e-06, 4.905000005, -0.003923995363},
    {{0.01, 0.2, 0.5, 0}, {0.012, 0.25, 0, 0}, 0.002566045976, -0.04709523621, 0.001522131494},
    {{0.1, 1.8, 0.02, 0}, {0.3, 0.6, 0, 0}, 0.03867918868, 0.4131113073, 0.4700093073},
    {{3, -0.2, 0, 0}, {0.5, -1, 2.4, 0}, -0.2826786771, 44.69388589, 2.089230035},
};

static cell_view view_of(const side *cell)
{
    static const double zero = 0;
    return (cell_view){&cell->h, &cell->u, &cell->v, &cell->z, &zero, &zero};
}

/* These are the lift's own values, without the braking of falls. */
START_TEST(fluxes_match_to_ten_digits)
{
    face_row row;
    lift_row lift;
    lift_batch(&lift, view_of(&faces[_i].left), view_of(&faces[_i].right), 1, TW_HLL, GRAVITY);
    lift.braking[0] = 0;
    share_flux(&row, 0, &lift, 0);
    ck_assert_double_eq_tol(row.mass[0] / faces[_i].mass, 1, 1e-9);
    ck_assert_double_eq_tol(row.momentum_left[0] / faces[_i].momentum_left, 1, 1e-9);
    ck_assert_double_eq_tol(row.momentum_right[0] / faces[_i].momentum_right, 1, 1e-9);
}
END_TEST

static void solve(face_row *row, const side *left, const side *right)
{
    lift_faces(row, 0, view_of(left), view_of(right), 1, TW_HLL, GRAVITY);
}

/* The flux of energy that a cell sees: its entropy variables times the flux, less the potential. */
static double energy_flux(const side *cell, const face_row *row, double momentum)
{
    const double speed2 = cell->u * cell->u + cell->v * cell->v;
    return (GRAVITY * (cell->h + cell->z) - speed2 / 2) * row->mass[0] +
           cell->u * (momentum - tw_pressure(cell->h, GRAVITY)) + cell->v * row->momentum_across[0];
}

static double energy_made(const side *left, const side *right)
{
    face_row row;
    solve(&row, left, right);
    return energy_flux(right, &row, row.momentum_right[0]) -
           energy_flux(left, &row, row.momentum_left[0]);
}

static side random_side(uint64_t *seed)
{
    const double h = pow(10, random_between(seed, -3, 1)),
                 u = random_between(seed, -3, 3) * sqrt(GRAVITY * h);
    return (side){h, u, pow(10, random_between(seed, -4, 1)), 0};
}

START_TEST(no_face_makes_energy)
{
    uint64_t seed = 1;
    double worst = 0;
    for (int trial = 0; trial < 1000000; trial++) {
        side left = random_side(&seed), right = random_side(&seed);
        worst = fmax(worst, energy_made(&left, &right));
        left.v = random_between(&seed, -3, 3) * sqrt(GRAVITY * left.h);
        right.v = random_between(&seed, -3, 3) * sqrt(GRAVITY * right.h);
        worst = fmax(worst, energy_made(&left, &right));
    }
    ck_assert_double_le(worst, 1e-11);
}
END_TEST

/* The next cell across a river: the level is the same, and the velocity follows Manning's law. */
static side up_the_bank(side cell, double step)
{
    const double ratio = pow(1 - step / cell.h, 2.0 / 3);
    return (side){cell.h - step, ratio * cell.u, cell.z + step, ratio * cell.v};
}

/* Here the flux damps almost nothing, and so would hide no fault. */
START_TEST(no_face_in_a_river_makes_energy)
{
    uint64_t seed = 2;
    double worst = 0;
    for (int trial = 0; trial < 1000000; trial++) {
        const side deep = {2, random_between(&seed, -6, 6), 0, random_between(&seed, -6, 6)};
        side shallow = up_the_bank(deep, random_between(&seed, 0, deep.h));
        const double noise = pow(10, random_between(&seed, -4, 0));
        shallow.h *= 1 + random_between(&seed, -noise, noise);
        shallow.u *= 1 + random_between(&seed, -noise, noise);
        shallow.v *= 1 + random_between(&seed, -noise, noise);
        worst = fmax(worst, energy_made(&deep, &shallow));
    }
    ck_assert_double_le(worst, 1e-11);
}
END_TEST

/* Either cell's own value would be 9% off in mass, and 3% in v. */
START_TEST(a_river_passes_its_mean_flow)
{
    const side deep = {2, _i ? -1 : 1, 0, 0.6}, shallow = up_the_bank(deep, 0.2);
    face_row row;
    solve(&row, &deep, &shallow);
    const double mean_q = (deep.h * deep.u + shallow.h * shallow.u) / 2;
    ck_assert_double_eq_tol(row.mass[0] / mean_q, 1, 1e-3);
    ck_assert_double_eq_tol(row.momentum_across[0] / row.mass[0], (deep.v + shallow.v) / 2, 1e-14);
}
END_TEST

START_TEST(shear_on_a_flat_bed_is_upwinded)
{
    const side fast = {2, 1, 0, 1}, slow = {1.8, 0.9, 0, 0.9};
    face_row row;
    solve(&row, &fast, &slow);
    ck_assert_double_eq(row.momentum_across[0], row.mass[0] * fast.v);
}
END_TEST

/* Subcritical and supercritical, each up the step and down it. */
static const struct {
    double q, high_h;
} crossings[] = {{2, 1.7}, {-2, 1.7}, {24, 2.05}, {-24, 2.05}};

START_TEST(a_steady_pair_is_kept_at_any_angle)
{
    const double q = crossings[_i].q, high_h = crossings[_i].high_h;
    side low = {2, q / 2, 0, 0}, high = {high_h, q / high_h, 0, 0};
    high.z = low.h - high.h + (low.u * low.u - high.u * high.u) / (2 * GRAVITY);
    for (int power = -10; power <= 5; power++) {
        low.v = high.v = ldexp(1, power);
        face_row row;
        solve(&row, &low, &high);
        ck_assert_double_eq_tol(row.mass[0], q, 1e-13);
        ck_assert_double_eq_tol(row.momentum_left[0], q * low.u + tw_pressure(low.h, GRAVITY),
                                1e-12);
        ck_assert_double_eq_tol(row.momentum_right[0], q * high.u + tw_pressure(high.h, GRAVITY),
                                1e-12);
        ck_assert_double_eq(row.momentum_across[0], row.mass[0] * low.v);
    }
}
END_TEST

START_TEST(inverse_cube_root_is_accurate_at_every_depth)
{
    double worst = 0;
    for (int i = 0; i <= 150000; i++) {
        const double h = TW_DRY_DEPTH * pow(10, 1e-4 * i);
        worst = fmax(worst, fabs(inverse_cube_root(h) * cbrt(h) - 1));
    }
    ck_assert_double_le(worst, 1e-13);
}
END_TEST

void add_face_tests(Suite *suite)
{
    TCase *group = add_group(suite, "face");
    ADD_FOR_EACH(group, fluxes_match_to_ten_digits, faces);
    tcase_add_test(group, no_face_makes_energy);
    tcase_add_test(group, no_face_in_a_river_makes_energy);
    tcase_add_loop_test(group, a_river_passes_its_mean_flow, 0, 2);
    tcase_add_test(group, shear_on_a_flat_bed_is_upwinded);
    ADD_FOR_EACH(group, a_steady_pair_is_kept_at_any_angle, crossings);
    tcase_add_test(group, inverse_cube_root_is_accurate_at_every_depth);
}
