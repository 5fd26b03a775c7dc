/* The two ends of a stage: from the fields into a row buffer, and from the fluxes back again. */
#ifndef TW_SCHEME_KERNEL_CELLS_H
#define TW_SCHEME_KERNEL_CELLS_H

#include "scheme/kernel/friction.h"
#include "scheme/kernel/neighbours.h"
#include "scheme/kernel/rows.h"
#include "scheme/kernel/soil.h"

/* A whole cache line, which keeps the tile's own cells aligned. */
enum { ROW_HALO = TW_LINE };

#define DRY_DEPTH ((tw_real)TW_DRY_DEPTH)

/* A cell counts as drained if a stage leaves it less than this share of its depth. */
#define DRAINED_SHARE ((tw_real)0.8)

/* One row of a tile, with its halo: element ROW_HALO is the tile's first column. */
typedef struct {
    _Alignas(64) tw_real h[ROW]; /* zero where dry */
    tw_real per_h[ROW], velocity[2][ROW];
    tw_real tilt[2][ROW], shoaling[2][ROW], jump[2][ROW];
    const double *z, *roughness;
} cell_row;

/* The view starts at the tile's first column. */
static inline cell_view view_along(const cell_row *row, int axis)
{
    const cell_view view = {row->h,          row->velocity[axis], row->velocity[1 - axis], row->z,
                            row->tilt[axis], row->shoaling[axis], row->jump[axis]};
    return shifted(view, ROW_HALO);
}

/* For friction: h^(-1/3), and the length of the vector (x, y). The roots of the one fill the waits
 * of the other. */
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

/* Bounds the tilts along AXIS, and finds what the faces of the other axis need to know of it. */
TW_INLINE void survey_axis(cell_row *row, const tw_stage *stage, const double *h, int axis,
                           int count)
{
    const tw_axis *axes = stage->grid->axis;
    const ptrdiff_t step = axis == TW_X ? 1 : tw_grid_stride(stage->grid);
    const tw_real aspect = (tw_real)(axes[1 - axis].spacing / axes[axis].spacing);
    const tw_real per_g = (tw_real)(1 / stage->gravity);
    const double *z = row->z;
#pragma omp simd
    for (int i = 0; i < count; i++) {
        const neighbours near = neighbours_of(h + i, z + i, step);
        const tw_real velocity = row->velocity[axis][i];
        const tw_real drop = bounded_tilt(row->tilt[axis][i], row->h[i], near);
        row->tilt[axis][i] = drop;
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
    const tw_friction_law law = stage->friction;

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

/* The forces of a step are those on a cell's first depth. If most of that water leaves, they would
 * all act on the rest, and a film would outrun free fall. So the change of velocity is scaled down
 * with what is left. */
static inline void spare_drained_cells(const tw_stage *stage, const cell_row *row, ptrdiff_t first,
                                       int width)
{
    const double *new_h = stage->to.h + first;
    double *new_qx = stage->to.q[TW_X] + first, *new_qy = stage->to.q[TW_Y] + first;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const tw_real left = (tw_real)new_h[i] * row->per_h[i + ROW_HALO];
        const tw_real excess = tw_clamp(1 - left * (1 / DRAINED_SHARE), 0, 1);
        const double undone = row->h[i + ROW_HALO] > 0 ? excess : 0;
        new_qx[i] -= undone * (new_qx[i] - new_h[i] * row->velocity[TW_X][i + ROW_HALO]);
        new_qy[i] -= undone * (new_qy[i] - new_h[i] * row->velocity[TW_Y][i + ROW_HALO]);
    }
}

/* What acts on a row of cells. Cell i lies between x faces i and i + 1. */
typedef struct {
    const face_row *x, *south, *north;
    const tw_real *drop[2];
} row_forces;

/* Sums pair the axes' terms, so that transposing the grid transposes the result exactly. The
 * state is double in either precision, so no water is rounded away. */
static inline void apply_fluxes(const tw_stage *stage, const cell_row *row, row_forces forces,
                                ptrdiff_t first, int width)
{
    const face_row *x = forces.x, *south = forces.south, *north = forces.north;
    const tw_real *drop_x = forces.drop[TW_X], *drop_y = forces.drop[TW_Y];
    const double *h = stage->from.h + first;
    const double *qx = stage->from.q[TW_X] + first, *qy = stage->from.q[TW_Y] + first;
    double *new_h = stage->to.h + first;
    double *new_qx = stage->to.q[TW_X] + first, *new_qy = stage->to.q[TW_Y] + first;
    const tw_real g = (tw_real)stage->gravity;
    const double dt_dx = stage->dt / stage->grid->axis[TW_X].spacing;
    const double dt_dy = stage->dt / stage->grid->axis[TW_Y].spacing;

#pragma omp simd
    for (int i = 0; i < width; i++) {
        const tw_real weight = g * row->h[i + ROW_HALO];
        const tw_real push_x =
            (x->momentum_right[i] - x->momentum_left[i + 1]) + weight * drop_x[i];
        const tw_real push_y =
            (south->momentum_right[i] - north->momentum_left[i]) + weight * drop_y[i];
        const tw_real carried_x = south->momentum_across[i] - north->momentum_across[i];
        const tw_real carried_y = x->momentum_across[i] - x->momentum_across[i + 1];
        new_h[i] = h[i] + (dt_dx * ((double)x->mass[i] - x->mass[i + 1]) +
                           dt_dy * ((double)south->mass[i] - north->mass[i]));
        new_qx[i] = qx[i] + (dt_dx * push_x + dt_dy * carried_x);
        new_qy[i] = qy[i] + (dt_dy * push_y + dt_dx * carried_y);
    }
    spare_drained_cells(stage, row, first, width);
}

/* Also stops the water in dry cells. */
static inline void apply_friction(const tw_stage *stage, const double *roughness, ptrdiff_t first,
                                  int width)
{
    const double *h = stage->to.h + first;
    double *qx = stage->to.q[TW_X] + first, *qy = stage->to.q[TW_Y] + first;
    const tw_real g_dt = (tw_real)(stage->gravity * stage->dt);
    const tw_friction_law law = stage->friction;

    root_row roots;
#pragma omp simd
    for (int i = 0; i < width; i++)
        roots.length[i] = (tw_real)qx[i] * (tw_real)qx[i] + (tw_real)qy[i] * (tw_real)qy[i];
    find_roots(&roots, h, width);
#pragma omp simd
    for (int i = 0; i < width; i++)
        roots.root[i] =
            friction_root((tw_real)roughness[i], roots.length[i], roots.root[i], g_dt, law);
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double share = 2 / (1 + roots.root[i]);
        const double kept = h[i] > TW_DRY_DEPTH ? share : 0;
        qx[i] *= kept;
        qy[i] *= kept;
    }
}

static inline void finish_row(const tw_stage *stage, const double *roughness, ptrdiff_t first,
                              int width)
{
    rain_and_infiltrate(stage, first, width);
    apply_friction(stage, roughness, first, width);
}

static inline void finish_lone_row(const tw_stage *stage, ptrdiff_t first, int width)
{
    _Alignas(64) double buffer[ROW];
    finish_row(stage, parameter_row(&stage->roughness, first, width, buffer), first, width);
}

#endif
