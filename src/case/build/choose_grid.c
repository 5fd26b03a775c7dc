#include "case/build/choose_grid.h"

#include "base/memory.h"
#include "case/values.h"
#include "format/geo/cf_projection.h"
#include "format/geo/transform.h"
#include "format/raster/open.h"
#include "format/raster/regrid.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    tw_setup *setup;
    tw_raster *terrain;
    tw_box extent; /* in degrees, or else in the model's coordinates */
    bool has_extent, extent_is_degrees;
    double cell_size;       /* in metres, or 0 */
    tw_georef plane;        /* of the model's coordinates */
    tw_transform transform; /* from the terrain to that */
} framing;

static thalweg_status read_extent(framing *job, thalweg_error *error)
{
    static const char form[] = "XMIN,YMIN,XMAX,YMAX";
    char text[256] = "";
    double n[4] = {0};
    int count = 0;
    tw_append(text, sizeof text, "%s", job->setup->study->given[TW_SET_EXTENT].text);
    TW_TRY(tw_read_numbers(text, form, 4, 4, n, &count, error));
    if (n[0] >= n[2] || n[1] >= n[3])
        return TW_REFUSE(error, "this is empty; write %s, the south-west corner first", form);
    job->extent = (tw_box){{n[0], n[1]}, {n[2], n[3]}};
    job->has_extent = true;
    job->extent_is_degrees =
        job->terrain->georef.is_geographic && fmax(-n[0], n[2]) <= 360 && fmax(-n[1], n[3]) <= 90;
    return THALWEG_OK;
}

thalweg_status tw_read_cell_size(tw_setup *setup, double *metres, thalweg_error *error)
{
    static const tw_quantity size = {
        .setting = "cell size", .unit = "m", .least = 1e-6, .most = 1e6};
    return tw_case_locate(setup->study, TW_SET_CELL_SIZE,
                          tw_read_amount(&(tw_reading){.setup = setup},
                                         setup->study->given[TW_SET_CELL_SIZE].text, &size, metres,
                                         error),
                          error);
}

static thalweg_status read_settings(framing *job, thalweg_error *error)
{
    const thalweg_case *study = job->setup->study;
    static const int settings[] = {TW_SET_CELL_SIZE, TW_SET_EXTENT};
    for (size_t k = 0; k < TW_COUNT(settings); k++) {
        const int setting = settings[k];
        if (!study->given[setting].text)
            continue;
        if (job->terrain->georef.grid.dimensions == 1)
            return TW_CASE_REFUSE(study, setting, error,
                                  "a channel is not cropped or resampled; leave this out");
        TW_TRY(setting == TW_SET_EXTENT
                   ? tw_case_locate(study, setting, read_extent(job, error), error)
                   : tw_read_cell_size(job->setup, &job->cell_size, error));
    }
    return THALWEG_OK;
}

static tw_point middle_of(tw_box box)
{
    return (tw_point){
        {(box.least[TW_X] + box.most[TW_X]) / 2, (box.least[TW_Y] + box.most[TW_Y]) / 2}};
}

/* The zone of the extent if that is in degrees, and else of the terrain's middle. */
static thalweg_status choose_utm(framing *job, thalweg_error *error)
{
    const tw_georef *own = &job->terrain->georef;
    if (!own->is_geographic && !tw_crs_is_known(&own->crs))
        return TW_REFUSE(
            error, "the terrain has no CRS, so its zone is unknown; give the CRS as EPSG:CODE");
    tw_point middle;
    TW_TRY(tw_middle_in_degrees(own, &job->setup->read_context, middle.at, error));
    TW_TRY(tw_read_context_need_gis(&job->setup->read_context,
                                    "it is in degrees, and projecting it", error));
    middle = job->extent_is_degrees ? middle_of(job->extent) : middle;
    if (!(fabs(middle.at[TW_Y]) <= 84))
        return TW_REFUSE(error,
                         "it lies beyond the UTM zones; set a polar CRS with --crs EPSG:CODE");
    char code[16] = "";
    tw_append(code, sizeof code, "EPSG:32%d%02d", middle.at[TW_Y] < 0 ? 7 : 6,
              (int)((remainder(middle.at[TW_X], 360) + 180) / 6) % 60 + 1);
    TW_TRY(tw_crs_define(&job->setup->georef.crs, code, &job->setup->read_context, error));
    tw_note(job->setup->observer,
            "crs: the terrain%s goes to %s (%s); points and spans are in that CRS",
            own->is_geographic ? " is in degrees, and" : "",
            tw_crs_name(&job->setup->georef.crs).text, code);
    return THALWEG_OK;
}

