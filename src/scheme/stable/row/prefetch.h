/* Fetches the next row of a tile while this one is computed. The rows are too short for the
 * processor to see them coming, and each is read by a loop too short to hide the wait. So each step
 * of a face asks for one field, which also spreads the requests evenly. */
#ifndef TW_SCHEME_STABLE_ROW_PREFETCH_H
#define TW_SCHEME_STABLE_ROW_PREFETCH_H

#include "scheme/stable/row/rows.h"
#include "scheme/stage.h"

enum { CACHE_LINE = 64, MOST_STREAMS = 8 };

/* The fields that are fetched while the faces across one axis are solved. Each pointer is to the
 * cell that is wanted with the faces of cell 0. */
typedef struct {
    const char *start[MOST_STREAMS];
    bool is_float[MOST_STREAMS];
    int count;
} stream_set;

static inline void add_stream(stream_set *streams, const void *field, bool is_float, ptrdiff_t lead)
{
    if (!field || streams->count == MOST_STREAMS)
        return;
    streams->start[streams->count] =
        (const char *)field + lead * (ptrdiff_t)(is_float ? sizeof(float) : sizeof(double));
    streams->is_float[streams->count++] = is_float;
}

/* The faces south of row j are solved, and then the x faces of row j - 1. The next row to update is
 * j. The next to load is j + order, which also reads the depths and beds north of it. */
static inline void plan_streams(stream_set streams[2], const tw_stage *stage)
{
    const ptrdiff_t row = tw_grid_stride(stage->grid), loaded = stage->method->order * row;
    stream_set *x = &streams[TW_X], *y = &streams[TW_Y];
    x->count = y->count = 0;
    if (stage->grid->dimensions == 1)
        return;
    add_stream(y, stage->from.h, false, loaded + row);
    add_stream(y, stage->bed, false, loaded + row);
    add_stream(y, stage->from.q[TW_X], false, loaded);
    add_stream(y, stage->from.q[TW_Y], false, loaded);
    add_stream(y, stage->to.h, false, 0);
    add_stream(y, stage->to.q[TW_X], false, 0);
    add_stream(y, stage->to.q[TW_Y], false, 0);
    add_stream(y, stage->roughness.field, false, loaded);
    for (const tw_field *field = stage->fields->all;
         field < stage->fields->all + stage->fields->count; field++)
        if (field->spec->is_streamed && stage->is_first)
            add_stream(x, field->values, field->spec->is_float, row);
}

/* Asks stream NUMBER for COUNT vectors of cells, from CELL on. */
TW_INLINE void fetch(const stream_set *streams, int number, ptrdiff_t cell, int count)
{
    if (number >= streams->count)
        return;
    const bool is_float = streams->is_float[number];
    const char *wanted = streams->start[number] + cell * (is_float ? 4 : 8);
    const ptrdiff_t half = (ptrdiff_t)count * LANES * (ptrdiff_t)sizeof(float);
#pragma GCC unroll 3
    for (ptrdiff_t byte = 0; byte < half; byte += CACHE_LINE) {
        __builtin_prefetch(wanted + byte, 0, 2);
        if (!is_float)
            __builtin_prefetch(wanted + half + byte, 0, 2);
    }
}

#endif
