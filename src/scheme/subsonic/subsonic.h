#ifndef TW_SCHEME_SUBSONIC_SUBSONIC_H
#define TW_SCHEME_SUBSONIC_SUBSONIC_H

#include "flux/pressure.h"

/* At a step, the two cells see the same flux of mass but different fluxes of momentum. */
typedef struct {
    double mass, momentum_left, momentum_right;
} tw_split_flux;

/* (3.1) of Bouchut and Morales de Luna (2010). With F the Suliciu flux and U* the lifted states,
 * each cell sees
 *
 *     F(U*_l, U*_r) + (0, p(rho) - p(rho*) + T)
 *
 * with its own rho, rho* and T. RISE is the jump in the potential Z = g z. */
tw_split_flux tw_subsonic_face(tw_pressure_law law, tw_flow left, tw_flow right, double rise);

#endif
