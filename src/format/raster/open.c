#include "format/raster/open.h"

#include "base/path.h"
#include "base/text.h"
#include "format/geo/cf_projection.h"
#include "format/netcdf/find_variable.h"
#include "format/netcdf/open.h"
#include "format/raster/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Sets the CRS from --assume, or else from STATED, which is the file's own CRS text or empty. */
static thalweg_status settle_crs(tw_raster *raster, const char *stated, thalweg_error *error)
{
    tw_crs *crs = &raster->georef.crs;
    const char *assumed = tw_raster_assumed(raster, TW_ASSUME_CRS),
               *text = assumed ? assumed : stated;
    if (assumed)
        tw_crs_free(crs);
    if (*text && !tw_is_among(text, "model lonlat"))
        TW_TRY(
            tw_raster_locate(raster, tw_crs_define(crs, text, raster->read_context, error), error));
    raster->georef.is_geographic = tw_crs_is_geographic(crs);
    return THALWEG_OK;
}

static void take_unit_from_crs(tw_raster *raster)
{
    tw_georef *georef = &raster->georef;
    if (!raster->states_map_unit && !georef->is_geographic && !georef->widths &&
        tw_crs_unit(&georef->crs) > 0)
        tw_georef_set_unit(georef, tw_crs_unit(&georef->crs));
}

static thalweg_status check_place(tw_raster *raster, thalweg_error *error)
{
    const tw_georef *georef = &raster->georef;
    const tw_axis *y = &georef->grid.axis[TW_Y];
    take_unit_from_crs(raster);
    for (const tw_axis *axis = georef->grid.axis; axis <= y; axis++)
        if (!(axis->spacing > 1e-12 && axis->spacing < 1e12 &&
              fabs(axis->first) < 1e12 * axis->map_step))
            return TW_RASTER_REFUSE(
                raster, error, "its cells have no usable size or place; correct its coordinates");
    if (georef->is_geographic && georef->grid.dimensions == 1)
        return TW_RASTER_REFUSE(raster, error,
                                "its coordinates are in degrees; give a channel's in metres");
    if (georef->is_geographic && !georef->is_rotated &&
        fmax(fabs(y->first), fabs(tw_centre(y, y->cells - 1))) > 90 + y->spacing)
        return TW_RASTER_REFUSE(raster, error,
                                "its coordinates should be degrees, but reach beyond the poles; "
                                "--assume %s:crs=EPSG:CODE, or crs=model",
                                raster->path);
    return THALWEG_OK;
}

thalweg_status tw_raster_start(tw_raster *raster, const char *path, tw_read_context *read_context,
                               thalweg_error *error)
{
    *raster = (tw_raster){.read_context = read_context,
                          .degrees = {-1, -1},
                          .time_variable = -1,
                          .time_position = -1,
                          .records = 1,
                          .time = NAN,
                          .strays = TW_NO_STRAY_MARKS,
                          .georef.grid = tw_grid_1d(1, 1)};
    return tw_format(&raster->path, error, "%s", path);
}

static thalweg_status open_variable(tw_raster *raster, const tw_ncfile *file, int variable,
                                    thalweg_error *error)
{
    raster->file = file;
    raster->variable = variable;
    TW_TRY(tw_nc_get_path(file, variable, &raster->name, error));
    TW_TRY(tw_crs_read(&raster->georef.crs, file, variable, error));
    TW_TRY(settle_crs(raster, "", error));
    TW_TRY(tw_is_old_gmt(raster) ? tw_gmt_layout(raster, error) : tw_cf_layout(raster, error));
    return check_place(raster, error);
}

thalweg_status tw_raster_open(tw_raster *raster, const tw_ncfile *file, int variable,
                              tw_read_context *read_context, thalweg_error *error)
{
    TW_TRY(tw_raster_start(raster, file->path, read_context, error));
    return open_variable(raster, file, variable, error);
}

static thalweg_status band_layout(tw_raster *raster, thalweg_error *error)
{
    tw_georef *georef = &raster->georef;
    const double *a = raster->band.place.a;
    const int *size = raster->band.size;
    if (size[TW_X] > TW_MOST_CELLS_ALONG || size[TW_Y] > TW_MOST_CELLS_ALONG)
        return TW_RASTER_REFUSE(raster, error,
                                "it has over %d cells along a side; crop or coarsen it",
                                TW_MOST_CELLS_ALONG);
    const double steps[] = {hypot(a[1], a[4]), hypot(a[2], a[5])};
    georef->grid = tw_grid_2d(size[TW_X], size[TW_Y], steps[TW_X], steps[TW_Y]);
    georef->rotation = raster->band.place;
    georef->is_rotated = fabs(a[2]) * size[TW_Y] > 1e-3 * steps[TW_X] ||
                         fabs(a[4]) * size[TW_X] > 1e-3 * steps[TW_Y];
    if (!(fabs(a[1] * a[5] - a[2] * a[4]) > 1e-3 * steps[TW_X] * steps[TW_Y] &&
          isfinite(a[0] + a[3])))
        return TW_RASTER_REFUSE(raster, error,
                                "its cells have no area or no place; correct its georeferencing");
    for (int axis = TW_X; axis <= TW_Y && !georef->is_rotated; axis++) {
        const double corner = axis == TW_X ? a[0] : a[3], step = axis == TW_X ? a[1] : a[5];
        raster->reversed[axis] = step < 0;
        georef->grid.axis[axis].first = corner + step * (step < 0 ? size[axis] - 0.5 : 0.5);
    }
    return THALWEG_OK;
}

