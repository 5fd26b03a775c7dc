/* Still water that stands against an open boundary at the start. It is taken to go on beyond the
 * edge, so its starting level holds there. An open edge alone could not keep a lake, since it
 * accepts any steady outflow. See "Lakes at an open edge" in docs/hydrology.md. */
#ifndef TW_PHYSICS_BOUNDARY_LAKE_H
#define TW_PHYSICS_BOUNDARY_LAKE_H

#include "physics/boundary/boundary.h"

/* Call it after the boundaries have started, on all ranks together; see team.h. */
void tw_lakes_find(tw_boundaries *boundaries, const tw_terrain *terrain, const tw_state *state);

/* A river may start under a flat level, and must not be held as a lake. So once these DISCHARGES of
 * an inflow, in m3/s, are enough to set the lake flowing, its level no longer holds wherever the
 * ground falls towards the edge. */
void tw_lakes_meet_river(tw_boundaries *boundaries, const tw_series *discharges);

/* The level beyond a face, in the current step. Minus infinity if there is no lake. */
double tw_lake_level(const tw_boundaries *boundaries, const tw_boundary_face *face);

#endif
