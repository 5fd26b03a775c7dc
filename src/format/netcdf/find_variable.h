/* Which variable of a NetCDF file holds a quantity. */
#ifndef TW_FORMAT_NETCDF_FIND_VARIABLE_H
#define TW_FORMAT_NETCDF_FIND_VARIABLE_H

#include "base/quantity.h"
#include "format/netcdf/file.h"

/* Sets *variable to the one with a usual name or standard_name of the quantity, or to -1 if the
 * group has none. */
thalweg_status tw_quantity_recognise(const tw_quantity *quantity, const tw_ncfile *file,
                                     int *variable, thalweg_error *error);

/* Finds the variable called NAME, which may be GROUP/NAME. If NAME is NULL, finds the one that is
 * recognised as the quantity, or else the file's only raster. Sets FILE's current group to the
 * variable's. */
thalweg_status tw_quantity_find(const tw_quantity *quantity, tw_ncfile *file, const char *name,
                                int *variable, thalweg_error *error);

#endif