static thalweg_status open_band(tw_raster *raster, bool takes_first, thalweg_error *error)
{
    tw_read_context *read_context = raster->read_context;
    const tw_raster_file *source = &raster->source;
    const char *band = source->part;
    if (takes_first && band && band[strspn(band, TW_DIGITS)])
        band = NULL;
    TW_TRY(tw_raster_locate(
        raster,
        tw_read_context_need_gis(read_context, "not a NetCDF file, and any other raster", error),
        error));
    const tw_gis_input input = {raster->path, source->inner ? source->inner : raster->path,
                                source->content.at ? &source->content : NULL, band, takes_first};
    TW_TRY(read_context->gis->open_raster(read_context->gis, &input, &raster->band, error));
    tw_append(raster->name.text, sizeof raster->name.text, "%s", band ? band : "");
    if (raster->band.has_inner_gaps)
        tw_note(read_context->observer,
                "warning: %s: a mosaic among its parts has gaps and no mark for them, so they are "
                "read as 0; "
                "build that with gdalbuildvrt -vrtnodata -9999, or --assume %s:missing=0",
                raster->path, raster->path);
    raster->is_checked = input.content != NULL;
    raster->strays.doubts_zero = strcmp(raster->band.format, "VRT") == 0 && !raster->band.masks[1];
    for (char **file = raster->band.files; file && *file; file++)
        if (!tw_path_is_remote(*file))
            TW_TRY(tw_read_context_list_file(read_context, *file, error));
    TW_TRY(settle_crs(raster, raster->band.crs, error));
    TW_TRY(band_layout(raster, error));
    return check_place(raster, error);
}

static thalweg_status open_file(tw_raster *raster, const char *part, const tw_quantity *quantity,
                                bool takes_first_band, thalweg_error *error)
{
    const char *path = raster->path;
    tw_raster_file *source = &raster->source;
    int variable = 0;
    TW_TRY(tw_raster_file_load(source, path, part, raster->read_context, error));
    TW_TRY(tw_read_context_list_file(raster->read_context, path, error));
    if (!source->is_netcdf)
        return open_band(raster, takes_first_band, error);
    TW_TRY(source->content.at ? tw_nc_open_content(&raster->own_file, path, source->content.at,
                                                   source->content.count, error)
                              : tw_nc_open(&raster->own_file, path, error));
    TW_TRY(tw_quantity_find(quantity, &raster->own_file, source->part, &variable, error));
    return open_variable(raster, &raster->own_file, variable, error);
}

thalweg_status tw_raster_open_path(tw_raster *raster, const char *path, const char *part,
                                   const tw_quantity *quantity, tw_read_context *read_context,
                                   thalweg_error *error)
{
    TW_TRY(tw_raster_start(raster, path, read_context, error));
    return open_file(raster, part, quantity, false, error);
}

thalweg_status tw_raster_open_bands(tw_raster *raster, const char *path, const char *part,
                                    const tw_quantity *quantity, tw_read_context *read_context,
                                    thalweg_error *error)
{
    TW_TRY(tw_raster_start(raster, path, read_context, error));
    return open_file(raster, part, quantity, true, error);
}

void tw_raster_close(tw_raster *raster)
{
    thalweg_error ignored; /* the file was only read */
    (void)tw_nc_close(&raster->own_file, THALWEG_OK, &ignored);
    if (raster->band.dataset || *raster->band.folder)
        raster->read_context->gis->close_raster(raster->read_context->gis, &raster->band);
    if (raster->derived.free)
        raster->derived.free(raster->derived.context);
    tw_raster_file_free(&raster->source);
    tw_georef_free(&raster->georef);
    free(raster->path);
    *raster = (tw_raster){0};
}

thalweg_status tw_raster_adopt_crs(tw_raster *raster, const tw_crs *crs, thalweg_error *error)
{
    tw_georef *georef = &raster->georef;
    if (tw_crs_is_known(&georef->crs) || !tw_crs_is_known(crs) || georef->is_geographic ||
        georef->is_curvilinear)
        return THALWEG_OK;
    if (tw_raster_assumed(raster, TW_ASSUME_CRS)) /* the user said that its CRS is the model's */
        return THALWEG_OK;
    tw_crs_free(&georef->crs);
    TW_TRY(tw_crs_copy(&georef->crs, crs, error));
    take_unit_from_crs(raster);
    return THALWEG_OK;
}
