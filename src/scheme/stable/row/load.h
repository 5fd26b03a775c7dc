/* The start of a stage: loads cells from the fields into a row, with their velocities and tilts.
 * Symbols are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_ROW_LOAD_H
#define TW_SCHEME_STABLE_ROW_LOAD_H

#include "scheme/stable/row/drag.h"
#include "scheme/stable/row/rows.h"
#include "scheme/stable/row/tilt.h"

/* The tilt along x is the loss of head over the cell, s = dx n^2 u |U|/h^(4/3) under Manning's law,
 * and alike along y. */
static inline void load_cells(cell_row *restrict row, const tw_stage *stage, span cells)
{
    const double *depths = stage->from.h + row->origin, *z = row->z;
    _Alignas(64) float root[ROW];
    FOR_EACH_VECTOR (i, cells, FLOAT_LANES)
        put(root + i, rough_root(get_floats(depths + i)));

    const drag_law law = drag_law_from(stage, row->origin);
    const double g = stage->method->gravity, *q[] = {row->q[TW_X], row->q[TW_Y]};
    const precise dx = (precise)(g * stage->grid->axis[TW_X].spacing);
    const precise dy = (precise)(g * stage->grid->axis[TW_Y].spacing);
    const precise per_root_g = (precise)(1 / sqrt(g));
    const ptrdiff_t stride = tw_grid_stride(stage->grid);
    FOR_EACH_VECTOR (i, cells, PRECISE_LANES) {
        const precises depth = get_precises(depths + i);
        const precises qx = get_precises(q[TW_X] + i), qy = get_precises(q[TW_Y] + i);
        const mask is_wet = above(depth, (precise)TW_DRY_DEPTH);
        const precises h = only_if(is_wet, depth), per_h = only_if(is_wet, per_root_g / depth);
        const precises u = qx * per_h, v = qy * per_h;
        put(row->precise.depth + i, h);
        put(row->precise.kinetic[TW_X] + i, u * u);
        put(row->precise.kinetic[TW_Y] + i, v * v);
        put(row->h + i, h);
        put(row->axis[TW_X].u + i, u);
        put(row->axis[TW_Y].u + i, v);
        const precises drag = resistance(law, h, precise_root(h, get_precises(root + i)), i) *
                              (per_h * vsqrt(qx * qx + qy * qy));
        precises sx = drag * (dx * u), sy = drag * (dy * v);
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

#endif
