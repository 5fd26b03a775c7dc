/* Properties of single faces of hdr-stable. */
#include "scheme/friction.h"
#include "scheme/stable/face/faces.h"
#include "support/models.h"
#include "unit.h"

typedef struct {
    double h, u, z, v;
    double shoaling, jump;
} side;

/* The whole fluxes, in metres and seconds. */
typedef struct {
    double mass, momentum_left, momentum_right, momentum_across;
} fluxes;

static void put_side(cell_row *row, const side *cell)
{
    const double root_g = sqrt(GRAVITY);
    row->h[0] = cell->h;
    row->axis[TW_Y].u[0] = cell->u / root_g;
    row->axis[TW_X].u[0] = cell->v / root_g;
    row->axis[TW_Y].shoaling[0] = cell->shoaling / root_g;
    row->axis[TW_Y].jump[0] = cell->jump;
}

/* The face is the first between two rows that are otherwise dry. */
static fluxes solve(const side *left, const side *right)
{
    static cell_row rows[2];
    static double q[2][LANES];
    const side *cells[] = {left, right};
    for (int k = 0; k < 2; k++) {
        put_side(&rows[k], cells[k]);
        q[k][0] = cells[k]->h * cells[k]->u;
        rows[k].q[TW_Y] = q[k];
    }
    jump_row *jumps = &rows[RIGHT].jumps[TW_Y];
    jumps->bed[0] = right->z - left->z;
    jumps->depth[0] = right->h - left->h;
    jumps->head[0] =
        jumps->bed[0] + jumps->depth[0] + (right->u * right->u - left->u * left->u) / (2 * GRAVITY);
    jumps->discharge[0] = (q[RIGHT][0] - q[LEFT][0]) / sqrt(GRAVITY);
    solve_faces(y_faces_between(&rows[LEFT], &rows[RIGHT]), (span){0, 1},
                &(tw_method){.gravity = GRAVITY, .flux = TW_HLL}, false, &(stream_set){0});
    const face_row *found = &rows[RIGHT].faces[TW_Y];
    const double m = found->mass[0];
    return (fluxes){
        m, GRAVITY * found->normal[LEFT][0] + tw_pressure(left->h, GRAVITY) + left->u * m,
        GRAVITY * found->normal[RIGHT][0] + tw_pressure(right->h, GRAVITY) + right->u * m,
        GRAVITY * found->along[LEFT][0] + left->v * m};
}

/* The flux of energy that a cell sees: its entropy variables times the flux, less the potential. */
static double energy_flux(const side *cell, const fluxes *row, double momentum)
{
    const double speed2 = cell->u * cell->u + cell->v * cell->v;
    return (GRAVITY * (cell->h + cell->z) - speed2 / 2) * row->mass +
           cell->u * (momentum - tw_pressure(cell->h, GRAVITY)) + cell->v * row->momentum_across;
}

static double energy_made(const side *left, const side *right)
{
    const fluxes row = solve(left, right);
    return energy_flux(right, &row, row.momentum_right) -
           energy_flux(left, &row, row.momentum_left);
}

static side random_side(uint64_t *seed)
{
    const double h = pow(10, random_between(seed, -3, 1)),
                 u = random_between(seed, -3, 3) * sqrt(GRAVITY * h);
    return (side){.h = h, .u = u, .z = pow(10, random_between(seed, -4, 1))};
}

static void add_cross_flow(side *cell, uint64_t *seed)
{
    cell->v = random_between(seed, -3, 3) * sqrt(GRAVITY * cell->h);
    cell->shoaling = cell->v * pow(10, random_between(seed, -4, 1));
    cell->jump = fmax(0, random_between(seed, -2, 2) * cell->h);
}

START_TEST(no_face_makes_energy)
{
    uint64_t seed = 1;
    double worst = 0;
    for (int trial = 0; trial < 1000000; trial++) {
        side left = random_side(&seed), right = random_side(&seed);
        worst = fmax(worst, energy_made(&left, &right));
        add_cross_flow(&left, &seed);
        add_cross_flow(&right, &seed);
        worst = fmax(worst, energy_made(&left, &right));
    }
    ck_assert_double_le(worst, 1e-11);
}
END_TEST

/* The next cell across a river that follows the contours: the level is the same, and the velocity
 * is Manning's. */
static side up_the_bank(side *cell, double step)
{
    const double ratio = pow(1 - step / cell->h, 2.0 / 3), u = ratio * cell->u;
    cell->shoaling = -cell->u * step;
    return (side){cell->h - step, u, cell->z + step, ratio * cell->v, -u * step, 0};
}

