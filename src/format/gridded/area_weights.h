/* Which of the model's cells each cell of a raster covers. */
#ifndef TW_FORMAT_GRIDDED_AREA_WEIGHTS_H
#define TW_FORMAT_GRIDDED_AREA_WEIGHTS_H

#include "format/raster/raster.h"
#include "grid/overlap.h"

typedef struct {
    tw_window window;     /* of the raster, round this rank's part of the model */
    tw_overlaps overlaps; /* whose owners count the window's cells, row after row */
} tw_area_weights;

/* A raster without a CRS is taken to be in USUAL_CRS, unless its cells have longitudes and
 * latitudes. Free the runs afterwards, even if this fails. */
thalweg_status tw_area_weights_find(tw_area_weights *weights, tw_raster *raster,
                                    const tw_georef *georef, const tw_crs *usual_crs,
                                    thalweg_error *error);

#endif
