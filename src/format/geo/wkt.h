/* What can be read off the well-known text of a CRS, in either version, without GDAL. */
#ifndef TW_FORMAT_GEO_WKT_H
#define TW_FORMAT_GEO_WKT_H

#include <stdbool.h>

typedef struct {
    const char *start;
    int length;
} tw_wkt_part;

/* The first part of a compound CRS, or else all of the text. */
tw_wkt_part tw_wkt_horizontal(const char *wkt);

/* The unit of its vertical part in metres, or 0; and whether that part is positive down. */
double tw_wkt_vertical_unit(const char *wkt);
bool tw_wkt_counts_down(const char *wkt);

#endif
