/* Area weights: which of the model's cells each cell of a raster covers, and by how much. */
#ifndef TW_FORMAT_GRIDDED_AREA_WEIGHTS_H
#define TW_FORMAT_GRIDDED_AREA_WEIGHTS_H

#include "format/raster/raster.h"
#include "grid/overlap.h"

typedef struct {
    tw_window window;     /* the raster's cells around this rank's part of the model */
    tw_overlaps overlaps; /* each owner is the index of a cell of the window, row by row */
} tw_area_weights;

/* USUAL_CRS is as for tw_footprint_find(). Free weights->overlaps.runs afterwards, even if this
 * fails. */
thalweg_status tw_area_weights_find(tw_area_weights *weights, tw_raster *raster,
                                    const tw_georef *georef, const tw_crs *usual_crs,
                                    thalweg_error *error);

#endif
