/* Draws one map of a subgrid result on a batch of pixels. */
#ifndef TW_RESULT_READ_DRAW_PIXELS_H
#define TW_RESULT_READ_DRAW_PIXELS_H

#include "terrain/subgrid/chunk.h"

/* What a pixel gets. */
typedef enum {
    TW_PIXEL_BED,
    TW_PIXEL_DEPTH,
    TW_PIXEL_LEVEL,     /* missing where it is dry */
    TW_PIXEL_VELOCITY,  /* its pool's value, scaled to its depth; 0 off the pools */
    TW_PIXEL_DISCHARGE, /* the same, times its depth */
    TW_PIXEL_IF_WET,    /* its pool's or its cell's value; missing where it is dry */
    TW_PIXEL_ELSE_ZERO, /* the same, but 0 where it is dry */
    TW_PIXEL_OF_CELL    /* its cell's value */
} tw_pixel_rule;

/* Its maps have a value for each cell, by rows. */
typedef struct {
    tw_chunking chunking;
    double pixel_size[2], depth_power;
    tw_pixel_rule rule;
    bool is_peak, has_rain;
    double *low_pixels, *levels, *sheets, *depressions, *values;
} tw_pixel_picture;

/* Draws the cells of a BATCH into OUT, which holds a part of their pixels or all. GROUND holds them
 * with their margin. */
thalweg_status tw_draw_pixels(const tw_pixel_picture *picture, tw_window batch,
                              const tw_pixel_layer *ground, const tw_pixel_layer *out,
                              thalweg_error *error);

#endif
