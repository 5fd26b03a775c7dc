/* The layers of features that edit a terrain, and their effect on a window of its pixels. */
#ifndef TW_TERRAIN_EDIT_LAYERS_H
#define TW_TERRAIN_EDIT_LAYERS_H

#include "grid/shape.h"
#include "terrain/edit/edit.h"

/* A line or a point, or one polygon with its holes. */
typedef struct {
    int first_part, part_count;
    bool is_area;
    double width; /* of a line, in metres */
    double value;
} tw_edit_feature;

/* Its points are positions among the pixels, as in grid/cover.h. */
typedef struct {
    const tw_edit_kind *kind;
    tw_edit_feature *features;
    tw_shape *parts; /* each owns its points */
    int feature_count, part_count;
} tw_edit_layer;

/* Start with zeros. */
typedef struct {
    tw_edit_layer *all;
    int count;
    double pixel[2]; /* the size along each axis, in metres */
} tw_edit_layers;

void tw_edit_layers_free(tw_edit_layers *layers);

/* Sets *COUNT to the number of a layer's features that cover no pixel of the window. */
thalweg_status tw_edit_count_idle(const tw_edit_layers *layers, const tw_edit_layer *layer,
                                  tw_window window, int *count, thalweg_error *error);

/* Applies each layer in turn to the BEDS of a window, whose rows lie STRIDE apart. Within a layer a
 * pixel is changed once, by the last feature that covers it. Missing ground stays missing. */
thalweg_status tw_edit_window(const tw_edit_layers *layers, tw_window window, double *beds,
                              ptrdiff_t stride, thalweg_error *error);

#endif
