/* The start of a stage: loads a row of cells from the fields into a buffer, with all that its faces
 * need. Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_LOAD_H
#define TW_SCHEME_STABLE_LOAD_H

#include "scheme/friction.h"
#include "scheme/stable/neighbours.h"
#include "scheme/stable/rows.h"
#include "scheme/stage.h"

/* A whole cache line, which keeps the tile's own cells aligned. */
enum { ROW_HALO = TW_CACHE_LINE_CELLS };

#define DRY_DEPTH ((tw_real)TW_DRY_DEPTH)

/* One row of a tile, with its halo: element ROW_HALO is the tile's first column. */
typedef struct {
    _Alignas(64) tw_real h[ROW]; /* zero where dry */
    tw_real per_h[ROW], velocity[2][ROW];
    tw_real tilt[2][ROW], shoaling[2][ROW], jump[2][ROW], confinement[2][ROW];
    const double *z, *roughness;
} cell_row;

/* The view starts at the tile's first column. */
static inline cell_view view_along(const cell_row *row, int axis)
{
    const cell_view view = {row->h,          row->velocity[axis], row->velocity[1 - axis], row->z,
                            row->tilt[axis], row->shoaling[axis], row->jump[axis]};
    return shifted(view, ROW_HALO);
}

/* For friction: h^(-1/3), and the length of a velocity or a discharge. They share a loop, so that
 * the processor works on one while it waits for the other. */
typedef struct {
    _Alignas(64) tw_real root[ROW];
    tw_real length[ROW]; /* squared, until find_roots() */
} root_row;

TW_INLINE void find_roots(root_row *row, const double *h, int count)
{
    _Alignas(64) float depth[ROW], rough[ROW];
#pragma omp simd
    for (int i = 0; i < count; i++) {
        depth[i] = tw_max((float)h[i], (float)TW_DRY_DEPTH);
        rough[i] = guess_root(depth[i]);
    }
#pragma omp simd
    for (int i = 0; i < count; i++)
        row->root[i] = improve_root(depth[i], rough[i]);
#pragma omp simd
    for (int i = 0; i < count; i++) {
        row->root[i] = polish_root(tw_max((tw_real)h[i], DRY_DEPTH), row->root[i]);
        row->length[i] = tw_sqrt(row->length[i]);
    }
}

/* Bounds the tilts along AXIS, and finds the confinement along it. The faces across the other axis
 * get the jump height J and the shoaling, which for AXIS = y is
 *
 *     S = v (dz + s_y) dx/dy                                                     (S1) */
TW_INLINE void survey_axis(cell_row *row, const tw_stage *stage, const double *h, int axis,
                           int count)
{
    const tw_axis *axes = stage->grid->axis;
    const ptrdiff_t step = axis == TW_X ? 1 : tw_grid_stride(stage->grid);
    const tw_real aspect = (tw_real)(axes[1 - axis].spacing / axes[axis].spacing);
    const tw_real per_g = (tw_real)(1 / stage->method->gravity);
    const double *z = row->z;
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const neighbours near = neighbours_of(h + i, z + i, step);
        const tw_real velocity = row->velocity[axis][i];
        const tw_real drop = bounded_tilt(row->tilt[axis][i], row->h[i], near);
        row->tilt[axis][i] = drop;
        row->confinement[axis][i] = confinement(row->per_h[i], near);
        row->shoaling[1 - axis][i] = aspect * velocity * rise_over_cell(drop, near);
        row->jump[1 - axis][i] = jump_height(velocity, per_g, near);
    }
}

/* Loads the WIDTH cells from FIRST on, and the halo beside them. */
static inline void load_cells(cell_row *row, const tw_stage *stage, const double *uniform_roughness,
                              ptrdiff_t first, int width)
{
    const ptrdiff_t start = first - ROW_HALO;
    const int count = whole_lines(ROW_HALO + width + TW_HALO - 1);
    const double *h = stage->from.h + start;
    const double *qx = stage->from.q[TW_X] + start, *qy = stage->from.q[TW_Y] + start;
    const double *roughness =
        stage->roughness.field ? stage->roughness.field + start : uniform_roughness;
    const tw_real dx = (tw_real)stage->grid->axis[TW_X].spacing,
                  dy = (tw_real)stage->grid->axis[TW_Y].spacing;
    const tw_friction_law law = stage->method->friction;

    row->z = stage->bed + start;
    row->roughness = roughness;

    root_row roots;
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const tw_real depth = (tw_real)h[i], inverse = 1 / tw_max(depth, DRY_DEPTH);
        const tw_real per_depth = depth > DRY_DEPTH ? inverse : 0;
        row->h[i] = depth > DRY_DEPTH ? depth : 0;
        row->per_h[i] = per_depth;
        const tw_real u = (tw_real)qx[i] * per_depth, v = (tw_real)qy[i] * per_depth;
        row->velocity[TW_X][i] = u;
        row->velocity[TW_Y][i] = v;
        roots.length[i] = u * u + v * v;
    }

    /* The tilt along x is the loss of head over the cell, s = dx n^2 u |U|/h^(4/3) under Manning's
     * law, and alike along y. */
    find_roots(&roots, h, count);
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const tw_real slope =
            slope_per_velocity((tw_real)roughness[i], roots.length[i], roots.root[i], law);
        row->tilt[TW_X][i] = dx * slope * row->velocity[TW_X][i];
        row->tilt[TW_Y][i] = dy * slope * row->velocity[TW_Y][i];
    }
    survey_axis(row, stage, h, TW_X, count);
    survey_axis(row, stage, h, TW_Y, count);
}

#endif
