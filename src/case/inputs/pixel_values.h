/* The values of a field on the pixels of tw_overlay_pixels: those of its own input, then its
 * overlays, and where those leave it missing, the value of the class of land use. */
#ifndef TW_CASE_INPUTS_PIXEL_VALUES_H
#define TW_CASE_INPUTS_PIXEL_VALUES_H

#include "case/inputs/field_input.h"
#include "case/setup.h"

/* Values for a window, whose rows lie STRIDE apart. */
typedef struct {
    tw_window window;
    double *values;
    ptrdiff_t stride;
} tw_window_values;

/* Finds whether overlays act on an input, whose quantity and column are set. */
void tw_input_take_overlays(const tw_setup *setup, tw_field_input *input);

thalweg_status tw_read_pixels(const tw_setup *setup, tw_field_input *input, tw_window_values into,
                              thalweg_error *error);

/* The same into a new array, which the caller frees even if this fails. */
thalweg_status tw_read_new_pixels(const tw_setup *setup, tw_field_input *input, tw_window window,
                                  double **values, thalweg_error *error);

/* Only what follows the field's own input, whose values INTO has. */
thalweg_status tw_finish_pixels(const tw_setup *setup, tw_field_input *input, tw_window_values into,
                                thalweg_error *error);

/* An input that is 1 under the features of tw_domain_quantity or tw_channels_quantity, and else 0.
 * It has no overlays if the case has no such features. */
tw_field_input tw_mask_input(const tw_setup *setup, const tw_quantity *quantity);

#endif
