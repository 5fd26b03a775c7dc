/* Opens a raster of any format, and determines its CRS. */
#ifndef TW_FORMAT_RASTER_OPEN_H
#define TW_FORMAT_RASTER_OPEN_H

#include "format/raster/raster.h"

/* The three functions that open a raster work out its grid, and read no values. If it has several
 * records, the last is selected. Call tw_raster_close() afterwards, even if opening fails. */

/* PART names a variable or a band, and may be NULL. */
thalweg_status tw_raster_open_path(tw_raster *raster, const char *path, const char *part,
                                   const tw_quantity *quantity, tw_read_context *read_context,
                                   thalweg_error *error);

/* The same, but a file of several bands opens at the first, unless PART is a band's number. */
thalweg_status tw_raster_open_bands(tw_raster *raster, const char *path, const char *part,
                                    const tw_quantity *quantity, tw_read_context *read_context,
                                    thalweg_error *error);

/* Opens a variable of a NetCDF file that is already open. FILE must outlive the raster. */
thalweg_status tw_raster_open(tw_raster *raster, const tw_ncfile *file, int variable,
                              tw_read_context *read_context, thalweg_error *error);

/* Starts a raster without a file or a grid. The caller sets its `georef` and `derived`. */
thalweg_status tw_raster_start(tw_raster *raster, const char *path, tw_read_context *read_context,
                               thalweg_error *error);

void tw_raster_close(tw_raster *raster);

/* Gives a CRS to a projected raster that has none. */
thalweg_status tw_raster_adopt_crs(tw_raster *raster, const tw_crs *crs, thalweg_error *error);

#endif
