/* Opens or creates a NetCDF file under exactly the name that is given. */
#ifndef TW_FORMAT_NETCDF_OPEN_H
#define TW_FORMAT_NETCDF_OPEN_H

#include "format/netcdf/file.h"

/* After any of these, and even if it fails, call tw_nc_close(). Creating replaces any file at PATH,
 * and removes its sidecars. CONTENT is a whole file in memory, and must outlive its use. */
thalweg_status tw_nc_open(tw_ncfile *file, const char *path, thalweg_error *error);
thalweg_status tw_nc_open_content(tw_ncfile *file, const char *name, char *content, size_t size,
                                  thalweg_error *error);
thalweg_status tw_nc_create(tw_ncfile *file, const char *path, thalweg_error *error);

#endif
