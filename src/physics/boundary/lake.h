/* Still water that stands against an open boundary at the start. It is taken to go on beyond the
 * edge, so its level holds there. Without that memory, any outflow would be as steady as none. */
#ifndef TW_PHYSICS_BOUNDARY_LAKE_H
#define TW_PHYSICS_BOUNDARY_LAKE_H

#include "physics/boundary/boundary.h"

/* After the boundaries have started. It is a merge; see team.h. */
void tw_lakes_find(tw_boundaries *boundaries, const tw_terrain *terrain, const tw_state *state);

/* A river that starts under a flat level is no lake. So where the ground falls towards the edge, a
 * lake is let go once these DISCHARGES, in m3/s, have been enough to set it flowing. */
void tw_lakes_meet_river(tw_boundaries *boundaries, const tw_series *discharges);

/* Beyond a face, in the step in hand. Minus infinity if there is no lake. */
double tw_lake_level(const tw_boundaries *boundaries, const tw_boundary_face *face);

#endif
