/* The NetCDF lock. NetCDF and UDUNITS are not thread-safe, so every call to them must hold it. */
#ifndef TW_FORMAT_NETCDF_LOCK_H
#define TW_FORMAT_NETCDF_LOCK_H

#include "base/error.h"

/* The lock is recursive. A thread that holds it must not wait for a work queue, whose task may need
 * it. */
void tw_netcdf_lock(void);

/* Returns STATUS. */
thalweg_status tw_netcdf_unlock(thalweg_status status);

#define TW_UNDER_LOCK(call) (tw_netcdf_lock(), tw_netcdf_unlock(call))

#endif
