/* Boundaries on subgrid terrain. They are placed on whole faces, and then each face gives way to
 * the terraces of its cell's rim. So all other code still sees rectangular channels. */
#ifndef TW_PHYSICS_BOUNDARY_RIMS_H
#define TW_PHYSICS_BOUNDARY_RIMS_H

#include "physics/boundary/boundary.h"

/* Once all boundaries are placed. It is a merge; see team.h. */
thalweg_status tw_boundaries_take_rims(tw_boundaries *boundaries, const tw_terrain *terrain,
                                       tw_special_faces *special_faces, thalweg_error *error);

/* A cell's pool, which its terraces share. Start with zeros. */
typedef struct {
    ptrdiff_t cell;
    double level, depth, ease, u[2];
} tw_rim_pool;

/* The water over the terrace that is FACE, whose cell this rank holds. LAST spares working out one
 * pool again. */
tw_inner_cell tw_rim_water(const tw_boundaries *boundaries, const tw_boundary_face *face,
                           const tw_state *state, tw_rim_pool *last);

#endif
