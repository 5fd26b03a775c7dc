/* An overlay is a layer that changes a field on the pixels: that of the setting `overlay`, of an
 * edit such as `raise`, of `domain` or of `channels`. */
#ifndef TW_CASE_INPUTS_OVERLAY_H
#define TW_CASE_INPUTS_OVERLAY_H

#include "case/inputs/field_input.h"
#include "format/geo/transform.h"
#include "terrain/edit/feature_layer.h"

typedef struct {
    const tw_given *given;
    const tw_quantity *quantity;               /* of the field that it changes */
    double (*apply)(double old, double value); /* NULL if its value takes the place of the old */
    tw_field_input *raster;                    /* NULL if it has features */
    tw_feature_layer features;
    int used, passed_over; /* of the features in its file */
    bool needs_ground;
} tw_overlay;

/* The pixels on which overlays act. They are the terrain's own if those are finer than plain cells,
 * so that a cell gets its true share of each feature. Otherwise they are the pixels of subgrid
 * terrain, or else the cells. */
typedef struct {
    const tw_georef *georef;
    const tw_georef *target; /* the cells, or the pixels of subgrid terrain */
    bool are_finer;          /* than the target */
    tw_transform transform;  /* from them to the target, if they are finer */
    tw_window window;        /* those under the model */
    double size[2];          /* in metres, in the middle of the model */
} tw_overlay_pixels;

/* Turns COUNT points in the model's coordinates into positions among the pixels. */
thalweg_status tw_overlay_pixels_locate(const tw_overlay_pixels *pixels, tw_point *points,
                                        int count, thalweg_error *error);

/* TERRAIN is NULL if the target has its pixels. Close the transform afterwards, even if this fails.
 */
thalweg_status tw_overlay_pixels_choose(tw_overlay_pixels *pixels, const tw_georef *target,
                                        const tw_raster *terrain, thalweg_error *error);

/* Fields that are 1 under their features. */
extern const tw_quantity tw_domain_quantity, tw_channels_quantity;

void tw_overlay_free(tw_overlay *overlay);

/* Fills the VALUES of a WINDOW of the pixels, with NaN where the overlay does not lie. GROUND is as
 * for tw_rasterise(). */
thalweg_status tw_overlay_read(const tw_overlay *overlay, const tw_overlay_pixels *pixels,
                               tw_window window, const double *ground, double *values,
                               thalweg_error *error);

static inline double tw_overlay_apply(const tw_overlay *overlay, double old, double value)
{
    return isnan(value) ? old : overlay->apply ? overlay->apply(old, value) : value;
}

#endif
