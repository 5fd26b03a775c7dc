/* Detects a classic NetCDF file that has been cut short. */
#ifndef TW_FORMAT_NETCDF_TRUNCATION_H
#define TW_FORMAT_NETCDF_TRUNCATION_H

#include "format/netcdf/file.h"

/* NetCDF-C reads zeros past the end of a classic file, and says nothing. This refuses a file that
 * is shorter than its header and data, as the format specification lays them out. */
thalweg_status tw_check_truncation(const tw_ncfile *file, thalweg_error *error);

#endif
