#include "format/gridded/wind_axes.h"

#include "base/memory.h"
#include "format/geo/transform.h"

#include <stdlib.h>

/* In degrees between a grid's axes and those of the Earth, if it is not known which are meant: the
 * most without a warning, and without a refusal. */
static const double MOST_SILENT_TURN = 1, MOST_UNSTATED_TURN = 5;

typedef enum { UNSTATED, OF_EARTH, OF_GRID } axes;

static thalweg_status stated_axes(const tw_raster *raster, axes *stated, thalweg_error *error)
{
    const char *assumed = tw_raster_assumed(raster, TW_ASSUME_AXES);
    tw_nc_word name, is_relative;
    TW_TRY(tw_raster_word(raster, "standard_name", &name, error));
    TW_TRY(tw_raster_word(raster, "GRIB_uvRelativeToGrid", &is_relative, error));
    if (assumed)
        *stated = tw_is_among(assumed, "grid") ? OF_GRID : OF_EARTH;
    else if (tw_is_among(name.text, "x_wind grid_eastward_wind") ||
             tw_is_among(is_relative.text, "1"))
        *stated = OF_GRID;
    else
        *stated = tw_is_among(name.text, "eastward_wind") ? OF_EARTH : UNSTATED;
    return THALWEG_OK;
}

/* A quarter turn to the left of the cell's own x. */
static tw_point grid_north(const tw_point corners[4], const tw_grid *grid)
{
    const tw_point along = tw_point_beyond(tw_midpoint(corners[1], corners[2]),
                                           tw_midpoint(corners[0], corners[3]), -1);
    const double x = along.at[TW_X] * grid->axis[TW_X].spacing;
    const double y = along.at[TW_Y] * grid->axis[TW_Y].spacing, length = hypot(x, y);
    return (tw_point){{-y / length, x / length}};
}

static thalweg_status doubt_axes(const tw_raster *raster, double turn, thalweg_error *error)
{
    if (turn <= MOST_SILENT_TURN)
        return THALWEG_OK;
    const thalweg_status status =
        TW_RASTER_REFUSE(raster, error,
                         "its grid is turned by up to %.0f degrees from north, and the wind may be "
                         "along either; --assume %s:axes=grid, as for HRRR and WRF, or axes=earth",
                         turn, raster->path);
    if (turn > MOST_UNSTATED_TURN)
        return status;
    tw_note(raster->read_context->observer, "warning: %s, which is taken", error->message);
    return THALWEG_OK;
}

/* X and Y have room for each cell of the window. */
static thalweg_status find(tw_point *norths, tw_raster *raster, const tw_node_places *places,
                           const tw_georef *georef, double *x, double *y, thalweg_error *error)
{
    const int cells = (int)tw_window_cells(places->footprint.window);
    axes stated = UNSTATED;
    int used = 0;
    TW_TRY(stated_axes(raster, &stated, error));
    for (int cell = 0; cell < cells; cell++) {
        if (!places->is_used[cell])
            continue;
        tw_point corners[4];
        tw_footprint_cell(&places->footprint, cell, corners);
        norths[cell] = grid_north(corners, &georef->grid);
        const tw_point middle = tw_midpoint(corners[0], corners[2]);
        x[used] = middle.at[TW_X];
        y[used++] = middle.at[TW_Y];
    }
    TW_RASTER_REMARK(raster, "%s",
                     stated == OF_GRID ? "along its grid" : "to the east and the north");
    if (stated == OF_GRID)
        return THALWEG_OK;
    TW_TRY(tw_raster_locate(raster, tw_find_north(georef, raster->read_context, used, x, y, error),
                            error));
    double cosine = 1;
    for (int cell = 0, k = 0; cell < cells; cell++) {
        if (!places->is_used[cell])
            continue;
        const tw_point north = {{x[k], y[k]}};
        cosine = fmin(cosine, tw_dot(north, norths[cell]));
        norths[cell] = north;
        k++;
    }
    const double turn = acos(fmax(cosine, -1)) * 180 / M_PI;
    return stated == UNSTATED ? doubt_axes(raster, turn, error) : THALWEG_OK;
}

thalweg_status tw_wind_axes_find(tw_point *norths, tw_raster *raster, const tw_node_places *places,
                                 const tw_georef *georef, thalweg_error *error)
{
    const size_t cells = tw_window_cells(places->footprint.window);
    double *x = NULL;
    TW_TRY(TW_ALLOCATE(x, 2 * cells, error));
    const thalweg_status status = find(norths, raster, places, georef, x, x + cells, error);
    free(x);
    return status;
}
