/* The row buffers that a tile is streamed through. Members that are arrays of two go by axis. Cell
 * i lies between faces i and i + 1, and a jump is the value east or north of a face less the other.
 */
#ifndef TW_SCHEME_STABLE_ROW_ROWS_H
#define TW_SCHEME_STABLE_ROW_ROWS_H

#include "grid/tile.h"
#include "scheme/stable/row/precision.h"

/* Element MARGIN is the tile's first column. A block of its halo lies before it, and then one that
 * is always empty. */
enum { MARGIN_BLOCKS = 2, MARGIN = MARGIN_BLOCKS * TW_BLOCK, ROW = TW_TILE_WIDTH + 2 * MARGIN };

/* The elements from `first` to before `end`. Loops run on to the end of a vector. */
typedef struct {
    ptrdiff_t first, end;
} span;

#define FOR_EACH_VECTOR(i, cells, lanes) \
    for (ptrdiff_t i = (cells).first; (i) < (cells).end; (i) += (lanes))

/* So that loops end at the same place, whatever the type of their vectors. */
TW_INLINE span whole_vectors(span cells)
{
    return (span){cells.first, (cells.end + FLOAT_LANES - 1) / FLOAT_LANES * FLOAT_LANES};
}

typedef struct {
    _Alignas(64) precise depth[ROW]; /* zero where dry */
    precise kinetic[2][ROW];         /* u^2: twice the velocity head along the axis */
    precise tilt[2][ROW];            /* s, the fall of the bed that stands for the forces */
} precise_row;

/* What a row's cells bring to their faces across one axis. */
typedef struct {
    _Alignas(64) tw_real u[ROW];
    tw_real tilt[ROW];
    tw_real shoaling[ROW]; /* S of (S1) */
    tw_real jump[ROW];     /* the height J of a hydraulic jump in the flow along the face */
} axis_row;

typedef struct {
    _Alignas(64) tw_real bed[ROW];
    tw_real depth[ROW];
    tw_real level[ROW];     /* their sum, before it is rounded; at order 2 only */
    tw_real head[ROW];      /* E, with friction's loss */
    tw_real discharge[ROW]; /* Q */
} jump_row;

/* The fluxes along the axis. That of momentum is what each of the two cells sees, less the cell's
 * own pressure, and less what the mass flux carries at the cell's own velocity. So it is zero in a
 * steady flow. */
typedef struct {
    _Alignas(64) double mass[ROW]; /* in m2/s */
    tw_real normal[2][ROW];        /* for the left cell and the right one */
    tw_real along[2][ROW];         /* the same for the momentum along the face */
} face_row;

enum { LEFT, RIGHT };
enum { LOW, HIGH };

/* At order 2: how the water at a cell's low or high face, half a step on, differs from the cell's
 * mean. The level is over the tilted bed. */
typedef struct {
    _Alignas(64) tw_real h[ROW];
    tw_real level[ROW], u[ROW], v[ROW];
} offset_row;

/* Heads over a cell, along each axis. They are set only if the stage is driven. */
typedef struct {
    _Alignas(64) float weather[2][ROW]; /* that the wind and the air's pressure give */
    tw_real borne[2][ROW];              /* the tilt of friction alone, less the whole tilt */
} drive_row;

/* One row of cells, with their western and southern faces. */
typedef struct {
    precise_row precise;
    tw_real h[ROW];
    axis_row axis[2];
    jump_row jumps[2];
    face_row faces[2];
    offset_row offsets[2][2]; /* by axis, and then LOW or HIGH */
    drive_row drive;
    bool is_driven;
    ptrdiff_t origin; /* the cell of element 0 */
    const double *z, *q[2];
    tw_blocks used; /* those that may hold anything but zeros */
} cell_row;

/* The cells on the two sides of a row of faces. Face i has element i - shift of `left`, and element
 * i of `right`. */
typedef struct {
    const cell_row *left;
    cell_row *right;
    int axis, shift;
} face_line;

TW_INLINE face_line x_faces_of(cell_row *row)
{
    return (face_line){row, row, TW_X, 1};
}

TW_INLINE face_line y_faces_between(const cell_row *south, cell_row *north)
{
    return (face_line){south, north, TW_Y, 0};
}

/* The jumps at the low faces of a row's cells, and at their high ones. Cell i has element i of
 * `low` and element i + shift of `high`. */
typedef struct {
    const jump_row *low, *high;
    int shift;
} cell_jumps;

TW_INLINE cell_jumps jumps_along(int axis, const cell_row *row, const cell_row *north)
{
    return axis == TW_X ? (cell_jumps){&row->jumps[TW_X], &row->jumps[TW_X], 1}
                        : (cell_jumps){&row->jumps[TW_Y], &north->jumps[TW_Y], 0};
}

#define CLEAR_SPAN(array) \
    memset((array) + cells.first, 0, (size_t)(cells.end - cells.first) * sizeof *(array))

/* Clears all that an update reads of the faces west or south of CELLS. */
TW_INLINE void clear_faces(cell_row *row, int axis, span cells)
{
    CLEAR_SPAN(row->jumps[axis].bed);
    CLEAR_SPAN(row->jumps[axis].depth);
    CLEAR_SPAN(row->jumps[axis].head);
    CLEAR_SPAN(row->faces[axis].mass);
    for (int side = 0; side < 2; side++) {
        CLEAR_SPAN(row->faces[axis].normal[side]);
        CLEAR_SPAN(row->faces[axis].along[side]);
    }
}

/* Makes a block dry and at rest, with no jumps and no fluxes. */
TW_INLINE void clear_block(cell_row *row, ptrdiff_t first, bool has_slopes)
{
    const span cells = {first, first + TW_BLOCK};
    CLEAR_SPAN(row->precise.depth);
    CLEAR_SPAN(row->h);
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        CLEAR_SPAN(row->precise.kinetic[axis]);
        CLEAR_SPAN(row->precise.tilt[axis]);
        CLEAR_SPAN(row->axis[axis].u);
        CLEAR_SPAN(row->axis[axis].tilt);
        CLEAR_SPAN(row->axis[axis].shoaling);
        CLEAR_SPAN(row->axis[axis].jump);
        CLEAR_SPAN(row->jumps[axis].discharge);
        clear_faces(row, axis, cells);
        for (int side = 0; side < 2 && has_slopes; side++) {
            CLEAR_SPAN(row->offsets[axis][side].h);
            CLEAR_SPAN(row->offsets[axis][side].level);
            CLEAR_SPAN(row->offsets[axis][side].u);
            CLEAR_SPAN(row->offsets[axis][side].v);
        }
        if (has_slopes)
            CLEAR_SPAN(row->jumps[axis].level);
        if (row->is_driven)
            CLEAR_SPAN(row->drive.borne[axis]);
    }
}

#endif
