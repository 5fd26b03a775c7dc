#include "scheme/scheme.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

#define ADDRESS(scheme) &(scheme),
static const tw_scheme *const schemes[] = {TW_SCHEMES(ADDRESS)};

const thalweg_scheme_info *thalweg_scheme_at(size_t index)
{
    return index < TW_COUNT(schemes) ? &schemes[index]->info : NULL;
}

thalweg_status tw_scheme_find(const char *name, const tw_scheme **scheme, thalweg_error *error)
{
    tw_list known = {""};
    for (size_t i = 0; i < TW_COUNT(schemes); i++) {
        if (strcmp(name, schemes[i]->info.name) == 0) {
            *scheme = schemes[i];
            return THALWEG_OK;
        }
        tw_list_add(&known, schemes[i]->info.name);
    }
    return TW_REFUSE(error, "there is no scheme '%s'; choose from %s", name, known.text);
}

thalweg_status tw_scheme_find_order(const tw_scheme *scheme, const char *text, int *order,
                                    thalweg_error *error)
{
    tw_list orders = {""};
    for (*order = scheme->info.lowest_order; *order <= scheme->info.highest_order; ++*order) {
        const tw_numeral numeral = tw_number_text(*order);
        if (strcmp(text, numeral.text) == 0)
            return THALWEG_OK;
        tw_list_add(&orders, numeral.text);
    }
    return TW_REFUSE(error, "%s has no order '%s'; choose from %s", scheme->info.name, text,
                     orders.text);
}

bool tw_scheme_has_flux(const tw_scheme *scheme, tw_flux_id flux)
{
    return flux == scheme->flux || tw_is_among(tw_flux_names[flux], scheme->info.fluxes);
}

thalweg_status tw_scheme_find_flux(const tw_scheme *scheme, const char *name, tw_flux_id *flux,
                                   thalweg_error *error)
{
    TW_TRY(tw_flux_find(name, flux, error));
    if (tw_scheme_has_flux(scheme, *flux))
        return THALWEG_OK;
    if (scheme->flux == TW_OWN_SOLVER)
        return TW_REFUSE(
            error, "%s has a Riemann solver of its own; leave the flux out, or use hdr-stable",
            scheme->info.name);
    return TW_REFUSE(error, "%s has no flux '%s'; choose from %s", scheme->info.name, name,
                     scheme->info.fluxes);
}

/* NULL if the scheme meets all the needs. */
static const char *first_lack(const thalweg_scheme_info *scheme, tw_needs needs)
{
    if (needs.two_dimensions && scheme->most_dimensions < 2)
        return "a 2D grid";
    if (needs.uneven_cells && !scheme->uneven_cells)
        return "an x that is not evenly spaced";
    if (needs.other_fluids && !scheme->other_fluids)
        return "another pressure law, or Euler-Poisson";
    if (needs.dry_cells && !scheme->dry_cells)
        return "dry cells";
    if (needs.structure && !scheme->weirs)
        return needs.structure;
    return needs.friction && !scheme->friction ? "friction" : NULL;
}

thalweg_status tw_scheme_admit(const tw_scheme *scheme, tw_needs needs, thalweg_error *error)
{
    const char *lack = first_lack(&scheme->info, needs);
    if (!lack)
        return THALWEG_OK;
    const char *plural = lack == needs.structure ? "s" : "";
    for (size_t i = 0; i < TW_COUNT(schemes); i++)
        if (!first_lack(&schemes[i]->info, needs))
            return TW_REFUSE(error, "%s cannot take %s%s; use --scheme %s%s", scheme->info.name,
                             lack, plural, schemes[i]->info.name,
                             needs.uneven_cells ? ", or resample to a regular grid" : "");
    return TW_REFUSE(error,
                     "%s cannot take %s%s, and no scheme takes all of this case; simplify it",
                     scheme->info.name, lack, plural);
}
