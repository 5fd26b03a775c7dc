/* From the levels of a chunk's cells to the depths on its pixels. */
#ifndef TW_TERRAIN_SUBGRID_DRAWING_H
#define TW_TERRAIN_SUBGRID_DRAWING_H

#include "terrain/subgrid/chunk.h"

/* Start with zeros, and call tw_drawing_free() in the end. */
typedef struct {
    double *depths; /* for each pixel */
    int *pools;     /* for each pixel: the cell of the chunk whose pool covers it, or -1 */
    double *tilts;  /* two for each cell */
    int *queue;
} tw_drawing;

thalweg_status tw_drawing_create(tw_drawing *drawing, const tw_chunk *chunk, thalweg_error *error);
void tw_drawing_free(tw_drawing *drawing);

/* LEVELS has one for each cell of the chunk, with NaN if it is dry. Each pool gets a sloping
 * surface. It spreads to the ground behind the barriers of other cells, but never across one. */
void tw_draw_pools(const tw_drawing *drawing, const tw_chunk *chunk, const double *levels);

/* Dries each patch of water that is smaller than a cell. If KEEPS_PONDS, one that covers the low
 * pixel of a cell stays. */
thalweg_status tw_drop_small_patches(const tw_drawing *drawing, const tw_chunk *chunk,
                                     bool keeps_ponds, thalweg_error *error);

/* Pixels share one friction slope, so the velocity at the depth h is this times h^(p - 1) times
 * that of the cell. It is 0 if the pool covers none of its own cell. */
double tw_velocity_scale(const tw_drawing *drawing, const tw_chunk *chunk, int i, int j,
                         double depth_power);

/* That factor for one depth, with the bound of tw_velocity_share(). */
double tw_velocity_factor(double scale, double depth, double depth_power);

#endif
