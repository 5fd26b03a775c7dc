/* The start of a stage: loads cells from the fields into a row, with their velocities and tilts.
 * Symbols are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_ROW_LOAD_H
#define TW_SCHEME_STABLE_ROW_LOAD_H

#include "scheme/stable/row/drag.h"
#include "scheme/stable/row/rows.h"
#include "scheme/stable/row/tilt.h"

/* Leaves U |U| in the tilts. */
TW_INLINE void find_velocities(cell_row *restrict row, const tw_stage *stage, span cells)
{
    const double *depths = stage->from.h + row->origin, *qx = row->q[TW_X], *qy = row->q[TW_Y];
    const precise per_root_g = (precise)(1 / sqrt(stage->method->gravity));
    FOR_EACH_VECTOR (i, cells, PRECISE_LANES) {
        const precises depth = get_precises(depths + i);
        const mask is_wet = above(depth, (precise)TW_DRY_DEPTH);
        const precises h = only_if(is_wet, depth), per_h = only_if(is_wet, per_root_g / depth);
        const precises u = get_precises(qx + i) * per_h, v = get_precises(qy + i) * per_h;
        const precises u2 = u * u, v2 = v * v, speed = vsqrt(u2 + v2);
        put(row->precise.depth + i, h);
        put(row->precise.kinetic[TW_X] + i, u2);
        put(row->precise.kinetic[TW_Y] + i, v2);
        put(row->precise.tilt[TW_X] + i, u * speed);
        put(row->precise.tilt[TW_Y] + i, v * speed);
        put(row->h + i, h);
        put(row->axis[TW_X].u + i, u);
        put(row->axis[TW_Y].u + i, v);
    }
}

/* The tilt along x is the loss of head over the cell, s = dx n^2 u |U|/h^(4/3) under Manning's law,
 * and alike along y. */
TW_INLINE void find_tilts(cell_row *restrict row, const tw_stage *stage, span cells)
{
    _Alignas(64) float root[ROW];
    FOR_EACH_VECTOR (i, cells, FLOAT_LANES)
        put(root + i, rough_root(get_floats(row->h + i)));

    const drag_law law = drag_law_from(stage, row->origin);
    const double g = stage->method->gravity, *depths = stage->from.h + row->origin, *z = row->z;
    const precise dx = (precise)(g * stage->grid->axis[TW_X].spacing);
    const precise dy = (precise)(g * stage->grid->axis[TW_Y].spacing);
    const ptrdiff_t stride = tw_grid_stride(stage->grid);
    FOR_EACH_VECTOR (i, cells, PRECISE_LANES) {
        const precises h = get_precises(row->precise.depth + i);
        const precises drag = resistance(law, precise_root(h, get_precises(root + i)), i);
        precises sx = drag * (dx * get_precises(row->precise.tilt[TW_X] + i));
        precises sy = drag * (dy * get_precises(row->precise.tilt[TW_Y] + i));
        if (any(above(vmax(vabs(sx), vabs(sy)), MOST_FREE_TILT * h))) {
            sx = bounded_tilt(sx, h, depths + i, z + i, 1);
            sy = bounded_tilt(sy, h, depths + i, z + i, stride);
        }
        put(row->precise.tilt[TW_X] + i, sx);
        put(row->precise.tilt[TW_Y] + i, sy);
        put(row->axis[TW_X].tilt + i, sx);
        put(row->axis[TW_Y].tilt + i, sy);
    }
}

static inline void load_cells(cell_row *restrict row, const tw_stage *stage, span cells)
{
    find_velocities(row, stage, cells);
    find_tilts(row, stage, cells);
}

#endif
