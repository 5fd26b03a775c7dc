#include "case/inputs/cell_values.h"

#include "base/memory.h"
#include "case/arrays.h"
#include "case/inputs/land_use.h"
#include "case/inputs/overlays.h"
#include "case/inputs/pixel_values.h"
#include "format/raster/open.h"
#include "format/raster/regrid.h"
#include "terrain/subgrid/chunk.h"

#include <stdlib.h>

/* About so many pixels are averaged at once. */
enum { BAND_PIXELS = 1 << 20 };

static thalweg_status read_own(const tw_setup *setup, tw_field_input *input, double *field,
                               thalweg_error *error)
{
    const tw_grid *grid = &setup->georef.grid;
    input = input->stands_on ? input->stands_on : input;
    if (input->array)
        return tw_array_read(input->array, grid, field, error);
    if (tw_field_input_is_raster(input))
        return tw_regrid(&input->raster, input->quantity, &setup->georef, field, error);
    tw_window_fill(tw_strip_window(grid), field + tw_cell(grid, 0, tw_first_row(grid)),
                   tw_grid_stride(grid), input->number);
    return THALWEG_OK;
}

typedef struct {
    const tw_setup *setup;
    tw_field_input *input;
} request;

static thalweg_status read_derived(tw_raster *raster, tw_window window, double *values,
                                   ptrdiff_t stride, thalweg_error *error)
{
    const request *wanted = raster->derived.context;
    return tw_read_pixels(wanted->setup, wanted->input, (tw_window_values){window, values, stride},
                          error);
}

/* The pixels are resampled as they would be from a file. */
static thalweg_status resample(const tw_setup *setup, tw_field_input *input,
                               const tw_resampling *method, double *field, thalweg_error *error)
{
    request wanted = {setup, input};
    tw_raster raster;
    thalweg_status status =
        tw_raster_start(&raster, input->text ? input->text : input->quantity->setting,
                        setup->field_inputs[TW_TERRAIN].raster.read_context, error);
    raster.georef = *setup->overlays->pixels.georef;
    raster.is_patch = input->quantity == &tw_quantities[TW_LEVEL];
    raster.derived = (tw_derived_raster){read_derived, NULL, &wanted};
    if (status == THALWEG_OK)
        status = tw_regrid_by(&raster, input->quantity, method, &setup->georef, field, error);
    if (tw_field_input_is_raster(input) && !input->raster.has_grid_remarks)
        tw_append(input->raster.remarks, sizeof input->raster.remarks, "%s", raster.remarks);
    input->raster.has_grid_remarks = true;
    raster.georef = (tw_georef){0}; /* it was borrowed */
    tw_raster_close(&raster);
    return status;
}

thalweg_status tw_read_highest_ground(const tw_setup *setup, double *field, thalweg_error *error)
{
    return resample(setup, &setup->field_inputs[TW_TERRAIN], &(tw_resampling){TW_HIGHEST}, field,
                    error);
}

/* For subgrid terrain. */
static thalweg_status average_band(const tw_setup *setup, tw_field_input *input, tw_window cells,
                                   double *field, thalweg_error *error)
{
    const int *per_cell = setup->model.terrain.subgrid.pixels;
    const tw_window band =
        tw_window_overlap(tw_pixels_of_cells(cells, per_cell), setup->overlays->pixels.window);
    const tw_window own = tw_window_in_strip(cells, &setup->model.grid);
    double *values = NULL;
    if (tw_window_cells(own) == 0)
        return THALWEG_OK;
    const thalweg_status status = tw_read_new_pixels(setup, input, band, &values, error);
    if (status == THALWEG_OK) {
        TW_FOR_EACH_IN (own, i, j) {
            const tw_window cell =
                tw_window_overlap(band, tw_pixels_of_cells((tw_window){{i, j}, {1, 1}}, per_cell));
            tw_statistics seen = TW_EMPTY_STATISTICS;
            TW_FOR_EACH_IN (cell, a, b)
                tw_statistics_add(&seen, values[tw_window_index(band, band.count[TW_X], a, b)]);
            field[tw_cell(&setup->model.grid, i, j)] =
                seen.count > 0 ? seen.sum / (double)seen.count : NAN;
        }
    }
    free(values);
    return status;
}

static thalweg_status average(const tw_setup *setup, tw_field_input *input, double *field,
                              thalweg_error *error)
{
    const tw_window all = tw_grid_window(&setup->model.grid);
    const int rows = BAND_PIXELS / setup->overlays->pixels.window.count[TW_X] /
                         setup->model.terrain.subgrid.pixels[TW_Y] +
                     1;
    for (int j = 0; j < all.count[TW_Y]; j += rows)
        TW_TRY(average_band(setup, input,
                            tw_window_overlap(all, (tw_window){{0, j}, {all.count[TW_X], rows}}),
                            field, error));
    return THALWEG_OK;
}