static thalweg_status take_crs(framing *job, const char *text, thalweg_error *error)
{
    tw_crs *crs = &job->setup->georef.crs;
    if (tw_is_among(text, "utm"))
        return choose_utm(job, error);
    TW_TRY(tw_crs_define(crs, text, &job->setup->read_context, error));
    if (!tw_crs_is_known(crs) || tw_crs_unit(crs) == 0)
        return TW_REFUSE(error,
                         "a model needs a projected CRS; write utm, or if the terrain is in this "
                         "one --assume %s:crs=%s",
                         job->terrain->path, text);
    if (!job->terrain->georef.is_geographic && !tw_crs_is_known(&job->terrain->georef.crs))
        tw_note(job->setup->observer, "crs: the terrain gives none, so it is taken to be in %s",
                tw_crs_name(crs).text);
    return tw_raster_adopt_crs(job->terrain, crs, error);
}

static thalweg_status choose_crs(framing *job, thalweg_error *error)
{
    tw_setup *setup = job->setup;
    const tw_georef *own = &job->terrain->georef;
    const char *text = setup->study->given[TW_SET_CRS].text;
    if (text)
        TW_TRY(tw_case_locate(setup->study, TW_SET_CRS, take_crs(job, text, error), error));
    else if (own->is_geographic)
        TW_TRY(tw_raster_locate(job->terrain, choose_utm(job, error), error));
    else
        TW_TRY(tw_crs_copy(&setup->georef.crs, &own->crs, error));
    const bool keeps_unit = !own->is_geographic && tw_crs_agree(&own->crs, &setup->georef.crs);
    job->plane =
        tw_plane(&setup->georef.crs,
                 keeps_unit ? tw_georef_metres(own) : tw_crs_unit(&setup->georef.crs), false);
    if (keeps_unit)
        job->plane.unit = own->unit;
    return tw_crs_copy(&setup->usual_crs, own->is_geographic ? &setup->georef.crs : &own->crs,
                       error);
}

static tw_box bounds_of(const tw_grid *grid)
{
    tw_box box;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const tw_axis *along = &grid->axis[axis];
        box.least[axis] = along->first - along->map_step / 2;
        box.most[axis] = box.least[axis] + along->cells * along->map_step;
    }
    return box;
}

/* Two spellings of one CRS move nothing. */
static bool stays_in_place(const framing *job, tw_box reached)
{
    const tw_georef *own = &job->terrain->georef;
    const tw_box box = bounds_of(&own->grid);
    bool stays = !own->is_geographic && !own->is_rotated;
    for (int axis = TW_X; axis <= TW_Y && job->transform.crs[TW_SOURCE_END]; axis++)
        stays &= fabs(reached.least[axis] - box.least[axis]) +
                     fabs(reached.most[axis] - box.most[axis]) <
                 0.01 * own->grid.axis[axis].map_step;
    return stays;
}

static thalweg_status refuse_extent(const framing *job, thalweg_error *error)
{
    return TW_CASE_REFUSE(job->setup->study, TW_SET_EXTENT, error,
                          "this lies off the terrain (%s); give it in the model's coordinates",
                          tw_georef_text(&job->terrain->georef).text);
}

/* The terrain's own cells, as far as the extent touches them. */
static thalweg_status keep_cells(const framing *job, thalweg_error *error)
{
    tw_georef *georef = &job->setup->georef, *own = &job->terrain->georef;
    const tw_box bounds = bounds_of(&own->grid);
    tw_box box = {{0, 0}, {INFINITY, INFINITY}};
    for (int axis = TW_X; axis <= TW_Y && job->has_extent; axis++) {
        box.least[axis] =
            (job->extent.least[axis] - bounds.least[axis]) / own->grid.axis[axis].map_step;
        box.most[axis] =
            (job->extent.most[axis] - bounds.least[axis]) / own->grid.axis[axis].map_step;
    }
    const tw_window window = tw_box_window(box, 0, &own->grid);
    if (tw_window_cells(window) == 0)
        return refuse_extent(job, error);
    georef->grid = own->grid;
    georef->unit = own->unit;
    georef->widths = own->widths;
    own->widths = NULL;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        double *centres = georef->centres[axis] = own->centres[axis];
        own->centres[axis] = NULL;
        georef->grid.axis[axis].first = tw_centre(&own->grid.axis[axis], window.first[axis]);
        georef->grid.axis[axis].cells = window.count[axis];
        if (centres)
            memmove(centres, centres + window.first[axis],
                    (size_t)window.count[axis] * sizeof *centres);
    }
    return THALWEG_OK;
}

