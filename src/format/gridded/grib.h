/* Interprets GDAL's metadata of a GRIB message. A GeoTIFF converted from GRIB keeps that
 * metadata. */
#ifndef TW_FORMAT_GRIDDED_GRIB_H
#define TW_FORMAT_GRIDDED_GRIB_H

#include "format/raster/raster.h"

typedef struct {
    tw_nc_word element, unit; /* empty if the band is not from GRIB */
    tw_nc_word level;         /* such as 10-HTGL, for 10 m above the ground */
    double time;              /* at which it is valid, or NaN */
    double span;              /* the seconds before `time` that it sums or averages; 0 if unknown */
    bool is_mean;
    bool marks_gaps_negative; /* as MRMS does, with -1 and -3 */
    int claim;                /* how likely it is the rain: 2 for an amount, 1 for a rate, else 0 */
} tw_grib_message;

/* Describes the raster's current band. */
thalweg_status tw_grib_describe(const tw_raster *raster, tw_grib_message *message,
                                thalweg_error *error);

/* Reads the time range that ends the VALUES of product templates 4.8 and 4.11. Sets *span to its
 * length in seconds, and returns its statistical process (code table 4.10), or -1. */
int tw_grib_read_range(const char *values, double *span);

/* The seconds in a comment such as MRMS's "Radar precipitation accumulation 15-minute", or 0. */
double tw_grib_span_in(const char *comment);

/* Whether it is at 10 m, or at sea level. */
bool tw_grib_is_at_surface(const tw_grib_message *message);

/* How likely it is that the message holds the quantity, from 0. WANTED is the element that the user
 * named, or NULL. */
int tw_grib_claim(const tw_grib_message *message, const tw_quantity *quantity, const char *wanted);

/* Whether the message's element is NAME, perhaps with digits after it: APCP also matches APCP01. */
bool tw_grib_is_element(const tw_grib_message *message, const char *name);

#endif
