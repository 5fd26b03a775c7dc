/* Keeps the outflows of a row of cells within the water that they hold. */
#ifndef TW_SCHEME_SUBGRID_OUTFLOWS_H
#define TW_SCHEME_SUBGRID_OUTFLOWS_H

#include "scheme/subgrid/rows.h"

/* A pool may give this share of its water. The rest is more than the rounding of the fluxes. */
#define MOST_OUTFLOW (1 - 2e-6F)

TW_INLINE floats running_at(const cell_row *row, const tw_stage *stage, ptrdiff_t i)
{
    const ptrdiff_t cell = row->origin + i;
    return running_of(tables_at(stage->subgrid, cell), get_floats(stage->from.detained + cell));
}

/* A sliver of a cell at an outlet may have to pass on more in a step than its pool holds. It then
 * acts as if it were C times as wide, by detaining the share 1 - 1/C of its water and drawing on
 * that at once. So the flow passes without raising the level. Returns what is drawn beyond the
 * release:
 *
 *     C = clamp(1.25 dt outflow/V, 1, 8),    drawn = min(C - 1, 1) (X - released) */
TW_INLINE floats widen_outlets(cell_row *row, const tw_stage *stage, floats outflow, ptrdiff_t i)
{
    const floats passing =
        (float)stage->usual_dt * vmin(outflow, 2 * get_floats(row->rims.loss + i));
    const floats widening =
        vclamp(1.25F * passing / vmax(get_floats(row->pool + i), DRY_DEPTH), 1, 8);
    const floats running = running_at(row, stage, i);
    const floats drawn = vmin(widening - 1, 1) * vmax(running - get_floats(row->released + i), 0);
    put(row->rims.widening + i, widening);
    put(row->rims.drawn + i, drawn);
    return drawn;
}

/* The change of the detained water of such cells, where the other rules give USUAL. */
TW_INLINE floats detained_at_outlets(const cell_row *row, const tw_stage *stage, floats gain,
                                     floats usual, ptrdiff_t i)
{
    const floats widening = get_floats(row->rims.widening + i);
    const floats running = running_at(row, stage, i);
    const floats wanted =
        (1 - 1 / widening) * (get_floats(row->pool + i) + running + gain) - running;
    return choose(above(widening, 1), vmax(usual - get_floats(row->rims.drawn + i), wanted), usual);
}

/* Outflows that exceed the pool, with what it is released in this step, are scaled to fit. So no
 * volume turns negative, and none is clipped. */
TW_INLINE void bound_outflows(cell_row *row, const cell_row *north, const tw_stage *stage,
                              span cells)
{
    const step_sizes sizes = sizes_of(stage);
    FOR_EACH_VECTOR (i, cells) {
        floats outflow = row->has_rims ? get_floats(row->rims.loss + i) : (floats){0};
        UNROLLED
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            const float *high = (axis ? north : row)->faces[axis].mass + i + (axis == TW_X);
            outflow += (float)sizes.per_spacing[axis] *
                       (vmax(get_floats(high), 0) - vmin(get_floats(row->faces[axis].mass + i), 0));
        }
        floats most = get_floats(row->pool + i) + get_floats(row->released + i);
        if (row->has_rims)
            most += widen_outlets(row, stage, outflow, i);
        most *= MOST_OUTFLOW;
        const floats wanted = (float)stage->usual_dt * outflow;
        put(row->allowed + i, choose(above(wanted, most), most / vmax(wanted, NEARLY_NONE), 1));
    }
}

#endif
