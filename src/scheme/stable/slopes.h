/* The second-order reconstruction of hdr-stable: limited slopes and unlimited parabolas, with the
 * weights of detector.h. Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_SLOPES_H
#define TW_SCHEME_STABLE_SLOPES_H

#include "scheme/stable/detector.h"

/* Of the generalised minmod limiter. Below 2, a face keeps some of its cell's depth. */
#define STEEPNESS 1.5F

typedef struct {
    _Alignas(64) tw_real drop[ROW];
    tw_real low_h[ROW], low_u[ROW], low_v[ROW];
    tw_real high_h[ROW], high_u[ROW], high_v[ROW];
} slope_row;

/* A cell's faces differ from its mean by even - odd and even + odd. */
typedef struct {
    _Alignas(64) tw_real odd_h[ROW];
    tw_real even_h[ROW], odd_u[ROW], even_u[ROW];
} parabola_row;

/* The weight of the parabolas' curvature, at the Courant number C:
 *
 *     kappa = min(1/2, 1 - C^3)                                                  (S15)
 *
 * At 1/2 the parabolas' lag in phase cancels the lead of Heun's method at C = 1/2. Long waves grow
 * under that method unless kappa <= 1 - C^3. */
static inline tw_real kappa_along(const tw_stage *stage, int axis)
{
    const double courant = tw_stage_courant(stage, axis);
    return (tw_real)tw_min(0.5, 1 - courant * courant * courant);
}

/* The parabolas are those of the head E and the discharge q, so a steady flow has none. With dX-
 * and dX+ the jumps at the low and the high face, X gains at those faces
 *
 *     X~ = phi (-+(dX+ + dX-) + kappa (dX+ - dX-))/4                             (S15)
 *
 * Linearised over the cell's own bed, depth and velocity then gain
 *
 *     h~ = (E~ - u q~/(g h))/(1 - u^2/(g h)),    u~ = (q~ - u h~)/h              (S16)
 *
 * The divisor exceeds 1/2 wherever phi is not zero. */
TW_INLINE void fit_parabolas(parabola_row *row, const detector_row *found, const cell_view *cells,
                             tw_real kappa, tw_real per_g, int i)
{
    const tw_real u = cells->u[i], per_h = found->per_h[i], lever = u * (per_g * per_h);
    const tw_real odd = 0.25F * found->phi[i], even = kappa * odd;
    const tw_real odd_q = odd * (found->discharge[1][i] + found->discharge[0][i]);
    const tw_real even_q = even * (found->discharge[1][i] - found->discharge[0][i]);
    const tw_real gain = 1 / tw_max(1 - u * lever, 0.5F);
    const tw_real odd_h = gain * (odd * (found->head[1][i] + found->head[0][i]) - lever * odd_q);
    const tw_real even_h = gain * (even * (found->head[1][i] - found->head[0][i]) - lever * even_q);
    row->odd_h[i] = odd_h;
    row->even_h[i] = even_h;
    row->odd_u[i] = (odd_q - u * odd_h) * per_h;
    row->even_u[i] = (even_q - u * even_h) * per_h;
}

/*     minmod(1.5 back, (back + forth)/2, 1.5 forth) */
TW_INLINE tw_real limited(tw_real back, tw_real forth)
{
    const tw_real mean = 0.5F * (back + forth);
    return tw_clamp(mean, tw_min(0, STEEPNESS * tw_max(back, forth)),
                    tw_max(0, STEEPNESS * tw_min(back, forth)));
}

/* With dh and de the limited changes of the depth and of the surface over the cell, and s its tilt
 * by friction, as in "Order 2":
 *
 *     depth at the faces = h -+ theta dh/2 + h~
 *     fall of the bed    = theta (dh - de) + (1 - theta) s */
TW_INLINE void slope_depth_and_bed(slope_row *row, const parabola_row *parabolas,
                                   const cell_stencil *cells, tw_real theta, int i)
{
    const tw_real h = cells->here.h[i];
    const tw_real h_back = h - cells->before.h[i], h_forth = cells->after.h[i] - h;
    const tw_real dh = limited(h_back, h_forth);
    const tw_real de = limited(h_back + rise_of_bed(&cells->before, &cells->here, i),
                               h_forth + rise_of_bed(&cells->here, &cells->after, i));
    const tw_real odd = 0.5F * theta * dh + parabolas->odd_h[i];
    row->low_h[i] = h + (parabolas->even_h[i] - odd);
    row->high_h[i] = h + (parabolas->even_h[i] + odd);
    row->drop[i] = theta * (dh - de) + (1 - theta) * cells->here.drop[i];
}

TW_INLINE void slope_velocities(slope_row *row, const parabola_row *parabolas,
                                const cell_stencil *cells, const detector_row *found, int i)
{
    const tw_real u = cells->here.u[i], v = cells->here.v[i];
    const tw_real du = limited(u - cells->before.u[i], cells->after.u[i] - u);
    const tw_real dv = limited(v - cells->before.v[i], cells->after.v[i] - v);
    const tw_real odd = 0.5F * found->theta[i] * du + parabolas->odd_u[i];
    const tw_real half_dv = 0.5F * found->psi[i] * dv;
    row->low_u[i] = u + (parabolas->even_u[i] - odd);
    row->high_u[i] = u + (parabolas->even_u[i] + odd);
    row->low_v[i] = v - half_dv;
    row->high_v[i] = v + half_dv;
}

/* FIRST is the low face of the first cell. The result points into ROW. */
static inline cell_sides reconstruct(slope_row *row, cell_stencil cells, const tw_stage *stage,
                                     tw_face first, int count)
{
    const tw_real g = (tw_real)stage->method->gravity, per_g = 1 / g;
    const tw_real kappa = kappa_along(stage, first.axis);
    detector_row found;
    parabola_row parabolas;
    detect(&found, cells, count, g);
    flatten_at_boundaries(&found, stage, first, count);
#pragma omp simd
    for (int i = 0; i < count; i++)
        fit_parabolas(&parabolas, &found, &cells.here, kappa, per_g, i);
#pragma omp simd
    for (int i = 0; i < count; i++)
        slope_depth_and_bed(row, &parabolas, &cells, found.theta[i], i);
#pragma omp simd
    for (int i = 0; i < count; i++)
        slope_velocities(row, &parabolas, &cells, &found, i);
    return (cell_sides){{row->low_h, row->low_u, row->low_v, cells.here.z, row->drop,
                         cells.here.shoaling, cells.here.jump},
                        {row->high_h, row->high_u, row->high_v, cells.here.z, row->drop,
                         cells.here.shoaling, cells.here.jump}};
}

#endif
