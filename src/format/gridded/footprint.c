#include "format/gridded/footprint.h"

#include "base/memory.h"
#include "format/geo/transform.h"
#include "format/raster/open.h"

#include <limits.h>
#include <stdlib.h>

/* In degrees from the model's centre. Points further away are dropped, since a projection may fold
 * them back onto the model. */
static const double FURTHEST_LONGITUDE = 60;

/* Points in rows, as positions on the model's grid. */
typedef struct {
    double *at[2];
    int size[2];
} mesh;

typedef struct {
    tw_footprint *footprint;
    tw_raster *raster;
    const tw_georef *georef;
    tw_transform transform;
    mesh centres, corners;
} job;

static thalweg_status make_mesh(const job *work, mesh *points, tw_window window, int extra,
                                thalweg_error *error)
{
    *points = (mesh){.size = {window.count[TW_X] + extra, window.count[TW_Y] + extra}};
    const double count = (double)points->size[TW_X] * points->size[TW_Y];
    const double bytes = count < INT_MAX ? 10 * sizeof(double) * count : INFINITY;
    TW_TRY(tw_raster_locate(work->raster,
                            tw_check_memory(bytes, "its part over the terrain", error), error));
    TW_TRY(TW_ALLOCATE(points->at[TW_X], (size_t)count, error));
    return TW_ALLOCATE(points->at[TW_Y], (size_t)count, error);
}

static thalweg_status carry(const job *work, const mesh *points, thalweg_error *error)
{
    const tw_georef *source = work->transform.georefs[TW_SOURCE_END];
    const int count = points->size[TW_X] * points->size[TW_Y];
    double middle[] = {work->georef->grid.axis[TW_X].cells / 2.0,
                       work->georef->grid.axis[TW_Y].cells / 2.0};
    if (source->is_geographic)
        TW_TRY(tw_transform_carry(&work->transform, TW_TARGET_END, 1, &middle[TW_X], &middle[TW_Y],
                                  error));
    for (int k = 0; k < count && source->is_geographic; k++)
        if (fabs(remainder((points->at[TW_X][k] - middle[TW_X]) * source->grid.axis[TW_X].spacing,
                           360)) > FURTHEST_LONGITUDE)
            points->at[TW_X][k] = NAN;
    return tw_transform_carry(&work->transform, TW_SOURCE_END, count, points->at[TW_X],
                              points->at[TW_Y], error);
}

static thalweg_status place_regular(job *work, thalweg_error *error)
{
    tw_raster *raster = work->raster;
    const tw_grid *own = &raster->georef.grid, *grid = &work->georef->grid;
    if (own->dimensions != grid->dimensions || raster->georef.widths)
        return TW_RASTER_REFUSE(raster, error,
                                "its grid (%s) does not suit the terrain's (%s); give it the same "
                                "number of dimensions, evenly spaced",
                                tw_georef_text(&raster->georef).text, tw_grid_text(grid).text);
    TW_TRY(tw_raster_locate(raster,
                            tw_transform_open(&work->transform, &raster->georef, work->georef,
                                              raster->read_context, error),
                            error));
    tw_box box = {{0, 0}, {own->axis[TW_X].cells, 1}};
    if (tw_window_cells(tw_strip_window(grid)) == 0)
        return THALWEG_OK;
    if (grid->dimensions == 2)
        TW_TRY(tw_raster_locate(
            raster,
            tw_transform_reach(&work->transform, TW_TARGET_END, tw_strip_window(grid), &box, error),
            error));
    const tw_window window = work->footprint->window = tw_box_window(box, 1, own);
    TW_TRY(make_mesh(work, &work->corners, window, 1, error));
    for (int k = 0, j = 0; j <= window.count[TW_Y]; j++) {
        for (int i = 0; i <= window.count[TW_X]; i++, k++) {
            work->corners.at[TW_X][k] = window.first[TW_X] + i;
            work->corners.at[TW_Y][k] = window.first[TW_Y] + j;
        }
    }
    return tw_raster_locate(raster, carry(work, &work->corners, error), error);
}

