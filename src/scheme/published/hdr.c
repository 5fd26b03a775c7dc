/* The hydrodynamic reconstruction as published: Berthon and Michel-Dansac (2024,
 * doi:10.1515/jnma-2023-0065), whose equation numbers these are. docs/schemes.md lists the
 * misprints that are corrected here, and the choices that the paper leaves open.
 *
 * Below, dh is h_r - h_l and so on, and Z is the bed. */
#include "scheme/limiters.h"
#include "scheme/published/hdr_detector.h"
#include "scheme/published/stencil_row.h"

#include <float.h>

/* In metres. A thinner film that climbs a step does no harm, and the run goes on. */
static const double THINNEST_CLIMBER = 1e-3;

/*     Fr^2 = q^2 (h_l + h_r)/(2 g h_l^2 h_r^2)                                   (3.3) */
static double froude_squared(double h_left, double h_right, double q, double g)
{
    if (h_left <= DBL_EPSILON || h_right <= DBL_EPSILON)
        return 0;
    const double product = h_left * h_right;
    return q * q * (h_left + h_right) / (2 * g * product * product);
}

/* The function H, which is dh/2 on a steady pair and vanishes with dZ:
 *
 *     R = sqrt(|dZ| |dh|^3),    E = dh + (1 - Fr^2) R/(4 dZ)
 *     H = (E - sgn(1 - Fr^2) sgn(dZ) sqrt(E^2 + R))/4                            (4.5)
 *
 * The root in R covers both factors, as in (4.4); (4.5) misprints it. */
static double half_jump(double h_left, double h_right, double q, double dz, double g)
{
    const double dh = h_right - h_left;
    if (dz == 0 || dh == 0)
        return 0;
    /* Section 6: H = dh/2 against a dry bank. The paper asks it for q = 0; here q may be any. */
    if ((h_right <= DBL_EPSILON && h_left < dz) || (h_left <= DBL_EPSILON && h_right < -dz))
        return dh / 2;

    const double f = 1 - froude_squared(h_left, h_right, q, g);
    const double r = sqrt(fabs(dz * dh * dh * dh)), e = dh + f * r / (4 * dz);
    const double root = copysign(sqrt(e * e + r), f < 0 ? -dz : dz);
    return e * root > 0 ? -r / (4 * (e + root))
                        : (e - root) / 4; /* the form that does not cancel */
}

/* With a and b the lifted depths at the cell's two faces, and dZ the rise between those faces:
 *
 *     dx S = g (4 H(a, b, q, dZ)^3 - 2 a b dZ)/(a + b)                           (3.4)
 *
 * The product 2 a b is as in (3.5); (3.4) misprints it as a sum. */
static double first_order_source(double h_west, double h_east, double q, double dz, double g)
{
    if (h_west + h_east <= DBL_EPSILON)
        return 0;
    const double jump = half_jump(h_west, h_east, q, dz, g);
    return g * (4 * jump * jump * jump - 2 * h_west * h_east * dz) / (h_west + h_east);
}

/* A face beside a missing or dry cell is first order. A polynomial there would push thin films onto
 * the dry ground. */
static bool is_first_order(const tw_stencil_row *row, int face)
{
    return row->stage->method->order == 1 || row->cell[face - 1].h == 0 || row->cell[face].h == 0;
}

/* The detector theta for order p, which is zero on a steady pair and near one elsewhere:
 *
 *     theta   = epsilon/(epsilon + (dx/C)^p)                                     (5.4)
 *     epsilon = |(dq, dB)|,    B = u^2/2 + g (h + Z)                             (5.5)
 *
 * The printed (5.5) lacks dq. Here dB also includes the loss to friction. C is the mean of the two
 * cells' rates of change, (6.1); see hdr_detector.h. */
