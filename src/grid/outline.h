/* Polygons round the marked cells of a raster, in time and memory that grow as the cells do. */
#ifndef TW_GRID_OUTLINE_H
#define TW_GRID_OUTLINE_H

#include "grid/grid.h"

/* The corner at the start of column i and row j. */
typedef struct {
    int i, j;
} tw_corner;

/* The marked cells are on its left, and its first corner is not repeated. */
typedef struct {
    int first, count; /* among the corners */
    int next;         /* the next hole of its polygon, or -1 */
} tw_ring;

/* Cells that share a side belong to one polygon. No ring touches itself, as the OGC asks. */
typedef struct {
    tw_corner *corners;
    tw_ring *rings;
    int *shells; /* the outer ring of each polygon */
    int corner_count, ring_count, polygon_count;
    double cells; /* that the polygons cover */
} tw_outline;

/* MARKS has 0 or 1 for each cell, row by row, and is used up. Polygons and holes whose rings go
 * round fewer than LEAST_CELLS are left out. Free the outline afterwards, even if this fails. */
thalweg_status tw_outline_trace(tw_outline *outline, unsigned char *marks, const int size[2],
                                double least_cells, thalweg_error *error);
void tw_outline_free(tw_outline *outline);

#endif
