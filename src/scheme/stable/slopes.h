/* The second-order reconstruction of hdr-stable: limited slopes and unlimited parabolas, with the
 * weights of detector.h. Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_SLOPES_H
#define TW_SCHEME_STABLE_SLOPES_H

#include "scheme/stable/detector.h"
#include "scheme/stable/row/jumps.h"

/* Of the generalised minmod limiter. Below 2, a face keeps some of its cell's depth. */
#define STEEPNESS 1.5F

/* The most that half a step may take from the depth at a face. The slopes leave it a quarter. */
#define MOST_DRAINED 0.1875F

/* A cell's faces differ from its mean by even - odd and even + odd. The level has the even part of
 * the depth. */
typedef struct {
    reals odd_h, even_h, odd_u, even_u;
    reals odd_level, odd_v;
} profile;

/* The parabolas are those of the head E and the discharge q, so a steady flow has none. With dX-
 * and dX+ the jumps at the low and the high face, X gains at those faces
 *
 *     X~ = phi (-+(dX+ + dX-) + kappa (dX+ - dX-))/4
 *     kappa = (1 - C) (1 - 2 C)/3,    C = c dt/dx                                (S15)
 *
 * That weight makes small waves along the axis accurate to third order. Linearised over the cell's
 * own bed, depth and velocity then gain
 *
 *     h~ = (E~ - u q~/h)/(1 - u^2/h),    u~ = (q~ - u h~)/h                      (S16)
 *
 * The divisor exceeds 1/2 wherever phi is not zero. The unbalanced head e of (S21) is taken out of
 * both jumps of E and slopes the level alone, so a uniform flow has no parabola. */
