/* A gauge on subgrid terrain reads its own pixel, as an export draws it. */
#ifndef TW_CASE_RUN_PIXEL_GAUGE_H
#define TW_CASE_RUN_PIXEL_GAUGE_H

#include "model/model.h"
#include "terrain/subgrid/spot.h"

/* Sets VALUES to the depth, the level and the two velocities, on all ranks. LAG is the share of the
 * last step that lies after their time. It is a merge; see team.h. */
void tw_read_pixel_gauge(const tw_model *model, const tw_spot *spot, double lag, double values[4]);

#endif
