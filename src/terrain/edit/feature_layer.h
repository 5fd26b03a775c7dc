/* Polygons, lines and points with a value at each vertex.
 * Positions count pixels, as in grid/cover.h. */
#ifndef TW_TERRAIN_EDIT_FEATURE_LAYER_H
#define TW_TERRAIN_EDIT_FEATURE_LAYER_H

#include "grid/shape.h"

/* A line or a point, or one polygon with its holes. */
typedef struct {
    int first_part, part_count;
    int number; /* in its file, which the pieces of a multi-geometry share */
    bool is_area;
    bool varies;         /* its vertices have different values */
    bool is_over_ground; /* they are heights over the ground */
    double width;        /* of a line, in metres */
    tw_window reach;     /* holds the pixels that it covers */
} tw_layer_feature;

/* Start with zeros, set `pixel`, add features and their parts, and then call
 * tw_feature_layer_index(). Until then the parts have no pointers, and the points may be moved. */
typedef struct {
    double pixel[2]; /* the size along each axis, in metres */
    tw_layer_feature *features;
    tw_shape *parts;
    tw_point *points;
    double *values; /* at the points */
    int feature_count, part_count, point_count;
    /* For each band of rows: where its features start in `listed`. */
    size_t *band_starts;
    int *listed;
} tw_feature_layer;

/* A window looks only at the features of its own bands, so time grows linearly with a layer. */
enum { TW_BAND_ROWS = 64 };

#define TW_FOR_EACH_BAND(band, window)                                      \
    for (int(band) = (window).first[TW_Y] / TW_BAND_ROWS;                   \
         tw_window_cells(window) > 0 &&                                     \
         (band)*TW_BAND_ROWS < (window).first[TW_Y] + (window).count[TW_Y]; \
         (band)++)

/* The part of a window that lies in one band. */
static inline tw_window tw_window_in_band(tw_window window, int band)
{
    const tw_window rows = {{window.first[TW_X], band * TW_BAND_ROWS},
                            {window.count[TW_X], TW_BAND_ROWS}};
    return tw_window_overlap(window, rows);
}

/* Those of a POINT of the layer, and of the points after it. */
static inline const double *tw_values_from(const tw_feature_layer *layer, const tw_point *point)
{
    return layer->values + (point - layer->points);
}

void tw_feature_layer_free(tw_feature_layer *layer);

thalweg_status tw_feature_layer_add(tw_feature_layer *layer, tw_layer_feature feature,
                                    thalweg_error *error);

/* Adds a part to the last feature. Sets *values to where the values of its points go. */
thalweg_status tw_feature_layer_add_part(tw_feature_layer *layer, const tw_shape *part,
                                         double **values, thalweg_error *error);

/* GRID is all the pixels. A feature with a point that is not finite covers none of them. */
thalweg_status tw_feature_layer_index(tw_feature_layer *layer, tw_window grid,
                                      thalweg_error *error);

thalweg_status tw_feature_covers_any(const tw_feature_layer *layer, const tw_layer_feature *feature,
                                     tw_window window, bool *covers, thalweg_error *error);

/* In metres. Of an area, it is that of a rectangle with the same size and perimeter. */
double tw_feature_width(const tw_feature_layer *layer, const tw_layer_feature *feature);

#endif
