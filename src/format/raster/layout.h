/* What the files of this folder share: how each format lays out a raster, and what its numbers
 * mean. */
#ifndef TW_FORMAT_RASTER_LAYOUT_H
#define TW_FORMAT_RASTER_LAYOUT_H

#include "format/raster/raster.h"

/* Each sets the grid. Its spacings are in the map's unit, unless that is stated. */
thalweg_status tw_cf_layout(tw_raster *raster, thalweg_error *error);
thalweg_status tw_gmt_layout(tw_raster *raster, thalweg_error *error);

/* Whether the variable is in GMT's old layout, which has one dimension for all cells. */
bool tw_is_old_gmt(const tw_raster *raster);

/* A variable's unit, from any usual attribute or else from its names. It may be empty. */
thalweg_status tw_nc_get_unit(const tw_ncfile *group, int variable, tw_nc_word *unit,
                              thalweg_error *error);

/* Whether a variable counts from a date, and is not the time at which a forecast was made. */
thalweg_status tw_nc_holds_dates(const tw_ncfile *group, int variable, bool *has_dates,
                                 thalweg_error *error);

/* Sets *factor to what turns the file's unit and sign into the quantity's. */
thalweg_status tw_raster_factor(tw_raster *raster, const tw_quantity *quantity, double *factor,
                                thalweg_error *error);

#endif
