/* Where steady rain would run on the pixels of a chunk, and where it would stand. It leaves at the
 * chunk's border, and into missing ground that reaches there. */
#ifndef TW_TERRAIN_SUBGRID_DRAINAGE_H
#define TW_TERRAIN_SUBGRID_DRAINAGE_H

#include "terrain/subgrid/chunk.h"

/* Each has a value for each pixel of the chunk. */
typedef struct {
    float *filled;     /* the level at which its depression spills, or else its own */
    float *catchment;  /* the number of pixels that drain through it */
    float *conveyance; /* that its runoff needs, q/sqrt(S), if its cell gives off a unit rate */
    bool *is_outlet;
} tw_drainage;

/* SIZE is that of a pixel along each axis, in metres. Call tw_drainage_free() afterwards, even if
 * this fails. */
thalweg_status tw_drainage_find(tw_drainage *drainage, const tw_chunk *chunk, const double size[2],
                                thalweg_error *error);
void tw_drainage_free(tw_drainage *drainage);

/* The depth of the depression storage on a pixel: what stands behind a barrier of its cell, and
 * has no other way out. */
double tw_depression_depth(const tw_drainage *drainage, const tw_chunk *chunk, int pixel);

#endif
