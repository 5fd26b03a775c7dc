/* Resampling that conserves volume, by the exact areas of overlap between cells. GDAL's average
 * does not: it uses the cells' bounding boxes, and only the part of a cell that the source
 * covers. */
#ifndef TW_FORMAT_RASTER_REMAP_H
#define TW_FORMAT_RASTER_REMAP_H

#include "format/geo/transform.h"
#include "format/raster/raster.h"

/* Fills this rank's rows of FIELD, which is on the target grid of TRANSFORM. Missing values of the
 * raster count as 0. */
thalweg_status tw_remap(tw_raster *raster, const tw_quantity *quantity,
                        const tw_transform *transform, double *field, thalweg_error *error);

#endif
