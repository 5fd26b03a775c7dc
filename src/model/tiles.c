#include "model/tiles.h"

#include "base/memory.h"
#include "grid/strip.h"
#include "model/time_step.h"

#include <omp.h>

/* With fewer cells a stage is over before the threads have met. A cell counts for more
 * in a scheme that is not vectorised. */
enum { LEAST_CELLS_FOR_THREADS = 4096, SCALAR_COST = 8 };

int tw_model_threads(const tw_model *model)
{
    const bool worthwhile =
        model->cells * (tw_scheme_can(model->method.scheme, TW_IS_VECTORISED) ? 1 : SCALAR_COST) >=
            LEAST_CELLS_FOR_THREADS &&
        model->tile_count > 1;
    const bool may_fork = omp_get_active_level() < omp_get_max_active_levels();
    return worthwhile && may_fork ? omp_get_max_threads() : 1;
}

typedef struct {
    const tw_model *model;
    tw_tile_fn *work;
} tile_task;

static void do_tile(const void *context, int item, bool is_caller)
{
    (void)is_caller;
    const tile_task *task = context;
    task->work(task->model, item);
}

void tw_model_each_tile(const tw_model *model, tw_tile_fn *work)
{
    tw_workers_run(model->workers, tw_model_threads(model), 0, model->tile_count, do_tile,
                   &(tile_task){model, work});
}

/* A flood may lie in a few of the tiles, so with few tiles for each thread they are swept in parts.
 * That changes no bit, but each part loads rows of halo of its own. */
static int parts_of_tiles(const tw_model *model, int threads)
{
    if (threads == 1 || !model->wet_region.swept || model->tile_count >= 16 * threads)
        return 1;
    return model->tile_count >= 4 * threads ? 2 : TW_MOST_TILE_PARTS;
}

static tw_stage_report gather_sweeps(const tw_model *model, int parts)
{
    tw_stage_report report = {.fastest = model->tiles[0]};
    for (int item = 0; item < model->tile_count * parts; item++) {
        const tw_sweep *swept = &model->reports[item / parts].parts[item % parts];
        tw_consider_rate(&report, &swept->fastest, swept->crossing_rate);
        if (swept->broken > report.broken && !model->method.ignores_breakdown)
            report.broken = swept->broken;
    }
    return report;
}

static void rate_tile(const tw_model *model, int number)
{
    const tw_tile *tile = &model->tiles[number];
    model->reports[number].parts[0] =
        (tw_sweep){tw_crossing_rate(model, tile, &model->state), 0, *tile};
}

tw_stage_report tw_rate_tiles(const tw_model *model)
{
    tw_model_each_tile(model, rate_tile);
    return gather_sweeps(model, 1);
}

typedef struct {
    const tw_model *model;
    const tw_stage *stage;
    int parts; /* of each tile */
} stage_task;

/* Items go on at tile 0 after the last. */
static void sweep_part(const void *context, int item, bool is_caller)
{
    const stage_task *task = context;
    const tw_model *model = task->model;
    const int number = item / task->parts % model->tile_count, part = item % task->parts;
    tw_tile rows = model->tiles[number];
    const int first = rows.height * part / task->parts;
    rows.j += first;
    rows.height = rows.height * (part + 1) / task->parts - first;
    tw_stage stage = *task->stage;
    stage.zones = stage.whole ? &model->zone_store.zones[number] : NULL;
    const tw_tile wet = stage.zones && !stage.is_first
                            ? tw_tile_of_blocks(rows, stage.zones->swept_twice + first)
                            : tw_wet_region_plan(&model->wet_region, &rows, &stage);
    tw_sweep swept = {0};
    if (wet.height > 0) {
        const unsigned saved = tw_subnormals_off();
        swept = model->method.scheme->sweep_tile(&stage, &wet);
        swept.crossing_rate = tw_amend_rate(model, &wet, &stage.to, swept.crossing_rate);
        swept.fastest = swept.fastest.height > 0 ? swept.fastest : rows;
        tw_wet_region_note(&model->wet_region, &wet, &stage);
        tw_subnormals_restore(saved);
        if (is_caller)
            tw_team_nudge(model->grid.team);
    }
    model->reports[number].parts[part] = swept;
}

/* A sweep loads whole cache lines, and so may touch one row beyond the halo that it needs. */
static bool needs_other_ranks(const tw_grid *grid, const tw_tile *tile)
{
    return grid->team && (tile->j - TW_HALO <= tw_first_row(grid) ||
                          tile->j + tile->height + TW_HALO >= tw_end_row(grid));
}

/* The halos travel while the tiles that do not need them are swept. */
tw_stage_report tw_sweep_tiles(const tw_model *model, const tw_stage *stage)
{
    const tw_grid *grid = &model->grid;
    double *const fields[] = {stage->from.h, stage->from.q[TW_X], stage->from.q[TW_Y],
                              stage->from.detained, stage->from.exchange_rate};
    const int layers = stage->from.detained ? TW_HALO : stage->method->order + 1;
    for (size_t k = 0; k < TW_COUNT(fields) && fields[k] && grid->dimensions == 2; k++)
        tw_halo_post(grid, fields[k], layers, stage->periodic[TW_Y]);
    int first = 0, end = model->tile_count;
    while (first < end && needs_other_ranks(grid, &model->tiles[first]))
        first++;
    while (first < end && needs_other_ranks(grid, &model->tiles[end - 1]))
        end--;
    const int threads = tw_model_threads(model), parts = parts_of_tiles(model, threads);
    const stage_task task = {model, stage, parts};
    tw_workers_run(model->workers, threads, parts * first, parts * end, sweep_part, &task);
    tw_team_wait(grid->team);
    tw_workers_run(model->workers, threads, parts * end, parts * (model->tile_count + first),
                   sweep_part, &task);
    return gather_sweeps(model, parts);
}
