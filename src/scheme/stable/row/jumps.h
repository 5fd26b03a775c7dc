/* The jumps across faces, and what a cell makes of those at its two faces along an axis. Symbols
 * and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_ROW_JUMPS_H
#define TW_SCHEME_STABLE_ROW_JUMPS_H

#include "scheme/stable/row/rows.h"
#include "scheme/stage.h"

/* Q at the faces from I on, between cells with the discharges at LEFT and RIGHT. */
TW_INLINE precises discharge_jump(face_line line, ptrdiff_t i, const double *left,
                                  const double *right, precise per_root_g)
{
    if (!IS_SINGLE)
        return per_root_g * difference(right, left);
    const ptrdiff_t l = i - line.shift;
    return get_precises(line.right->precise.depth + i) *
               get_precises(line.right->axis[line.axis].u + i) -
           get_precises(line.left->precise.depth + l) *
               get_precises(line.left->axis[line.axis].u + l);
}

/* With d for the jump, and sm for the two cells' mean tilt:
 *
 *     E = d(z + h + u^2/2) + sm,    Q = dq                                       (S13) */
TW_INLINE void find_jumps(face_line line, const tw_stage *stage, span faces)
{
    const int axis = line.axis;
    const precise_row *left = &line.left->precise, *right = &line.right->precise;
    const double *z_left = line.left->z, *z_right = line.right->z;
    const double *q_left = line.left->q[axis], *q_right = line.right->q[axis];
    const precise per_root_g = (precise)(1 / sqrt(stage->method->gravity));
    const bool has_slopes = stage->method->order == 2;
    jump_row *restrict jumps = &line.right->jumps[axis];
    FOR_EACH_VECTOR (i, faces, PRECISE_LANES) {
        const ptrdiff_t l = i - line.shift;
        const precises h_left = get_precises(left->depth + l), h = get_precises(right->depth + i);
        const precises bed = difference(z_right + i, z_left + l), depth = h - h_left;
        const precises kinetic =
            get_precises(right->kinetic[axis] + i) - get_precises(left->kinetic[axis] + l);
        const precises tilts =
            get_precises(right->tilt[axis] + i) + get_precises(left->tilt[axis] + l);
        const precises discharge = discharge_jump(line, i, q_left + l, q_right + i, per_root_g);
        put(jumps->bed + i, bed);
        put(jumps->depth + i, depth);
        if (has_slopes)
            put(jumps->level + i, bed + depth);
        put(jumps->head + i, vfma(kinetic + tilts, 0.5F, bed + depth));
        put(jumps->discharge + i, discharge);
    }
}

/* The part of the drive's head b that the surface does not stand against. It is -b in a uniform
 * flow, and zero in a steady one, even beside a bank. With E at the cell's two faces:
 *
 *     e = minmod(-b, E-, E+)                                                     (S21) */
TW_INLINE reals unbalanced_head(const cell_row *row, int axis, cell_jumps jumps, ptrdiff_t i)
{
    const reals back = get_reals(jumps.low->head + i);
    const reals forth = get_reals(jumps.high->head + i + jumps.shift);
    return vclamp(-get_reals(row->drive.borne[axis] + i), vmin(vmax(back, forth), 0),
                  vmax(vmin(back, forth), 0));
}

/* From the jumps along AXIS, finds what the cells bring to their faces across the other axis. For
 * AXIS = y, with dz the mean rise of the bed at the two faces, the shoaling is
 *
 *     S = v (dz + s_y) dx/dy                                                     (S1)
 *
 * Beside a missing cell the other face serves alone. With d the change from the neighbour upstream
 * to the one downstream, the height of a hydraulic jump is
 *
 *     J = max(0, min(dh, d(h + z), v^2))                                         (S9) */
TW_INLINE void survey_axis(cell_row *row, int axis, cell_jumps jumps, const tw_stage *stage,
                           span cells)
{
    const tw_axis *axes = stage->grid->axis;
    const tw_real aspect = (tw_real)(axes[1 - axis].spacing / axes[axis].spacing);
    const axis_row *along = &row->axis[axis];
    axis_row *restrict across = &row->axis[1 - axis];
    FOR_EACH_VECTOR (i, cells, LANES) {
        const reals back = get_reals(jumps.low->bed + i);
        const reals forth = get_reals(jumps.high->bed + i + jumps.shift);
        const mask lacks_before = below(back, -WALL_HEIGHT),
                   lacks_after = above(forth, WALL_HEIGHT);
        const reals v = get_reals(along->u + i), heads = v * vabs(v);
        reals rise = back + forth;
        reals deepening =
            get_reals(jumps.low->depth + i) + get_reals(jumps.high->depth + i + jumps.shift);
        if (any(lacks_before | lacks_after)) {
            const reals first = only_if(above(back, -WALL_HEIGHT), back);
            const reals second = only_if(below(forth, WALL_HEIGHT), forth);
            rise = choose(lacks_before | lacks_after, 2 * (first + second), rise);
            deepening = only_if(above(back, -WALL_HEIGHT) & below(forth, WALL_HEIGHT), deepening);
        }
        const reals surface = deepening + rise;
        const reals forwards = vmin(vmin(deepening, surface), heads);
        const reals backwards = vmax(vmax(deepening, surface), heads);
        put(across->shoaling + i, aspect * v * vfma(rise, 0.5F, get_reals(along->tilt + i)));
        put(across->jump + i, vmax(vmax(forwards, -backwards), 0));
    }
}

#endif
