/* The pixels under a subgrid model, which are read a window at a time. */
#ifndef TW_CASE_FIELDS_PIXELS_H
#define TW_CASE_FIELDS_PIXELS_H

#include "case/inputs/field_input.h"
#include "case/setup.h"
#include "terrain/subgrid/chunk.h"

typedef struct tw_pixel_source {
    tw_georef georef;
    tw_chunking chunking;
    const tw_setup *setup;
} tw_pixel_source;

/* Takes the setup's grid for the pixels, and gives it cells of about SIZE metres in their place. */
thalweg_status tw_pixels_adopt_grid(tw_setup *setup, double size, thalweg_error *error);

/* SOURCE may be NULL. */
void tw_pixels_free(tw_pixel_source *source);

/* Each reads a WINDOW of pixels, which may reach beyond the grid, into a LAYER that starts as
 * zeros. Free its values afterwards, even if this fails. All have their overlays. */
thalweg_status tw_pixels_read(const tw_pixel_source *source, tw_field_input *input,
                              tw_window window, tw_pixel_layer *layer, thalweg_error *error);
thalweg_status tw_pixels_read_bed(const tw_pixel_source *source, tw_window window,
                                  tw_pixel_layer *layer, thalweg_error *error);
thalweg_status tw_pixels_read_channels(const tw_pixel_source *source, tw_window window,
                                       tw_pixel_layer *layer, thalweg_error *error);

#endif
