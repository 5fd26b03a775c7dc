/* The end of a stage: updates a row of cells with its fluxes, the source terms and friction.
 * Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_UPDATE_H
#define TW_SCHEME_STABLE_UPDATE_H

#include "scheme/stable/pointwise.h"
#include "scheme/stable/row/jumps.h"

/* A cell counts as drained if a stage leaves it less than this share of its depth. */
#define DRAINED_SHARE ((tw_real)0.8)

/* What the fluxes add to a row. */
typedef struct {
    _Alignas(64) tw_real h[ROW];
    tw_real q[2][ROW];
} gain_row;

/* The state that the gains are added to. */
TW_INLINE const tw_state *base_of(const tw_stage *stage)
{
    return tw_is_second_half(stage) ? &stage->to : &stage->from;
}

/* With [m] for the mass flux at the cell's high face less that at its low one,
 *
 *     h1 = h - dt/dx [m]_x - dt/dy [m]_y
 *
 * This is double in any precision, so no water is rounded away. What leaves by a boundary lands in
 * a missing cell, which must stay empty. */
TW_INLINE void update_depths(gain_row *restrict gains, const tw_stage *stage, const cell_row *row,
                             const cell_row *north, span cells)
{
    const double *x = row->faces[TW_X].mass, *h = base_of(stage)->h + row->origin, *z = row->z;
    const double *below_row = row->faces[TW_Y].mass, *above_row = north->faces[TW_Y].mass;
    double *new_h = stage->to.h + row->origin;
    const double dt_dx = stage->dt / stage->grid->axis[TW_X].spacing;
    const double dt_dy = stage->dt / stage->grid->axis[TW_Y].spacing;
    FOR_EACH_VECTOR (i, cells, DOUBLE_LANES) {
        const doubles gain = dt_dx * (get_doubles(x + i) - get_doubles(x + i + 1)) +
                             dt_dy * (get_doubles(below_row + i) - get_doubles(above_row + i));
        put(new_h + i, only_if(below(get_doubles(z + i), WALL_HEIGHT), get_doubles(h + i) + gain));
        put(gains->h + i, gain);
    }
}

/* A dry bank pushes back hydrostatically, whatever the velocity, so a current between two banks
 * would never stop. With b the height of the lower neighbour over the cell's bed, and C the Courant
 * number, a stage takes this share of the first discharge away, as in "Time step and dry cells":
 *
 *     C clamp(b/h - 1, 0, 1)
 *
 * A missing cell is no bank: it reflects, or it lets water through. */
TW_INLINE reals confinement(cell_jumps jumps, reals h, ptrdiff_t i)
{
    const reals before = -get_reals(jumps.low->bed + i);
    const reals after = get_reals(jumps.high->bed + i + jumps.shift), bank = vmin(before, after);
    return only_if(below(vmax(before, after), WALL_HEIGHT),
                   vclamp(bank / vmax(h, DRY_DEPTH) - 1, 0, 1));
}

/* With N and T for the fluxes of normal momentum and of that along the face, as face_row has them,
 * the forward-Euler step of the discharge along x is
 *
 *     qx1 = qx + u (h1 - h) + F,    F = -dt/dx ([N]_x - h s_x) - dt/dy [T]_y
 *
 * At order 2, h in F is the mean of the depths at the two faces, and s gains the fall of the level
 * between them. This finds all but the tilt's pull on the first depth, which must be precise.
 *
 * The forces F are those on a cell's first depth h. If most of that water leaves, they would all
 * act on the rest, and a film would outrun free fall. So F is scaled by clamp(h1/(0.8 h), 0, 1), as
 * in "Time step and dry cells". */
