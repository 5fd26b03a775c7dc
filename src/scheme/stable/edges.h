/* Faces whose flux the physics replaces or reads: the sides of the grid, and special faces. It
 * works in metres and seconds, and with whole fluxes. Symbols are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_EDGES_H
#define TW_SCHEME_STABLE_EDGES_H

#include "scheme/stable/row/rows.h"
#include "scheme/stage.h"

/* A cell's water at one face, and the cell's own velocities, against which face_row holds the
 * fluxes. */
typedef struct {
    tw_face_state water;
    double u, v;
} edge_side;

/* END says which of cell I's faces it is. The tilt s has moved the bed there:
 *
 *     loss = outward s/2,    bed = z - loss
 *
 * The loss that the physics is told of is that of friction alone. */
static inline edge_side edge_side_of(const cell_row *row, int axis, ptrdiff_t i, int end,
                                     const tw_method *method)
{
    const double h = row->precise.depth[i];
    const double u = h > 0 ? row->q[axis][i] / h : 0, v = h > 0 ? row->q[1 - axis][i] / h : 0;
    edge_side side = {
        {h, u, v, .loss = (end == HIGH ? 0.5 : -0.5) * row->precise.tilt[axis][i]}, u, v};
    if (method->order == 2) {
        const offset_row *offsets = &row->offsets[axis][end];
        side.water.h += offsets->h[i];
        side.water.u += sqrt(method->gravity) * offsets->u[i];
        side.water.v += sqrt(method->gravity) * offsets->v[i];
        side.water.loss += offsets->h[i] - offsets->level[i];
    }
    side.water.bed = row->z[i] - side.water.loss;
    if (row->is_driven)
        side.water.loss += (end == HIGH ? 0.5 : -0.5) * row->drive.borne[axis][i];
    return side;
}

/* The part of a flux of normal momentum that face_row leaves out. */
static inline double own_momentum(edge_side side, double mass, double g)
{
    return 0.5 * g * side.water.h * side.water.h + side.u * mass;
}

/* Sets what the cell on one SIDE of face I sees. */
static inline void set_flux(face_row *faces, ptrdiff_t i, int side, edge_side cell,
                            tw_transport flux, double g)
{
    faces->mass[i] = flux.mass;
    faces->normal[side][i] = (tw_real)((flux.momentum - own_momentum(cell, flux.mass, g)) / g);
    faces->along[side][i] = (tw_real)((flux.across - cell.v * flux.mass) / g);
}

/* Lets the boundary set face I of the line, which is face INDEX of its side. Beyond the side lies
 * missing ground, so a wall has its flux already. */
static inline void impose_side(face_line line, ptrdiff_t i, const tw_stage *stage, tw_side side,
                               int index)
{
    if (stage->is_walled[side] || stage->is_wall(stage->physics, side, index))
        return;
    const bool is_far = tw_side_outward(side) > 0;
    const edge_side inside =
        is_far ? edge_side_of(line.left, line.axis, i - line.shift, HIGH, stage->method)
               : edge_side_of(line.right, line.axis, i, LOW, stage->method);
    set_flux(&line.right->faces[line.axis], i, is_far ? LEFT : RIGHT, inside,
             tw_stage_side_flux(stage, side, index, inside.water, true), stage->method->gravity);
}

static inline void visit_special_face(face_line line, ptrdiff_t i, const tw_stage *stage,
                                      const tw_special_face *special, bool counts)
{
    const double g = stage->method->gravity;
    const edge_side left = edge_side_of(line.left, line.axis, i - line.shift, HIGH, stage->method);
    const edge_side right = edge_side_of(line.right, line.axis, i, LOW, stage->method);
    face_row *faces = &line.right->faces[line.axis];
    const double mass = faces->mass[i];
    const tw_face_flux found = {mass, g * faces->normal[LEFT][i] + own_momentum(left, mass, g),
                                g * faces->normal[RIGHT][i] + own_momentum(right, mass, g),
                                g * faces->along[LEFT][i] + left.v * mass};
    tw_face_flux flux = found;
    const double share =
        stage->at_special_face(stage->physics, special, left.water, right.water, counts, &flux);
    /* A flux that was only read must not be rounded again. */
    if (flux.mass == found.mass && flux.momentum_left == found.momentum_left &&
        flux.momentum_right == found.momentum_right && flux.across == found.across)
        return;
    flux = (tw_face_flux){tw_blend(found.mass, flux.mass, share),
                          tw_blend(found.momentum_left, flux.momentum_left, share),
                          tw_blend(found.momentum_right, flux.momentum_right, share),
                          tw_blend(found.across, flux.across, share)};
    set_flux(faces, i, LEFT, left, (tw_transport){flux.mass, flux.momentum_left, flux.across}, g);
    set_flux(faces, i, RIGHT, right, (tw_transport){flux.mass, flux.momentum_right, flux.across},
             g);
}

/* Lets the physics read or replace the flux at each special face of the line, which is in row J.
 * Two tiles compute the face between them, so only the one to its east or north counts it in the
 * budget. */
static inline void visit_special_faces(face_line line, const tw_stage *stage, const tw_tile *tile,
                                       int j)
{
    const bool is_x = line.axis == TW_X;
    const int end = is_x ? tile->i + tile->width : tile->j + tile->height;
    const bool has_last = end == stage->grid->axis[line.axis].cells;
    const tw_special_range range = tw_special_faces_in_row(
        stage->special_faces, (tw_face){line.axis, tile->i, j}, tile->width + is_x);
    for (int k = range.first; k < range.end; k++) {
        const tw_special_face *special = &stage->special_faces->all[k];
        visit_special_face(line, MARGIN + special->face.i - tile->i, stage, special,
                           has_last || (is_x ? special->face.i : special->face.j) < end);
    }
}

#endif
