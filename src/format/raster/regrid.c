#include "format/raster/regrid.h"

#include "base/memory.h"
#include "format/geo/transform.h"
#include "format/raster/remap.h"

#include <stdlib.h>
#include <string.h>

/* A large raster is warped in bands of rows. These are the rough limits on a band's cells, in the
 * source and in the model. */
enum { BAND_CELLS = 1 << 24, TARGET_BAND_CELLS = 1 << 20, STENCIL_MARGIN = 2 };

/* A raster may be read many times, a window at a time. */
#define REMARK_ONCE(raster, ...) \
    ((raster)->has_grid_remarks ? (void)0 : TW_RASTER_REMARK(raster, __VA_ARGS__))

typedef struct {
    tw_raster *raster;
    const tw_quantity *quantity;
    const tw_georef *georef;
    tw_window wanted, warped; /* the second holds the first, and is what the bands are cut from */
    double *values;           /* of the wanted cells */
    ptrdiff_t stride;
    double *field;               /* the same, if they are a rank's rows of one; else NULL */
    const tw_resampling *method; /* NULL for that of the quantity */
    tw_transform transform;
} job;

static double *cell_at(const job *work, int i, int j)
{
    return work->values + tw_window_index(work->wanted, work->stride, i, j);
}

static bool is_quantity(const job *work, tw_quantity_id first, tw_quantity_id last)
{
    for (tw_quantity_id id = first; id <= last; id++)
        if (work->quantity == &tw_quantities[id])
            return true;
    return false;
}

thalweg_status tw_refuse_elsewhere(const tw_raster *raster, const tw_georef *georef,
                                   thalweg_error *error)
{
    return TW_RASTER_REFUSE(
        raster, error,
        "it has no values over the terrain: its grid is %s (CRS: %s), and the model's is %s (CRS: "
        "%s); check the extent, or --assume %s:crs=EPSG:CODE",
        tw_georef_text(&raster->georef).text, tw_crs_name(&raster->georef.crs).text,
        tw_georef_text(georef).text, tw_crs_name(&georef->crs).text, raster->path);
}

thalweg_status tw_refuse_curvilinear(const tw_raster *raster, thalweg_error *error)
{
    return TW_RASTER_REFUSE(raster, error,
                            "its cells have only their own longitudes and latitudes, which serves "
                            "for rain alone; put it on a regular grid with `gdalwarp -geoloc`");
}

/* Finds whether the model's cells coincide with the source's, apart from a SHIFT by whole cells.
 * The two extents may differ. */
static thalweg_status find_shift(const job *work, bool *is_aligned, double shift[2],
                                 thalweg_error *error)
{
    const tw_window all = tw_grid_window(&work->georef->grid);
    const double corners[2][4] = {{0, all.count[TW_X], 0, all.count[TW_X]},
                                  {0, 0, all.count[TW_Y], all.count[TW_Y]}};
    double at[2][4];
    memcpy(at, corners, sizeof at);
    TW_TRY(tw_transform_carry(&work->transform, TW_TARGET_END, 4, at[TW_X], at[TW_Y], error));
    *is_aligned = true;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        shift[axis] = round(at[axis][0]);
        for (int k = 0; k < 4; k++)
            *is_aligned &= fabs(at[axis][k] - corners[axis][k] - shift[axis]) <= TW_ALIGNED_WITHIN;
    }
    return THALWEG_OK;
}

