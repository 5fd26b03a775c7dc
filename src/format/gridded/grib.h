/* What GDAL tells of a GRIB message. A GeoTIFF that was made from one keeps it. */
#ifndef TW_FORMAT_GRIDDED_GRIB_H
#define TW_FORMAT_GRIDDED_GRIB_H

#include "format/raster/raster.h"

typedef struct {
    tw_nc_word element, unit; /* empty if the band is not from GRIB */
    double time;              /* at which it is valid, or NaN */
    double span;              /* the seconds before that which it sums or averages; 0 if unknown */
    bool is_mean;
    bool marks_gaps_negative; /* as MRMS does, with -1 and -3 */
    int claim;                /* to be the rain: 2 for an amount, 1 for a rate, and else 0 */
} tw_grib_message;

/* Of the raster's present band. */
thalweg_status tw_grib_describe(const tw_raster *raster, tw_grib_message *message,
                                thalweg_error *error);

/* The VALUES of templates 4.8 and 4.11 end in a range of time. Returns its statistical process, or
 * -1. */
int tw_grib_read_range(const char *values, double *span);

/* The seconds in a comment such as MRMS's "Radar precipitation accumulation 15-minute", or 0. */
double tw_grib_span_in(const char *comment);

/* APCP also names APCP01. */
bool tw_grib_is_element(const tw_grib_message *message, const char *name);

#endif
