/* The pixels that a shape covers. A position counts pixels from the south-west corner, so pixel i
 * reaches from i to i + 1. Only the pixels of a window are visited, and which those are does not
 * depend on the window. */
#ifndef TW_GRID_COVER_H
#define TW_GRID_COVER_H

#include "grid/shape.h"

/* The pixels of row J from FIRST to before END. There is at least one, and they may come again. */
typedef void tw_span_fn(void *context, int j, int first, int end);

typedef struct {
    tw_window window;
    tw_span_fn *visit;
    void *context;
} tw_cover_job;

/* Those whose centres lie inside an odd number of the RINGS, so that holes are left out. */
thalweg_status tw_cover_area(const tw_cover_job *job, const tw_shape *rings, int count,
                             thalweg_error *error);

/* Those that a line or a point passes through, which join at their sides and never only at corners;
 * and those whose centres lie within half its WIDTH. PIXEL is their size along each axis, in the
 * unit of the width. */
void tw_cover_line(const tw_cover_job *job, const tw_shape *line, double width,
                   const double pixel[2]);

/* The point of a segment that is nearest to the centre of pixel I, J. */
typedef struct {
    double share;    /* of the way from its start */
    double distance; /* in the unit of PIXEL */
} tw_nearest;

tw_nearest tw_nearest_on_segment(const tw_shape *ends, const double pixel[2], int i, int j);

#endif