static thalweg_status crop(const job *work, const double shift[2], thalweg_error *error)
{
    const tw_grid *grid = &work->georef->grid;
    const tw_box box = {
        {shift[TW_X], shift[TW_Y]},
        {shift[TW_X] + grid->axis[TW_X].cells, shift[TW_Y] + grid->axis[TW_Y].cells}};
    const tw_window window = tw_box_window(box, 0, &work->raster->georef.grid);
    if (tw_window_cells(window) == 0)
        return tw_refuse_elsewhere(work->raster, work->georef, error);
    if (tw_window_cells(window) < tw_window_cells(tw_grid_window(&work->raster->georef.grid)))
        REMARK_ONCE(work->raster, "cropped from %s", tw_georef_text(&work->raster->georef).text);
    tw_window own = window;
    for (int axis = TW_X; axis <= TW_Y; axis++)
        own.first[axis] -= (int)shift[axis];
    own = tw_window_overlap(own, work->wanted);
    double *first =
        tw_window_cells(own) > 0 ? cell_at(work, own.first[TW_X], own.first[TW_Y]) : work->values;
    for (int axis = TW_X; axis <= TW_Y; axis++)
        own.first[axis] += (int)shift[axis];
    return tw_raster_read_window(work->raster, work->quantity, own, first, work->stride, error);
}

static tw_image image_of(const tw_transform *transform, int end, tw_window window, double *values,
                         ptrdiff_t stride)
{
    tw_image image = {transform->crs[end],
                      transform->place[end],
                      {window.count[TW_X], window.count[TW_Y]},
                      NULL,
                      stride};
    double *a = image.place.a;
    image.values = values;
    a[0] += a[1] * window.first[TW_X] + a[2] * window.first[TW_Y];
    a[3] += a[4] * window.first[TW_X] + a[5] * window.first[TW_Y];
    return image;
}

/* A mean gives a value to any cell that the source touches. The TARGET has rows without gaps. */
static thalweg_status trim_patch(const tw_gis *gis, const tw_image *source, const tw_image *target,
                                 thalweg_error *error)
{
    const tw_window all = {{0, 0}, {target->size[TW_X], target->size[TW_Y]}};
    tw_image centres = *target;
    TW_TRY(TW_ALLOCATE(centres.values, tw_window_cells(all), error));
    tw_window_fill(all, centres.values, centres.stride, NAN);
    const thalweg_status status = gis->warp(gis, source, &centres, TW_NEAREST, error);
    for (size_t cell = 0; cell < tw_window_cells(all); cell++)
        target->values[cell] = isnan(centres.values[cell]) ? NAN : target->values[cell];
    free(centres.values);
    return status;
}

static thalweg_status warp_band(const job *work, tw_window band, double *into, tw_resampling method,
                                thalweg_error *error)
{
    tw_raster *raster = work->raster;
    tw_box box;
    TW_TRY(tw_raster_locate(
        raster, tw_transform_reach(&work->transform, TW_TARGET_END, band, &box, error), error));
    const tw_window window = tw_box_window(box, STENCIL_MARGIN, &raster->georef.grid);
    const size_t cells = tw_window_cells(window);
    if (cells == 0)
        return THALWEG_OK;
    double *values = NULL;
    TW_TRY(tw_raster_locate(
        raster, tw_check_memory(3.0 * sizeof *values * (double)cells, "resampling it", error),
        error));
    TW_TRY(TW_ALLOCATE(values, cells, error));
    thalweg_status status =
        tw_raster_read_window(raster, work->quantity, window, values, window.count[TW_X], error);
    const tw_image source =
        image_of(&work->transform, TW_SOURCE_END, window, values, window.count[TW_X]);
    const tw_image target = image_of(&work->transform, TW_TARGET_END, band, into, band.count[TW_X]);
    const tw_gis *gis = raster->read_context->gis;
    if (status == THALWEG_OK)
        status = tw_raster_locate(raster, gis->warp(gis, &source, &target, method, error), error);
    if (status == THALWEG_OK && raster->is_patch && method != TW_NEAREST && method != TW_BILINEAR)
        status = tw_raster_locate(raster, trim_patch(gis, &source, &target, error), error);
    free(values);
    return status;
}

/* A rank warps the whole of each band that overlaps its rows, so that it gets the same values as a
 * run in one process. */
