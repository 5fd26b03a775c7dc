/* NetCDF and UDUNITS serve one thread of a process at a time, so threads take turns. */
#ifndef TW_FORMAT_NETCDF_LOCK_H
#define TW_FORMAT_NETCDF_LOCK_H

#include "base/error.h"

/* Turns may nest. A thread that has one must not wait for a courier, which may need the next. */
void tw_turn_take(void);

/* Passes on STATUS. */
thalweg_status tw_turn_end(thalweg_status status);

#define TW_IN_TURN(call) (tw_turn_take(), tw_turn_end(call))

#endif
