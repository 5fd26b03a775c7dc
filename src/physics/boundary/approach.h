/* How fast the water beyond a level or a depth may approach it.
 *
 * Water that enters at an imposed level brings its velocity head too. A river has that head. A
 * still sea has not, and there it would drive a current for ever, in at one place and out at
 * another. So it is granted only to a net inflow, and only as far as that stays in the domain or
 * falls to a lower outlet. */
#ifndef TW_PHYSICS_BOUNDARY_APPROACH_H
#define TW_PHYSICS_BOUNDARY_APPROACH_H

#include "physics/boundary/boundary.h"

/* Before each stage, from the copies of the cells of all boundaries. */
void tw_approach_prepare(const tw_boundaries *boundaries, const tw_grid *grid);

/* For one face, square to the boundary. */
double tw_approach_speed_at(const tw_boundary *boundary, const tw_boundary_face *face, double g);

#endif
