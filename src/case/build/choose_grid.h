/* The model's grid and CRS: the terrain's, or as the settings crs, cell-size and extent make
 * them. */
#ifndef TW_CASE_BUILD_CHOOSE_GRID_H
#define TW_CASE_BUILD_CHOOSE_GRID_H

#include "case/setup.h"

/* The setting cell-size, which must be given. */
thalweg_status tw_read_cell_size(tw_setup *setup, double *metres, thalweg_error *error);

/* Sets the map and the usual CRS. For subgrid terrain, that map is the pixels. */
thalweg_status tw_choose_grid(tw_setup *setup, tw_raster *terrain, thalweg_error *error);

/* Once the bed is loaded: refuses a terrain without a CRS whose metres are likely to be degrees. */
thalweg_status tw_check_grid_is_in_metres(const tw_setup *setup, const tw_raster *terrain,
                                          thalweg_error *error);

#endif
