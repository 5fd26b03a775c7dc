/* The second-order reconstruction of hdr-stable: limited slopes and unlimited parabolas, with the
 * weights of detector.h. Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_SLOPES_H
#define TW_SCHEME_STABLE_SLOPES_H

#include "scheme/stable/detector.h"

/* Of the generalised minmod limiter. Below 2, a face keeps some of its cell's depth. */
#define STEEPNESS 1.5F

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

/* A cell's faces differ from its mean by even - odd and even + odd. */
typedef struct {
    reals odd_h, even_h, odd_u, even_u;
} profile;

/* The parabolas are those of the head E and the discharge q, so a steady flow has none. With dX-
 * and dX+ the jumps at the low and the high face, X gains at those faces
 *
 *     X~ = phi (-+(dX+ + dX-) + kappa (dX+ - dX-))/4                             (S15)
 *
 * Linearised over the cell's own bed, depth and velocity then gain
 *
 *     h~ = (E~ - u q~/h)/(1 - u^2/h),    u~ = (q~ - u h~)/h                      (S16)
 *
 * The divisor exceeds 1/2 wherever phi is not zero. */
TW_INLINE profile fit_parabolas(cell_stencil cells, reals phi, reals per_h, tw_real kappa,
                                ptrdiff_t i)
{
    const face_jumps back = jumps_at(cells.jumps.low, i);
    const face_jumps forth = jumps_at(cells.jumps.high, i + cells.jumps.shift);
    const reals u = get_reals(cells.here->axis[cells.axis].u + i), lever = -u * per_h;
    const reals odd = 0.25F * phi, even = kappa * odd, gain = 1 / vmax(vfma(u, lever, 1), 0.5F);
    const reals odd_q = odd * (forth.discharge + back.discharge);
    const reals even_q = even * (forth.discharge - back.discharge);
    const reals odd_h = gain * vfma(lever, odd_q, odd * (forth.head + back.head));
    const reals even_h = gain * vfma(lever, even_q, even * (forth.head - back.head));
    return (profile){odd_h, even_h, vfma(lever, odd_h, odd_q * per_h),
                     vfma(lever, even_h, even_q * per_h)};
}

/* Half of minmod(1.5 back, (back + forth)/2, 1.5 forth). */
TW_INLINE reals half_slope(reals back, reals forth)
{
    return vclamp(0.25F * (back + forth), vmin(0.5F * STEEPNESS * vmax(back, forth), 0),
                  vmax(0.5F * STEEPNESS * vmin(back, forth), 0));
}

/* That of the velocity along COMPONENT. */
TW_INLINE reals half_slope_of_velocity(cell_stencil cells, int component, ptrdiff_t i)
{
    const reals here = get_reals(cells.here->axis[component].u + i);
    return half_slope(here - get_reals(cells.before->axis[component].u + i - cells.jumps.shift),
                      get_reals(cells.after->axis[component].u + i + cells.jumps.shift) - here);
}

/* With dh and de the limited changes of the depth and of the surface over the cell, and s its tilt
 * by friction, as in "Order 2":
 *
 *     depth at the faces = h -+ theta dh/2 + h~
 *     fall of the bed    = s + theta (dh - de - s) */
TW_INLINE void find_offsets(slope_row *restrict slopes, cell_stencil cells,
                            const detector_row *found, const scale_row *scales, tw_real kappa,
                            span row)
{
    const int axis = cells.axis;
    FOR_EACH_VECTOR (i, row, LANES) {
        const reals theta = get_reals(found->theta + i), phi = get_reals(found->phi + i);
        profile shape = {0};
        reals fall = {0};
        if (any(above(phi, 0)))
            shape = fit_parabolas(cells, phi, get_reals(scales->per_h + i), kappa, i);
        if (any(above(theta, 0))) {
            const reals back = get_reals(cells.jumps.low->depth + i);
            const reals forth = get_reals(cells.jumps.high->depth + i + cells.jumps.shift);
            const reals depth = half_slope(back, forth);
            const reals surface =
                half_slope(back + get_reals(cells.jumps.low->bed + i),
                           forth + get_reals(cells.jumps.high->bed + i + cells.jumps.shift));
            shape.odd_h = vfma(theta, depth, shape.odd_h);
            shape.odd_u = vfma(theta, half_slope_of_velocity(cells, axis, i), shape.odd_u);
            fall = theta * vfma(depth - surface, 2, -get_reals(cells.here->axis[axis].tilt + i));
        }
        const reals odd_v = get_reals(found->psi + i) * half_slope_of_velocity(cells, 1 - axis, i);
        put(slopes->at[LOW].h + i, shape.even_h - shape.odd_h);
        put(slopes->at[HIGH].h + i, shape.even_h + shape.odd_h);
        put(slopes->at[LOW].u + i, shape.even_u - shape.odd_u);
        put(slopes->at[HIGH].u + i, shape.even_u + shape.odd_u);
        put(slopes->at[LOW].v + i, -odd_v);
        put(slopes->at[HIGH].v + i, odd_v);
        put(slopes->fall + i, fall);
    }
}

/* I and J are the column and the row of the first of the CELLS. */
static inline void reconstruct(const cell_row *south, cell_row *row, const cell_row *north,
                               const tw_stage *stage, span cells, int i, int j)
{
    scale_row scales;
    detector_row found;
    find_scales(&scales, row, cells);
#pragma GCC unroll 2
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        if (axis >= stage->grid->dimensions)
            break;
        const cell_stencil stencil = stencil_along(axis, south, row, north);
        detect(&found, stencil, &scales, cells);
        flatten_at_boundaries(found.phi + cells.first, stage, (tw_face){axis, i, j},
                              (int)(cells.end - cells.first));
        find_offsets(&row->slopes[axis], stencil, &found, &scales, kappa_along(stage, axis), cells);
    }
}

#endif
