/* How fast the water beyond an imposed level or depth may approach the edge.
 *
 * Water that enters at an imposed level brings its velocity head too. A river has that head. A
 * still sea has not, and there it would drive a current for ever, in at one place and out at
 * another. So the velocity head is allowed only for a net inflow, and only as far as that inflow
 * stays in the domain or falls to a lower outlet. See "Inflow at a level" in docs/hydrology.md. */
#ifndef TW_PHYSICS_BOUNDARY_APPROACH_H
#define TW_PHYSICS_BOUNDARY_APPROACH_H

#include "physics/boundary/boundary.h"

/* Sets the speed for each such boundary. Call it before each stage, once the inner cells of all
 * boundaries have been copied. */
void tw_approach_prepare(const tw_boundaries *boundaries, const tw_grid *grid);

/* The speed for one face, square to the boundary. */
double tw_approach_speed_at(const tw_boundary *boundary, const tw_boundary_face *face, double g);

#endif