/* Here the flux damps almost nothing, and so would hide no fault. */
START_TEST(no_face_in_a_river_makes_energy)
{
    uint64_t seed = 2;
    double worst = 0;
    for (int trial = 0; trial < 1000000; trial++) {
        side deep = {.h = 2, .u = random_between(&seed, -6, 6)};
        deep.v = random_between(&seed, -6, 6);
        side shallow = up_the_bank(&deep, random_between(&seed, 0, deep.h));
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
    side deep = {.h = 2, .u = _i ? -1 : 1, .v = 0.6};
    const side shallow = up_the_bank(&deep, 0.2);
    const fluxes row = solve(&deep, &shallow);
    const double mean_q = (deep.h * deep.u + shallow.h * shallow.u) / 2;
    ck_assert_double_eq_tol(row.mass / mean_q, 1, 1e-3);
    ck_assert_double_eq_tol(row.momentum_across / row.mass, (deep.v + shallow.v) / 2, 1e-14);
}
END_TEST

START_TEST(shear_on_a_flat_bed_is_upwinded)
{
    const side fast = {.h = 2, .u = 1, .v = 1}, slow = {.h = 1.8, .u = 0.9, .v = 0.9};
    const fluxes row = solve(&fast, &slow);
    ck_assert_double_eq(row.momentum_across, row.mass * fast.v);
}
END_TEST

static side between(side from, side to, double share)
{
#define MIXED(member) (from.member + share * (to.member - from.member))
    return (side){MIXED(h), MIXED(u), MIXED(z), MIXED(v), MIXED(shoaling), MIXED(jump)};
#undef MIXED
}

static double distance(const fluxes *a, const fluxes *b)
{
    return fabs(a->mass - b->mass) + fabs(a->momentum_left - b->momentum_left) +
           fabs(a->momentum_right - b->momentum_right) +
           fabs(a->momentum_across - b->momentum_across);
}

/* Halves a short path between two pairs, and keeps the half on which the fluxes change more. That
 * closes in on a jump, if the path has one. */
static double steepest_change(const side from[2], const side to[2], double first, double last)
{
    fluxes rows[3];
    for (int halving = 0; halving < 30; halving++) {
        const double shares[] = {first, (first + last) / 2, last};
        for (int k = 0; k < 3; k++) {
            const side left = between(from[0], to[0], shares[k]);
            const side right = between(from[1], to[1], shares[k]);
            rows[k] = solve(&left, &right);
        }
        if (distance(&rows[0], &rows[1]) > distance(&rows[1], &rows[2]))
            last = shares[1];
        else
            first = shares[1];
    }
    return distance(&rows[0], &rows[2]);
}

/* The paths cross every switch: critical flow, a level bed, and flow that turns. Over the last
 * 1e-11 of one, a flux of about 10 that is continuous changes by about 1e-10, or by the root of
 * that where a lifted depth reaches zero. */
START_TEST(the_face_is_continuous)
{
    enum { PATHS = 200, PARTS = 100 };
    uint64_t seed = 3;
    double worst = 0;
    for (int path = 0; path < PATHS; path++) {
        side ends[4];
        for (int k = 0; k < 4; k++) {
            ends[k] = (side){.h = random_between(&seed, 0.2, 2)};
            ends[k].u = random_between(&seed, -5, 5);
            ends[k].z = random_between(&seed, 0, 1);
            ends[k].v = random_between(&seed, -2, 2);
            ends[k].shoaling = random_between(&seed, -1, 1);
        }
        for (int part = 0; part < PARTS; part++)
            worst = fmax(worst, steepest_change(ends, ends + 2, (double)part / PARTS,
                                                (double)(part + 1) / PARTS));
    }
    ck_assert_double_le(worst, 1e-4);
}
END_TEST

/* Subcritical and supercritical, each up the step and down it. */
static const struct {
    double q, high_h;
} crossings[] = {{2, 1.7}, {-2, 1.7}, {24, 2.05}, {-24, 2.05}};

START_TEST(a_steady_pair_is_kept_at_any_angle)
{
    const double q = crossings[_i].q, high_h = crossings[_i].high_h;
    side low = {.h = 2, .u = q / 2}, high = {.h = high_h, .u = q / high_h};
    high.z = low.h - high.h + (low.u * low.u - high.u * high.u) / (2 * GRAVITY);
    for (int power = -10; power <= 5; power++) {
        low.v = high.v = ldexp(1, power);
        const fluxes row = solve(&low, &high);
        ck_assert_double_eq_tol(row.mass, q, 1e-13);
        ck_assert_double_eq_tol(row.momentum_left, q * low.u + tw_pressure(low.h, GRAVITY), 1e-12);
        ck_assert_double_eq_tol(row.momentum_right, q * high.u + tw_pressure(high.h, GRAVITY),
                                1e-12);
        ck_assert_double_eq(row.momentum_across, row.mass * low.v);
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
    tcase_add_test(group, the_face_is_continuous);
    tcase_add_test(group, no_face_makes_energy);
    tcase_add_test(group, no_face_in_a_river_makes_energy);
    tcase_add_loop_test(group, a_river_passes_its_mean_flow, 0, 2);
    tcase_add_test(group, shear_on_a_flat_bed_is_upwinded);
    ADD_FOR_EACH(group, a_steady_pair_is_kept_at_any_angle, crossings);
    tcase_add_test(group, inverse_cube_root_is_accurate_at_every_depth);
}
