/* How fast waves cross the cells, which bounds the step, and how fast the state changes. */
#include "model/time_step.h"

#include <stdint.h>

double tw_crossing_rate(const tw_model *model, const tw_tile *tile, const tw_state *state)
{
    return tw_amend_rate(model, tile, state,
                         model->method.simd.kernels->crossing_rate(&model->grid, tile, state,
                                                                   model->method.gravity));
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

double tw_model_change(const tw_model *model)
{
    const tw_state *now = &model->state, *before = tw_model_previous(model);
    const tw_grid *grid = &model->grid;
    const ptrdiff_t first = tw_cell(grid, -TW_HALO, tw_first_row(grid)),
                    end = tw_cell(grid, -TW_HALO, tw_end_row(grid));
    double deepest = 0, in_h = 0, in_q = 0;
#pragma omp parallel for simd num_threads(tw_model_threads(model)) \
    reduction(max                                                  \
              : deepest, in_h, in_q)
    for (ptrdiff_t cell = first; cell < end; cell++) {
        deepest = tw_max(deepest, tw_max(now->h[cell], before->h[cell]));
        in_h = tw_max(in_h, fabs(now->h[cell] - before->h[cell]));
        in_q = tw_max(in_q, tw_max(fabs(now->q[TW_X][cell] - before->q[TW_X][cell]),
                                   fabs(now->q[TW_Y][cell] - before->q[TW_Y][cell])));
    }
    deepest = tw_team_greatest(grid->team, deepest);
    in_h = tw_team_greatest(grid->team, in_h);
    in_q = tw_team_greatest(grid->team, in_q);
    if (deepest == 0)
        return 0;
    const double speed = sqrt(tw_sound_squared(tw_method_law(&model->method), deepest));
    return fmax(in_h, in_q / speed) / deepest *
           fmax(1, tw_model_stable_step(model) / model->last_step);
}
