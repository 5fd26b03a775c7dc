/* Points on the pixels of subgrid terrain. Every rank reads the pixels round each for itself. */
#ifndef TW_CASE_FIELDS_SPOTS_H
#define TW_CASE_FIELDS_SPOTS_H

#include "case/values.h"
#include "terrain/subgrid/spot.h"

/* For a gauge. It refuses a missing pixel. Call tw_spot_free() afterwards, even if this fails. */
thalweg_status tw_spot_load(tw_reading *reading, tw_point point, tw_spot *spot,
                            thalweg_error *error);

/* For an inflow, or the end of a culvert or a pump. If the POINT lies behind a barrier of its cell,
 * this moves it to the middle of the cell whose pool is on its side. */
thalweg_status tw_move_to_pool(tw_reading *reading, tw_point *point, thalweg_error *error);

#endif
