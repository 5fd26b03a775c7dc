#include "scheme/published/hdr_detector.h"

#include <math.h>
#include <string.h>

enum { REACH = 2, STENCIL = 2 * REACH + 1 };

/* The size of the minmod of three neighbouring second differences. It ignores a jump, where they
 * change sign, and a kink, where only one is large. */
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

static void start(tw_history *history, const tw_method *method, const tw_terrain *terrain,
                  const tw_state *state)
{
    const tw_grid *grid = &terrain->grid;
    tw_curvature largest[2] = {{0, 0, 0}, {0, 0, 0}};
    tw_field_fill(grid, history->field, 1);
    for (int j = 0; j < grid->axis[TW_Y].cells; j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            survey(&largest[TW_X], terrain->bed, state, TW_X, cell, 1, method->gravity);
            survey(&largest[TW_Y], terrain->bed, state, TW_Y, cell, tw_grid_stride(grid),
                   method->gravity);
        }
    }
    _Static_assert(sizeof largest == sizeof history->numbers, "the history holds two curvatures");
    memcpy(history->numbers, largest, sizeof largest);
}

tw_curvature tw_curvature_along(const tw_history *history, int axis)
{
    tw_curvature both[2];
    memcpy(both, history->numbers, sizeof both);
    return both[axis];
}

static void record(const tw_history *history, const tw_method *method, const tw_grid *grid,
                   const tw_tile *tile, const tw_state *before, const tw_state *after, double dt)
{
    const double scale = method->detector_constant / dt;
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        for (int i = tile->i; i < tile->i + tile->width; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            const double dh = after->h[cell] - before->h[cell];
            const double dqx = after->q[TW_X][cell] - before->q[TW_X][cell];
            const double dqy = after->q[TW_Y][cell] - before->q[TW_Y][cell];
            history->field[cell] = scale * sqrt(dh * dh + (dqx * dqx + dqy * dqy));
        }
    }
}

const tw_history_kind tw_hdr_detector = {
    {"pace", .saving = TW_SAVED_IF_USED, .has_halo = true}, start, record};
