/* Writes an outline as GeoJSON, as a stream. GDAL's writer builds each feature as a tree in memory,
 * at some hundred bytes a corner, and a speckled flood is one feature with millions of corners. */
#ifndef TW_FORMAT_VECTOR_GEOJSON_H
#define TW_FORMAT_VECTOR_GEOJSON_H

#include "format/gdal/gis.h"

#include <stdio.h>

/* Whether this writer can be used: false if the image's CRS cannot be transformed to longitudes, or
 * if its polygons may need a cut at the antimeridian. */
bool tw_geojson_suits(const tw_gis *gis, const tw_image *image);

/* Only the CRS and the geotransform of IMAGE are used. The caller checks JSON for write errors. */
thalweg_status tw_geojson_print(FILE *json, const tw_gis *gis, const tw_image *image,
                                const tw_outline *outline, thalweg_error *error);

#endif
