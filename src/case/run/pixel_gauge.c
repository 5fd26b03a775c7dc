#include "case/run/pixel_gauge.h"

#include "grid/strip.h"

/* What the cells round a gauge hold. */
typedef struct {
    double levels[TW_SPOT_CELLS], u[2][TW_SPOT_CELLS];
    double sheet, depression; /* of its own cell */
} sample;

static double between(const tw_model *model, const tw_map_kind *kind, ptrdiff_t cell, double lag)
{
    tw_map_input input = {kind, &model->method, &model->terrain, &model->state, {NULL}};
    const double now = kind->value(&input, cell);
    input.state = tw_model_previous(model);
    return lag > 0 ? (1 - lag) * now + lag * kind->value(&input, cell) : now;
}

static void take_sample(const tw_model *model, const tw_chunk *chunk, double lag, sample *found)
{
    const tw_grid *grid = &model->grid;
    const tw_window held = tw_window_overlap(chunk->all, tw_strip_window(grid));
    TW_FOR_EACH_IN (held, i, j) {
        const ptrdiff_t cell = tw_cell(grid, i, j);
        const int k = tw_chunk_cell(chunk, i, j);
        const double pool = (1 - lag) * tw_pool_at(&model->state, cell) +
                            lag * tw_pool_at(tw_model_previous(model), cell);
        found->levels[k] = pool > 0 ? tw_terrain_surface(&model->terrain, cell, pool).depth : 0;
        found->u[TW_X][k] = between(model, &tw_u_map, cell, lag);
        found->u[TW_Y][k] = between(model, &tw_v_map, cell, lag);
        if (tw_window_has(chunk->own, i, j)) {
            found->sheet = between(model, &tw_sheet_depth_map, cell, lag);
            found->depression = between(model, &tw_depression_depth_map, cell, lag);
        }
    }
    tw_team_merge(grid->team, found, sizeof *found / sizeof(double), sizeof(double));
    TW_FOR_EACH_IN (chunk->all, i, j) /* until now they were depths */
        found->levels[tw_chunk_cell(chunk, i, j)] += tw_chunk_bed(chunk, i, j);
}

void tw_read_pixel_gauge(const tw_model *model, const tw_spot *spot, double lag, double values[4])
{
    const tw_chunk *chunk = &spot->chunk;
    sample found = {0};
    take_sample(model, chunk, lag, &found);
    tw_draw_pools(&spot->drawing, chunk, found.levels);
    const bool is_in_pool = spot->drawing.pools[spot->pixel] >= 0;
    const int pool = is_in_pool
                         ? spot->drawing.pools[spot->pixel]
                         : tw_chunk_cell(chunk, chunk->own.first[TW_X], chunk->own.first[TW_Y]);
    const int width = chunk->all.count[TW_X];
    const double depth = fmax(spot->drawing.depths[spot->pixel],
                              tw_runoff_depth(spot->weights, found.sheet, found.depression));
    values[0] = depth;
    values[1] = depth > 0 ? chunk->bed[spot->pixel] + depth : NAN;
    const double moving = is_in_pool ? depth : tw_runoff_depth(spot->weights, found.sheet, 0);
    const double power = tw_depth_power(model->method.friction);
    const double scale =
        tw_velocity_scale(&spot->drawing, chunk, chunk->all.first[TW_X] + pool % width,
                          chunk->all.first[TW_Y] + pool / width, power);
    for (int axis = TW_X; axis <= TW_Y; axis++)
        values[2 + axis] = found.u[axis][pool] * tw_velocity_factor(scale, moving, power);
}
