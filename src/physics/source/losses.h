/* How a loss, such as evaporation, takes water from a row of cells. */
#ifndef TW_PHYSICS_SOURCE_LOSSES_H
#define TW_PHYSICS_SOURCE_LOSSES_H

#include "base/simd.h"
#include "grid/grid.h"

/* Takes up to MOST from cell I, and returns the depth that the cell has lost. What stays keeps its
 * velocity, and a negative depth is left for the time loop to find. */
TW_INLINE double tw_lose_water(const tw_state *row, double most, int i)
{
    const double h = row->h[i], left = h - tw_min(most, tw_max(h, 0));
    const double share = left / tw_max(h, TW_DRY_DEPTH), kept = left > TW_DRY_DEPTH ? share : 0;
    row->h[i] = left;
    row->q[TW_X][i] *= kept;
    row->q[TW_Y][i] *= kept;
    return h - left;
}

/* A row of cells on subgrid terrain. */
typedef struct {
    tw_state cells;
    double *detained;
    const float *cover, *wet_share;
} tw_subgrid_row;

typedef struct {
    double depth; /* over the whole cell */
    double share; /* of the cell that it has left through */
} tw_loss;

/* The same where MOST is for ground that has water on it. That is the wet share under the pool, and
 * all the rest for the RAIN of this step. Other detained water is taken to lie as deep as the pool
 * does on average, so a stream that falls into a cell wets little of it. */
TW_INLINE tw_loss tw_lose_subgrid_water(const tw_subgrid_row *row, double most, double rain, int i)
{
    const double detained = row->detained[i], pool = tw_max(0, row->cells.h[i] - detained);
    const double wet = row->wet_share[i], dry = tw_max(0, row->cover[i] - wet);
    const double covered = tw_min(dry, detained * wet / tw_max(pool, TW_DRY_DEPTH));
    const double from_detained = tw_min(detained, tw_min(most * dry, rain * dry + most * covered));
    const double lost = tw_lose_water(&row->cells, from_detained + tw_min(most * wet, pool), i);
    row->detained[i] = tw_clamp(detained - from_detained, 0, row->cells.h[i]);
    return (tw_loss){lost, wet + (rain > 0 ? dry : covered)};
}

#endif
