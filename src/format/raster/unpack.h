/* What a raster's file is, and its content if that must be unpacked or rewritten to be read. */
#ifndef TW_FORMAT_RASTER_UNPACK_H
#define TW_FORMAT_RASTER_UNPACK_H

#include "format/read_context.h"

typedef struct {
    char *inner;      /* GDAL's path into an archive, or NULL */
    tw_bytes content; /* or empty, if the file is read where it is */
    const char *part; /* what is left of the part that was asked for */
    bool is_netcdf;
} tw_raster_file;

/* Free it afterwards, even if this fails. */
thalweg_status tw_raster_file_load(tw_raster_file *file, const char *path, const char *part,
                                   tw_read_context *read_context, thalweg_error *error);
void tw_raster_file_free(tw_raster_file *file);

/* Whether its name or its start shows it to be a raster, and not a table. */
bool tw_is_raster_file(const char *path);

#endif
