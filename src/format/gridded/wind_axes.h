/* Which way the two parts of a gridded wind point. */
#ifndef TW_FORMAT_GRIDDED_WIND_AXES_H
#define TW_FORMAT_GRIDDED_WIND_AXES_H

#include "format/gridded/node_places.h"

/* For each cell of the window that is used, sets the unit vector of the wind's second part, in the
 * model's axes. That is north, or else the y axis of the raster, which holds the first part. */
thalweg_status tw_wind_axes_find(tw_point *norths, tw_raster *raster, const tw_node_places *places,
                                 const tw_georef *georef, thalweg_error *error);

/* The wind with those two parts, along the model's axes. */
static inline tw_point tw_turned_wind(tw_point north, double eastward, double northward)
{
    return (tw_point){{eastward * north.at[TW_Y] + northward * north.at[TW_X],
                       northward * north.at[TW_Y] - eastward * north.at[TW_X]}};
}

#endif
