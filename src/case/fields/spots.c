#include "case/fields/spots.h"

#include "case/fields/pixels.h"

#include <stdlib.h>

/* The bed covers ALL these cells, and so do the channels. */
typedef struct {
    tw_window all;
    tw_pixel_layer bed, channels;
} surroundings;

static thalweg_status read_spot(const tw_pixel_source *source, int column, int row,
                                bool with_margin, surroundings *around, tw_spot *spot,
                                thalweg_error *error)
{
    const int *pixels = source->chunking.pixels, i = column / pixels[TW_X], j = row / pixels[TW_Y];
    const tw_window near = tw_spot_window(i, j);
    around->all = with_margin ? tw_chunk_with_margin(&source->chunking, near) : near;
    for (int axis = TW_X; axis <= TW_Y; axis++) { /* a margin ends one cell beyond the grid */
        around->all.first[axis] -= TW_SPOT_REACH;
        around->all.count[axis] += 2 * TW_SPOT_REACH;
    }
    TW_TRY(
        tw_pixels_read_bed(source, tw_pixels_of_cells(around->all, pixels), &around->bed, error));
    TW_TRY(tw_pixels_read_channels(source, tw_pixels_of_cells(near, pixels), &around->channels,
                                   error));
    return tw_spot_create(spot, column, row, pixels, &around->bed, &around->channels, error);
}

static thalweg_status load(tw_reading *reading, tw_point point, bool has_rain, tw_spot *spot,
                           thalweg_error *error)
{
    const tw_setup *setup = reading->setup;
    const tw_grid *grid = &setup->pixels->georef.grid;
    const double size[2] = {grid->axis[TW_X].spacing, grid->axis[TW_Y].spacing};
    surroundings around = {0};
    int column = 0, row = 0;
    *spot = (tw_spot){0};
    if (!tw_grid_find(grid, point, &column, &row))
        return THALWEG_OK;
    thalweg_status status = read_spot(setup->pixels, column, row, has_rain, &around, spot, error);
    if (status == THALWEG_OK && has_rain)
        status = tw_spot_weigh_runoff(spot, around.all, &around.bed, size,
                                      tw_depth_power(setup->model.method.friction), error);
    free(around.bed.values);
    free(around.channels.values);
    return status;
}

static bool is_on_ground(const tw_spot *spot)
{
    return spot->chunk.bed && spot->chunk.bed[spot->pixel] != TW_MISSING_BED;
}

thalweg_status tw_spot_load(tw_reading *reading, tw_point point, tw_spot *spot,
                            thalweg_error *error)
{
    const bool has_rain = reading->setup->study->given[TW_SETTING_OF(rain)].text != NULL;
    TW_TRY(load(reading, point, has_rain, spot, error));
    if (!is_on_ground(spot))
        return TW_OFF_GRID(
            reading, error,
            "the terrain is missing at x = %.10g, y = %.10g; move the point to a valid pixel",
            point.at[TW_X], point.at[TW_Y]);
    return THALWEG_OK;
}

thalweg_status tw_move_to_pool(tw_reading *reading, tw_point *point, thalweg_error *error)
{
    const tw_grid *grid = &reading->setup->model.grid;
    tw_spot spot;
    const thalweg_status status = load(reading, *point, false, &spot, error);
    if (status == THALWEG_OK && is_on_ground(&spot)) {
        int cell[2];
        tw_spot_find_pool(&spot, cell);
        const bool moves = !tw_window_has(spot.chunk.own, cell[TW_X], cell[TW_Y]);
        for (int axis = TW_X; axis <= TW_Y && moves; axis++) {
            const int cells =
                grid->axis[axis].cells; /* beyond which a periodic grid starts again */
            point->at[axis] = tw_centre(&grid->axis[axis], (cell[axis] + cells) % cells);
        }
    }
    tw_spot_free(&spot);
    return status;
}
