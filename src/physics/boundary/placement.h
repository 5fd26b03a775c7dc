/* Making boundaries, and giving them their faces. */
#ifndef TW_PHYSICS_BOUNDARY_PLACEMENT_H
#define TW_PHYSICS_BOUNDARY_PLACEMENT_H

#include "physics/boundary/boundary.h"

extern const char *const tw_side_names[TW_SIDES];

thalweg_status tw_boundaries_create(tw_boundaries *boundaries, const tw_grid *grid,
                                    const tw_side_rule rules[TW_SIDES], tw_budget *budget,
                                    thalweg_error *error);
void tw_boundaries_free(tw_boundaries *boundaries);

/* Appends a wall without faces, for the caller to fill in and place. It lasts until the next. */
thalweg_status tw_boundaries_add(tw_boundaries *boundaries, tw_boundary **added,
                                 thalweg_error *error);

/* Each gives faces to the last boundary, whoever had them before. FROM and TO are map coordinates
 * along the side. */
void tw_boundaries_claim_span(tw_boundaries *boundaries, const tw_grid *grid, tw_side side,
                              double from, double to);

/* The edge of the valid cells that is near a line or inside a polygon, or all of it for NULL. */
thalweg_status tw_boundaries_claim_edge(tw_boundaries *boundaries, const tw_terrain *terrain,
                                        const tw_shape *shape, tw_special_faces *special_faces,
                                        thalweg_error *error);

/* Takes from the bed and the initial state what the boundaries need of them. */
void tw_boundaries_start(tw_boundaries *boundaries, const tw_terrain *terrain,
                         const tw_state *state);

#endif
