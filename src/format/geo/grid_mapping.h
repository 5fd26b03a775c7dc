/* CF's attributes for the CRS of a result, which programs such as Panoply go by. */
#ifndef TW_FORMAT_GEO_GRID_MAPPING_H
#define TW_FORMAT_GEO_GRID_MAPPING_H

#include "format/geo/georeference.h"
#include "format/read_context.h"

bool tw_grid_mapping_is_lacking(const tw_georef *georef);

/* Gives the map's CRS a grid mapping that CF knows, unless it has one or GDAL is lacking. Where CF
 * lacks the projection, one of its own is fitted over the map, and a comment gives the error. */
thalweg_status tw_grid_mapping_complete(tw_georef *georef, tw_read_context *read_context,
                                        thalweg_error *error);

#endif
