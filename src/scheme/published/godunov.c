/* The Godunov-type scheme of Berthon, M'Baye, Le and Seck (2021), whose equation numbers these are,
 * and the earlier one with a cutoff that they compare with. Both put the bed term S into an
 * approximate Riemann solution with a standing wave, across which the depth jumps by J.
 *
 * Below, dh is h_r - h_l and so on, hm is the mean depth, and B = u^2/2 + g (h + z). */
#include "scheme/published/stencil_row.h"

#include <math.h>

/* A pair is steady if its jumps in q and B are within this share of B. As printed, the root in
 * (31) turns round-off of 1e-16 into a drift of 1e-8. */
static const double STEADY_SHARE = 5e-14;

typedef struct {
    const tw_stencil_cell *left, *right;
    double dz, g;
    double speed; /* lambda, of both outer waves */
    double h, q;  /* (35) and (36): the HLL state */
} pair;

typedef struct {
    double source, depth_jump; /* dx S, and J */
} standing_wave;

typedef standing_wave closure(const pair *face, const tw_stage *stage);

/* With q^2 = |q_l q_r| and e = sqrt(dx (|dB| + |dq|)), which is epsilon of (31) times sqrt(dx):
 *
 *     Fr^2  = q^2 hm/(g h_l^2 h_r^2)                                             (22)
 *     dx S  = -g hm dz + q^2/(4 h_l^2 h_r^2) dh dz^2/((1 - Fr^2)^2 + e)          (30)
 *     alpha = g hm - q^2/(h_l h_r)                                               (42)
 *     J     = alpha dx S/(alpha^2 + e)                                           (43)
 *
 * Beside a dry cell the terms in q^2 drop out: (71). Unlike in the paper, a steady pair takes the
 * exact values, J = dh and dx S = -g hm dz + q^2 dh^3/(4 h_l^2 h_r^2). */
static standing_wave corrected(const pair *face, const tw_stage *stage)
{
    const tw_stencil_cell *left = face->left, *right = face->right;
    const double g = face->g, dz = face->dz, dh = right->h - left->h,
                 mean = (left->h + right->h) / 2;
    const double q2 = fabs(left->q * right->q), product = left->h * right->h;
    const double momentum = product > 0 ? q2 / product : 0,
                 weight = product > 0 ? momentum / (4 * product) : 0;
    const double residual = fabs((right->u * right->u - left->u * left->u) / 2 + g * (dh + dz)) +
                            fabs(right->q - left->q);
    if (residual <= STEADY_SHARE * (g * (mean + fabs(left->z + right->z) / 2) + momentum))
        return (standing_wave){-g * mean * dz + weight * dh * dh * dh, dh};

    const double e = sqrt(residual * stage->grid->axis[TW_X].spacing);
    const double subcriticality = 1 - 4 * weight * mean / g, alpha = g * mean - momentum;
    const double source =
        -g * mean * dz + weight * dh * dz * dz / (subcriticality * subcriticality + e);
    return (standing_wave){source, alpha * source / (alpha * alpha + e)};
}

/* The earlier scheme, with the constant C of --cutoff:
 *
 *     [h]  = clamp(dh, -C dx, C dx)                                              (8)
 *     dx S = g ([h]^3/2 - 2 h_l h_r dz)/(h_l + h_r)                              (7)
 *     J    = dx S/alpha,    alpha = g hm - q*^2/(h_l h_r)                        (41)
 *
 * As printed, (8) loses the sign of dh, and (7) gives [h]^3 the sign that balances no steady flow.
 * Here alpha has the q* of (40), where (42) has |q_l q_r|. Beside a dry cell, (71) applies. */
static standing_wave cut_off(const pair *face, const tw_stage *stage)
{
    const tw_stencil_cell *left = face->left, *right = face->right;
    const double g = face->g, sum = left->h + right->h, product = left->h * right->h;
    if (product == 0)
        return (standing_wave){-g * sum / 2 * face->dz, -face->dz};
    const double most = stage->method->cutoff * stage->grid->axis[TW_X].spacing;
    const double dh = tw_clamp(right->h - left->h, -most, most);
    const double source = g * (dh * dh * dh / 2 - 2 * product * face->dz) / sum;
    const double q = face->q + source / (2 * face->speed), alpha = g * sum / 2 - q * q / product;
    return (standing_wave){source, source == 0 ? 0 : source / alpha};
}

/* The step dz in the bed. Ground above a cell's head acts as a step of just that cell's depth.
 * Without this, which is not in the paper, a lake with dry banks does not stay at rest. */
static double felt_step(const tw_stencil_cell *left, const tw_stencil_cell *right, double g)
{
    const double dz = right->z - left->z;
    if (left->h + left->u * left->u / (2 * g) <= dz)
        return left->h;
    return right->h + right->u * right->u / (2 * g) <= -dz ? -right->h : dz;
}

