/* The fluxes that a user can choose from. */
#ifndef TW_FLUX_CHOICE_H
#define TW_FLUX_CHOICE_H

#include "base/error.h"
#include "flux/hll.h"
#include "flux/roe.h"
#include "flux/rusanov.h"
#include "flux/suliciu.h"

typedef enum {
    TW_HLL,
    TW_RUSANOV,
    TW_SULICIU,
    TW_ROE,
    TW_LAX_FRIEDRICHS, /* Rusanov's, at the fastest speed in the whole grid */
    TW_OWN_SOLVER,     /* for a scheme that takes no flux */
    TW_HLL_CELL,       /* HLL, at the speeds of the two cells and not of the lifted states */
    TW_FLUXES
} tw_flux_id;

/* Those that need only their two states. */
enum { TW_LOCAL_FLUXES = TW_LAX_FRIEDRICHS };

extern const char *const tw_flux_names[TW_FLUXES];

thalweg_status tw_flux_find(const char *name, tw_flux_id *flux, thalweg_error *error);

/* Where FLUX is a constant, the choice costs nothing and a loop round it vectorises. */
TW_INLINE tw_flux tw_numerical_flux(tw_flux_id flux, tw_flow left, tw_flow right, tw_real g)
{
    switch (flux) {
    case TW_RUSANOV:
        return tw_rusanov(left, right, g);
    case TW_SULICIU:
        return tw_suliciu(left, right, g);
    case TW_ROE:
        return tw_roe(left, right, g);
    default:
        return tw_hll(left, right, g);
    }
}

#endif