static double unsteadiness(const tw_stencil_row *row, int face)
{
    if (is_first_order(row, face))
        return 0;
    const tw_stage *stage = row->stage;
    const tw_stencil_cell *left = &row->cell[face - 1], *right = &row->cell[face];
    const double dz = right->z - left->z;
    const double fall = (right->h - left->h) + dz + (left->head_loss + right->head_loss) / 2;
    const double db = stage->method->gravity * fall + (right->u * right->u - left->u * left->u) / 2;
    const double dq = right->q - left->q, epsilon = sqrt(dq * dq + db * db);
    const double c =
        (left->change_rate + right->change_rate) / 2 / stage->grid->axis[row->axis].spacing;
    const double weight = epsilon * c * c * (stage->method->order == 3 ? c : 1);
    return weight / (weight + 1);
}

/* Pi of (5.1), W(x) = W_i + Pi_i(x - x_i), at the cell's two faces. */
typedef struct {
    tw_offsets h, z, q, v;
} polynomials;

static tw_offsets limit(const tw_stencil_row *row, double back, double forth, double curvature)
{
    return row->stage->method->order == 2 ? tw_minmod_offsets(back, forth)
                                          : tw_third_order_offsets(back, forth, curvature);
}

static polynomials reconstruct(const tw_stencil_row *row, int i)
{
    if (is_first_order(row, i) || is_first_order(row, i + 1))
        return (polynomials){0};
    const tw_stencil_cell *before = &row->cell[i - 1], *here = &row->cell[i],
                          *after = &row->cell[i + 1];
    const tw_curvature curvature = tw_curvature_along(row->stage->history, row->axis);
    return (polynomials){
        .h = tw_positive_offsets(
            limit(row, here->h - before->h, after->h - here->h, curvature.height), here->h),
        .z = limit(row, here->z - before->z, after->z - here->z, curvature.height),
        .q = limit(row, here->q - before->q, after->q - here->q, curvature.q),
        .v = limit(row, here->v - before->v, after->v - here->v, curvature.v),
    };
}

/* One cell's side of a face. */
typedef struct {
    double h, q, v;
    double level_offset, bed_offset; /* from the cell's mean, by the polynomials */
    double tilt;                     /* the bed's further offset, by friction */
    double theta;
    double step, lifted_h; /* up to the interface's bed, and the depth there */
} face_side;

/* A cell's value at its low or high face, as in section 5.2:
 *
 *     W~ = W_i + theta Pi_i(-+ dx/2)
 *
 * Friction tilts the bed as in friction.h, with the weight 1 - theta. The velocity v along the face
 * takes its whole polynomial. */
static face_side approach(const tw_stencil_cell *cell, const polynomials *shape, bool is_high,
                          double theta)
{
    const double dh = theta * (is_high ? shape->h.high : shape->h.low);
    const double dz = theta * (is_high ? shape->z.high : shape->z.low);
    return (face_side){
        .h = tw_max(0, cell->h + dh),
        .q = cell->q + theta * (is_high ? shape->q.high : shape->q.low),
        .v = cell->v + (is_high ? shape->v.high : shape->v.low),
        .level_offset = dh + dz,
        .bed_offset = dz,
        .tilt = (1 - theta) * (is_high ? -cell->head_loss : cell->head_loss) / 2,
        .theta = theta,
    };
}

/* Lifts one side by the STEP dZ onto the higher bed, where the depth is h' by (3.2):
 *
 *     h* = max(0, h - dZ + 2 Fr^2(h, h', q) H(h, h', q, dZ)),    q* = q          (3.1)
 *
 * The higher side has dZ = 0, and so stays as it is. */
static tw_face_state lift(face_side *side, double other_h, double step, double bed, double g)
{
    side->step = tw_max(0, step);
    const double correction = 2 * froude_squared(side->h, other_h, side->q, g) *
                              half_jump(side->h, other_h, side->q, side->step, g);
    const double h = side->lifted_h = tw_max(0, side->h - side->step + correction);
    return (tw_face_state){h, h > DBL_EPSILON ? side->q / h : 0, side->v, bed + side->tilt,
                           -side->tilt};
}

/* Beside a thin film Fr^2 grows without bound, and the correction cancels the step. The scheme
 * then pumps water onto ground that lies above its head. */
static bool climbs_too_high(const face_side *side, double mass_upwards, double g)
{
    if (mass_upwards <= 0 || side->h <= THINNEST_CLIMBER)
        return false;
    const double u = side->q / side->h;
    return side->step > side->h + u * u / (2 * g);
}

