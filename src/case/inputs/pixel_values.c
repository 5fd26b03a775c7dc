#include "case/inputs/pixel_values.h"

#include "base/memory.h"
#include "case/inputs/land_use.h"
#include "case/inputs/overlays.h"

#include <stdlib.h>

static bool is_of(const tw_field_input *input, tw_quantity_id id)
{
    return input->quantity == &tw_quantities[id];
}

/* An overlay of this quantity makes the input missing under it, so that the later of two overlays
 * counts even if they say the same in different ways. NULL for none. */
static const tw_quantity *rival_of(const tw_field_input *input)
{
    return input->column != TW_NO_COLUMN ? &tw_quantities[TW_LAND_USE]
           : is_of(input, TW_DEPTH)      ? &tw_quantities[TW_LEVEL]
           : is_of(input, TW_LEVEL)      ? &tw_quantities[TW_DEPTH]
                                         : NULL;
}

void tw_input_take_overlays(const tw_setup *setup, tw_field_input *input)
{
    const tw_overlays *overlays = setup->overlays;
    input->has_overlays =
        tw_overlays_find(overlays, input->quantity) ||
        tw_overlays_find(overlays, rival_of(input)) ||
        (is_of(input, TW_TERRAIN) && tw_overlays_find(overlays, &tw_domain_quantity));
}

tw_field_input tw_mask_input(const tw_setup *setup, const tw_quantity *quantity)
{
    tw_field_input mask = {.quantity = quantity};
    tw_input_take_overlays(setup, &mask);
    return mask;
}

/* A field may read the classes or the ground, and those read no other field. */
/* NOLINTBEGIN(misc-no-recursion) */

/* Each array has the pixels of the window, and is NULL until it is needed. */
typedef struct {
    const tw_setup *setup;
    tw_field_input *input;
    tw_window_values into;
    double *layer, *ground, *classes;
} job;

static double *value_at(const job *work, int i, int j)
{
    return work->into.values + tw_window_index(work->into.window, work->into.stride, i, j);
}

/* For the terrain itself, that is the ground so far. */
static thalweg_status find_ground(job *work, thalweg_error *error)
{
    const tw_window window = work->into.window;
    if (!is_of(work->input, TW_TERRAIN))
        return work->ground
                   ? THALWEG_OK
                   : tw_read_new_pixels(work->setup, &work->setup->field_inputs[TW_TERRAIN], window,
                                        &work->ground, error);
    if (!work->ground)
        TW_TRY(TW_ALLOCATE(work->ground, tw_window_cells(window), error));
    double *ground = work->ground;
    TW_FOR_EACH_IN (window, i, j)
        *ground++ = *value_at(work, i, j);
    return THALWEG_OK;
}

static thalweg_status lay(job *work, const tw_overlay *overlay, thalweg_error *error)
{
    const tw_window window = work->into.window;
    if (!work->layer)
        TW_TRY(TW_ALLOCATE(work->layer, tw_window_cells(window), error));
    if (overlay->needs_ground)
        TW_TRY(find_ground(work, error));
    TW_TRY(tw_overlay_read(overlay, &work->setup->overlays->pixels, window, work->ground,
                           work->layer, error));
    const double *laid = work->layer;
    TW_FOR_EACH_IN (window, i, j) {
        double *value = value_at(work, i, j);
        if (overlay->quantity == work->input->quantity)
            *value = tw_overlay_apply(overlay, *value, *laid);
        else if (overlay->quantity == &tw_domain_quantity ? isnan(*laid) : !isnan(*laid))
            *value = NAN;
        laid++;
    }
    return THALWEG_OK;
}

/* A class that the table lacks is no fault where the model has no ground. */
static thalweg_status excuse_class(job *work, double code, int i, int j, thalweg_error *error)
{
    const tw_overlay_pixels *pixels = &work->setup->overlays->pixels;
    const tw_window window = work->into.window;
    TW_TRY(find_ground(work, error));
    if (!tw_window_has(pixels->window, i, j) ||
        isnan(work->ground[tw_window_index(window, window.count[TW_X], i, j)]))
        return THALWEG_OK;
    return tw_land_use_refuse(work->setup, code, tw_georef_place(pixels->georef, i, j), error);
}

static thalweg_status look_up_classes(job *work, thalweg_error *error)
{
    const tw_class_column column = work->input->column;
    tw_land_use *land_use = work->setup->land_use;
    TW_TRY(tw_read_new_pixels(work->setup, &work->setup->field_inputs[TW_LAND_USE],
                              work->into.window, &work->classes, error));
    const double *next = work->classes;
    const tw_land_class *class = NULL;
    TW_FOR_EACH_IN (work->into.window, i, j) {
        double *value = value_at(work, i, j);
        const double code = *next++;
        if (!isnan(*value))
            continue;
        if (isnan(code)) {
            *value = column >= TW_CLASS_INFILTRATION ? 0 : NAN;
            continue;
        }
        if (!class || class->code != code) {
            class = tw_land_use_find(land_use, code);
            tw_statistics_add(&land_use->codes, class ? code : NAN);
        }
        if (class)
            *value = class->values[column];
        else
            TW_TRY(excuse_class(work, code, i, j, error));
    }
    return THALWEG_OK;
}

static thalweg_status finish(job *work, thalweg_error *error)
{
    const tw_field_input *input = work->input;
    TW_FOR_EACH_OVERLAY (each, work->setup->overlays)
        if (each->quantity == input->quantity || each->quantity == rival_of(input) ||
            (each->quantity == &tw_domain_quantity && is_of(input, TW_TERRAIN)))
            TW_TRY(lay(work, each, error));
    if (is_of(input, TW_DEPTH) && input->has_overlays) /* so that a mean counts dry ground */
        TW_FOR_EACH_IN (work->into.window, i, j)
            *value_at(work, i, j) = fmax(0, *value_at(work, i, j));
    return input->column != TW_NO_COLUMN ? look_up_classes(work, error) : THALWEG_OK;
}

thalweg_status tw_finish_pixels(const tw_setup *setup, tw_field_input *input, tw_window_values into,
                                thalweg_error *error)
{
    job work = {setup, input, .into = into};
    const thalweg_status status =
        tw_window_cells(into.window) > 0 ? finish(&work, error) : THALWEG_OK;
    free(work.layer);
    free(work.ground);
    free(work.classes);
    return status;
}

thalweg_status tw_read_pixels(const tw_setup *setup, tw_field_input *input, tw_window_values into,
                              thalweg_error *error)
{
    TW_TRY(tw_field_input_read_window(input, setup->overlays->pixels.georef, into.window,
                                      into.values, into.stride, error));
    return tw_finish_pixels(setup, input, into, error);
}

thalweg_status tw_read_new_pixels(const tw_setup *setup, tw_field_input *input, tw_window window,
                                  double **values, thalweg_error *error)
{
    TW_TRY(TW_ALLOCATE(*values, tw_window_cells(window), error));
    return tw_read_pixels(setup, input, (tw_window_values){window, *values, window.count[TW_X]},
                          error);
}
/* NOLINTEND(misc-no-recursion) */
