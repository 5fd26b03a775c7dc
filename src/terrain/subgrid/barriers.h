/* Banks and walls inside a cell. A cell has one pool, which starts at its low pixel. The joining
 * level of a pixel is the lowest at which a path within the cell leads from it to there, from side
 * to side of the pixels. Every table takes that for the pixel's height, so no water passes where
 * the pixels hold it back. */
#ifndef TW_TERRAIN_SUBGRID_BARRIERS_H
#define TW_TERRAIN_SUBGRID_BARRIERS_H

#include "terrain/subgrid/chunk.h"

/* Makes the lowest pixel of each cell its low pixel. Those where CHANNELS is above 0 come first. */
void tw_find_low_pixels(const tw_chunk *chunk, const tw_pixel_layer *channels);

/* Once the low pixels are set. A pixel that missing ground cuts off gets TW_MISSING_BED. */
void tw_find_joining_levels(const tw_chunk *chunk);

/* The lowest level at which water passes the west or the south face of a cell. It is
 * TW_MISSING_BED if none does, or if the cell beyond lies outside the chunk. */
double tw_chunk_sill(const tw_chunk *chunk, int axis, int i, int j);

#endif
