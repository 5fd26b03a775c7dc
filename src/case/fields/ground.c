#include "case/fields/ground.h"

#include "case/inputs/overlays.h"
#include "case/inputs/pixel_values.h"

#include <stdlib.h>

/* In pixels: the margin of a window, which the next points of a line are likely to lie in. */
enum { MARGIN = 64 };

/* In pixels, and just over half a diagonal. So a wall that is drawn along the top of a step stands
 * on the top. */
static const double LEAST_RADIUS = 0.71;

static thalweg_status cover(tw_ground_sampler *self, tw_box box, thalweg_error *error)
{
    const tw_grid *grid = &self->setup->overlays->pixels.georef->grid;
    const tw_window wanted = tw_box_window(box, 0, grid);
    if (tw_window_cells(tw_window_overlap(wanted, self->window)) == tw_window_cells(wanted))
        return THALWEG_OK;
    free(self->beds);
    self->window = tw_box_window(box, MARGIN, grid);
    return tw_read_new_pixels(self->setup, &self->setup->field_inputs[TW_TERRAIN], self->window,
                              &self->beds, error);
}

thalweg_status tw_sample_ground(void *sampler, tw_point place, double radius, double *level,
                                thalweg_error *error)
{
    tw_ground_sampler *self = sampler;
    const tw_overlay_pixels *pixels = &self->setup->overlays->pixels;
    TW_TRY(tw_overlay_pixels_locate(pixels, &place, 1, error));
    if (pixels->georef->grid.dimensions == 1)
        place.at[TW_Y] = 0.5;
    double reach[2];
    tw_box box;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        reach[axis] = fmax(LEAST_RADIUS, radius / pixels->size[axis]);
        box.least[axis] = place.at[axis] - reach[axis];
        box.most[axis] = place.at[axis] + reach[axis];
    }
    TW_TRY(cover(self, box, error));
    const tw_window near = tw_box_window(box, 0, &pixels->georef->grid);
    *level = NAN;
    TW_FOR_EACH_IN (near, i, j)
        if (hypot((i + 0.5 - place.at[TW_X]) / reach[TW_X],
                  (j + 0.5 - place.at[TW_Y]) / reach[TW_Y]) <= 1)
            *level = fmax(
                *level, self->beds[tw_window_index(self->window, self->window.count[TW_X], i, j)]);
    return THALWEG_OK;
}

double tw_usual_search_radius(const tw_setup *setup)
{
    const tw_axis *cells = setup->model.grid.axis;
    const double *pixel = setup->overlays->pixels.size;
    return fmax(fmax(cells[TW_X].spacing, cells[TW_Y].spacing) / 2,
                1.5 * fmax(pixel[TW_X], pixel[TW_Y]));
}
