/* Reads what GDAL leaves out of messages in GRIB edition 1, the format of ERA5. */
#ifndef TW_FORMAT_GRIDDED_GRIB1_H
#define TW_FORMAT_GRIDDED_GRIB1_H

#include "format/gdal/gis.h"

typedef struct {
    double span; /* the seconds that it sums over, or 0 if it does not say */
    /* The value of all cells if they are the same, and otherwise NaN. GDAL wrongly scales such a
     * value by a power of two. */
    double constant;
} tw_grib1_message;

typedef struct {
    tw_grib1_message *messages;
    int count; /* up to the first that is damaged, or of another edition */
} tw_grib1_index;

/* CONTENT is read instead of the file, unless it is empty. Free index->messages afterwards, even if
 * this fails. */
thalweg_status tw_grib1_index_read(tw_grib1_index *index, const char *path, tw_bytes content,
                                   thalweg_error *error);

#endif
