/* The maps of a result as a picture shows them: on the pixels of subgrid terrain, or else on the
 * cells, and thinned to fit. */
#ifndef TW_RESULT_READ_MAP_VIEW_H
#define TW_RESULT_READ_MAP_VIEW_H

#include "result/read/pixel_maps.h"

/* Start with zeros. It must stay where it is while it is open. */
typedef struct {
    const tw_map_reader *cells;
    tw_pixel_maps pixels;
    const tw_georef *georef;
    int step, count[2]; /* as in tw_map_reader */
} tw_map_view;

/* Call tw_map_view_close() afterwards, even if this fails. */
thalweg_status tw_map_view_open(tw_map_view *view, const tw_map_reader *cells, int most_along,
                                thalweg_error *error);
void tw_map_view_close(tw_map_view *view);

static inline size_t tw_map_view_size(const tw_map_view *view)
{
    return (size_t)view->count[TW_X] * (size_t)view->count[TW_Y];
}

/* As tw_map_reader_read(). */
thalweg_status tw_map_view_read(tw_map_view *view, const char *name, size_t record, double *values,
                                tw_layer_label *label, thalweg_error *error);

#endif
