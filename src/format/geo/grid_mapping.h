/* Completes the CF grid mapping of a result, which programs such as Panoply rely on. */
#ifndef TW_FORMAT_GEO_GRID_MAPPING_H
#define TW_FORMAT_GEO_GRID_MAPPING_H

#include "format/geo/georeference.h"
#include "format/read_context.h"

bool tw_grid_mapping_is_lacking(const tw_georef *georef);

/* Adds CF's projection attributes to the CRS, unless it has them or GDAL is unavailable. If CF
 * lacks the projection, one that CF has is fitted over the grid, and a comment attribute gives the
 * error of the fit. */
thalweg_status tw_grid_mapping_complete(tw_georef *georef, tw_read_context *read_context,
                                        thalweg_error *error);

#endif
