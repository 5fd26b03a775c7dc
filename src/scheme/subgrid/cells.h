/* From what a cell holds to its level, its conveyance and its release of detained water. */
#ifndef TW_SCHEME_SUBGRID_CELLS_H
#define TW_SCHEME_SUBGRID_CELLS_H

#include "scheme/rough_root.h"
#include "scheme/subgrid/rows.h"

/* h^(5/3) under Manning's law, and else h^(3/2). */
TW_INLINE floats depth_power(floats h, bool is_manning)
{
    return h * (is_manning ? h * rough_root(h) : vsqrt(h));
}

/* A vector of floats has two of doubles. */
typedef struct {
    doubles parts[2];
} double_pair;

TW_INLINE floats as_floats(double_pair pair)
{
    return rounded_pair(pair.parts[0], pair.parts[1]);
}

TW_INLINE double_pair pools_at(const tw_state *state, ptrdiff_t cell)
{
    double_pair pools;
    for (int part = 0; part < 2; part++, cell += DOUBLE_LANES)
        pools.parts[part] =
            vmax(get_doubles(state->h + cell) - get_doubles(state->detained + cell), 0);
    return pools;
}

typedef struct {
    double_pair depth;
    floats wet_share;
} surface;

/* As tw_surface_of_volume(). A missing cell has no terraces, and gets the depth 0. */
TW_INLINE surface surface_of(tables cell, double_pair pools)
{
    const tw_table_block *block = cell.block;
    double_pair wet, filled = pools;
    for (int part = 0; part < 2; part++)
        wet.parts[part] =
            vmax(get_doubles(block->share[0] + cell.lane + part * DOUBLE_LANES), NEARLY_NONE);
    for (int m = 1; m < TW_CELL_TERRACES; m++) {
        for (int part = 0; part < 2; part++) {
            const int lane = cell.lane + part * DOUBLE_LANES;
            const doubles z = get_doubles(block->height[m - 1] + lane);
            const doubles share = only_if(below(z * wet.parts[part], filled.parts[part]),
                                          get_doubles(block->share[m] + lane));
            wet.parts[part] += share;
            filled.parts[part] += share * z;
        }
    }
    return (surface){{{filled.parts[0] / wet.parts[0], filled.parts[1] / wet.parts[1]}},
                     as_floats(wet)};
}

/* The velocity of uniform flow on a unit slope: E = sum c max(d - z, 0)^p / V. */
TW_INLINE floats ease_of(tables cell, floats pool, floats depth, bool is_manning)
{
    const tw_table_block *block = cell.block;
    floats conveyance =
        get_floats(block->conveyance[0] + cell.lane) * depth_power(depth, is_manning);
    for (int m = 1; m < TW_CELL_TERRACES; m++) {
        const floats h = vmax(depth - get_floats(block->height[m - 1] + cell.lane), 0);
        if (!any(above(h, 0)))
            break;
        conveyance += get_floats(block->conveyance[m] + cell.lane) * depth_power(h, is_manning);
    }
    return vmax(conveyance / vmax(pool, DRY_DEPTH), 1e-12F);
}

/* Detained water above the depression storage runs down to the pool as a kinematic wave, over the
 * ground that the pool leaves it:
 *
 *     X = max(W - W0, 0),    K = dt (X / sum a min(1, z/d))^p,    released = X K / (X + K) */
TW_INLINE floats release_of(tables cell, floats detained, floats depth, float dt, bool is_manning)
{
    const tw_table_block *block = cell.block;
    const floats running = vmax(detained - get_floats(block->depression + cell.lane), 0);
    if (!any(above(running, 0)))
        return (floats){0};
    const floats per_depth = 1 / (depth + 1e-12F);
    floats sheet = LIKE(depth, 1e-9F);
    for (int m = 1; m < TW_CELL_TERRACES; m++)
        sheet += get_floats(block->sheet[m] + cell.lane) *
                 vmin(get_floats(block->height[m - 1] + cell.lane) * per_depth, 1);
    const floats most = dt * depth_power(running / sheet, is_manning);
    return running * (most / (running + most + NEARLY_NONE));
}

TW_INLINE void load_empty_cells(cell_row *row, const double *bed, ptrdiff_t i)
{
    for (ptrdiff_t k = i; k < i + FLOAT_LANES; k += DOUBLE_LANES)
        put(row->level + k, get_doubles(bed + k));
    float *const zeros[] = {row->pool,    row->depth, row->u[TW_X],
                            row->u[TW_Y], row->speed, row->released};
    for (size_t k = 0; k < sizeof zeros / sizeof *zeros; k++)
        put(zeros[k] + i, (floats){0});
    put(row->ease + i, LIKE((floats){0}, 1));
    put(row->slowing + i, LIKE((floats){0}, 1));
}

/* Elements outside REAL belong to another row, and their water is not worth any work. */
TW_INLINE void load_cells(cell_row *row, const tw_stage *stage, span cells, span real)
{
    const tw_state *from = &stage->from;
    const bool is_manning = stage->method->friction == TW_MANNING_LAW;
    const double *bed = stage->bed + row->origin;
    FOR_EACH_VECTOR (i, cells) {
        const ptrdiff_t cell = row->origin + i;
        const tables own = tables_at(stage->subgrid, cell);
        const floats h = get_floats(from->h + cell);
        if (!any(above(h, 0) & lanes_within(i, real))) {
            load_empty_cells(row, bed, i);
            put(row->wet_share + i, vmax(get_floats(own.block->share[0] + own.lane), NEARLY_NONE));
            continue;
        }
        const double_pair pools = pools_at(from, cell);
        const surface water = surface_of(own, pools);
        const floats pool = as_floats(pools), depth = as_floats(water.depth);
        for (ptrdiff_t part = 0, k = i; part < 2; part++, k += DOUBLE_LANES)
            put(row->level + k, get_doubles(bed + k) + water.depth.parts[part]);
        put(row->pool + i, pool);
        put(row->depth + i, depth);
        put(row->wet_share + i, water.wet_share);
        put(row->ease + i, ease_of(own, pool, depth, is_manning));
        put(row->released + i, release_of(own, get_floats(from->detained + cell), depth,
                                          (float)stage->dt, is_manning));
        const mask is_wet = above(pool, DRY_DEPTH);
        const floats per_h = only_if(is_wet, 1 / vmax(h, DRY_DEPTH));
        const floats u = get_floats(from->q[TW_X] + cell) * per_h,
                     v = get_floats(from->q[TW_Y] + cell) * per_h;
        put(row->u[TW_X] + i, u);
        put(row->u[TW_Y] + i, v);
        put(row->speed + i, vsqrt(u * u + v * v));
        const floats exchange = only_if(is_wet, get_floats(from->exchange_rate + cell));
        put(row->slowing + i, vmax((float)stage->dt * exchange, 1));
    }
}

#endif
