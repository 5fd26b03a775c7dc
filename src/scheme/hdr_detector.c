#include "scheme/hdr_detector.h"

#include <math.h>

enum { REACH = 2, STENCIL = 2 * REACH + 1 };

/* At a jump second differences change sign, and at a kink they stand alone. So of three in a row
 * the least counts, and only if all have one sign. */
static double smooth_curvature(const double value[STENCIL])
{
    double least = INFINITY, most = -INFINITY;
    for (int k = 1; k < STENCIL - 1; k++) {
        const double second = (value[k - 1] + value[k + 1]) - 2 * value[k];
        least = fmin(least, second);
        most = fmax(most, second);
    }
    return fmax(0, fmax(least, -most));
}

static void survey(tw_curvature *largest, const double *bed, const tw_state *state, int axis,
                   ptrdiff_t centre, ptrdiff_t step, double g)
{
    double h[STENCIL], z[STENCIL], q[STENCIL], v[STENCIL];
    for (int k = 0; k < STENCIL; k++) {
        const ptrdiff_t cell = centre + (k - REACH) * step;
        h[k] = state->h[cell];
        if (h[k] <= TW_DRY_DEPTH)
            return;
        z[k] = bed[cell];
        q[k] = state->q[axis][cell];
        v[k] = state->q[1 - axis][cell] / h[k];
    }
    const double height = fmax(smooth_curvature(h), smooth_curvature(z));
    const double wave_speed = fabs(q[REACH]) / h[REACH] + sqrt(g * h[REACH]);
    largest->height = fmax(largest->height, height);
    largest->q = fmax(largest->q, fmax(smooth_curvature(q), wave_speed * height));
    largest->v = fmax(largest->v, smooth_curvature(v));
}

void tw_hdr_detector_start(tw_hdr_detector *history, const tw_grid *grid, const double *bed,
                           const tw_state *state, double g)
{
    tw_field_fill(grid, history->change_rate, 1);
    history->curvature[TW_X] = history->curvature[TW_Y] = (tw_curvature){0};
    for (int j = 0; j < grid->axis[TW_Y].cells; j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            survey(&history->curvature[TW_X], bed, state, TW_X, cell, 1, g);
            survey(&history->curvature[TW_Y], bed, state, TW_Y, cell, tw_grid_stride(grid), g);
        }
    }
}

void tw_hdr_detector_record(const tw_hdr_detector *history, const tw_grid *grid,
                            const tw_tile *tile, const tw_state *before, const tw_state *after,
                            double scale)
{
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        for (int i = tile->i; i < tile->i + tile->width; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            const double dh = after->h[cell] - before->h[cell];
            const double dqx = after->q[TW_X][cell] - before->q[TW_X][cell];
            const double dqy = after->q[TW_Y][cell] - before->q[TW_Y][cell];
            history->change_rate[cell] = scale * sqrt(dh * dh + (dqx * dqx + dqy * dqy));
        }
    }
}
