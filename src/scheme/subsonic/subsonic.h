#ifndef TW_SCHEME_SUBSONIC_SUBSONIC_H
#define TW_SCHEME_SUBSONIC_SUBSONIC_H

#include "flux/pressure.h"

/* The two cells at a step see different momentum. */
typedef struct {
    double mass, momentum_left, momentum_right;
} tw_split_flux;

/* (3.1) of Bouchut and Morales de Luna (2010). RISE is the jump in the potential Z = g z. */
tw_split_flux tw_subsonic_face(tw_pressure_law law, tw_flow left, tw_flow right, double rise);

#endif
