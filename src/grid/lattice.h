/* The corners of the cells, on every few rows. Weather is smooth beside the terrain, so it is kept
 * on these lines alone, and a sweep reads little more memory for it. */
#ifndef TW_GRID_LATTICE_H
#define TW_GRID_LATTICE_H

#include "grid/grid.h"

/* Its nodes are numbered line by line, from the south-west. */
typedef struct {
    int columns, lines;
    int pitch; /* the rows of cells between two lines; the last band may have fewer */
    int rows;  /* of the grid */
} tw_lattice;

static inline tw_lattice tw_lattice_of(const tw_grid *grid, int pitch)
{
    const int rows = grid->axis[TW_Y].cells;
    return (tw_lattice){grid->axis[TW_X].cells + 1, (rows + pitch - 1) / pitch + 1, pitch, rows};
}

static inline size_t tw_lattice_nodes(const tw_lattice *lattice)
{
    return (size_t)lattice->columns * (size_t)lattice->lines;
}

/* The row of cells just north of a line. */
static inline int tw_line_row(const tw_lattice *lattice, int line)
{
    return line < lattice->lines - 1 ? line * lattice->pitch : lattice->rows;
}

/* A place between a line and the next. */
typedef struct {
    int line;
    double share;
} tw_band_place;

/* Y counts rows from the south side, and lies on the grid. */
static inline tw_band_place tw_place_in_band(const tw_lattice *lattice, double y)
{
    const int line = y < lattice->rows ? (int)y / lattice->pitch : lattice->lines - 2;
    const int first = tw_line_row(lattice, line);
    return (tw_band_place){line, (y - first) / (tw_line_row(lattice, line + 1) - first)};
}

#endif