TW_INLINE void find_gains(gain_row *restrict gains, int axis, const tw_stage *stage,
                          const cell_row *row, const cell_row *north, span cells, bool has_slopes)
{
    const tw_axis *axes = stage->grid->axis;
    const double g = stage->method->gravity;
    const tw_real push = (tw_real)(g * stage->dt / axes[axis].spacing);
    const tw_real carry = (tw_real)(g * stage->dt / axes[1 - axis].spacing);
    const tw_real root_g = (tw_real)sqrt(g), courant = (tw_real)tw_stage_courant(stage, axis);
    const face_row *high[] = {&row->faces[TW_X], &north->faces[TW_Y]};
    const cell_jumps jumps = jumps_along(axis, row, north);
    FOR_EACH_VECTOR (i, cells, LANES) {
        const reals h = get_reals(row->h + i), gain = get_reals(gains->h + i);
        reals normal = get_reals(row->faces[axis].normal[RIGHT] + i) -
                       get_reals(high[axis]->normal[LEFT] + i + (axis == TW_X));
        const reals along = get_reals(row->faces[1 - axis].along[RIGHT] + i) -
                            get_reals(high[1 - axis]->along[LEFT] + i + (axis == TW_Y));
        if (has_slopes) {
            const offset_row *ends = row->offsets[axis];
            const reals deeper = 0.5F * (get_reals(ends[LOW].h + i) + get_reals(ends[HIGH].h + i));
            const reals fall = get_reals(ends[LOW].level + i) - get_reals(ends[HIGH].level + i);
            normal += vfma(h + deeper, fall, deeper * get_reals(row->axis[axis].tilt + i));
        }
        reals force = vfma(normal, push, carry * along);
        const reals lacking = vfma(h, DRAINED_SHARE - 1, -gain);
        if (any(above(lacking, 0))) {
            const reals undone = vclamp(lacking / vmax(DRAINED_SHARE * h, TW_TINY), 0, 1);
            force -= undone * vfma(push * h, get_reals(row->axis[axis].tilt + i), force);
        }
        const reals carried = vfma(-courant * h, confinement(jumps, h, i), gain);
        put(gains->q[axis] + i, vfma(root_g * get_reals(row->axis[axis].u + i), carried, force));
    }
}

/* The pull g h G dt of the wind and the air's pressure. At order 1, a step e between two equal
 * depths pushes with the depth h - |e|/2 and not h, so the rest is made up here:
 *
 *     -g e min(|e|, h)/2 dt/dx
 *
 * In a drained cell both are scaled as F is. */
TW_INLINE void add_drive(gain_row *restrict gains, int axis, const tw_stage *stage,
                         const cell_row *row, const cell_row *north, span cells, bool has_slopes)
{
    const tw_real push =
        (tw_real)(stage->method->gravity * stage->dt / stage->grid->axis[axis].spacing);
    const cell_jumps jumps = jumps_along(axis, row, north);
    FOR_EACH_VECTOR (i, cells, LANES) {
        const reals first = get_reals(row->h + i);
        const reals h = vclamp((first + get_reals(gains->h + i)) * (1 / DRAINED_SHARE), 0, first);
        reals force = h * get_reals(row->drive.weather[axis] + i);
        if (!has_slopes) {
            const reals e = unbalanced_head(row, axis, jumps, i);
            force = vfma(-0.5F * e, vmin(vabs(e), h), force);
        }
        put(gains->q[axis] + i, vfma(force, push, get_reals(gains->q[axis] + i)));
    }
}

/* Adds the gains, and the tilt's pull g h s dt/dx. */
TW_INLINE void update_discharges(const gain_row *gains, const tw_stage *stage, const cell_row *row,
                                 span cells)
{
    const double g_dt = stage->method->gravity * stage->dt;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const precise pull = (precise)(g_dt / stage->grid->axis[axis].spacing);
        const double *q = base_of(stage)->q[axis] + row->origin;
        double *new_q = stage->to.q[axis] + row->origin;
        FOR_EACH_VECTOR (i, cells, PRECISE_LANES) {
            const precises gain =
                vfma(pull * get_precises(row->precise.depth + i),
                     get_precises(row->precise.tilt[axis] + i), get_precises(gains->q[axis] + i));
            put(new_q + i, get_precises(q + i) + gain);
        }
    }
}

/* CELLS ends with the tile, and so may end within a block. The rest of its vector is halo: missing
 * cells, which finish_row() leaves empty, or periodic ones, which are filled again after the stage.
 */
TW_INLINE void update_cells(const tw_stage *stage, const cell_row *row, const cell_row *north,
                            span cells, bool has_slopes)
{
    const span whole = whole_vectors(cells);
    gain_row gains;
    update_depths(&gains, stage, row, north, whole);
    find_gains(&gains, TW_X, stage, row, north, whole, has_slopes);
    find_gains(&gains, TW_Y, stage, row, north, whole, has_slopes);
    if (row->is_driven) {
        add_drive(&gains, TW_X, stage, row, north, whole, has_slopes);
        add_drive(&gains, TW_Y, stage, row, north, whole, has_slopes);
    }
    update_discharges(&gains, stage, row, whole);
}

#endif
