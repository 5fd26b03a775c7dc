/* Makes the tables and the first water of a batch of chunks, on all threads. */
#ifndef TW_TERRAIN_SUBGRID_BUILD_H
#define TW_TERRAIN_SUBGRID_BUILD_H

#include "terrain/subgrid/chunk.h"
#include "terrain/subgrid/tables.h"

typedef struct {
    const tw_grid *grid;
    const tw_chunking *chunking;
    double depth_power;  /* of the law of friction */
    bool has_inner_rims; /* else only those on the sides of the grid are kept */
    bool water_is_level; /* and not a depth */

    /* For the batch, with its margin. */
    tw_pixel_layer bed, roughness, channels, water;
    tw_pixel_layer
        shallow[3]; /* as tw_roughness_between() takes them, if the subgrid has such tables */

    /* What is filled in, for the cells that this rank holds. */
    tw_subgrid *subgrid;
    double *beds;
    const tw_state *state; /* NULL to leave it */
} tw_subgrid_job;

thalweg_status tw_subgrid_build(const tw_subgrid_job *job, tw_window batch, thalweg_error *error);

#endif
