#include "case/fields/pixels.h"

#include "base/memory.h"
#include "base/text.h"
#include "case/inputs/overlay.h"
#include "case/inputs/pixel_values.h"

#include <stdlib.h>

static thalweg_status count_pixels(const tw_setup *setup, double size, int pixels[2],
                                   thalweg_error *error)
{
    const tw_grid *grid = &setup->georef.grid;
    if (grid->dimensions == 1)
        return TW_CASE_REFUSE(setup->study, TW_SET_SUBGRID, error,
                              "a channel has no pixels across it; leave this out");
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const double spacing = grid->axis[axis].spacing, count = round(size / spacing);
        if (count < 2 || count > TW_MOST_PIXELS)
            return TW_CASE_REFUSE(setup->study, TW_SET_CELL_SIZE, error,
                                  "with subgrid, a cell must be 2 to %d pixels of %g m wide; give "
                                  "%g to %g m, which suits most terrain, or leave subgrid out",
                                  TW_MOST_PIXELS, spacing, 4 * spacing, 16 * spacing);
        pixels[axis] = (int)count;
        const tw_side side = tw_side_at(axis, false);
        if (setup->options.method.sides[side].kind == TW_PERIODIC &&
            grid->axis[axis].cells % pixels[axis] != 0)
            return TW_CASE_REFUSE(setup->study, tw_setting_of_side(side), error,
                                  "periodic sides cannot meet, since %d pixels do not fill whole "
                                  "cells of %d; change cell-size or extent",
                                  grid->axis[axis].cells, pixels[axis]);
    }
    return THALWEG_OK;
}

static void describe(const tw_setup *setup, double size)
{
    const tw_pixel_source *source = setup->pixels;
    const tw_axis *pixels = source->georef.grid.axis, *cells = setup->georef.grid.axis;
    tw_note(setup->observer, "subgrid: %d x %d pixels of %.6g x %.6g m in each cell",
            source->chunking.pixels[TW_X], source->chunking.pixels[TW_Y], pixels[TW_X].spacing,
            pixels[TW_Y].spacing);
    if (fabs(cells[TW_X].spacing / size - 1) + fabs(cells[TW_Y].spacing / size - 1) > 1e-4)
        tw_note(setup->observer,
                "cell-size: %g m is no multiple of the pixel, so the cells are %.6g x %.6g m", size,
                cells[TW_X].spacing, cells[TW_Y].spacing);
}

/* The cells start at the south-west corner, and the last ones may reach beyond the pixels. */
thalweg_status tw_pixels_adopt_grid(tw_setup *setup, double size, thalweg_error *error)
{
    int pixels[2] = {0, 0};
    TW_TRY(count_pixels(setup, size, pixels, error));
    TW_TRY(TW_ALLOCATE(setup->pixels, 1, error));
    tw_pixel_source *source = setup->pixels;
    source->setup = setup;
    source->georef = setup->georef;
    setup->pixel_grid = source->georef.grid;
    setup->georef = (tw_georef){.grid.dimensions = 2, .unit = source->georef.unit};
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const tw_axis *fine = &source->georef.grid.axis[axis];
        const int k = pixels[axis], cells = (fine->cells + k - 1) / k;
        setup->georef.grid.axis[axis] =
            (tw_axis){cells, k * fine->spacing, fine->first + (k - 1) * fine->map_step / 2,
                      .map_step = k * fine->map_step};
        source->chunking.cells[axis] = cells;
        source->chunking.pixels[axis] = k;
        source->chunking.is_periodic[axis] =
            setup->options.method.sides[tw_side_at(axis, false)].kind == TW_PERIODIC;
    }
    TW_TRY(tw_crs_copy(&setup->georef.crs, &source->georef.crs, error));
    if (source->chunking.cells[TW_X] < 2 || source->chunking.cells[TW_Y] < 2)
        return TW_CASE_REFUSE(
            setup->study, TW_SET_CELL_SIZE, error,
            "cells of %g m leave less than 2 x 2 of them on the terrain (%s); give a smaller size",
            size, tw_grid_text(&source->georef.grid).text);
    setup->pixel_bytes = tw_chunking_bytes(&source->chunking);
    describe(setup, size);
    return THALWEG_OK;
}

void tw_pixels_free(tw_pixel_source *source)
{
    if (!source)
        return;
    tw_georef_free(&source->georef);
    free(source);
}

/* The grid repeats across periodic sides, and each copy gives a piece of the window. */
static thalweg_status read_window(const tw_pixel_source *source, tw_field_input *input,
                                  tw_window window, tw_pixel_layer *layer, thalweg_error *error)
{
    const tw_axis *axes = source->georef.grid.axis;
    TW_TRY(tw_pixel_layer_create(layer, window, error));
    tw_window copies = {{0, 0}, {1, 1}};
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const int turns =
            source->chunking.is_periodic[axis] ? window.count[axis] / axes[axis].cells + 1 : 0;
        copies.first[axis] = -turns;
        copies.count[axis] = 2 * turns + 1;
    }
    TW_FOR_EACH_IN (copies, turn_x, turn_y) {
        tw_pixel_layer shifted = *layer;
        shifted.window.first[TW_X] -= turn_x * axes[TW_X].cells;
        shifted.window.first[TW_Y] -= turn_y * axes[TW_Y].cells;
        const tw_window piece =
            tw_window_overlap(shifted.window, tw_grid_window(&source->georef.grid));
        if (tw_window_cells(piece) > 0)
            TW_TRY(tw_read_pixels(
                source->setup, input,
                (tw_window_values){piece,
                                   tw_pixel_at(&shifted, piece.first[TW_X], piece.first[TW_Y]),
                                   window.count[TW_X]},
                error));
    }
    return THALWEG_OK;
}

thalweg_status tw_pixels_read(const tw_pixel_source *source, tw_field_input *input,
                              tw_window window, tw_pixel_layer *layer, thalweg_error *error)
{
    layer->everywhere = input->number;
    return tw_field_input_varies(input) ? read_window(source, input, window, layer, error)
                                        : THALWEG_OK;
}

thalweg_status tw_pixels_read_bed(const tw_pixel_source *source, tw_window window,
                                  tw_pixel_layer *layer, thalweg_error *error)
{
    return read_window(source, &source->setup->field_inputs[TW_TERRAIN], window, layer, error);
}

thalweg_status tw_pixels_read_channels(const tw_pixel_source *source, tw_window window,
                                       tw_pixel_layer *layer, thalweg_error *error)
{
    tw_field_input channels = tw_mask_input(source->setup, &tw_channels_quantity);
    return tw_pixels_read(source, &channels, window, layer, error);
}
