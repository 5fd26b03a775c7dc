/* The fluids other than water that the subsonic scheme solves: a gas with the pressure kappa
 * rho^gamma, and a plasma, whose potential follows from its density (Euler-Poisson). */
#ifndef TW_SCHEME_SUBSONIC_FLUIDS_H
#define TW_SCHEME_SUBSONIC_FLUIDS_H

#include "scheme/scheme.h"

/* A plasma has the pressure of shallow water, unless it is a gas too. */
const tw_equations *tw_equations_of(bool is_gas, bool is_plasma);

/* See tw_scheme. It serves any pressure law, and cells of any width. */
double tw_general_crossing_rate(const tw_method *method, const tw_grid *grid, const tw_tile *tile,
                                const tw_state *state, double rate);

#endif
