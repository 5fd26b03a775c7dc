/* Fetches the next rows of a tile while this one is computed. The rows are too short for the
 * processor to see them coming, and each is read by a loop too short to hide the wait. */
#ifndef TW_SCHEME_STABLE_PREFETCH_H
#define TW_SCHEME_STABLE_PREFETCH_H

#include "scheme/stage.h"

enum { CACHE_LINE = TW_CACHE_LINE_CELLS * sizeof(double), MOST_STREAMS = 24 };

/* The processor can wait for only so many cache lines at once. */
enum { STREAMS_PER_BATCH = 2 };

/* The rows of one field. */
typedef struct {
    const char *row;
    ptrdiff_t stride, length; /* in bytes */
} stream;

typedef struct {
    stream streams[MOST_STREAMS];
    int count, next;
} lookahead;

static inline void add_stream(lookahead *ahead, const void *field, size_t size, ptrdiff_t first,
                              ptrdiff_t stride, int cells)
{
    const ptrdiff_t bytes = (ptrdiff_t)size;
    if (field && ahead->count < MOST_STREAMS)
        ahead->streams[ahead->count++] =
            (stream){(const char *)field + first * bytes, stride * bytes, cells * bytes};
}

/* The streams end within the grid's halo, since a tile's last row looks no further. */
static inline void plan_lookahead(lookahead *ahead, const tw_stage *stage, const tw_tile *tile)
{
    const ptrdiff_t stride = tw_grid_stride(stage->grid),
                    own = tw_cell(stage->grid, tile->i, tile->j);
    const ptrdiff_t loaded = own + (stage->method->order + 1) * stride - TW_CACHE_LINE_CELLS;
    const double *read[] = {stage->from.h, stage->from.q[TW_X], stage->from.q[TW_Y], stage->bed,
                            stage->roughness.field};
    const double *written[] = {stage->to.h, stage->to.q[TW_X], stage->to.q[TW_Y]};
    const double *blended[] = {stage->start.h, stage->start.q[TW_X], stage->start.q[TW_Y]};
    const tw_field *fields = stage->fields->all;
    ahead->count = 0;
    for (int k = 0; k < 3; k++)
        add_stream(ahead, written[k], sizeof(double), own, stride, tile->width);
    for (int k = 0; k < stage->fields->count && stage->is_first; k++)
        if (fields[k].spec->is_streamed)
            add_stream(ahead, fields[k].values, tw_field_value_size(fields[k].spec), own, stride,
                       tile->width);
    for (int k = 0; k < 3 && !stage->is_first; k++)
        add_stream(ahead, blended[k], sizeof(double), own, stride, tile->width);
    for (int k = 0; k < 5; k++)
        add_stream(ahead, read[k], sizeof(double), loaded, stride,
                   tile->width + 2 * TW_CACHE_LINE_CELLS);
    ahead->next = ahead->count;
}

static inline void look_one_row_on(lookahead *ahead)
{
    ahead->next = 0;
}

/* Asks for that row of up to COUNT more streams. */
static inline void fetch_ahead(lookahead *ahead, int count)
{
    for (; count > 0 && ahead->next < ahead->count; count--) {
        stream *field = &ahead->streams[ahead->next++];
        for (ptrdiff_t byte = 0; byte < field->length; byte += CACHE_LINE)
            __builtin_prefetch(field->row + byte);
        field->row += field->stride;
    }
}

#endif
