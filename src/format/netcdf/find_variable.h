/* Which variable of a NetCDF file holds a quantity. */
#ifndef TW_FORMAT_NETCDF_FIND_VARIABLE_H
#define TW_FORMAT_NETCDF_FIND_VARIABLE_H

#include "base/quantity.h"
#include "format/netcdf/file.h"

/* Sets *variable to the one that is named for the quantity, or to -1 if the group has none. */
thalweg_status tw_quantity_recognise(const tw_quantity *quantity, const tw_ncfile *file,
                                     int *variable, thalweg_error *error);

/* Finds the variable called NAME or GROUP/NAME. Without a name, finds the one that is recognised,
 * or else the file's only raster. Moves to its group. */
thalweg_status tw_quantity_find(const tw_quantity *quantity, tw_ncfile *file, const char *name,
                                int *variable, thalweg_error *error);

#endif
