/* Checks and rewrites the ASCII grids of ESRI and GRASS. GDAL alone would read a word or an absent
 * value as 0, and does not recognise a grid that starts with a byte order mark or with nan. */
#ifndef TW_FORMAT_RASTER_ASCII_GRID_H
#define TW_FORMAT_RASTER_ASCII_GRID_H

#include "format/gdal/gis.h"

typedef enum { TW_NO_TEXT_GRID, TW_PLAIN_GRID, TW_GRID_TO_REWRITE } tw_grid_form;

/* Classifies a file from START, its first thousand bytes or so. */
tw_grid_form tw_ascii_grid_form(tw_bytes start);

/* Refuses a grid unless its header is followed by exactly rows x columns numbers or nulls. */
thalweg_status tw_ascii_grid_check(const char *path, thalweg_error *error);

/* Checks likewise, and sets *plain to a copy in ESRI's format that GDAL reads correctly. CONTENT,
 * unless it is NULL, is read instead of the file. Free plain->at, even if this fails. */
thalweg_status tw_ascii_grid_rewrite(const char *path, const tw_bytes *content, tw_bytes *plain,
                                     thalweg_error *error);

#endif
