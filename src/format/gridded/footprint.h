/* Where the cells of a raster lie on the model's grid, whatever its own kind of grid. */
#ifndef TW_FORMAT_GRIDDED_FOOTPRINT_H
#define TW_FORMAT_GRIDDED_FOOTPRINT_H

#include "format/raster/raster.h"
#include "grid/shape.h"

typedef struct {
    tw_window window; /* the raster's cells around this rank's part of the model */
    /* Of those cells, row by row, as positions on the model's grid. They are NaN far away. */
    double *corners[2];
} tw_footprint;

/* A raster without a CRS is taken to be in USUAL_CRS, unless its cells have longitudes and
 * latitudes. Call tw_footprint_free() afterwards, even if this fails. */
thalweg_status tw_footprint_find(tw_footprint *footprint, tw_raster *raster,
                                 const tw_georef *georef, const tw_crs *usual_crs,
                                 thalweg_error *error);
void tw_footprint_free(tw_footprint *footprint);

/* The corners of a cell of the window: its first, the next along x, and so on round it. */
void tw_footprint_cell(const tw_footprint *footprint, int cell, tw_point corners[4]);

#endif
