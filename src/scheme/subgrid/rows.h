/* The buffers that a tile's rows stream through. Symbols are those of docs/subgrid.md.
 *
 * Volumes and levels are doubles, so no water is rounded away. All else is a float, and is worked
 * out from differences of levels, so its rounding vanishes in still water.
 *
 * Whatever depends on the length of the step takes the usual one, so a step that is cut short
 * before a record does not stir a steady flow. */
#ifndef TW_SCHEME_SUBGRID_ROWS_H
#define TW_SCHEME_SUBGRID_ROWS_H

#include "scheme/stage.h"
#include "scheme/vector.h"

/* Element MARGIN of a row is the tile's first cell. A sweep starts one vector before that, and
 * looks one element further back. */
enum { MARGIN = 2 * TW_BLOCK, ROW = MARGIN + TW_TILE_WIDTH + 2 * TW_BLOCK };

enum { LEFT, RIGHT };

#define DRY_DEPTH ((float)TW_DRY_DEPTH)

/* Keeps a denominator from zero where the numerator vanishes with it. */
#define NEARLY_NONE 1e-30F

/* Element i is the west or the south face of cell i. */
typedef struct {
    _Alignas(64) float head[2][ROW];          /* each cell's level over the sill */
    float jump[ROW];                          /* of the level, [e] */
    float mass[ROW], normal[ROW], along[ROW]; /* the fluxes m, F and T */
    float force[2][ROW];                      /* on each cell */
    float waves[2][ROW];                      /* the wave speed times max(B, r B') */
    float inertia[ROW];
    float depth[ROW]; /* A/B */
} face_row;

/* What the boundaries do to each cell, as rates of change. */
typedef struct {
    _Alignas(64) double gain[ROW], loss[ROW];
    float force[2][ROW], exchange[ROW], inertia[2][ROW];
    float widening[ROW], drawn[ROW]; /* see widen_outlets() */
} rim_row;

typedef struct {
    _Alignas(64) double level[ROW]; /* e */
    float h[ROW];
    float pool[ROW], depth[ROW], wet_share[ROW], ease[ROW]; /* V, d, P and E */
    float u[2][ROW], speed[ROW];
    float slowing[ROW];   /* max(1, N) */
    float most_part[ROW]; /* the bound on p */
    float released[ROW];  /* by the detained water, in a usual step */
    float tilt[2][ROW];   /* s */
    float allowed[ROW];   /* the share of its outflows that it has the water for */
    float borne[2][ROW];  /* if the stage is driven; see find_borne() */
    face_row faces[2];
    rim_row rims;
    tw_special_range special[2]; /* the faces of each axis that are near the tile */
    bool is_driven;
    bool has_rims;    /* else they are not set */
    ptrdiff_t origin; /* the cell of element 0 */
} cell_row;

/* The faces of one axis, between element i - shift of one row and element i of the other. */
typedef struct {
    cell_row *left, *right;
    int axis, shift;
} face_line;

/* Elements of a row. */
typedef struct {
    ptrdiff_t first, end;
} span;

/* For a short loop over sides, axes or terraces, so that its vectors stay in registers. */
#define UNROLLED _Pragma("GCC unroll 64")

#define FOR_EACH_VECTOR(i, cells) \
    for (ptrdiff_t(i) = (cells).first; (i) < (cells).end; (i) += FLOAT_LANES)

/* A copy, which the compiler need not load again after each store. */
typedef struct {
    double dt, per_spacing[2];
    float gravity;
} step_sizes;

TW_INLINE step_sizes sizes_in(const tw_grid *grid, double dt, double gravity)
{
    return (step_sizes){
        dt, {1 / grid->axis[TW_X].spacing, 1 / grid->axis[TW_Y].spacing}, (float)gravity};
}

TW_INLINE step_sizes sizes_of(const tw_stage *stage)
{
    return sizes_in(stage->grid, stage->dt, stage->method->gravity);
}

/* The tables of a vector of cells. */
typedef struct {
    const tw_table_block *block;
    int lane;
    const tw_shallow_block *shallow; /* or NULL */
} tables;

TW_INLINE tables tables_at(const tw_subgrid *subgrid, ptrdiff_t cell)
{
    return (tables){subgrid->blocks + (size_t)cell / TW_BLOCK, (int)((size_t)cell % TW_BLOCK),
                    subgrid->shallow ? subgrid->shallow + (size_t)cell / TW_BLOCK : NULL};
}

/* A terrace's sum of share/roughness at the depth H, from that in DEEP water. SHALLOW may be NULL.
 */
TW_INLINE floats conveyance_at(const float *deep, const tw_shallow_table *shallow, int lane,
                               floats h)
{
    if (__builtin_expect(!shallow, true))
        return get_floats(deep + lane);
    const floats shallowness =
        vfma(-get_floats(shallow->slope + lane), h, get_floats(shallow->intercept + lane));
    return get_floats(deep + lane) *
           vfma(get_floats(shallow->gain + lane), vclamp(shallowness, 0, 1), 1);
}

/* X = max(W - W0, 0): the DETAINED water that its depressions do not hold. */
TW_INLINE floats running_of(tables cell, floats detained)
{
    return vmax(detained - get_floats(cell.block->depression + cell.lane), 0);
}

/* The lanes of the vector at element I that lie among CELLS. */
TW_INLINE mask lanes_within(ptrdiff_t i, span cells)
{
    static const float numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return above(get_floats(numbers), (float)(cells.first - i - 1)) &
           below(get_floats(numbers), (float)(cells.end - i));
}

#endif
