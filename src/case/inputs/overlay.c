#include "case/inputs/overlay.h"

#include "base/memory.h"
#include "format/raster/regrid.h"
#include "terrain/edit/rasterise.h"

#include <stdlib.h>
#include <string.h>

const tw_quantity tw_domain_quantity = {.setting = "domain", .most = 1},
                  tw_channels_quantity = {.setting = "channels", .most = 1};

/* All at once, since each call may set up a projection. */
thalweg_status tw_overlay_pixels_locate(const tw_overlay_pixels *pixels, tw_point *points,
                                        int count, thalweg_error *error)
{
    double *at[2] = {NULL, NULL};
    TW_TRY(TW_ALLOCATE(at[TW_X], 2 * (size_t)count, error));
    at[TW_Y] = at[TW_X] + count;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const tw_axis *along = &pixels->target->grid.axis[axis];
        for (int k = 0; k < count; k++)
            at[axis][k] = (points[k].at[axis] - along->first) / along->map_step + 0.5;
    }
    const thalweg_status status = pixels->are_finer
                                      ? tw_transform_carry(&pixels->transform, TW_TARGET_END, count,
                                                           at[TW_X], at[TW_Y], error)
                                      : THALWEG_OK;
    for (int k = 0; k < count; k++)
        points[k] = (tw_point){{at[TW_X][k], at[TW_Y][k]}};
    free(at[TW_X]);
    return status;
}

thalweg_status tw_overlay_pixels_choose(tw_overlay_pixels *pixels, const tw_georef *target,
                                        const tw_raster *terrain, thalweg_error *error)
{
    const tw_axis *axes = target->grid.axis;
    const double cell[2] = {axes[TW_X].spacing, axes[TW_Y].spacing};
    *pixels = (tw_overlay_pixels){target, target, .window = tw_grid_window(&target->grid),
                                  .size = {cell[TW_X], cell[TW_Y]}};
    if (!terrain || target->grid.dimensions == 1)
        return THALWEG_OK;
    tw_transform *transform = &pixels->transform;
    double x[3] = {axes[TW_X].cells / 2.0}, y[3] = {axes[TW_Y].cells / 2.0}, size[2];
    TW_TRY(tw_transform_open(transform, &terrain->georef, target, terrain->read_context, error));
    TW_TRY(tw_transform_carry(transform, TW_TARGET_END, 1, x, y, error));
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        x[1 + axis] = x[0] + (axis == TW_X);
        y[1 + axis] = y[0] + (axis == TW_Y);
    }
    TW_TRY(tw_transform_carry(transform, TW_SOURCE_END, 3, x, y, error));
    for (int axis = TW_X; axis <= TW_Y; axis++)
        size[axis] = hypot((x[1 + axis] - x[0]) * cell[TW_X], (y[1 + axis] - y[0]) * cell[TW_Y]);
    if (!(size[TW_X] * size[TW_Y] < TW_FINER_AREA * cell[TW_X] * cell[TW_Y]))
        return THALWEG_OK;
    tw_box box;
    TW_TRY(tw_transform_reach(transform, TW_TARGET_END, pixels->window, &box, error));
    memcpy(pixels->size, size, sizeof size);
    pixels->georef = &terrain->georef;
    pixels->are_finer = true;
    pixels->window = tw_box_window(box, 0, &terrain->georef.grid);
    return THALWEG_OK;
}

void tw_overlay_free(tw_overlay *overlay)
{
    if (overlay->raster)
        tw_field_input_close(overlay->raster);
    free(overlay->raster);
    tw_feature_layer_free(&overlay->features);
}

thalweg_status tw_overlay_read(const tw_overlay *overlay, const tw_overlay_pixels *pixels,
                               tw_window window, const double *ground, double *values,
                               thalweg_error *error)
{
    if (!overlay->raster)
        return tw_rasterise(&overlay->features, window, ground, values, error);
    return tw_given_locate(overlay->given,
                           tw_field_input_read_window(overlay->raster, pixels->georef, window,
                                                      values, window.count[TW_X], error),
                           error);
}
