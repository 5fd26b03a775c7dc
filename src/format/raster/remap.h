/* Resampling that keeps the volume, by the areas that cells share. GDAL's mean goes by the boxes
 * round cells, and by only the part of a cell that the source covers. */
#ifndef TW_FORMAT_RASTER_REMAP_H
#define TW_FORMAT_RASTER_REMAP_H

#include "format/geo/transform.h"
#include "format/raster/raster.h"

/* Fills this rank's rows of FIELD, on the link's target. Where the raster has no value, it counts
 * as 0. */
thalweg_status tw_remap(tw_raster *raster, const tw_quantity *quantity,
                        const tw_transform *transform, double *field, thalweg_error *error);

#endif
