/* Fetches the next row of a tile while this one is computed. The rows are too short for the
 * processor to see them coming, and each is read by a loop too short to hide the wait. So each loop
 * over the faces asks for one field, which also spreads the requests evenly. */
#ifndef TW_SCHEME_STABLE_ROW_PREFETCH_H
#define TW_SCHEME_STABLE_ROW_PREFETCH_H

#include "scheme/stable/row/rows.h"
#include "scheme/stage.h"

enum { CACHE_LINE = 64, STREAMS_PER_AXIS = 8, MOST_STREAMS = 2 * STREAMS_PER_AXIS };

/* The cell of a field that is wanted while the faces of cell 0 are solved. */
typedef struct {
    const char *start;
    ptrdiff_t size; /* of a cell, in bytes */
} stream;

typedef struct {
    stream streams[MOST_STREAMS];
    int count;
} lookahead;

static inline void add_stream(lookahead *ahead, const void *field, size_t size, ptrdiff_t lead)
{
    if (field && ahead->count < MOST_STREAMS)
        ahead->streams[ahead->count++] =
            (stream){(const char *)field + lead * (ptrdiff_t)size, (ptrdiff_t)size};
}

/* When the faces south of row j are solved, the next row to load is j + order, which also reads the
 * depths and beds north of it. The next row to update is j. The first STREAMS_PER_AXIS streams go
 * with those faces, and the others with the x faces of row j - 1. */
static inline void plan_lookahead(lookahead *ahead, const tw_stage *stage)
{
    const ptrdiff_t row = tw_grid_stride(stage->grid), loaded = stage->method->order * row;
    const tw_field *fields = stage->fields->all;
    ahead->count = 0;
    add_stream(ahead, stage->from.h, sizeof(double), loaded + row);
    add_stream(ahead, stage->bed, sizeof(double), loaded + row);
    add_stream(ahead, stage->from.q[TW_X], sizeof(double), loaded);
    add_stream(ahead, stage->from.q[TW_Y], sizeof(double), loaded);
    add_stream(ahead, stage->roughness.field, sizeof(double), loaded);
    const double *written[] = {stage->to.h, stage->to.q[TW_X], stage->to.q[TW_Y]};
    for (int k = 0; k < 3; k++)
        add_stream(ahead, written[k], sizeof(double), 0);
    for (int k = 0; k < stage->fields->count; k++)
        if (fields[k].spec->is_streamed)
            add_stream(ahead, fields[k].values, tw_field_value_size(fields[k].spec),
                       ahead->count < STREAMS_PER_AXIS ? 0 : row);
    while (ahead->count < MOST_STREAMS) /* cells that are in the cache already */
        add_stream(ahead, stage->bed, sizeof(double), 0);
}

/* Asks for the LANES cells from CELL on. */
TW_INLINE void fetch(stream field, ptrdiff_t cell)
{
    const char *wanted = field.start + cell * field.size;
    __builtin_prefetch(wanted, 0, 2);
    if (LANES * sizeof(double) > CACHE_LINE)
        __builtin_prefetch(wanted + LANES / 2 * field.size, 0, 2);
}

#endif
