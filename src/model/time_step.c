/* How fast waves cross the cells, which bounds the step, and how fast the state changes. */
#include "model/time_step.h"

#include <stdint.h>

double tw_crossing_rate(const tw_model *model, const tw_tile *tile, const tw_state *state)
{
    const tw_kernels *kernels = model->method.simd.kernels;
    const double g = model->method.gravity;
    return tw_amend_rate(model, tile, state,
                         tw_terrain_is_subgrid(&model->terrain)
                             ? kernels->subgrid_rate(&model->terrain, tile, state, g)
                             : kernels->crossing_rate(&model->grid, tile, state, g));
}

double tw_amend_rate(const tw_model *model, const tw_tile *tile, const tw_state *state, double rate)
{
    if (rate < 0)
        return INFINITY;
    const tw_method *method = &model->method;
    return method->scheme->crossing_rate
               ? method->scheme->crossing_rate(method, &model->grid, tile, state, rate)
               : rate;
}

double tw_model_stable_step(const tw_model *model)
{
    return model->crossing_rate > 0 ? model->method.cfl / model->crossing_rate : INFINITY;
}

/* Halves the fastest tile until one cell is left, which costs one more look at that tile. */
ptrdiff_t tw_model_limiting_cell(const tw_model *model)
{
    tw_tile part = model->fastest_tile;
    const double rate = tw_crossing_rate(model, &part, &model->state);
    while (part.height > 0 && (part.width > 1 || part.height > 1)) {
        tw_tile first = part, second = part;
        if (part.height > 1) {
            second.j += first.height /= 2;
            second.height -= first.height;
        } else {
            second.i += first.width /= 2;
            second.width -= first.width;
        }
        part = tw_crossing_rate(model, &first, &model->state) >= rate ? first : second;
    }
    /* If ranks tie, the cell with the least number wins, which is that of the first rank. */
    const int64_t nx = model->grid.axis[TW_X].cells;
    const double own = part.height > 0 ? (double)(part.j * nx + part.i)
                                       : (double)(nx * model->grid.axis[TW_Y].cells - 1);
    const int64_t number = (int64_t)-tw_team_greatest(model->grid.team, -own);
    return tw_cell(&model->grid, (int)(number % nx), (int)(number / nx));
}

static void find_changes(const tw_model *model, int number)
{
    const tw_state *now = &model->state, *before = tw_model_previous(model);
    const tw_tile *tile = &model->tiles[number];
    double deepest = 0, in_h = 0, in_q = 0;
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        const ptrdiff_t first = tw_cell(&model->grid, tile->i, j);
#pragma omp simd reduction(max : deepest, in_h, in_q)
        for (ptrdiff_t cell = first; cell < first + tile->width; cell++) {
            deepest = tw_max(deepest, tw_max(now->h[cell], before->h[cell]));
            in_h = tw_max(in_h, fabs(now->h[cell] - before->h[cell]));
            in_q = tw_max(in_q, tw_max(fabs(now->q[TW_X][cell] - before->q[TW_X][cell]),
                                       fabs(now->q[TW_Y][cell] - before->q[TW_Y][cell])));
        }
    }
    model->reports[number].changes = (tw_changes){deepest, in_h, in_q};
}

double tw_model_change(const tw_model *model)
{
    tw_model_each_tile(model, find_changes);
    double greatest[3] = {0, 0, 0};
    for (int tile = 0; tile < model->tile_count; tile++) {
        const tw_changes own = model->reports[tile].changes;
        greatest[0] = fmax(greatest[0], own.deepest);
        greatest[1] = fmax(greatest[1], own.in_h);
        greatest[2] = fmax(greatest[2], own.in_q);
    }
    /* None is negative, so their bits order as they do. */
    tw_team_merge(model->grid.team, greatest, 3, sizeof *greatest);
    const double deepest = greatest[0], in_h = greatest[1], in_q = greatest[2];
    if (deepest == 0)
        return 0;
    const double speed = sqrt(tw_sound_squared(tw_method_law(&model->method), deepest));
    return fmax(in_h, in_q / speed) / deepest *
           fmax(1, tw_model_stable_step(model) / model->last_step);
}