static thalweg_status read_degrees(const tw_raster *raster, int axis, tw_window window,
                                   double *values, thalweg_error *error)
{
    const tw_quantity angle = {.setting = axis == TW_X ? "longitude" : "latitude",
                               .least = axis == TW_X ? -360 : -90,
                               .most = axis == TW_X ? 720 : 90};
    tw_raster degrees;
    thalweg_status status =
        tw_raster_open(&degrees, raster->file, raster->degrees[axis], raster->read_context, error);
    if (status == THALWEG_OK && !tw_grids_match(&degrees.georef.grid, &raster->georef.grid))
        status =
            TW_RASTER_REFUSE(&degrees, error, "it is not on the grid of %s; correct or remove it",
                             raster->name.text);
    if (status == THALWEG_OK)
        status = tw_raster_read_window(&degrees, &angle, window, values, window.count[TW_X], error);
    tw_raster_close(&degrees);
    return status;
}

/* A corner is the mean of the four centres around it. At the edge it is extrapolated from the
 * nearest four. */
static tw_point corner_among(const mesh *centres, int i, int j)
{
    const int nx = centres->size[TW_X], ny = centres->size[TW_Y];
    const int west = i == 0    ? 0
                     : i == nx ? nx - 2
                               : i - 1,
              south = j == 0    ? 0
                      : j == ny ? ny - 2
                                : j - 1;
    const double s = i - 0.5 - west, t = j - 0.5 - south;
    tw_point corner;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const double *p = centres->at[axis] + (ptrdiff_t)south * nx + west;
        corner.at[axis] =
            (1 - t) * ((1 - s) * p[0] + s * p[1]) + t * ((1 - s) * p[nx] + s * p[nx + 1]);
    }
    return corner;
}

static bool may_touch(const mesh *centres, int i, int j, const tw_grid *grid)
{
    const tw_window own = tw_strip_window(grid);
    int before[2] = {0}, beyond[2] = {0};
    for (int k = 0; k < 4; k++) {
        const tw_point corner = corner_among(centres, i + k % 2, j + k / 2);
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            before[axis] += isnan(corner.at[axis]) ? 4 : corner.at[axis] < own.first[axis];
            beyond[axis] += corner.at[axis] > own.first[axis] + own.count[axis];
        }
    }
    return before[TW_X] < 4 && before[TW_Y] < 4 && beyond[TW_X] < 4 && beyond[TW_Y] < 4;
}

static thalweg_status place_curvilinear(job *work, const tw_georef *globe, thalweg_error *error)
{
    tw_raster *raster = work->raster;
    const tw_window all = tw_grid_window(&raster->georef.grid);
    if (all.count[TW_X] < 2 || all.count[TW_Y] < 2 || work->georef->grid.dimensions == 1)
        return TW_RASTER_REFUSE(raster, error,
                                "it, or the terrain, is one cell wide; give a series instead");
    TW_TRY(tw_raster_locate(
        raster,
        tw_transform_open(&work->transform, globe, work->georef, raster->read_context, error),
        error));
    TW_TRY(make_mesh(work, &work->centres, all, 0, error));
    for (int axis = TW_X; axis <= TW_Y; axis++)
        TW_TRY(read_degrees(raster, axis, all, work->centres.at[axis], error));
    TW_TRY(tw_raster_locate(raster, carry(work, &work->centres, error), error));
    tw_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int j = 0; j < all.count[TW_Y]; j++)
        for (int i = 0; i < all.count[TW_X]; i++)
            if (may_touch(&work->centres, i, j, &work->georef->grid))
                box = (tw_box){{fmin(box.least[TW_X], i), fmin(box.least[TW_Y], j)},
                               {fmax(box.most[TW_X], i + 1), j + 1}};
    const tw_window window = work->footprint->window = tw_box_window(box, 1, &raster->georef.grid);
    TW_TRY(make_mesh(work, &work->corners, window, 1, error));
    for (int k = 0, j = 0; j <= window.count[TW_Y]; j++) {
        for (int i = 0; i <= window.count[TW_X]; i++, k++) {
            const tw_point corner =
                corner_among(&work->centres, window.first[TW_X] + i, window.first[TW_Y] + j);
            work->corners.at[TW_X][k] = corner.at[TW_X];
            work->corners.at[TW_Y][k] = corner.at[TW_Y];
        }
    }
    return THALWEG_OK;
}

