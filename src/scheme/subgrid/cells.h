/* From what a cell holds to its level, its conveyance and its release of detained water.
 *
 * Here and in the other steps, the work is cut into short loops over a row. A processor then
 * overlaps several vectors, where one long chain of divisions and roots would keep it waiting. */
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
    UNROLLED
    for (int part = 0; part < 2; part++, cell += DOUBLE_LANES)
        pools.parts[part] =
            vmax(get_doubles(state->h + cell) - get_doubles(state->detained + cell), 0);
    return pools;
}

typedef struct {
    double_pair depth;
    floats wet_share;
} surface;

/* As tw_surface_of_volume(): terrace m is wet if the volume exceeds that at its height, which is
 * z sum w - sum w z over those below it. A missing cell has no terraces, and gets the depth 0. */
#define DEFINE_FILL(type)                                                                \
    TW_INLINE type fill_##type(const tw_table_block *block, int lane, type pool,         \
                               type wet_share[1])                                        \
    {                                                                                    \
        type shares = vmax(get_##type(block->share[0] + lane), NEARLY_NONE), sum = pool; \
        type wet = shares, filled = pool;                                                \
        UNROLLED                                                                         \
        for (int m = 1; m < TW_CELL_TERRACES; m++) {                                     \
            const type z = get_##type(block->height[m - 1] + lane),                      \
                       w = get_##type(block->share[m] + lane);                           \
            const type added = only_if(below(z * shares, sum), w);                       \
            shares += w;                                                                 \
            sum = vfma(w, z, sum);                                                       \
            wet += added;                                                                \
            filled = vfma(added, z, filled);                                             \
        }                                                                                \
        *wet_share = wet;                                                                \
        return filled / wet;                                                             \
    }

DEFINE_FILL(floats)
DEFINE_FILL(doubles)

TW_INLINE surface surface_of(tables cell, double_pair pools)
{
    double_pair depth, wet;
    UNROLLED
    for (int part = 0; part < 2; part++)
        depth.parts[part] = fill_doubles(cell.block, cell.lane + part * DOUBLE_LANES,
                                         pools.parts[part], &wet.parts[part]);
    return (surface){depth, as_floats(wet)};
}

/* The velocity of uniform flow on a unit slope: E = sum c max(d - z, 0)^p / V. */
TW_INLINE floats ease_of(tables cell, floats pool, floats depth, bool is_manning)
{
    const tw_table_block *block = cell.block;
    floats conveyance =
        conveyance_at(block->conveyance[0], cell.shallow ? &cell.shallow->cell[0] : NULL, cell.lane,
                      depth) *
        depth_power(depth, is_manning);
    UNROLLED
    for (int m = 1; m < TW_CELL_TERRACES; m++) {
        const floats h = vmax(depth - get_floats(block->height[m - 1] + cell.lane), 0);
        if (!any(above(h, 0)))
            break;
        conveyance = vfma(conveyance_at(block->conveyance[m],
                                        cell.shallow ? &cell.shallow->cell[m] : NULL, cell.lane, h),
                          depth_power(h, is_manning), conveyance);
    }
    return vmax(conveyance / vmax(pool, DRY_DEPTH), 1e-12F);
}

/* Detained water above the depression storage runs down to the pool as a kinematic wave, over the
 * ground that the pool leaves it:
 *
 *     K = dt (X / sum a min(1, z/d))^p,    released = X K / (X + K) */
TW_INLINE floats release_of(tables cell, floats detained, floats depth, float dt, bool is_manning)
{
    const tw_table_block *block = cell.block;
    const floats running = running_of(cell, detained);
    if (!any(above(running, 0)))
        return (floats){0};
    const floats per_depth = 1 / (depth + 1e-12F);
    floats sheet = LIKE(depth, 1e-9F);
    UNROLLED
    for (int m = 1; m < TW_CELL_TERRACES; m++)
        sheet += get_floats(block->sheet[m] + cell.lane) *
                 vmin(get_floats(block->height[m - 1] + cell.lane) * per_depth, 1);
    const floats most = dt * depth_power(running / sheet, is_manning);
    return running * (most / (running + most + NEARLY_NONE));
}

/* Elements outside REAL belong to another row, and their water is not worth any work. */
TW_INLINE void load_levels(cell_row *row, const tw_stage *stage, span cells, span real)
{
    const tw_state from = stage->from;
    const double *bed = stage->bed + row->origin;
    FOR_EACH_VECTOR (i, cells) {
        const ptrdiff_t cell = row->origin + i;
        const tables own = tables_at(stage->subgrid, cell);
        const floats h = only_if(lanes_within(i, real), get_floats(from.h + cell));
        surface water = {.wet_share =
                             vmax(get_floats(own.block->share[0] + own.lane), NEARLY_NONE)};
        floats pool = {0};
        if (any(above(h, 0))) {
            const double_pair pools = pools_at(&from, cell);
            water = surface_of(own, pools);
            pool = as_floats(pools);
        }
        UNROLLED
        for (ptrdiff_t part = 0, k = i; part < 2; part++, k += DOUBLE_LANES)
            put(row->level + k, get_doubles(bed + k) + water.depth.parts[part]);
        put(row->h + i, h);
        put(row->pool + i, pool);
        put(row->depth + i, as_floats(water.depth));
        put(row->wet_share + i, water.wet_share);
    }
}

/* The tables are most of what a step reads, and the next row is likely to be wet where this one is.
 */
TW_INLINE void prefetch_tables(tables own, ptrdiff_t blocks_per_row)
{
    enum { LINES = sizeof *own.block / sizeof(tw_lanes) * FLOAT_LANES / TW_BLOCK };
    const tw_lanes *lines =
        (const tw_lanes *)(own.block + blocks_per_row) + (ptrdiff_t)own.lane / FLOAT_LANES * LINES;
    UNROLLED
    for (int k = 0; k < LINES; k++)
        __builtin_prefetch(lines + k, 0, 2);
}

/* A face may pass more than its cell's mean velocity, but a ripple would grow if it did so in still
 * water. So p <= 1 + min(4 |U|^2/(g d), 0.05). */
TW_INLINE void load_flows(cell_row *row, const tw_stage *stage, span cells)
{
    const tw_state from = stage->from;
    const bool is_manning = stage->method->friction == TW_MANNING_LAW;
    const float dt = (float)stage->usual_dt, g = (float)stage->method->gravity;
    FOR_EACH_VECTOR (i, cells) {
        const ptrdiff_t cell = row->origin + i;
        const floats h = get_floats(row->h + i), pool = get_floats(row->pool + i),
                     depth = get_floats(row->depth + i);
        floats u = {0}, v = {0}, speed = {0}, released = {0}, ease = LIKE(h, 1),
               slowing = LIKE(h, 1), most_part = LIKE(h, 1);
        if (any(above(h, 0))) {
            const tables own = tables_at(stage->subgrid, cell);
            prefetch_tables(own, tw_grid_stride(stage->grid) / TW_BLOCK);
            const mask is_wet = above(pool, DRY_DEPTH);
            const floats per_h = only_if(is_wet, 1 / vmax(h, DRY_DEPTH));
            u = get_floats(from.q[TW_X] + cell) * per_h;
            v = get_floats(from.q[TW_Y] + cell) * per_h;
            speed = vsqrt(u * u + v * v);
            slowing = vmax(dt * only_if(is_wet, get_floats(from.exchange_rate + cell)), 1);
            most_part += vmin(4 * speed * speed / (g * depth + NEARLY_NONE), 0.05F);
            released = release_of(own, get_floats(from.detained + cell), depth, dt, is_manning);
            ease = ease_of(own, pool, depth, is_manning);
        }
        put(row->u[TW_X] + i, u);
        put(row->u[TW_Y] + i, v);
        put(row->speed + i, speed);
        put(row->slowing + i, slowing);
        put(row->most_part + i, most_part);
        put(row->released + i, released);
        put(row->ease + i, ease);
    }
}

#endif