/* Without overlays, a plain cell has the one class that is commonest in it. */
static thalweg_status look_up_cells(const tw_setup *setup, tw_class_column column, double *field,
                                    thalweg_error *error)
{
    const tw_grid *grid = &setup->model.grid;
    const tw_window own = tw_strip_window(grid);
    TW_TRY(read_own(setup, &setup->field_inputs[TW_LAND_USE], field, error));
    TW_FOR_EACH_IN (own, i, j) {
        double *value = &field[tw_cell(grid, i, j)];
        if (isnan(*value) || !tw_terrain_has(&setup->model.terrain, tw_cell(grid, i, j)))
            continue;
        const tw_land_class *class = tw_land_use_find(setup->land_use, *value);
        if (!class)
            return tw_land_use_refuse(setup, *value, tw_grid_place(grid, i, j), error);
        tw_statistics_add(&setup->land_use->codes, *value);
        *value = class->values[column];
    }
    return THALWEG_OK;
}

/* A cell is kept if at least half of it lies in the domain. */
static thalweg_status keep_domain(const tw_setup *setup, double *bed, thalweg_error *error)
{
    const tw_grid *grid = &setup->georef.grid;
    const tw_window own = tw_strip_window(grid);
    tw_field_input domain = tw_mask_input(setup, &tw_domain_quantity);
    double *shares = NULL;
    if (!domain.has_overlays)
        return THALWEG_OK;
    TW_TRY(TW_ALLOCATE(shares, tw_field_length(grid), error));
    const thalweg_status status = resample(setup, &domain, NULL, shares, error);
    TW_FOR_EACH_IN (own, i, j)
        if (!(shares[tw_cell(grid, i, j)] > 0.5 - 1e-9))
            bed[tw_cell(grid, i, j)] = NAN;
    free(shares);
    return status;
}

/* A cell takes the level of a lake at its centre, which is also how a weir parts the cells. A mean
 * would spill the lake behind its dam. */
static bool is_lake(const tw_setup *setup, const tw_field_input *input)
{
    bool is_level = input->quantity == &tw_quantities[TW_LEVEL];
    TW_FOR_EACH_OVERLAY (each, setup->overlays)
        is_level &= each->quantity != input->quantity || !each->needs_ground;
    return is_level;
}

/* The mean of a finer raster of levels fills each cell that it touches, as a shore needs. But a
 * cell whose centre is dry, though below that level, lies beyond a dam. */
static thalweg_status stop_at_dams(const tw_setup *setup, tw_field_input *input, double *levels,
                                   thalweg_error *error)
{
    const tw_grid *grid = &setup->georef.grid;
    const tw_window own = tw_strip_window(grid);
    const tw_resampling at_centre = TW_NEAREST;
    double *water = NULL;
    TW_TRY(TW_ALLOCATE(water, 2 * tw_field_length(grid), error));
    double *ground = water + tw_field_length(grid);
    thalweg_status status =
        tw_regrid_by(&input->raster, input->quantity, &at_centre, &setup->georef, water, error);
    if (status == THALWEG_OK)
        status = resample(setup, &setup->field_inputs[TW_TERRAIN], &at_centre, ground, error);
    TW_FOR_EACH_IN (own, i, j) {
        const ptrdiff_t cell = tw_cell(grid, i, j);
        if (isnan(water[cell]) && ground[cell] < levels[cell])
            levels[cell] = NAN;
    }
    free(water);
    return status;
}

static thalweg_status read_cells(const tw_setup *setup, tw_field_input *input, double *field,
                                 thalweg_error *error)
{
    const tw_grid *grid = &setup->georef.grid;
    const bool has_classes = input->column != TW_NO_COLUMN;
    const bool is_array_of_pixels =
        input->array && input->array->count != tw_window_cells(tw_grid_window(grid));
    if (setup->pixels && (input->has_overlays || has_classes || is_array_of_pixels))
        return average(setup, input, field, error);
    const bool are_finer = setup->overlays->pixels.are_finer;
    if (has_classes && !input->has_overlays)
        return look_up_cells(setup, input->column, field, error);
    if (input->has_overlays && are_finer) {
        TW_TRY(resample(setup, input, is_lake(setup, input) ? &(tw_resampling){TW_NEAREST} : NULL,
                        field, error));
        return input->quantity == &tw_quantities[TW_TERRAIN] ? keep_domain(setup, field, error)
                                                             : THALWEG_OK;
    }
    TW_TRY(read_own(setup, input, field, error));
    if (are_finer && input->quantity == &tw_quantities[TW_LEVEL] && tw_field_input_is_raster(input))
        return stop_at_dams(setup, input, field, error);
    if (!input->has_overlays)
        return THALWEG_OK;
    return tw_finish_pixels(setup, input,
                            (tw_window_values){tw_strip_window(grid),
                                               field + tw_cell(grid, 0, tw_first_row(grid)),
                                               tw_grid_stride(grid)},
                            error);
}

thalweg_status tw_read_cells(const tw_setup *setup, tw_field_input *input, double *field,
                             thalweg_error *error)
{
    TW_TRY(read_cells(setup, input, field, error));
    tw_field_input_warn(input, setup->georef.grid.team);
    return THALWEG_OK;
}