TW_INLINE profile fit_parabolas(cell_stencil cells, reals phi, reals per_h, reals courant,
                                ptrdiff_t i)
{
    const face_jumps back = jumps_at(cells.jumps.low, i);
    const face_jumps forth = jumps_at(cells.jumps.high, i + cells.jumps.shift);
    const reals u = get_reals(cells.here->axis[cells.axis].u + i), lever = -u * per_h;
    const reals kappa = vfma(vfma(courant, (tw_real)2 / 3, -1), courant, (tw_real)1 / 3);
    const reals odd = 0.25F * phi, even = kappa * odd, gain = 1 / vmax(vfma(u, lever, 1), 0.5F);
    const reals odd_q = odd * (forth.discharge + back.discharge);
    const reals even_q = even * (forth.discharge - back.discharge);
    const reals unbalanced = cells.here->is_driven
                                 ? 2 * odd * unbalanced_head(cells.here, cells.axis, cells.jumps, i)
                                 : (reals){0};
    const reals odd_h = gain * vfma(lever, odd_q, odd * (forth.head + back.head) - unbalanced);
    const reals even_h = gain * vfma(lever, even_q, even * (forth.head - back.head));
    return (profile){odd_h, even_h, vfma(lever, odd_h, odd_q * per_h),
                     vfma(lever, even_h, even_q * per_h), .odd_level = odd_h + unbalanced};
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

/* Half of the level's rise over the tilted bed. What other forces than friction bear is taken out
 * before the limiter, or a set-up would not rest beside a dry bank. */
TW_INLINE reals half_slope_of_level(cell_stencil cells, ptrdiff_t i)
{
    const int axis = cells.axis, shift = cells.jumps.shift;
    reals back = get_reals(cells.jumps.low->level + i);
    reals forth = get_reals(cells.jumps.high->level + i + shift);
    reals tilt = get_reals(cells.here->axis[axis].tilt + i);
    if (cells.here->is_driven) {
        const reals borne = get_reals(cells.here->drive.borne[axis] + i);
        back -= 0.5F * (get_reals(cells.before->drive.borne[axis] + i - shift) + borne);
        forth -= 0.5F * (get_reals(cells.after->drive.borne[axis] + i + shift) + borne);
        tilt += borne;
    }
    return vfma(tilt, 0.5F, half_slope(back, forth));
}

/* The slopes of h, u and the level have the weight theta, and that of v the weight psi. PACE is
 * dt/dx. */
TW_INLINE profile find_profile(cell_stencil cells, const detector_row *found,
                               const scale_row *scales, tw_real pace, ptrdiff_t i)
{
    const reals theta = get_reals(found->theta + i), phi = get_reals(found->phi + i);
    const jump_row *low = cells.jumps.low, *high = cells.jumps.high;
    const ptrdiff_t next = i + cells.jumps.shift;
    profile shape = {0};
    if (any(above(phi, 0))) {
        const reals c = get_reals(cells.here->h + i) * get_reals(scales->per_c + i);
        shape = fit_parabolas(cells, phi, get_reals(scales->per_h + i), pace * c, i);
    }
    if (any(above(theta, 0))) {
        const reals depth = half_slope(get_reals(low->depth + i), get_reals(high->depth + next));
        shape.odd_h = vfma(theta, depth, shape.odd_h);
        shape.odd_level = vfma(theta, half_slope_of_level(cells, i), shape.odd_level);
        shape.odd_u = vfma(theta, half_slope_of_velocity(cells, cells.axis, i), shape.odd_u);
    }
    shape.odd_v = get_reals(found->psi + i) * half_slope_of_velocity(cells, 1 - cells.axis, i);
    return shape;
}

/* What half a step adds to the depth, to the velocity along an axis, and to that across it. */
typedef struct {
    reals h, u, v;
} change;

TW_INLINE void put_offsets(offset_row ends[2], profile shape, change later, ptrdiff_t i)
{
    const reals h = shape.even_h + later.h, u = shape.even_u + later.u;
    put(ends[LOW].h + i, h - shape.odd_h);
    put(ends[HIGH].h + i, h + shape.odd_h);
    put(ends[LOW].level + i, h - shape.odd_level);
    put(ends[HIGH].level + i, h + shape.odd_level);
    put(ends[LOW].u + i, u - shape.odd_u);
    put(ends[HIGH].u + i, u + shape.odd_u);
    put(ends[LOW].v + i, later.v - shape.odd_v);
    put(ends[HIGH].v + i, later.v + shape.odd_v);
}

/* On a rough bed the half step fades out, but no further than the slopes and the parabolas do,
 * since they are unstable without it.
 *
 * A steady flow that is not along an axis depends on the half step, and one that is cut short for a
 * record would jolt it. So it is half of the usual step. Only small waves, which that would damp,
 * take the true one, which is shorter by the share CUT. */
TW_INLINE reals share_of_half_step(const detector_row *x, const detector_row *y, tw_real cut,
                                   ptrdiff_t i)
{
    const reals phi_x = get_reals(x->phi + i), phi_y = get_reals(y->phi + i);
    const reals smoothness = vmin(get_reals(x->smoothness + i), get_reals(y->smoothness + i));
    const reals theta = vmax(get_reals(x->theta + i), get_reals(y->theta + i));
    return vmax(vmax(smoothness, theta), vmax(phi_x, phi_y)) * vfma(vmin(phi_x, phi_y), -cut, 1);
}

/* Hancock's half step, by the profiles alone. With X_x for the odd part of X along x, and e for the
 * level, the faces gain
 *
 *     h~ = -dt/dx (u h_x + h u_x) - dt/dy (v h_y + h v_y)
 *     u~ = -dt/dx (u u_x + e_x) - dt/dy v u_y                                    (S19)
 *
 * times the SHARE, and alike for v. All of it vanishes with the profiles in a steady flow along an
 * axis. */
TW_INLINE void predict(cell_row *restrict row, profile x, profile y, const tw_real pace[2],
                       reals share, ptrdiff_t i)
{
    const reals h = get_reals(row->h + i);
    const reals u = get_reals(row->axis[TW_X].u + i), v = get_reals(row->axis[TW_Y].u + i);
    const reals spreading =
        pace[TW_X] * vfma(u, x.odd_h, h * x.odd_u) + pace[TW_Y] * vfma(v, y.odd_h, h * y.odd_u);
    const reals later_h = -vmin(share * spreading, MOST_DRAINED * h);
    const reals later_u =
        vfma(vfma(u, x.odd_u, x.odd_level), -pace[TW_X], v * (y.odd_v * -pace[TW_Y]));
    const reals later_v =
        vfma(vfma(v, y.odd_u, y.odd_level), -pace[TW_Y], u * (x.odd_v * -pace[TW_X]));
    put_offsets(row->offsets[TW_X], x, (change){later_h, share * later_u, share * later_v}, i);
    put_offsets(row->offsets[TW_Y], y, (change){later_h, share * later_v, share * later_u}, i);
}

/* COLUMN and ROW_NUMBER are those of the first of the CELLS. */
static inline void reconstruct(const cell_row *south, cell_row *row, const cell_row *north,
                               const tw_stage *stage, span cells, int column, int row_number)
{
    const cell_stencil x = stencil_along(TW_X, south, row, north);
    const cell_stencil y = stencil_along(TW_Y, south, row, north);
    const bool has_y = stage->grid->dimensions == 2;
    const int count = (int)(cells.end - cells.first);
    scale_row scales;
    detector_row found[2];
    find_scales(&scales, row, cells);
    detect(&found[TW_X], x, &scales, cells);
    if (has_y)
        detect(&found[TW_Y], y, &scales, cells);
    for (int axis = TW_X; axis <= (has_y ? TW_Y : TW_X); axis++)
        flatten_at_boundaries(found[axis].phi + cells.first, stage,
                              (tw_face){axis, column, row_number}, count);

    const double reach = sqrt(stage->method->gravity) * stage->usual_dt;
    const tw_real pace[] = {(tw_real)(reach / stage->grid->axis[TW_X].spacing),
                            (tw_real)(reach / stage->grid->axis[TW_Y].spacing)};
    const tw_real cut = (tw_real)(1 - stage->dt / stage->usual_dt);
    FOR_EACH_VECTOR (i, cells, LANES) {
        const reals share = share_of_half_step(&found[TW_X], &found[has_y], cut, i);
        predict(row, find_profile(x, &found[TW_X], &scales, pace[TW_X], i),
                has_y ? find_profile(y, &found[TW_Y], &scales, pace[TW_Y], i) : (profile){0}, pace,
                share, i);
    }
}

#endif
