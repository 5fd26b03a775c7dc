/* One pixel with the cells round it: for a gauge, or for a point at which water is put in or taken
 * out. */
#ifndef TW_TERRAIN_SUBGRID_SPOT_H
#define TW_TERRAIN_SUBGRID_SPOT_H

#include "terrain/subgrid/drawing.h"
#include "terrain/subgrid/runoff.h"

/* Five by five, so that those beside the pixel's own have both neighbours for their tilts. */
enum { TW_SPOT_REACH = 2, TW_SPOT_CELLS = (2 * TW_SPOT_REACH + 1) * (2 * TW_SPOT_REACH + 1) };

typedef struct tw_spot {
    tw_chunk chunk; /* whose own cell holds the pixel */
    int pixel;      /* in the chunk */
    tw_runoff_weights weights;
    tw_drawing drawing;
} tw_spot;

/* The cells that a spot in cell I, J is made from. */
static inline tw_window tw_spot_window(int i, int j)
{
    return (tw_window){{i - TW_SPOT_REACH, j - TW_SPOT_REACH},
                       {2 * TW_SPOT_REACH + 1, 2 * TW_SPOT_REACH + 1}};
}

/* At pixel COLUMN, ROW of the grid. Call tw_spot_free() afterwards, even if this fails. */
thalweg_status tw_spot_create(tw_spot *spot, int column, int row, const int pixels[2],
                              const tw_pixel_layer *bed, const tw_pixel_layer *channels,
                              thalweg_error *error);
void tw_spot_free(tw_spot *spot);

/* Sets its weights from the runoff over ALL these cells, which BED must hold. SIZE is that of a
 * pixel. */
thalweg_status tw_spot_weigh_runoff(tw_spot *spot, tw_window all, const tw_pixel_layer *bed,
                                    const double size[2], double depth_power, thalweg_error *error);

/* Sets CELL to the column and row of the pool that water on the pixel would reach first as it
 * rises. That is its own, unless it lies behind a barrier. */
void tw_spot_find_pool(const tw_spot *spot, int cell[2]);

#endif
