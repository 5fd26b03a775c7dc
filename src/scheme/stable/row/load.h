/* The start of a stage: loads cells from the fields into a row, with their velocities and tilts.
 * Symbols are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_ROW_LOAD_H
#define TW_SCHEME_STABLE_ROW_LOAD_H

#include "scheme/drive_slope.h"
#include "scheme/stable/row/drag.h"
#include "scheme/stable/row/rows.h"
#include "scheme/stable/row/tilt.h"

/* A pair for the two axes. */
typedef struct {
    precises x, y;
} tilt_pair;

TW_INLINE tilt_pair bounded_tilts(tilt_pair s, precises h, const double *depths, const double *beds,
                                  ptrdiff_t stride)
{
    if (!any(above(vmax(vabs(s.x), vabs(s.y)), MOST_FREE_TILT * h)))
        return s;
    return (tilt_pair){bounded_tilt(s.x, h, depths, beds, 1),
                       bounded_tilt(s.y, h, depths, beds, stride)};
}

/* The row's element 0 is in that COLUMN of row J. */
TW_INLINE void load_weather(drive_row *restrict out, const tw_stage *stage, const double *depths,
                            int column, int j, span cells)
{
    const tw_drive_row drive = tw_drive_row_at(stage->drive, column, j);
    const float dx = (float)stage->grid->axis[TW_X].spacing;
    const float dy = stage->grid->dimensions == 2 ? (float)stage->grid->axis[TW_Y].spacing : 0;
    FOR_EACH_VECTOR (i, cells, FLOAT_LANES) {
        floats slopes[2];
        find_drive(slopes, &drive, get_floats(depths + i), i);
        put(out->weather[TW_X] + i, dx * slopes[TW_X]);
        put(out->weather[TW_Y] + i, dy * slopes[TW_Y]);
    }
}

/* The tilt along x is the loss of head over the cell, less the head that other forces give. Under
 * Manning's law, and alike along y:
 *
 *     s = dx (n^2 u |U|/h^(4/3) - G - f v/g)                             (S20) */
TW_INLINE void load_cells(cell_row *restrict row, const tw_stage *stage, span cells, bool is_driven)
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
    const precise turning = (precise)(stage->sources->rotation / g) * per_root_g;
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
        const tilt_pair loss = {drag * (dx * u), drag * (dy * v)};
        tilt_pair s = bounded_tilts(loss, h, depths + i, z + i, stride);
        if (is_driven) {
            const precises gain_x =
                vfma(v, turning * dx, get_precises(row->drive.weather[TW_X] + i));
            const precises gain_y =
                vfma(u, -turning * dy, get_precises(row->drive.weather[TW_Y] + i));
            const tilt_pair net = {only_if(is_wet, loss.x - gain_x),
                                   only_if(is_wet, loss.y - gain_y)};
            const tilt_pair whole = bounded_tilts(net, h, depths + i, z + i, stride);
            put(row->drive.borne[TW_X] + i, s.x - whole.x);
            put(row->drive.borne[TW_Y] + i, s.y - whole.y);
            s = whole;
        }
        put(row->precise.tilt[TW_X] + i, s.x);
        put(row->precise.tilt[TW_Y] + i, s.y);
        put(row->axis[TW_X].tilt + i, s.x);
        put(row->axis[TW_Y].tilt + i, s.y);
    }
}

static __attribute__((noinline)) void
load_driven_cells(cell_row *restrict row, const tw_stage *stage, int column, int j, span cells)
{
    load_weather(&row->drive, stage, stage->from.h + row->origin, column, j, cells);
    load_cells(row, stage, cells, true);
}

#endif
