/* The levels on both sides of each face, and the tilt of each cell's surface. */
#ifndef TW_SCHEME_SUBGRID_TILT_H
#define TW_SCHEME_SUBGRID_TILT_H

#include "scheme/drive_slope.h"
#include "scheme/subgrid/rows.h"

/* In metres. Beside a missing cell a difference of levels is cut to this, so that no product
 * overflows. */
#define MOST_HEAD 1e6F

TW_INLINE floats bounded(const doubles parts[2])
{
    return vclamp(rounded_pair(parts[0], parts[1]), -MOST_HEAD, MOST_HEAD);
}

TW_INLINE void find_heads(face_line line, const tw_stage *stage, span faces)
{
    face_row *out = &line.right->faces[line.axis];
    const double *bed = stage->bed + line.right->origin;
    FOR_EACH_VECTOR (i, faces) {
        const tables own = tables_at(stage->subgrid, line.right->origin + i);
        const float *sills = own.block->faces[line.axis].sill + own.lane;
        doubles heads[2][2], jumps[2];
        UNROLLED
        for (ptrdiff_t part = 0, k = 0; part < 2; part++, k += DOUBLE_LANES) {
            const doubles sill = get_doubles(bed + i + k) + get_doubles(sills + k);
            const doubles left = get_doubles(line.left->level + i + k - line.shift);
            const doubles right = get_doubles(line.right->level + i + k);
            heads[LEFT][part] = left - sill;
            heads[RIGHT][part] = right - sill;
            jumps[part] = right - left;
        }
        /* The halo has no sills, and would seem to stand open to the cell beside it. */
        const mask is_open = above(get_floats(own.block->faces[line.axis].share[0] + own.lane), 0);
        put(out->head[LEFT] + i, choose(is_open, bounded(heads[LEFT]), -MOST_HEAD));
        put(out->head[RIGHT] + i, choose(is_open, bounded(heads[RIGHT]), -MOST_HEAD));
        put(out->jump + i, bounded(jumps));
    }
}

TW_INLINE floats minmod(floats a, floats b)
{
    return vmax(vmin(a, b), vmin(vmax(a, b), 0));
}

TW_INLINE mask is_submerged(const face_row *faces, ptrdiff_t i)
{
    return above(vmax(get_floats(faces->head[LEFT] + i), get_floats(faces->head[RIGHT] + i)), 0);
}

/* The rise b across a cell that stands against the weather and the Earth's rotation:
 *
 *     b = D (G + f v/g),    |b| <= d
 *
 * A pool takes no more of these forces than b, or the rest would drive it against its bank. */
TW_INLINE floats find_borne(cell_row *row, const tw_stage *stage, int axis, floats slope,
                            ptrdiff_t i)
{
    const double turning = stage->sources->rotation / stage->method->gravity;
    const float spacing = (float)stage->grid->axis[axis].spacing;
    const floats of_rotation =
        spacing * (float)(axis == TW_X ? turning : -turning) * get_floats(row->u[1 - axis] + i);
    const floats depth = get_floats(row->depth + i);
    const floats borne = vclamp(vfma(slope, spacing, of_rotation), -depth, depth);
    put(row->borne[axis] + i, borne);

    return borne;
}

/* The rise of the surface across a cell is b, and that of friction as far as the neighbours bear it
 * out:
 *
 *     s = b + minmod(-D u |U| / E^2, e - e_west - b, e_east - e - b),    |s| <= d
 *
 * A face with no water over its sill is left out, and a cell with two such has only b. */
TW_INLINE void find_tilts(cell_row *row, const cell_row *north, const tw_stage *stage,
                          const tw_drive_row *drive, span cells)
{
    FOR_EACH_VECTOR (i, cells) {
        const floats ease = get_floats(row->ease + i), depth = get_floats(row->depth + i);
        const floats drag = get_floats(row->speed + i) / (ease * ease);
        floats slopes[2] = {{0}};
        if (drive)
            find_drive(slopes, drive, get_floats(row->pool + i) / get_floats(row->wet_share + i),
                       i);
        UNROLLED
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            const face_row *low = &row->faces[axis], *high = &(axis ? north : row)->faces[axis];
            const ptrdiff_t next = i + (axis == TW_X);
            const mask has_low = is_submerged(low, i), has_high = is_submerged(high, next);

            const floats borne =
                drive ? find_borne(row, stage, axis, slopes[axis], i) : (floats){0};
            floats tilt =
                -(float)stage->grid->axis[axis].spacing * drag * get_floats(row->u[axis] + i);
            tilt = choose(has_low, minmod(tilt, get_floats(low->jump + i) - borne), tilt);
            tilt = choose(has_high, minmod(tilt, get_floats(high->jump + next) - borne), tilt);
            tilt = only_if(has_low | has_high, tilt);
            put(row->tilt[axis] + i, vclamp(drive ? tilt + borne : tilt, -depth, depth));
        }
    }
}

#endif
