/* From a raster on any grid to a field on the model's. docs/inputs.md gives the methods. */
#ifndef TW_FORMAT_RASTER_REGRID_H
#define TW_FORMAT_RASTER_REGRID_H

#include "format/raster/raster.h"

/* Source cells smaller than this fraction of a model cell are aggregated, not interpolated. */
#define TW_FINER_AREA 0.7

/* In cells. Two grids whose corners differ by no more than this have the same cells. */
#define TW_ALIGNED_WITHIN 0.02

/* Fills the cells of FIELD, with NaN where the raster is missing or does not reach. */
thalweg_status tw_regrid(tw_raster *raster, const tw_quantity *quantity, const tw_georef *georef,
                         double *field, thalweg_error *error);

/* The same by a METHOD other than that of the quantity, unless it is NULL. */
thalweg_status tw_regrid_by(tw_raster *raster, const tw_quantity *quantity,
                            const tw_resampling *method, const tw_georef *georef, double *field,
                            thalweg_error *error);

/* As tw_regrid(), for a WINDOW of the grid, whose rows lie STRIDE apart. A depth that is resampled
 * so keeps its volume only roughly. */
thalweg_status tw_regrid_window(tw_raster *raster, const tw_quantity *quantity,
                                const tw_georef *georef, tw_window window, double *values,
                                ptrdiff_t stride, thalweg_error *error);

/* Whether the raster's cells coincide with those of a grid, so that it needs no resampling. */
thalweg_status tw_regrid_is_aligned(tw_raster *raster, const tw_georef *georef, bool *is_aligned,
                                    thalweg_error *error);

/* Refuses a raster that lies outside the model's grid, with both grids in the message. */
thalweg_status tw_refuse_elsewhere(const tw_raster *raster, const tw_georef *georef,
                                   thalweg_error *error);

thalweg_status tw_refuse_curvilinear(const tw_raster *raster, thalweg_error *error);

#endif