static thalweg_status project_extent(framing *job, thalweg_error *error)
{
    const tw_box degrees = job->extent;
    tw_georef cell = tw_plane(&job->terrain->georef.crs, 1, true);
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const double size = degrees.most[axis] - degrees.least[axis];
        cell.grid.axis[axis] = (tw_axis){1, size, middle_of(degrees).at[axis], size, NULL, NULL};
    }
    tw_transform transform;
    thalweg_status status =
        tw_transform_open(&transform, &cell, &job->plane, &job->setup->read_context, error);
    if (status == THALWEG_OK)
        status = tw_transform_reach(&transform, TW_SOURCE_END, tw_grid_window(&cell.grid),
                                    &job->extent, error);
    tw_transform_close(&transform);
    return status;
}

/* In map units: that of a square as large as the terrain's cells, to three digits. */
static thalweg_status find_usual_size(const framing *job, tw_box box, double *size,
                                      thalweg_error *error)
{
    tw_point middle = middle_of(box);
    double area = 0;
    TW_TRY(tw_transform_carry(&job->transform, TW_TARGET_END, 1, &middle.at[TW_X], &middle.at[TW_Y],
                              error));
    TW_TRY(tw_transform_area(&job->transform, middle.at[TW_X], middle.at[TW_Y], &area, error));
    const double scale = pow(10, 2 - floor(log10(sqrt(area))));
    *size = scale < 1 ? round(sqrt(area) * scale) * round(1 / scale)
                      : round(sqrt(area) * scale) / scale;
    return THALWEG_OK;
}

/* A terrain that moves gets cells at multiples of their size, so that neighbouring models match. */
static thalweg_status make_cells(framing *job, tw_box reached, bool stays, thalweg_error *error)
{
    tw_georef *georef = &job->setup->georef;
    if (job->extent_is_degrees)
        TW_TRY(project_extent(job, error));
    const tw_box box = job->has_extent ? job->extent : reached;
    const double metres = tw_georef_metres(&job->plane);
    double size = job->cell_size / metres, corner[2], cells[2];
    if (size == 0 || job->setup->options.is_subgrid)
        TW_TRY(find_usual_size(job, box, &size, error));
    if (job->setup->options.is_subgrid &&
        job->cell_size / metres >= 1.5 * size) /* whole pixels to a cell */
        size = job->cell_size / metres / round(job->cell_size / metres / size);
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const bool is_anchored = job->has_extent ? !job->extent_is_degrees : stays;
        corner[axis] = is_anchored ? box.least[axis] : floor(box.least[axis] / size) * size;
        cells[axis] = ceil((box.most[axis] - corner[axis]) / size -
                           (is_anchored && !job->has_extent ? 0.5 : 1e-6));
    }
    if (!isfinite(cells[TW_X] + cells[TW_Y]))
        return TW_RASTER_REFUSE(
            job->terrain, error,
            "it, or the extent, lies beyond the reach of %s; set another --crs or --extent",
            tw_crs_name(&georef->crs).text);
    if (fmin(cells[TW_X], cells[TW_Y]) < 1 || cells[TW_X] * cells[TW_Y] < 2)
        return TW_RASTER_REFUSE(job->terrain, error,
                                "cells of %g m leave no grid of it (%s); set a smaller "
                                "--cell-size, or if it is in degrees --assume %s:crs=EPSG:4326",
                                size * metres, tw_georef_text(&job->terrain->georef).text,
                                job->terrain->path);
    if (fmax(cells[TW_X], cells[TW_Y]) > TW_MOST_CELLS_ALONG)
        return TW_RASTER_REFUSE(job->terrain, error,
                                "a grid of %.3g x %.3g cells cannot fit in memory; crop or coarsen "
                                "it, with --extent or --cell-size",
                                cells[TW_X], cells[TW_Y]);
    georef->unit = job->plane.unit;
    georef->grid.dimensions = 2;
    for (int axis = TW_X; axis <= TW_Y; axis++)
        georef->grid.axis[axis] =
            (tw_axis){(int)cells[axis], size * metres, corner[axis] + size / 2, size, NULL, NULL};
    return THALWEG_OK;
}

