/* The kinds of picture. */
#ifndef TW_PLOT_PICTURES_H
#define TW_PLOT_PICTURES_H

#include "plot/canvas.h"
#include "result/read/map_view.h"

/* A scene is a picture of one record. All frames of a series share one range of values. */
typedef struct {
    const tw_plot_request *request;
    const tw_map_reader *layers;
    const char *field; /* NULL for a channel's bed, surface and energy line */
    tw_layer_label label;
    tw_range range;
    double height;
    double *values[3];

    /* Used only for a map. */
    tw_map_view *view;
    double threshold;
    tw_range whole_range;
    cairo_surface_t *image;
} tw_scene;

typedef struct {
    /* Chooses the field, if none is asked for, and sets the height. */
    thalweg_status (*start)(tw_scene *scene, thalweg_error *error);
    /* Reads a record, and widens the range for it. */
    thalweg_status (*read)(tw_scene *scene, size_t record, thalweg_error *error);
    tw_draw_fn *draw;
} tw_scene_kind;

extern const tw_scene_kind tw_map_scene, tw_profile_scene;

/* The range that the user asked for, or else FOUND with a MARGIN. */
tw_range tw_shown_range(const tw_plot_request *request, tw_range found, double margin);

thalweg_status tw_plot_hydrographs(tw_plot_request *request, const tw_ncfile *file,
                                   thalweg_error *error);

#endif