/* Finds whether the longitudes and latitudes mirror x and y. No projection does that, so one of the
 * pairs was stored upside down. Plain row numbers may run either way, and are not checked. */
static thalweg_status check_for_mirror(const tw_raster *raster, bool *is_mirrored,
                                       thalweg_error *error)
{
    const tw_axis *axes = raster->georef.grid.axis;
    const tw_window middle = {{(axes[TW_X].cells - 2) / 2, (axes[TW_Y].cells - 2) / 2}, {2, 2}};
    double lon[4] = {0}, lat[4] = {0};
    *is_mirrored = false;
    if (axes[TW_X].cells < 2 || axes[TW_Y].cells < 2 || axes[TW_Y].spacing == 1)
        return THALWEG_OK;
    TW_TRY(read_degrees(raster, TW_X, middle, lon, error));
    TW_TRY(read_degrees(raster, TW_Y, middle, lat, error));
    *is_mirrored = remainder(lon[1] - lon[0], 360) * (lat[2] - lat[0]) <
                   remainder(lon[2] - lon[0], 360) * (lat[1] - lat[0]);
    return THALWEG_OK;
}

/* Prefers x and y where they can be used, since longitudes and latitudes in single precision are
 * less exact. */
static thalweg_status choose_coordinates(const tw_raster *raster, const tw_georef *georef,
                                         bool *by_degrees, thalweg_error *error)
{
    const tw_georef *own = &raster->georef;
    const char *assumed = tw_raster_assumed(raster, TW_ASSUME_CRS);
    const bool has_crs = tw_crs_is_known(&own->crs) &&
                         (tw_crs_statement(&own->crs) || tw_crs_agree(&own->crs, &georef->crs));
    *by_degrees =
        own->is_curvilinear ||
        (raster->degrees[TW_X] >= 0 &&
         (assumed ? tw_is_among(assumed, "lonlat") : tw_crs_is_known(&georef->crs) && !has_crs));
    bool is_mirrored = false;
    if (*by_degrees && !own->is_curvilinear && !assumed)
        TW_TRY(check_for_mirror(raster, &is_mirrored, error));
    if (is_mirrored) {
        *by_degrees = false;
        tw_note(raster->read_context->observer,
                "warning: %s: its longitudes and latitudes mirror its x and y, so only those are "
                "used; --assume %s:crs=EPSG:CODE names their CRS, and crs=lonlat trusts the others",
                raster->path, raster->path);
    }
    return THALWEG_OK;
}

static thalweg_status place(job *work, const tw_georef *globe, const tw_crs *usual_crs,
                            thalweg_error *error)
{
    bool by_degrees = false;
    TW_TRY(choose_coordinates(work->raster, work->georef, &by_degrees, error));
    if (!by_degrees)
        TW_TRY(tw_raster_adopt_crs(work->raster, usual_crs, error));
    return by_degrees ? place_curvilinear(work, globe, error) : place_regular(work, error);
}

thalweg_status tw_footprint_find(tw_footprint *footprint, tw_raster *raster,
                                 const tw_georef *georef, const tw_crs *usual_crs,
                                 thalweg_error *error)
{
    *footprint = (tw_footprint){0};
    job work = {.footprint = footprint, .raster = raster, .georef = georef};
    const tw_georef globe = tw_plane(&(tw_crs){0}, 1, true);
    const thalweg_status status = place(&work, &globe, usual_crs, error);
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        free(work.centres.at[axis]);
        footprint->corners[axis] = work.corners.at[axis];
    }
    tw_transform_close(&work.transform);
    return status;
}

void tw_footprint_free(tw_footprint *footprint)
{
    free(footprint->corners[TW_X]);
    free(footprint->corners[TW_Y]);
    *footprint = (tw_footprint){0};
}

void tw_footprint_cell(const tw_footprint *footprint, int cell, tw_point corners[4])
{
    const int nx = footprint->window.count[TW_X], round_cell[] = {0, 1, nx + 2, nx + 1};
    for (int k = 0; k < 4; k++)
        for (int axis = TW_X; axis <= TW_Y; axis++)
            corners[k].at[axis] = footprint->corners[axis][cell + cell / nx + round_cell[k]];
}
