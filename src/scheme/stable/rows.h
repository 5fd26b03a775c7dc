/* The row buffers that a tile is streamed through. */
#ifndef TW_SCHEME_STABLE_ROWS_H
#define TW_SCHEME_STABLE_ROWS_H

#include "base/simd.h"
#include "grid/tile.h"

/* A tile's width and its halo, in whole cache lines. */
enum { ROW = TW_TILE_WIDTH + 2 * TW_CACHE_LINE_CELLS };

static inline int whole_lines(int count)
{
    return (count + TW_CACHE_LINE_CELLS - 1) / TW_CACHE_LINE_CELLS * TW_CACHE_LINE_CELLS;
}

/* A run of cells as one axis sees them: u is along the axis and v across it, and the bed falls
 * by `drop` from a cell's low face to its high one. All face code works on these views, so it
 * serves both axes. */
typedef struct {
    const tw_real *h, *u, *v;
    const double *z; /* of which only differences are rounded, so that altitude costs no digits */
    const tw_real *drop;
    const tw_real *shoaling; /* v times the rise of the bed across the axis; see ramp.h */
    const tw_real *jump;     /* the height of a hydraulic jump in the flow across the axis */
} cell_view;

static inline cell_view shifted(cell_view view, int cells)
{
    return (cell_view){view.h + cells,    view.u + cells,        view.v + cells,   view.z + cells,
                       view.drop + cells, view.shoaling + cells, view.jump + cells};
}

TW_INLINE tw_real rise_of_bed(const cell_view *from, const cell_view *to, int i)
{
    return (tw_real)(to->z[i] - from->z[i]);
}

/* The same cells at their low faces and at their high faces. */
typedef struct {
    cell_view low, high;
} cell_sides;

/* Fluxes along the axis. A step in the bed makes the two cells see different normal momentum. */
typedef struct {
    _Alignas(64) tw_real mass[ROW];
    tw_real momentum_left[ROW], momentum_right[ROW];
    tw_real momentum_across[ROW];
} face_row;

#endif
