/* The rasters of a folder or a pattern, as the tiles of one raster. It has the pixels of the finest
 * tile, and is missing where no tile lies. Of tiles that overlap, the later name counts. */
#ifndef TW_FORMAT_RASTER_MOSAIC_H
#define TW_FORMAT_RASTER_MOSAIC_H

#include "format/raster/raster.h"

/* As tw_raster_open_path(), but PATH may also name many files. */
thalweg_status tw_mosaic_open(tw_raster *raster, const char *path, const char *part,
                              const tw_quantity *quantity, tw_read_context *read_context,
                              thalweg_error *error);

#endif
