#include "format/raster/raster.h"

#include "base/text.h"
#include "format/raster/ascii_grid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

tw_raster_label tw_raster_text(const tw_raster *raster)
{
    tw_raster_label label = {""};
    tw_append(label.text, sizeof label.text, "%s%s%s", raster->path, *raster->name.text ? ":" : "",
              raster->name.text);
    return label;
}

thalweg_status tw_raster_locate(const tw_raster *raster, thalweg_status status,
                                thalweg_error *error)
{
    return status == THALWEG_OK ? status
                                : tw_error_locate(status, error, tw_raster_text(raster).text);
}

const char *tw_raster_assumed(const tw_raster *raster, tw_assumption_key key)
{
    return tw_assumed(raster->read_context, raster->path, raster->name.text, key);
}

/* A CRS given with --assume overrides UNIT in deciding whether the coordinates are degrees. */
thalweg_status tw_raster_take_map_unit(tw_raster *raster, const char *unit, double *metres,
                                       thalweg_error *error)
{
    tw_georef *georef = &raster->georef;
    const bool is_angle = strncasecmp(unit, "deg", 3) == 0;
    *metres = 1;
    if (!tw_raster_assumed(raster, TW_ASSUME_CRS) && *unit)
        georef->is_geographic = is_angle;
    if (!*unit || is_angle || georef->is_geographic)
        return THALWEG_OK;
    georef->unit.text[0] = '\0';
    tw_append(georef->unit.text, sizeof georef->unit.text, "%s", unit);
    raster->states_map_unit = true;
    return tw_raster_locate(
        raster, tw_units_factor(&raster->read_context->units, unit, "m", metres, error), error);
}

static thalweg_status read_band(tw_raster *raster, tw_window window, double *slab,
                                thalweg_error *error)
{
    const tw_gis *gis = raster->read_context->gis;
    if (!raster->is_checked && strcmp(raster->band.format, "AAIGrid") == 0)
        TW_TRY(tw_ascii_grid_check(raster->path, error));
    raster->is_checked = true;
    return tw_raster_locate(raster, gis->read_raster(gis, &raster->band, window, slab, error),
                            error);
}

thalweg_status tw_raster_read_stored(tw_raster *raster, tw_window window, double *slab,
                                     thalweg_error *error)
{
    const tw_ncfile *file = raster->file;
    if (!file)
        return read_band(raster, window, slab, error);
    size_t *start = raster->start, count[TW_MOST_RASTER_DIMENSIONS];
    for (int k = 0; k < TW_MOST_RASTER_DIMENSIONS; k++)
        count[k] = 1;
    if (raster->position[TW_X] < 0) {
        count[0] = (size_t)window.count[TW_X];
        for (size_t row = 0; row < (size_t)window.count[TW_Y]; row++) {
            start[0] =
                ((size_t)window.first[TW_Y] + row) * (size_t)raster->georef.grid.axis[TW_X].cells +
                (size_t)window.first[TW_X];
            TW_NC(
                nc_get_vara_double(file->id, raster->variable, start, count, slab + row * count[0]),
                file, error);
        }
        return THALWEG_OK;
    }
    for (int axis = 0; axis < raster->georef.grid.dimensions; axis++) {
        start[raster->position[axis]] = (size_t)window.first[axis];
        count[raster->position[axis]] = (size_t)window.count[axis];
    }
    TW_NC(nc_get_vara_double(file->id, raster->variable, start, count, slab), file, error);
    return THALWEG_OK;
}

/* NetCDF keeps chunks in a cache, and needs further room to decompress one. */
static double netcdf_cache_bytes(const tw_raster *raster, double cells)
{
    const int file = raster->file->id;
    size_t chunk[TW_MOST_RASTER_DIMENSIONS], size = sizeof(float), cache = 0;
    int storage = NC_CONTIGUOUS, rank = 0;
    nc_type type = NC_FLOAT;
    if (nc_inq_var(file, raster->variable, NULL, &type, &rank, NULL, NULL) != NC_NOERR ||
        nc_inq_type(file, type, NULL, &size) != NC_NOERR ||
        nc_inq_var_chunking(file, raster->variable, &storage, chunk) != NC_NOERR ||
        storage != NC_CHUNKED ||
        nc_get_var_chunk_cache(file, raster->variable, &cache, NULL, NULL) != NC_NOERR)
        return cells * (double)size;
    double chunk_bytes = (double)size;
    for (int k = 0; k < rank; k++)
        chunk_bytes *= (double)chunk[k];
    const double map_bytes = cells * (double)size;
    return map_bytes + 2 * chunk_bytes +
           fmin((double)cache, fmax(chunk_bytes, map_bytes * (double)raster->records));
}

/* GDAL decodes a whole GRIB message at once, at about 12 bytes a cell, and caches up to 100 MB of
 * other messages. */
double tw_raster_cache_bytes(const tw_raster *raster, double cells)
{
    const double own = (double)raster->source.content.count,
                 all = (double)tw_window_cells(tw_grid_window(&raster->georef.grid));
    if (raster->file)
        return own + netcdf_cache_bytes(raster, cells);
    if (raster->band.format && strcmp(raster->band.format, "GRIB") == 0)
        return own + 12 * all + fmin(100e6, all * sizeof(double) * (raster->band.bands - 1));
    return own + cells * sizeof(float);
}
