/* NetCDF and UDUNITS serve one thread of a process at a time, so threads take turns. */
#ifndef TW_FORMAT_NETCDF_LOCK_H
#define TW_FORMAT_NETCDF_LOCK_H

#include "base/error.h"

/* Turns may nest. A thread that has one must not wait for a courier, which may need the next. */
void tw_netcdf_lock(void);

/* Passes on STATUS. */
thalweg_status tw_netcdf_unlock(thalweg_status status);

#define TW_UNDER_LOCK(call) (tw_netcdf_lock(), tw_netcdf_unlock(call))

#endif
