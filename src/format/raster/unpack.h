/* Identifies a raster's file, and loads it into memory if it must be unpacked or rewritten. */
#ifndef TW_FORMAT_RASTER_UNPACK_H
#define TW_FORMAT_RASTER_UNPACK_H

#include "format/read_context.h"

typedef struct {
    char *inner;      /* GDAL's path into an archive, or NULL */
    tw_bytes content; /* empty if the file is read in place */
    const char *part; /* the variable or band asked for, less any archive member's name */
    bool is_netcdf;
} tw_raster_file;

/* Call tw_raster_file_free() afterwards, even if this fails. */
thalweg_status tw_raster_file_load(tw_raster_file *file, const char *path, const char *part,
                                   tw_read_context *read_context, thalweg_error *error);
void tw_raster_file_free(tw_raster_file *file);

/* Whether the file's name or first bytes show it to be a raster, and not a table. */
bool tw_is_raster_file(const char *path);

#endif
