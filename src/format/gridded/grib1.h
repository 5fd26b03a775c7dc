/* What GDAL leaves out of the messages of GRIB's first edition, in which ERA5 comes. */
#ifndef TW_FORMAT_GRIDDED_GRIB1_H
#define TW_FORMAT_GRIDDED_GRIB1_H

#include "format/gdal/gis.h"

typedef struct {
    double span; /* the seconds that it sums over, or 0 if it does not say */
    /* Its value if all cells have the same, and else NaN. GDAL scales that by a power of two. */
    double constant;
} tw_grib1_message;

typedef struct {
    tw_grib1_message *messages;
    int count; /* up to the first that is damaged, or of another edition */
} tw_grib1_index;

/* CONTENT stands in for the file, unless it is empty. Free the messages afterwards, even if this
 * fails. */
thalweg_status tw_grib1_index_read(tw_grib1_index *index, const char *path, tw_bytes content,
                                   thalweg_error *error);

#endif
