#include "scheme/scheme.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

#define LOCAL_FLUXES "hll rusanov suliciu roe"

#define MUST_STAY_WET               \
    .breakdown = "a cell fell dry", \
    .way_out = "this scheme needs water everywhere, so use --scheme hdr-stable"

static const tw_scheme schemes[] = {
    {.info = {.name = "hdr-stable",
              .description = "Hydrodynamic reconstruction for real terrain",
              .limits = "Moving water is balanced exactly along grid axes only",
              .lowest_order = 1,
              .highest_order = 2,
              .most_dimensions = 2,
              .dry_cells = true,
              .friction = true,
              .fluxes = LOCAL_FLUXES,
              .weirs = true},
     .flux = TW_HLL,
     .cfl = {0.45, 0.9}},
    {.info = {.name = "hdr",
              .description =
                  "Hydrodynamic reconstruction as published by Berthon and Michel-Dansac (2024)",
              .limits = "Stops at moving shores and at thin films beside steps, and with hll-cell "
                        "also at some jumps; at most second order in 2D",
              .lowest_order = 1,
              .highest_order = 3,
              .most_dimensions = 2,
              .dry_cells = true,
              .friction = true,
              .fluxes = LOCAL_FLUXES " hll-cell"},
     .rule = tw_hdr_rule,
     .halo = 2,
     .flux = TW_HLL,
     .cfl = {0.5, 0.5},
     .needs_history = true,
     /* A front throws films ahead at any speed, which the water behind soon slows. */
     .short_steps_allowed = 1000,
     .breakdown = "water began to climb onto ground above its own head",
     .way_out = "hdr, as published, fails at moving shores and at thin films beside steps, so use "
                "--scheme hdr-stable"},
    {.info = {.name = "hsr",
              .description = "Hydrostatic reconstruction of Audusse et al. (2004)",
              .limits = "Balances still water only; films shallower than the steps of the bed flow "
                        "too slowly",
              .lowest_order = 1,
              .highest_order = 1,
              .most_dimensions = 2,
              .dry_cells = true,
              .friction = true,
              .fluxes = LOCAL_FLUXES " hll-cell"},
     .rule = tw_hsr_rule,
     .halo = 1,
     .flux = TW_HLL,
     .cfl = {0.5, 0.9}},
    {.info = {.name = "subsonic",
              .description = "Subsonic reconstruction of Bouchut and Morales de Luna (2010)",
              .limits = "Balances moving water only if it is subcritical and without friction, and "
                        "at order 1",
              .lowest_order = 1,
              .highest_order = 2,
              .most_dimensions = 2,
              .dry_cells = true,
              .friction = true,
              .uneven_cells = true,
              .other_fluids = true,
              .fluxes = "suliciu"},
     .rule = tw_subsonic_rule,
     .halo = 2,
     .flux = TW_SULICIU,
     .cfl = {0.5, 0.5}},
    {.info = {.name = "godunov",
              .description = "Godunov-type scheme of Berthon, M'Baye, Le and Seck (2021)",
              .limits = "Keeps steady flows, but settles on them only to about 1e-8; results "
                        "depend on the units",
              .lowest_order = 1,
              .highest_order = 1,
              .most_dimensions = 1,
              .dry_cells = true,
              .fluxes = ""},
     .rule = tw_godunov_rule,
     .halo = 1,
     .flux = TW_OWN_SOLVER,
     .cfl = {0.5}},
    {.info = {.name = "godunov-cutoff",
              .description = "Its forerunner, by Michel-Dansac, Berthon, Clain and Foucher (2016)",
              .limits =
                  "Needs --cutoff above the steepest steady slope of the depth; ill-posed at jumps",
              .lowest_order = 1,
              .highest_order = 1,
              .most_dimensions = 1,
              .dry_cells = true,
              .fluxes = ""},
     .rule = tw_godunov_cutoff_rule,
     .halo = 1,
     .flux = TW_OWN_SOLVER,
     .cfl = {0.5}},
    {.info = {.name = "weno",
              .description = "WENO for moving water, by Noelle, Xing and Shu (2007)",
              .limits =
                  "The bed term is of order 4 and time stepping of order 3; second order in 2D",
              .lowest_order = 5,
              .highest_order = 5,
              .most_dimensions = 2,
              .fluxes = "lax-friedrichs " LOCAL_FLUXES},
     .rule = tw_weno_rule,
     .halo = 4,
     .stages = 3,
     .flux = TW_LAX_FRIEDRICHS,
     .cfl = {0.6, 0.6},
     .bed_points = {3},
     MUST_STAY_WET},
    {.info = {.name = "weno-lake",
              .description = "The same WENO, balanced for still water only",
              .limits = "For comparison; its orders are those of weno",
              .lowest_order = 5,
              .highest_order = 5,
              .most_dimensions = 2,
              .fluxes = "lax-friedrichs " LOCAL_FLUXES},
     .rule = tw_weno_lake_rule,
     .halo = 4,
     .stages = 3,
     .flux = TW_LAX_FRIEDRICHS,
     .cfl = {0.6, 0.6},
     .bed_points = {3},
     MUST_STAY_WET},
    {.info =
         {.name = "lagrange-projection",
          .description = "Lagrange-projection scheme of Morales de Luna, Castro and Chalons (2020)",
          .limits =
              "For smooth beds; not balanced where the flow turns critical; order 3 has no limiter",
          .lowest_order = 1,
          .highest_order = 3,
          .most_dimensions = 1,
          .fluxes = ""},
     .rule = tw_lagrange_rule,
     .halo = TW_STENCIL_HALO,
     .stages = 1,
     .flux = TW_OWN_SOLVER,
     .cfl = {0.5},
     .bed_points = {1, 1, 2},
     MUST_STAY_WET},
};

