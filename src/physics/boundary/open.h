/* Open boundaries. The flow is taken to go on beyond the edge as it is inside, except where the
 * ground falls away or a lake stands there. */
#ifndef TW_PHYSICS_BOUNDARY_OPEN_H
#define TW_PHYSICS_BOUNDARY_OPEN_H

#include "physics/boundary/boundary.h"

tw_flux tw_open_flux(const tw_boundaries *boundaries, const tw_boundary_face *face,
                     tw_face_state inside);

#endif
