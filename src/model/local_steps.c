#include "model/local_steps.h"

#include "grid/strip.h"
#include "scheme/row_function.h"

#include <string.h>

enum { BLOCKS = TW_TILE_WIDTH / TW_BLOCK };

/* In whole sweeps: the planning, and a second sweep of all blocks in short runs. */
static const double COST_OF_PLAN = 0.1, COST_OF_SECOND_SWEEP = 1.3;

/* While global steps cost less, few steps are spent on planning. */
enum { STEPS_PER_TRY = 8 };

/* WIDTH cells from FIRST on. */
typedef struct {
    const tw_model *model;
    ptrdiff_t first;
    int width;
    float *excess; /* positive in a fast cell, and zero in a dry one */
} rated_row;

/* The crossing rate of tw_kernels exceeds R if sqrt(g h) h (1/dx + 1/dy) > R h - |q|/dx - |q|/dy.
 * The squares of those need no root and no division. */
TW_INLINE void rate_row(const rated_row *row)
{
    const tw_model *model = row->model;
    const tw_state cells = tw_state_from(&model->state, row->first);
    const double per_dx = 1 / model->grid.axis[TW_X].spacing;
    const double per_dy = 1 / model->grid.axis[TW_Y].spacing;
    const double waves = model->method.gravity * (per_dx + per_dy) * (per_dx + per_dy);
    const double most = model->zone_store.most_rate;
    const int width = row->width;
    float *excess = row->excess;
    const tw_state north = tw_state_from(&cells, tw_grid_stride(&model->grid));
    for (int i = 0; i < width; i += TW_BLOCK / 2) {
        __builtin_prefetch(north.h + i);
        __builtin_prefetch(north.q[TW_X] + i);
        __builtin_prefetch(north.q[TW_Y] + i);
    }
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double h = cells.h[i];
        const double flow = fabs(cells.q[TW_X][i]) * per_dx + fabs(cells.q[TW_Y][i]) * per_dy;
        const double spare = most * h - flow;
        excess[i] = (float)(waves * h * h * h - spare * fabs(spare));
    }
}

TW_COMPILE_VERSIONS(rate_row, const rated_row *)

/* Returns those blocks of a RUN in row J that have a fast cell, and counts the WET ones. */
static tw_blocks seed_run(const tw_model *model, const tw_tile *tile, int j, tw_block_run run,
                          size_t *wet)
{
    static void (*const rate[])(const rated_row *) = TW_VERSIONS(rate_row);
    float excess[TW_TILE_WIDTH + 2]; /* from the cell before the run to the one after it */
    const int length = run.end - run.first;
    const int width = (run.end < tile->width ? run.end : tile->width) - run.first + 2;
    rate[model->method.simd.set](
        &(rated_row){model, tw_cell(&model->grid, tile->i + run.first - 1, j), width, excess});
    for (int i = width; i < length + 2; i++)
        excess[i] = 0;
    tw_blocks seeds = 0;
    for (int i = 0; i < length; i += TW_BLOCK) {
        int is_fast = excess[i] > 0 || excess[i + TW_BLOCK + 1] > 0, is_wet = 0;
#pragma omp simd reduction(| : is_fast, is_wet)
        for (int k = 1; k <= TW_BLOCK; k++) {
            is_fast |= excess[i + k] > 0;
            is_wet |= excess[i + k] != 0;
        }
        seeds |= (tw_blocks)is_fast << (run.first + i) / TW_BLOCK;
        *wet += (size_t)is_wet;
    }
    return seeds;
}

static void seed_tile(const tw_model *model, int number)
{
    const tw_wet_region *region = &model->wet_region;
    const tw_tile *tile = &model->tiles[number];
    const unsigned saved = tw_subnormals_off();
    size_t wet = 0;
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        tw_blocks seeds = tw_wet_region_forced(region, tile, j);
        tw_blocks left = tw_wet_region_near_water(region, &model->state, tile, j);
        for (tw_block_run run; tw_take_run(&left, &run);)
            seeds |= seed_run(model, tile, j, run, &wet);
        *tw_seeds_at(&model->zone_store, &model->grid, tile->i, j) = seeds;
    }
    tw_subnormals_restore(saved);
    model->zone_store.counts[number].wet = wet;
}

/* The blocks of row J that lie within so many ROWS and BLOCKS of a seed. */
static tw_blocks near_seeds(const tw_model *model, const tw_tile *tile, int j, int rows, int blocks)
{
    const size_t stride = tw_seeds_per_row(&model->grid);
    const tw_blocks *seeds = tw_seeds_at(&model->zone_store, &model->grid, tile->i, j - rows);
    uint64_t near = 0;
    for (int k = -rows; k <= rows; k++, seeds += stride)
        near |= seeds[-1] | (uint64_t)seeds[0] << BLOCKS | (uint64_t)seeds[1] << 2 * BLOCKS;
    for (int k = 0; k < blocks; k++)
        near |= near << 1 | near >> 1;
    return (tw_blocks)(near >> BLOCKS) & tw_all_blocks(tile);
}