const thalweg_scheme_info *thalweg_scheme_at(size_t index)
{
    return index < TW_COUNT(schemes) ? &schemes[index].info : NULL;
}

thalweg_status tw_scheme_find(const char *name, const tw_scheme **scheme, thalweg_error *error)
{
    tw_list known = {""};
    for (size_t i = 0; i < TW_COUNT(schemes); i++) {
        if (strcmp(name, schemes[i].info.name) == 0) {
            *scheme = &schemes[i];
            return THALWEG_OK;
        }
        tw_list_add(&known, schemes[i].info.name);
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
    if (needs.weirs && !scheme->weirs)
        return "weirs";
    return needs.friction && !scheme->friction ? "friction" : NULL;
}

thalweg_status tw_scheme_admit(const tw_scheme *scheme, tw_needs needs, thalweg_error *error)
{
    const char *lack = first_lack(&scheme->info, needs);
    if (!lack)
        return THALWEG_OK;
    for (size_t i = 0; i < TW_COUNT(schemes); i++)
        if (!first_lack(&schemes[i].info, needs))
            return TW_REFUSE(error, "%s cannot take %s; use --scheme %s%s", scheme->info.name, lack,
                             schemes[i].info.name,
                             needs.uneven_cells ? ", or resample to a regular grid" : "");
    return TW_REFUSE(error, "%s cannot take %s, and no scheme takes all of this case; simplify it",
                     scheme->info.name, lack);
}

tw_sweep tw_scheme_sweep(const tw_scheme *scheme, const tw_kernels *kernels, const tw_stage *stage,
                         const tw_tile *tile)
{
    if (!scheme->rule)
        return (tw_sweep){
            (stage->in_single ? kernels->hdr_stable_in_single : kernels->hdr_stable)(stage, tile),
            0};
    const ptrdiff_t dry = scheme->info.dry_cells ? 0 : tw_tile_dry_cell(stage, tile);
    const ptrdiff_t faulty =
        tw_sweep_stencil_rows(stage, tile, kernels, scheme->rule, scheme->halo);
    kernels->finish_tile(stage, tile);
    return (tw_sweep){kernels->crossing_rate(stage->grid, tile, &stage->to, stage->gravity),
                      dry ? dry : faulty};
}