static double still_pressure(const face_side *side, double g)
{
    return tw_pressure(tw_max(0, side->h - side->step), g);
}

/* The source of section 5.2, times dx, with theta the mean over the cell's two faces:
 *
 *     S~ = (1 - theta) S + theta S_hat
 *
 * The paper prints the two weights swapped. S is (3.4). The high-order source S_hat is
 * -g h Z_x = g (h^2/2)_x - g h (h + Z)_x, integrated exactly over the polynomials and the small
 * steps between them. The pull of friction's tilt is added to S~; see friction.h. */
static double source(const tw_stencil_cell *cell, const face_side *west, const face_side *east,
                     double g)
{
    const double dz = (east->bed_offset + east->step) - (west->bed_offset + west->step);
    const double low_order = first_order_source(west->lifted_h, east->lifted_h, cell->q, dz, g);
    const double high_order =
        still_pressure(east, g) - still_pressure(west, g) -
        g * (cell->h * (east->level_offset - west->level_offset) +
             (east->h - west->h) * (east->level_offset + west->level_offset) / 2);
    const double theta = (west->theta + east->theta) / 2;
    return (1 - theta) * low_order + theta * high_order + g * cell->h * (west->tilt - east->tilt);
}

/* The update (1.8), or (5.6) at higher order, with F the flux between the lifted states:
 *
 *     W <- W - dt/dx (F_east - F_west) + dt S~ */
static int hdr_rule(const tw_stencil_row *row, tw_transport gain[])
{
    const double g = row->stage->method->gravity;
    int faulty = -1;
    polynomials shape = reconstruct(row, -1);
    face_side west = {0};
    tw_transport in = {0, 0, 0};
    for (int face = 0; face <= row->count; face++) {
        const tw_stencil_cell *before = &row->cell[face - 1], *after = &row->cell[face];
        const double theta = unsteadiness(row, face);
        face_side left = approach(before, &shape, true, theta);
        shape = reconstruct(row, face);
        face_side right = approach(after, &shape, false, theta);

        const double offsets = (right.bed_offset + right.tilt) - (left.bed_offset + left.tilt);
        const double step = tw_row_is_edge(row, face) ? 0 : (after->z - before->z) + offsets;
        const tw_face_state left_state = lift(&left, right.h, step, before->z, g);
        const tw_face_state right_state = lift(&right, left.h, -step, after->z, g);
        const tw_transport out = tw_row_flux(row, face, left_state, right_state);
        tw_row_report(row, face, out.mass);
        if (face > 0) {
            gain[face - 1] = tw_row_gain(in, out, source(before, &west, &left, g));
            if (climbs_too_high(&left, out.mass, g) || climbs_too_high(&west, -in.mass, g))
                faulty = face - 1;
        }
        west = right;
        in = out;
    }
    return faulty;
}

static tw_sweep sweep_hdr(const tw_stage *stage, const tw_tile *tile)
{
    return tw_sweep_stencil_rows(stage, tile, hdr_rule, 2);
}

const tw_scheme tw_hdr = {
    .info = {.name = "hdr",
             .description =
                 "Hydrodynamic reconstruction as published by Berthon and Michel-Dansac (2024)",
             .limits = "Stops at moving shores and at thin films beside steps, and with hll-cell "
                       "also at some jumps; at most second order in 2D",
             .lowest_order = 1,
             .highest_order = 3,
             .most_dimensions = 2,
             .dry_cells = true,
             .friction = true,
             .fluxes = TW_LOCAL_FLUX_NAMES " hll-cell"},
    .sweep_tile = sweep_hdr,
    .flux = TW_HLL,
    .cfl = {0.5, 0.5},
    .history = &tw_hdr_detector,
    /* A front throws films ahead at any speed, which the water behind soon slows. */
    .short_steps_allowed = 1000,
    .breakdown = "water began to climb onto ground above its own head",
    .way_out = "hdr, as published, fails at moving shores and at thin films beside steps, so use "
               "--scheme hdr-stable",
};
