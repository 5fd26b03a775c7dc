/* The end of a stage: updates a row of cells with its fluxes, the source terms and friction.
 * Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_UPDATE_H
#define TW_SCHEME_STABLE_UPDATE_H

#include "scheme/stable/load.h"

/* A cell counts as drained if a stage leaves it less than this share of its depth. */
#define DRAINED_SHARE ((tw_real)0.8)

/* The forces of a stage are those on a cell's first depth h. If most of that water leaves, they
 * would all act on the rest, and a film would outrun free fall. So, with h1 and U1 the depth and
 * velocity that the fluxes leave, as in "Time step and dry cells":
 *
 *     U1 <- U + clamp(h1/(0.8 h), 0, 1) (U1 - U)
 *
 * A cell that was dry has no U, and is left alone. */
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

/* A dry bank pushes back hydrostatically, whatever the velocity, so a current between two banks
 * would never stop. With b the height of the lower neighbour over the cell's bed, C the Courant
 * number and q the first discharge along AXIS, as in "Time step and dry cells":
 *
 *     q1 <- q1 - C clamp(b/h - 1, 0, 1) q */
static inline void stop_confined_cells(const tw_stage *stage, const cell_row *row, int axis,
                                       ptrdiff_t first, int width)
{
    const tw_real courant = (tw_real)tw_stage_courant(stage, axis);
    const tw_real *confined = row->confinement[axis] + ROW_HALO;
    const double *q = stage->from.q[axis] + first;
    double *new_q = stage->to.q[axis] + first;
#pragma omp simd
    for (int i = 0; i < width; i++)
        new_q[i] -= courant * confined[i] * q[i];
}

/* What acts on a row of cells. Cell i lies between x faces i and i + 1. */
typedef struct {
    const face_row *x, *south, *north;
    const tw_real *drop[2];
} row_forces;

/* The forward-Euler step. At a face, m is the flux of mass, f that of normal momentum as this cell
 * sees it, and t that of momentum along the face. With [X] for X at the cell's high face less X at
 * its low one, and s for the tilt, or at order 2 the bed's fall over the cell:
 *
 *     h1  = h  - dt/dx [m]_x - dt/dy [m]_y
 *     qx1 = qx - dt/dx ([f]_x - g h s_x) - dt/dy [t]_y
 *     qy1 = qy - dt/dy ([f]_y - g h s_y) - dt/dx [t]_x
 *
 * The two axes' terms are added to each other first, so that transposing the grid transposes the
 * result exactly. The state is double in either precision, so no water is rounded away. */
static inline void apply_fluxes(const tw_stage *stage, const cell_row *row, row_forces forces,
                                ptrdiff_t first, int width)
{
    const face_row *x = forces.x, *south = forces.south, *north = forces.north;
    const tw_real *drop_x = forces.drop[TW_X], *drop_y = forces.drop[TW_Y];
    const double *h = stage->from.h + first;
    const double *qx = stage->from.q[TW_X] + first, *qy = stage->from.q[TW_Y] + first;
    double *new_h = stage->to.h + first;
    double *new_qx = stage->to.q[TW_X] + first, *new_qy = stage->to.q[TW_Y] + first;
    const tw_real g = (tw_real)stage->method->gravity;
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
    stop_confined_cells(stage, row, TW_X, first, width);
    stop_confined_cells(stage, row, TW_Y, first, width);
}

/* Implicit friction on the discharge Q = (qx, qy), with the new depth h. Under Manning's law,
 *
 *     Q <- 2 Q/(1 + sqrt(1 + 4 dt g n^2 |Q|/h^(7/3)))                            (S11)
 *
 * A dry cell gets Q = 0. */
static inline void apply_friction(const tw_stage *stage, const double *roughness, ptrdiff_t first,
                                  int width)
{
    const double *h = stage->to.h + first;
    double *qx = stage->to.q[TW_X] + first, *qy = stage->to.q[TW_Y] + first;
    const tw_real g_dt = (tw_real)(stage->method->gravity * stage->dt);
    const tw_friction_law law = stage->method->friction;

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
    tw_source_terms_apply(stage->sources, stage, first, width);
    apply_friction(stage, roughness, first, width);
}

/* The same for the other schemes, which have not loaded the row's roughness. */
static inline void finish_lone_row(const tw_stage *stage, ptrdiff_t first, int width)
{
    _Alignas(64) double buffer[ROW];
    finish_row(stage, tw_parameter_row(&stage->roughness, first, width, buffer), first, width);
}

#endif
