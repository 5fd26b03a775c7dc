/* Kernels that need no neighbours, and so serve any scheme. The default scheme runs them on each
 * row as it passes, and the others on whole tiles. scheme/stage.h has their contracts. */
#ifndef TW_SCHEME_STABLE_POINTWISE_H
#define TW_SCHEME_STABLE_POINTWISE_H

#include "scheme/stage.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* The Runge-Kutta blend of runge_kutta.h, for W = (h, qx, qy):
 *
 *     W <- W_start + blend (W - W_start)
 *
 * A negative depth is not blended, since that could hide it from row_crossing_rate(). A dry cell
 * gets no discharge. */
static inline void blend_row(const tw_stage *stage, ptrdiff_t first, int width)
{
    const tw_state a = tw_state_from(&stage->start, first), b = tw_state_from(&stage->to, first);
    const double weight = stage->blend;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double later_h = b.h[i], h = a.h[i] + weight * (later_h - a.h[i]);
        const double qx = a.q[TW_X][i] + weight * (b.q[TW_X][i] - a.q[TW_X][i]);
        const double qy = a.q[TW_Y][i] + weight * (b.q[TW_Y][i] - a.q[TW_Y][i]);
        b.h[i] = later_h < 0 ? later_h : h;
        b.q[TW_X][i] = h > TW_DRY_DEPTH ? qx : 0;
        b.q[TW_Y][i] = h > TW_DRY_DEPTH ? qy : 0;
    }
}

/* The first stage needs no blend, since its weight is 1. It updates the running maps instead. */
static inline void close_row(const tw_stage *stage, ptrdiff_t first, int width)
{
    if (stage->is_first)
        tw_running_maps_add_row(stage->running_maps, &stage->start, first, width);
    else
        blend_row(stage, first, width);
}

static inline void finish_lone_tile(const tw_stage *stage, const tw_tile *tile)
{
    for (int j = tile->j; j < tile->j + tile->height; j++)
        close_row(stage, tw_cell(stage->grid, tile->i, j), tile->width);
}

/* A crossing rate, as the bits of its float. Kernels are compiled to assume finite numbers, so a
 * comparison of floats could miss a NaN. The bits order as the rates do, with infinity and then NaN
 * on top. */
typedef uint32_t rate_bits;

/* The bits of 2^64. A rate from here up counts as invalid, since single precision could
 * overflow. */
enum { WILD_RATE = (127 + 64) << 23 };

/* The row's largest rate, which sets dt = cfl/rate, as in "Time step and dry cells":
 *
 *     rate = (|u| + c)/dx + (|v| + c)/dy,    c = sqrt(g h)
 *
 * In 1D the second term is left out. */
static inline rate_bits row_crossing_rate(const tw_grid *grid, const tw_state *state,
                                          double gravity, ptrdiff_t first, int width)
{
    const float per_dx = (float)(1 / grid->axis[TW_X].spacing);
    const float per_dy = grid->dimensions == 2 ? (float)(1 / grid->axis[TW_Y].spacing) : 0;
    const float g = (float)gravity, dry = (float)TW_DRY_DEPTH;
    const double *h = state->h + first, *qx = state->q[TW_X] + first, *qy = state->q[TW_Y] + first;
    rate_bits fastest = 0;
#pragma omp simd reduction(max : fastest)
    for (int i = 0; i < width; i++) {
        /* A negative depth must give a NaN root. Taking 1 off keeps a tiny one from rounding to
         * zero as a float. */
        const float depth = (float)(h[i] - (h[i] < 0 ? 1.0 : 0.0));
        const float flow = fabsf((float)qx[i]) * per_dx + fabsf((float)qy[i]) * per_dy;
        const float rate = flow / tw_max(depth, dry) + sqrtf(g * depth) * (per_dx + per_dy);
        rate_bits bits;
        memcpy(&bits, &rate, sizeof bits);
        fastest = bits > fastest ? bits : fastest;
    }
    return fastest;
}

static inline double rate_of(rate_bits bits)
{
    float rate;
    memcpy(&rate, &bits, sizeof rate);
    return bits < WILD_RATE ? rate : -1;
}

static inline double tile_crossing_rate(const tw_grid *grid, const tw_tile *tile,
                                        const tw_state *state, double gravity)
{
    rate_bits fastest = 0;
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        const rate_bits bits =
            row_crossing_rate(grid, state, gravity, tw_cell(grid, tile->i, j), tile->width);
        fastest = bits > fastest ? bits : fastest;
    }
    return rate_of(fastest);
}

#endif
