/* Opening a raster of any format, and settling its CRS. */
#ifndef TW_FORMAT_RASTER_OPEN_H
#define TW_FORMAT_RASTER_OPEN_H

#include "format/raster/raster.h"

/* Each works out the grid, and reads no values. Of several times, the last is taken. Call
 * tw_raster_close() afterwards, even if this fails. */

/* PART, a variable or a band, may be NULL. */
thalweg_status tw_raster_open_path(tw_raster *raster, const char *path, const char *part,
                                   const tw_quantity *quantity, tw_read_context *read_context,
                                   thalweg_error *error);

/* The same, but of several bands the first is taken unless PART is a number. */
thalweg_status tw_raster_open_bands(tw_raster *raster, const char *path, const char *part,
                                    const tw_quantity *quantity, tw_read_context *read_context,
                                    thalweg_error *error);

/* FILE must outlive the raster. */
thalweg_status tw_raster_open(tw_raster *raster, const tw_ncfile *file, int variable,
                              tw_read_context *read_context, thalweg_error *error);

void tw_raster_close(tw_raster *raster);

/* Gives a CRS to a projected raster that has none. */
thalweg_status tw_raster_adopt_crs(tw_raster *raster, const tw_crs *crs, thalweg_error *error);

#endif
