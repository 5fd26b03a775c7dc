/* What the files of this folder share: how each format lays out a raster, and what its numbers
 * mean. */
#ifndef TW_FORMAT_RASTER_LAYOUT_H
#define TW_FORMAT_RASTER_LAYOUT_H

#include "format/raster/raster.h"

/* Each sets the raster's grid. The spacings are in metres if the file states the unit of its
 * coordinates, and otherwise still in the coordinates' own unit. */
thalweg_status tw_cf_layout(tw_raster *raster, thalweg_error *error);
thalweg_status tw_gmt_layout(tw_raster *raster, thalweg_error *error);

/* Whether the variable is in GMT's old layout, which has one dimension for all cells. */
bool tw_is_old_gmt(const tw_raster *raster);

/* A variable's unit, from any of the usual attributes, or else from its long_name or its name. It
 * may be empty. */
thalweg_status tw_nc_get_unit(const tw_ncfile *group, int variable, tw_nc_word *unit,
                              thalweg_error *error);

/* Whether a variable's unit counts from a date, and it is not a forecast's reference time. */
thalweg_status tw_nc_holds_dates(const tw_ncfile *group, int variable, bool *has_dates,
                                 thalweg_error *error);

/* Sets *factor to the multiplier from the file's unit and sign to the quantity's. */
thalweg_status tw_raster_factor(tw_raster *raster, const tw_quantity *quantity, double *factor,
                                thalweg_error *error);

#endif
