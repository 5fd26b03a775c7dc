#include "format/raster/unpack.h"

#include "base/path.h"
#include "base/text.h"
#include "format/raster/ascii_grid.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { START_BYTES = 1024 };

/* Goes by content, since GRIB files have all sorts of extensions. A WMO bulletin heading may come
 * before "GRIB". */
static bool starts_as_grib(tw_bytes start)
{
    for (size_t k = 0; k + 8 <= start.count; k++)
        if (memcmp(start.at + k, "GRIB", 4) == 0 && (start.at[k + 7] == 1 || start.at[k + 7] == 2))
            return true;
    return false;
}

/* Unpacks an archive's raster into memory. In a zip file, only NetCDF, GRIB and ASCII grids need
 * that: GDAL reads the others in place, where it also finds their sidecar files. */
static thalweg_status unpack(tw_raster_file *file, const char *path, tw_read_context *read_context,
                             thalweg_error *error)
{
    const tw_nested_part nested = tw_part_split(file->part);
    bool is_named = false;
    TW_TRY(
        tw_error_locate(tw_read_context_need_gis(read_context, "an archive", error), error, path));
    const tw_gis *gis = read_context->gis;
    TW_TRY(gis->find_member(gis, path, file->part ? nested.outer : NULL, &file->inner, &is_named,
                            error));
    file->part = is_named ? nested.inner : file->part;
    if (tw_is_among(tw_path_extension(path), ".zip")) {
        TW_TRY(tw_error_locate(gis->unpack(gis, file->inner, START_BYTES, &file->content, error),
                               error, path));
        const bool is_needed = tw_starts_as_netcdf(file->content.at, file->content.count) ||
                               starts_as_grib(file->content) ||
                               tw_ascii_grid_form(file->content) != TW_NO_TEXT_GRID;
        free(file->content.at);
        file->content = (tw_bytes){0};
        if (!is_needed)
            return THALWEG_OK;
    }
    return tw_error_locate(gis->unpack(gis, file->inner, SIZE_MAX, &file->content, error), error,
                           path);
}

thalweg_status tw_raster_file_load(tw_raster_file *file, const char *path, const char *part,
                                   tw_read_context *read_context, thalweg_error *error)
{
    *file = (tw_raster_file){.part = part};
    TW_TRY(tw_path_check_input(path, error));
    char first[START_BYTES];
    tw_bytes start = {first, tw_path_peek(path, first, sizeof first)};
    if (tw_is_among(tw_path_extension(path), ".gz .zip")) {
        TW_TRY(unpack(file, path, read_context, error));
        start = file->content;
    }
    file->is_netcdf = tw_starts_as_netcdf(start.at, start.count) ||
                      tw_is_among(tw_path_extension(path), ".nc .nc4");
    const tw_grid_form form = file->is_netcdf ? TW_NO_TEXT_GRID : tw_ascii_grid_form(start);
    if (form == TW_NO_TEXT_GRID || (form == TW_PLAIN_GRID && !file->inner))
        return THALWEG_OK;
    const tw_bytes unpacked = file->content;
    const thalweg_status status =
        tw_ascii_grid_rewrite(path, unpacked.at ? &unpacked : NULL, &file->content, error);
    free(unpacked.at);
    return status;
}

void tw_raster_file_free(tw_raster_file *file)
{
    free(file->inner);
    free(file->content.at);
    *file = (tw_raster_file){0};
}

bool tw_is_raster_file(const char *path)
{
    char first[START_BYTES];
    const tw_bytes start = {first, tw_path_peek(path, first, sizeof first)};
    if (tw_is_among(tw_path_extension(path), ".gz .zip"))
        return !tw_find_text(tw_path_name(path), ".csv.");
    return tw_starts_as_netcdf(start.at, start.count) || starts_as_grib(start) ||
           (start.count > 5 && strncasecmp(first, "ncols", 5) == 0) ||
           tw_is_among(
               tw_path_extension(path),
               ".nc .nc4 .tif .tiff .asc .vrt .img .flt .bil .dem .hgt .grb .grb2 .grib .grib2");
}
