/* Where the tables dam a watercourse that the pixels leave open. That happens if lower land behind
 * a wall takes the low pixel of a cell, so that the stream beside it is no part of the pool. */
#ifndef TW_TERRAIN_SUBGRID_DAMS_H
#define TW_TERRAIN_SUBGRID_DAMS_H

#include "terrain/subgrid/drainage.h"

/* In metres: a lower dam gets no warning. */
#define TW_LEAST_DAM 0.5

/* Sets HEIGHTS, for each own cell of the chunk, to how much higher its water must rise to get away
 * over the cells' sills than over the pixels, or to the barrier that keeps much of a stream out of
 * the pools. It is 0 off the watercourses. */
thalweg_status tw_find_dams(const tw_chunk *chunk, const tw_drainage *drainage,
                            const tw_pixel_layer *channels, double *heights, thalweg_error *error);

#endif
