/* The text grids of ESRI and GRASS. GDAL reads a word or a missing value in one as 0, and does not
 * know one that starts with a byte order mark or with nan. */
#ifndef TW_FORMAT_RASTER_ASCII_GRID_H
#define TW_FORMAT_RASTER_ASCII_GRID_H

#include "format/gdal/gis.h"

typedef enum { TW_NO_TEXT_GRID, TW_PLAIN_GRID, TW_GRID_TO_REWRITE } tw_grid_form;

/* From the first thousand bytes or so. */
tw_grid_form tw_ascii_grid_form(tw_bytes start);

/* Refuses a grid that has anything but its header and the values that this counts. */
thalweg_status tw_ascii_grid_check(const char *path, thalweg_error *error);

/* The same, and sets *plain to it as an ESRI grid that GDAL reads rightly. CONTENT, unless it is
 * NULL, stands in for the file. Free the result, even if this fails. */
thalweg_status tw_ascii_grid_rewrite(const char *path, const tw_bytes *content, tw_bytes *plain,
                                     thalweg_error *error);

#endif
