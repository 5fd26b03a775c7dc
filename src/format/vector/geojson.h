/* An outline as GeoJSON. GDAL holds a tree of each feature in memory, some hundred bytes a corner,
 * and a speckled flood is one feature with millions of them. This writes as it goes. */
#ifndef TW_FORMAT_VECTOR_GEOJSON_H
#define TW_FORMAT_VECTOR_GEOJSON_H

#include "format/gdal/gis.h"

#include <stdio.h>

/* False if the image has no longitudes, or if its polygons may need a cut at the antimeridian. */
bool tw_geojson_suits(const tw_gis *gis, const tw_image *image);

/* The image gives only the place. The caller checks the stream. */
thalweg_status tw_geojson_print(FILE *json, const tw_gis *gis, const tw_image *image,
                                const tw_outline *outline, thalweg_error *error);

#endif
