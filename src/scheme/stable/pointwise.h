/* Kernels that need no neighbours, and so serve any scheme. The default scheme runs them on each
 * row as it passes, and the others on whole tiles. scheme/stage.h has their contracts. */
#ifndef TW_SCHEME_STABLE_POINTWISE_H
#define TW_SCHEME_STABLE_POINTWISE_H

#include "scheme/stage.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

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

/* A crossing rate as the bits of its float. Kernels are compiled to assume finite numbers, but bits
 * still order as the rates do, with infinity and then NaN on top. */
typedef uint32_t rate_bits;

/* 2^64, beyond which single precision could overflow. */
enum { WILD_RATE = (127 + 64) << 23 };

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
        /* However small a negative depth is, its root must be NaN. */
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
