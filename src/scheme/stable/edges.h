/* Faces whose flux is replaced or read after the lift: walls round missing cells, the sides of the
 * grid, and special faces. Symbols are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_EDGES_H
#define TW_SCHEME_STABLE_EDGES_H

#include "flux/barrier.h"
#include "scheme/stable/rows.h"
#include "scheme/stage.h"

/* A wall's extra push, with the tilt s counted towards the wall, as in "Friction":
 *
 *     g h s/2
 *
 * The tilt adds the force g h s to the cell, and the step at each ordinary face takes half of it
 * back. A wall must do the same, or the force that is left would speed up a film beside it. */
TW_INLINE tw_real push_against_tilt(tw_real h, tw_real drop_to_wall, tw_real g)
{
    return 0.5F * g * h * drop_to_wall;
}

/* Makes a face of a missing cell a wall. That cell's bed is so high that the lift passes no mass,
 * but it pushes back only hydrostatically, and a wall must reflect. So the momentum flux becomes
 * that of HLL against the mirror image, plus the push above. With u towards the wall:
 *
 *     f = h u^2 + g h^2/2 + (|u| + c) h u + g h s/2 */
TW_INLINE void reflect_at_face(face_row *faces, const cell_view *left, const cell_view *right,
                               tw_real g, int i)
{
    /* The missing cell is dry and at rest, so these sums pick out the other one. */
    const tw_flow inside = {left->h[i] + right->h[i], left->u[i] - right->u[i]};
    const tw_real push = tw_barrier_momentum(tw_water(inside, g), 0) +
                         push_against_tilt(inside.h, left->drop[i] - right->drop[i], g);
    const tw_real on_left = faces->momentum_left[i], on_right = faces->momentum_right[i];
    const bool is_wall = tw_max(left->z[i], right->z[i]) == TW_MISSING_BED;
    faces->momentum_left[i] = is_wall ? push : on_left;
    faces->momentum_right[i] = is_wall ? push : on_right;
}

static inline void reflect_at_missing(face_row *faces, cell_view left, cell_view right, int count,
                                      tw_real g)
{
#pragma omp simd
    for (int i = 0; i < count; i++)
        reflect_at_face(faces, &left, &right, g, i);
}

/* Water that leaves by a boundary inside the grid lands in a missing cell, which must stay
 * empty. */
static inline void empty_missing_cells(const tw_stage *stage, ptrdiff_t first, int width)
{
    const double *z = stage->bed + first;
    double *h = stage->to.h + first;
#pragma omp simd
    for (int i = 0; i < width; i++)
        h[i] -= z[i] == TW_MISSING_BED ? h[i] : 0;
}

/* Cell I's water at one face, where the tilt s has moved the bed:
 *
 *     loss = outward s/2,    bed = z - loss
 *
 * OUTWARD is 1 for the cell's high face, and -1 for its low one. */
static inline tw_face_state water_at(cell_view cells, int i, double outward)
{
    const double loss = 0.5 * outward * cells.drop[i];
    return (tw_face_state){cells.h[i], cells.u[i], cells.v[i], cells.z[i] - loss, loss};
}

static inline void set_face(face_row *faces, int i, tw_face_flux flux)
{
    faces->mass[i] = (tw_real)flux.mass;
    faces->momentum_left[i] = (tw_real)flux.momentum_left;
    faces->momentum_right[i] = (tw_real)flux.momentum_right;
    faces->momentum_across[i] = (tw_real)flux.across;
}

/* Lets the boundary set face I of the row, which is face INDEX of its side. */
static inline void impose_side(face_row *faces, int i, cell_view inside, const tw_stage *stage,
                               tw_side side, int index)
{
    const tw_face_state water = water_at(inside, i, tw_side_outward(side));
    tw_transport flux = tw_stage_side_flux(stage, side, index, water, true);
    if (stage->is_wall(stage->physics, side, index))
        flux.momentum += push_against_tilt(inside.h[i], (tw_real)(2 * water.loss),
                                           (tw_real)stage->method->gravity);
    set_face(faces, i, (tw_face_flux){flux.mass, flux.momentum, flux.momentum, flux.across});
}

/* Lets the physics read or replace the flux at each special face of the row, whose face 0 is FIRST.
 * Two tiles compute the face between them, so only the one to its east or north counts it in the
 * budget. */
static inline void visit_special_faces(face_row *faces, cell_view left, cell_view right,
                                       const tw_stage *stage, const tw_tile *tile, tw_face first)
{
    const bool is_x = first.axis == TW_X;
    const int end = is_x ? tile->i + tile->width : tile->j + tile->height;
    const bool has_last = end == stage->grid->axis[first.axis].cells;
    const tw_special_range range =
        tw_special_faces_in_row(stage->special_faces, first, tile->width + is_x);
    for (int k = range.first; k < range.end; k++) {
        const tw_special_face *special = &stage->special_faces->all[k];
        const int i = special->face.i - tile->i;
        tw_face_flux flux = {faces->mass[i], faces->momentum_left[i], faces->momentum_right[i],
                             faces->momentum_across[i]};
        stage->at_special_face(stage->physics, special, water_at(left, i, 1),
                               water_at(right, i, -1),
                               has_last || (is_x ? special->face.i : special->face.j) < end, &flux);
        set_face(faces, i, flux);
    }
}

#endif
