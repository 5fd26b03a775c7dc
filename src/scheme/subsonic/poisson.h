#ifndef TW_SCHEME_SUBSONIC_POISSON_H
#define TW_SCHEME_SUBSONIC_POISSON_H

#include "grid/grid.h"

/* Solves -phi_xx = density - doping along a channel, with phi = 0 at its west end and VOLTAGE at
 * its east end, by the three-point Laplacian. Sets BED to phi/g, so that the potential acts as a
 * bed does. */
void tw_potential_solve(const tw_grid *grid, const double *density, const double *doping,
                        double voltage, double g, double *bed);

#endif