static void warn_of_stretch(const framing *job)
{
    const tw_setup *setup = job->setup;
    const tw_axis *x = &setup->georef.grid.axis[TW_X];
    const double widest_true = 1.8e6; /* in metres; UTM stretches the sides of that by 1% */
    if (tw_crs_is_mercator(&setup->georef.crs))
        tw_note(setup->observer, "warning: Mercator stretches all lengths, by half at 48 degrees "
                                 "of latitude; --crs utm gives true ones");
    else if (job->terrain->georef.is_geographic && x->cells * x->spacing > widest_true)
        tw_note(setup->observer, "warning: the grid is so wide that a projection may stretch it by "
                                 "over 1%%; crop it with --extent");
}

static thalweg_status frame(framing *job, thalweg_error *error)
{
    tw_raster *terrain = job->terrain;
    if (terrain->georef.is_curvilinear)
        return tw_refuse_curvilinear(terrain, error);
    TW_TRY(read_settings(job, error));
    TW_TRY(choose_crs(job, error));
    tw_box reached;
    TW_TRY(tw_raster_locate(terrain,
                            tw_transform_open(&job->transform, &terrain->georef, &job->plane,
                                              &job->setup->read_context, error),
                            error));
    TW_TRY(
        tw_raster_locate(terrain,
                         tw_transform_reach(&job->transform, TW_SOURCE_END,
                                            tw_grid_window(&terrain->georef.grid), &reached, error),
                         error));
    const bool stays = stays_in_place(job, reached);
    if (!stays && terrain->georef.grid.dimensions == 1)
        return TW_CASE_REFUSE(job->setup->study, TW_SET_CRS, error,
                              "a channel is not reprojected; leave this out");
    TW_TRY(stays && (job->cell_size == 0 || job->setup->options.is_subgrid)
               ? keep_cells(job, error)
               : make_cells(job, stays ? bounds_of(&terrain->georef.grid) : reached, stays, error));
    warn_of_stretch(job);
    return THALWEG_OK;
}

thalweg_status tw_choose_grid(tw_setup *setup, tw_raster *terrain, thalweg_error *error)
{
    framing job = {.setup = setup, .terrain = terrain};
    const thalweg_status status = frame(&job, error);
    tw_transform_close(&job.transform);
    return status;
}

/* A degree is about 1e5 m, so degrees that are read as metres turn nearly every slope into a cliff.
 * Real terrain has few cliffs, even with walls. */
thalweg_status tw_check_grid_is_in_metres(const tw_setup *setup, const tw_raster *terrain,
                                          thalweg_error *error)
{
    const double cliff = 50;
    const tw_grid *grid = &setup->model.grid;
    const tw_box box = bounds_of(&terrain->georef.grid);
    if (grid->dimensions == 1 || terrain->georef.is_geographic ||
        tw_raster_assumed(terrain, TW_ASSUME_CRS) || fmax(-box.least[TW_X], box.most[TW_X]) > 361 ||
        fmax(-box.least[TW_Y], box.most[TW_Y]) > 91)
        return THALWEG_OK;
    double pairs = 0, slopes = 0, cliffs = 0;
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++) {
        for (int i = 1; i < grid->axis[TW_X].cells; i++) {
            const double *bed = setup->model.terrain.bed + tw_cell(grid, i, j),
                         rise = fabs(bed[0] - bed[-1]);
            if (fmax(bed[0], bed[-1]) == TW_MISSING_BED)
                continue;
            pairs++;
            slopes += rise > 0;
            cliffs += rise > cliff * grid->axis[TW_X].spacing;
        }
    }
    pairs = tw_team_sum(grid->team, pairs);
    slopes = tw_team_sum(grid->team, slopes);
    cliffs = tw_team_sum(grid->team, cliffs);
    const bool is_tiny_and_far =
        grid->axis[TW_X].spacing < 1e-3 && fmax(box.least[TW_Y], -box.most[TW_Y]) > 1;
    if (!is_tiny_and_far && !(2 * cliffs > slopes && 10 * cliffs > pairs))
        return THALWEG_OK;
    return TW_RASTER_REFUSE(
        terrain, error,
        "its coordinates look like degrees, since as metres they give %s and %s; --assume "
        "%s:crs=EPSG:4326 if they are, or crs=model if not",
        tw_georef_text(&terrain->georef).text,
        is_tiny_and_far ? "so a model of millimetres" : "cliffs nearly everywhere", terrain->path);
}
