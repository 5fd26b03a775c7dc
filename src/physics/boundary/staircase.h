/* The direction of an edge that runs askew through the cells, where no line gives it. */
#ifndef TW_PHYSICS_BOUNDARY_STAIRCASE_H
#define TW_PHYSICS_BOUNDARY_STAIRCASE_H

#include "physics/boundary/boundary.h"

/* Sets the cosines of the last boundary's faces inside the grid, from the faces near each. */
thalweg_status tw_staircase_orient(const tw_boundaries *boundaries, const tw_grid *grid,
                                   thalweg_error *error);

#endif
