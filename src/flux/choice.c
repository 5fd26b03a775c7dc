#include "flux/choice.h"

#include "base/text.h"

#include <string.h>

const char *const tw_flux_names[TW_FLUXES] = {
    [TW_HLL] = "hll",
    [TW_RUSANOV] = "rusanov",
    [TW_SULICIU] = "suliciu",
    [TW_ROE] = "roe",
    [TW_LAX_FRIEDRICHS] = "lax-friedrichs",
    [TW_OWN_SOLVER] = "own",
    [TW_HLL_CELL] = "hll-cell",
};

thalweg_status tw_flux_find(const char *name, tw_flux_id *flux, thalweg_error *error)
{
    tw_list known = {""};
    for (*flux = TW_HLL; *flux < TW_FLUXES; ++*flux) {
        if (strcmp(name, tw_flux_names[*flux]) == 0)
            return THALWEG_OK;
        if (*flux != TW_OWN_SOLVER)
            tw_list_add(&known, tw_flux_names[*flux]);
    }
    return TW_REFUSE(error, "there is no flux '%s'; choose from %s", name, known.text);
}
