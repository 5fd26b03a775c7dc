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

static inline void record_row_maxima(const tw_state *state, double time, const tw_maxima *maxima,
                                     ptrdiff_t first, int width)
{
    const tw_state cells = tw_state_from(state, first);
    const double threshold = maxima->arrival_depth;
    const float dry = (float)TW_DRY_DEPTH;
    double *depth = maxima->depth + first;
    float *time_of_depth = maxima->time_of_depth + first, *arrival = maxima->arrival + first;
    float *speed2 = maxima->speed_squared + first, *discharge2 = maxima->discharge_squared + first;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double h = cells.h[i], qx = cells.q[TW_X][i], qy = cells.q[TW_Y][i];
        const double deepest = depth[i];
        const float q2 = (float)(qx * qx + qy * qy), wet = tw_max((float)h, dry);
        /* Times only grow, so a maximum serves as a choice and needs no masked store. */
        arrival[i] = tw_max(arrival[i], (float)(deepest > threshold ? 0 : time));
        time_of_depth[i] = tw_max(time_of_depth[i], (float)(h > deepest ? time : 0));
        depth[i] = tw_max(deepest, h);
        discharge2[i] = tw_max(discharge2[i], q2);
        speed2[i] = tw_max(speed2[i], q2 / (wet * wet));
    }
}

static inline void record_tile_maxima(const tw_grid *grid, const tw_tile *tile,
                                      const tw_state *state, double time, const tw_maxima *maxima)
{
    for (int j = tile->j; j < tile->j + tile->height; j++)
        record_row_maxima(state, time, maxima, tw_cell(grid, tile->i, j), tile->width);
}

static inline void close_row(const tw_stage *stage, ptrdiff_t first, int width)
{
    if (stage->is_first)
        record_row_maxima(&stage->start, stage->time, stage->maxima, first, width);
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