static thalweg_status take_band(const job *work, tw_window band, tw_resampling method,
                                thalweg_error *error)
{
    const tw_window own = tw_window_overlap(band, work->wanted);
    const ptrdiff_t nx = band.count[TW_X];
    double *values = NULL;
    if (own.count[TW_Y] == 0)
        return THALWEG_OK;
    TW_TRY(TW_ALLOCATE(values, tw_window_cells(band), error));
    for (size_t cell = 0; cell < tw_window_cells(band); cell++)
        values[cell] = NAN;
    const thalweg_status status = warp_band(work, band, values, method, error);
    for (int j = own.first[TW_Y]; j < own.first[TW_Y] + own.count[TW_Y]; j++)
        memcpy(cell_at(work, band.first[TW_X], j), values + (j - band.first[TW_Y]) * nx,
               (size_t)nx * sizeof *values);
    free(values);
    return status;
}

static thalweg_status choose_method(const job *work, tw_window window, tw_resampling *method,
                                    thalweg_error *error)
{
    double area = 1;
    TW_TRY(tw_transform_area(&work->transform, window.first[TW_X] + window.count[TW_X] / 2.0,
                             window.first[TW_Y] + window.count[TW_Y] / 2.0, &area, error));
    if (work->method)
        *method = *work->method;
    else if (is_quantity(work, TW_LAND_USE, TW_LAND_USE))
        *method = area < TW_FINER_AREA ? TW_COMMONEST : TW_NEAREST;
    else
        *method = area < TW_FINER_AREA || !work->quantity->is_height ? TW_AVERAGE : TW_BILINEAR;
    return THALWEG_OK;
}

static thalweg_status resample(const job *work, thalweg_error *error)
{
    static const char *const methods[] = {[TW_NEAREST] = "the nearest cell",
                                          [TW_BILINEAR] = "bilinear interpolation",
                                          [TW_AVERAGE] = "the mean",
                                          [TW_COMMONEST] = "the commonest class",
                                          [TW_HIGHEST] = "the highest pixel"};
    tw_raster *raster = work->raster;
    const tw_window all = tw_grid_window(&work->georef->grid);
    tw_box box;
    TW_TRY(tw_raster_locate(
        raster, tw_transform_reach(&work->transform, TW_TARGET_END, all, &box, error), error));
    const tw_window window = tw_box_window(box, 0, &raster->georef.grid);
    if (tw_window_cells(window) == 0)
        return tw_refuse_elsewhere(raster, work->georef, error);
    if (is_quantity(work, TW_QX, TW_V) &&
        (work->transform.crs[TW_SOURCE_END] || raster->georef.is_rotated))
        return TW_RASTER_REFUSE(raster, error,
                                "its axes are not the model's, so a flow along them would be "
                                "turned; give it in the model's CRS, or set %s to 0",
                                work->quantity->setting);
    if (is_quantity(work, TW_DEPTH, TW_DEPTH) && work->field) {
        REMARK_ONCE(raster, "resampled by the mean from %s", tw_georef_text(&raster->georef).text);
        return tw_remap(raster, work->quantity, &work->transform, work->field, error);
    }
    tw_resampling method = TW_AVERAGE;
    TW_TRY(tw_raster_locate(raster,
                            tw_read_context_need_gis(raster->read_context,
                                                     "it is on another grid, and resampling it",
                                                     error),
                            error));
    TW_TRY(tw_raster_locate(raster, choose_method(work, window, &method, error), error));
    const double share = fmin(BAND_CELLS / (double)tw_window_cells(window),
                              TARGET_BAND_CELLS / (double)tw_window_cells(all));
    const tw_window warped = work->warped;
    const int ny = all.count[TW_Y];
    const int rows =
        (int)fmax(1, fmin(ny, ny * share * ((double)all.count[TW_X] / warped.count[TW_X])));
    for (int j = 0; j < warped.count[TW_Y]; j += rows) {
        const tw_window band = {{warped.first[TW_X], warped.first[TW_Y] + j},
                                {warped.count[TW_X], rows}};
        TW_TRY(take_band(work, tw_window_overlap(band, warped), method, error));
    }
    REMARK_ONCE(raster, "resampled by %s from %s", methods[method],
                tw_georef_text(&raster->georef).text);
    if (rows >= ny && tw_window_cells(warped) == tw_window_cells(all))
        REMARK_ONCE(raster, "the cells read run %s",
                    tw_statistics_text(&raster->statistics, work->quantity->unit).text);
    return THALWEG_OK;
}

