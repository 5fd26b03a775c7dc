/* The shares of a grid's cells that quadrilaterals cover. */
#ifndef TW_GRID_OVERLAP_H
#define TW_GRID_OVERLAP_H

#include "grid/shape.h"

/* Quadrilateral number `owner` covers this share of each of the cells from `first` to before
 * `end`. */
typedef struct {
    int owner, row, first, end;
    double share;
} tw_run;

/* Start with zeros, and in the end free `runs`. */
typedef struct {
    tw_run *runs;
    int count;
} tw_overlaps;

/* The corners go round a convex shape, and count cells from the grid's south-west corner. A shape
 * with a corner that is not finite covers nothing. Only the rows of this rank are listed. */
thalweg_status tw_overlaps_add(tw_overlaps *overlaps, const tw_grid *grid,
                               const tw_point corners[4], int owner, thalweg_error *error);

#endif