/* The Riemann solution (32), with outer waves at -+ lambda = -+ max(|u| + c), and f the flux:
 *
 *     w_HLL = (w_l + w_r)/2 - (f_r - f_l)/(2 lambda),    w = (h, q)              (35), (36)
 *     q*    = q_HLL + dx S/(2 lambda)                                            (40)
 *     h*_l  = h_HLL - J/2,    h*_r = h_HLL + J/2                                 (45), (46)
 *
 * The paper prints the last two with the opposite sign of J. The cell on the left sees the flux
 * OUT = f_l - lambda (w*_l - w_l), and the one on the right IN = f_r + lambda (w*_r - w_r). */
static void solve(const tw_stencil_row *row, int index, closure *close, tw_transport *out,
                  tw_transport *in)
{
    const tw_stencil_cell *left = &row->cell[index - 1], *right = &row->cell[index];
    const double g = row->stage->method->gravity;
    const double speed =
        tw_fastest_wave((tw_flow){left->h, left->u}, (tw_flow){right->h, right->u}, g);
    if (speed == 0 || tw_row_is_edge(row, index)) {
        *out = *in = tw_row_flux(row, index, tw_row_state(left), tw_row_state(right));
        return;
    }
    const double f_left = left->q * left->u + tw_pressure(left->h, g),
                 f_right = right->q * right->u + tw_pressure(right->h, g);
    const pair face = {.left = left,
                       .right = right,
                       .dz = felt_step(left, right, g),
                       .g = g,
                       .speed = speed,
                       .h = fmax(0, (left->h + right->h) / 2 - (right->q - left->q) / (2 * speed)),
                       .q = (left->q + right->q) / 2 - (f_right - f_left) / (2 * speed)};
    const standing_wave wave = close(&face, row->stage);

    /* (47) and (48): J is limited so that neither h* falls below min(h_l, h_r, h_HLL). */
    const double room = face.h - fmin(fmin(left->h, right->h), face.h);
    const double half_jump = tw_clamp(wave.depth_jump / 2, -room, room);
    const double q = face.q + wave.source / (2 * speed);
    /* Both sides give the same mass flux. That of the shallower side is used, since the deeper
     * side's round-off could drain a thin film. */
    const double mass = left->h <= right->h ? left->q - speed * (face.h - half_jump - left->h)
                                            : right->q + speed * (face.h + half_jump - right->h);
    *out = (tw_transport){mass, f_left - speed * (q - left->q), 0};
    *in = (tw_transport){mass, f_right + speed * (q - right->q), 0};
}

static int sweep(const tw_stencil_row *row, closure *close, tw_transport gain[])
{
    tw_transport in = {0, 0, 0};
    for (int face = 0; face <= row->count; face++) {
        tw_transport out, next;
        solve(row, face, close, &out, &next);
        tw_row_report(row, face, out.mass);
        if (face > 0)
            gain[face - 1] = tw_row_gain(in, out, 0);
        in = next;
    }
    return -1;
}

static int godunov_rule(const tw_stencil_row *row, tw_transport gain[])
{
    return sweep(row, corrected, gain);
}

static int godunov_cutoff_rule(const tw_stencil_row *row, tw_transport gain[])
{
    return sweep(row, cut_off, gain);
}

static tw_sweep sweep_godunov(const tw_stage *stage, const tw_tile *tile)
{
    return tw_sweep_stencil_rows(stage, tile, godunov_rule, 1);
}

const tw_scheme tw_godunov = {
    .info = {.name = "godunov",
             .description = "Godunov-type scheme of Berthon, M'Baye, Le and Seck (2021)",
             .limits = "Keeps steady flows, but settles on them only to about 1e-8; results "
                       "depend on the units",
             .lowest_order = 1,
             .highest_order = 1,
             .most_dimensions = 1,
             .dry_cells = true,
             .fluxes = ""},
    .sweep_tile = sweep_godunov,
    .flux = TW_OWN_SOLVER,
    .cfl = {0.5},
};

static tw_sweep sweep_godunov_cutoff(const tw_stage *stage, const tw_tile *tile)
{
    return tw_sweep_stencil_rows(stage, tile, godunov_cutoff_rule, 1);
}

const tw_scheme tw_godunov_cutoff = {
    .info = {.name = "godunov-cutoff",
             .description = "Its forerunner, by Michel-Dansac, Berthon, Clain and Foucher (2016)",
             .limits =
                 "Needs --cutoff above the steepest steady slope of the depth; ill-posed at jumps",
             .lowest_order = 1,
             .highest_order = 1,
             .most_dimensions = 1,
             .dry_cells = true,
             .fluxes = ""},
    .sweep_tile = sweep_godunov_cutoff,
    .flux = TW_OWN_SOLVER,
    .cfl = {0.5},
};