static thalweg_status align(job *work, bool *is_aligned, double shift[2], thalweg_error *error)
{
    tw_raster *raster = work->raster;
    TW_TRY(tw_raster_locate(raster,
                            tw_transform_open(&work->transform, &raster->georef, work->georef,
                                              raster->read_context, error),
                            error));
    return tw_raster_locate(raster, find_shift(work, is_aligned, shift, error), error);
}

static thalweg_status transfer(job *work, thalweg_error *error)
{
    bool is_aligned = false;
    double shift[2] = {0, 0};
    TW_TRY(align(work, &is_aligned, shift, error));
    tw_window_fill(work->wanted, work->values, work->stride, NAN);
    TW_TRY(is_aligned ? crop(work, shift, error) : resample(work, error));
    work->raster->has_grid_remarks = true;
    return THALWEG_OK;
}

static thalweg_status regrid(job *work, thalweg_error *error)
{
    tw_raster *raster = work->raster;
    const tw_georef *own = &raster->georef, *georef = work->georef;
    if (own->is_curvilinear)
        return tw_refuse_curvilinear(raster, error);
    if (!own->is_geographic && !own->is_rotated && tw_crs_agree(&own->crs, &georef->crs) &&
        tw_grids_match(&own->grid, &georef->grid))
        return tw_raster_read_window(raster, work->quantity, work->wanted, work->values,
                                     work->stride, error);
    if (own->grid.dimensions == 1 || georef->grid.dimensions == 1)
        return TW_RASTER_REFUSE(raster, error,
                                "its grid (%s) is not the terrain's (%s), and a channel is not "
                                "resampled; give both the same",
                                tw_georef_text(own).text, tw_georef_text(georef).text);
    const thalweg_status status = transfer(work, error);
    tw_transform_close(&work->transform);
    return status;
}

thalweg_status tw_regrid_by(tw_raster *raster, const tw_quantity *quantity,
                            const tw_resampling *method, const tw_georef *georef, double *field,
                            thalweg_error *error)
{
    const tw_grid *grid = &georef->grid;
    job work = {raster,
                quantity,
                georef,
                tw_strip_window(grid),
                tw_grid_window(grid),
                .stride = tw_grid_stride(grid),
                .method = method};
    work.field = field;
    work.values = field + tw_cell(grid, 0, tw_first_row(grid));
    return regrid(&work, error);
}

thalweg_status tw_regrid(tw_raster *raster, const tw_quantity *quantity, const tw_georef *georef,
                         double *field, thalweg_error *error)
{
    return tw_regrid_by(raster, quantity, NULL, georef, field, error);
}

thalweg_status tw_regrid_window(tw_raster *raster, const tw_quantity *quantity,
                                const tw_georef *georef, tw_window window, double *values,
                                ptrdiff_t stride, thalweg_error *error)
{
    const tw_window strip = tw_strip_window(&georef->grid);
    const bool is_strip = memcmp(&window, &strip, sizeof strip) == 0;
    job work = {raster,
                quantity,
                georef,
                window,
                is_strip ? tw_grid_window(&georef->grid) : window,
                .stride = stride};
    work.values = values;
    return regrid(&work, error);
}

thalweg_status tw_regrid_is_aligned(tw_raster *raster, const tw_georef *georef, bool *is_aligned,
                                    thalweg_error *error)
{
    job work = {.raster = raster, .georef = georef};
    double shift[2] = {0, 0};
    *is_aligned = false;
    if (raster->georef.is_curvilinear || raster->georef.grid.dimensions == 1)
        return THALWEG_OK;
    const thalweg_status status = align(&work, is_aligned, shift, error);
    tw_transform_close(&work.transform);
    return status;
}