static void zone_tile(const tw_model *model, int number)
{
    const tw_tile *tile = &model->tiles[number];
    tw_zones *zones = &model->zone_store.zones[number];
    tw_zone_counts *counts = &model->zone_store.counts[number];
    counts->fast = counts->swept_twice = 0;
    for (int row = 0; row < tile->height; row++) {
        const int j = tile->j + row;
        zones->fast[row] = near_seeds(model, tile, j, TW_FAST_ROWS, 0);
        zones->buffer[row] = near_seeds(model, tile, j, TW_BUFFER_ROWS, 1) & ~zones->fast[row];
        zones->swept_twice[row] = near_seeds(model, tile, j, TW_SWEPT_ROWS, 2);
        counts->fast += (size_t)__builtin_popcount(zones->fast[row]);
        counts->swept_twice += (size_t)__builtin_popcount(zones->swept_twice[row]);
    }
}

/* The choice follows from the state alone, so it is the same on any threads and ranks, and after a
 * restart. */
bool tw_local_steps_plan(tw_model *model, double dt, double global_dt)
{
    tw_zone_store *store = &model->zone_store;
    const tw_grid *grid = &model->grid;
    const double spare_sweeps = dt / global_dt - (1 + COST_OF_PLAN);
    const bool was_global = fabs(model->last_step / global_dt - 1) < 0.1;
    if (!store->seeds || !(spare_sweeps > 0) || (was_global && model->steps % STEPS_PER_TRY != 0))
        return false;
    store->most_rate = model->method.cfl / dt;
    tw_model_each_tile(model, seed_tile);
    const size_t row_bytes = tw_seeds_per_row(grid) * sizeof *store->seeds;
    tw_rows_post(grid, tw_seeds_at(&model->zone_store, &model->grid, 0, tw_first_row(grid)) - 1,
                 row_bytes, row_bytes, TW_SWEPT_ROWS, false);
    tw_team_wait(grid->team);
    tw_model_each_tile(model, zone_tile);

    tw_zone_counts own = {0};
    for (tw_zone_counts *each = store->counts; each < store->counts + model->tile_count; each++) {
        each->fast_before = own.fast;
        own.wet += each->wet;
        own.fast += each->fast;
        own.swept_twice += each->swept_twice;
    }
    const double surplus = spare_sweeps * tw_team_sum(grid->team, (double)own.wet) -
                           COST_OF_SECOND_SWEEP * tw_team_sum(grid->team, (double)own.swept_twice);
    return surplus > 0 && tw_team_sum(grid->team, (double)own.fast) <= tw_most_fast_blocks(grid);
}

/* Saves the state's fast blocks and gives them the water of NEWER, or else restores them. */
static void replace_fast_blocks(const tw_model *model, int number, const tw_state *newer)
{
    const tw_zone_store *store = &model->zone_store;
    const tw_tile *tile = &model->tiles[number];
    double *saved = store->saved + store->counts[number].fast_before * TW_SAVED_PER_BLOCK;
    const size_t bytes = TW_BLOCK * sizeof *saved;
    for (int row = 0; row < tile->height; row++) {
        for (tw_blocks left = store->zones[number].fast[row]; left; left &= left - 1) {
            const ptrdiff_t first =
                tw_cell(&model->grid, tile->i + TW_BLOCK * __builtin_ctz(left), tile->j + row);
            for (int axis = -1; axis <= TW_Y; axis++, saved += TW_BLOCK) {
                double *field = (axis < 0 ? model->state.h : model->state.q[axis]) + first;
                if (newer) {
                    memcpy(saved, field, bytes);
                    memcpy(field, (axis < 0 ? newer->h : newer->q[axis]) + first, bytes);
                } else {
                    memcpy(field, saved, bytes);
                }
            }
        }
    }
}

static void advance_tile(const tw_model *model, int number)
{
    replace_fast_blocks(model, number, &model->stages[0]);
    tw_wet_region_include(&model->wet_region, &model->tiles[number],
                          model->zone_store.zones[number].swept_twice);
}

static void restore_tile(const tw_model *model, int number)
{
    replace_fast_blocks(model, number, NULL);
}

void tw_local_steps_enter_second_half(const tw_model *model)
{
    tw_model_each_tile(model, advance_tile);
}

void tw_local_steps_restore(const tw_model *model)
{
    tw_model_each_tile(model, restore_tile);
}
