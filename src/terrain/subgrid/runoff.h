/* Draws detained water on the pixels: as sheets of runoff, and in depressions. */
#ifndef TW_TERRAIN_SUBGRID_RUNOFF_H
#define TW_TERRAIN_SUBGRID_RUNOFF_H

#include "terrain/subgrid/drainage.h"

/* The depths on a pixel, for a unit mean depth of each kind in its cell. */
typedef struct {
    double sheet, depression;
} tw_runoff_weights;

/* Fills WEIGHTS for the pixels of cell I, J, by rows. It must be one of the chunk's own. */
void tw_find_runoff_weights(const tw_chunk *chunk, const tw_drainage *drainage, int i, int j,
                            double depth_power, tw_runoff_weights *weights);

/* For the cell's mean depths of SHEET and DEPRESSION water. */
static inline double tw_runoff_depth(tw_runoff_weights weights, double sheet, double depression)
{
    const double running = weights.sheet * sheet, standing = weights.depression * depression;
    return running > standing ? running : standing;
}

#endif
