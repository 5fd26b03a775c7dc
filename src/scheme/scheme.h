/* What a scheme is, and the list of them. What `thalweg schemes` prints is what tw_scheme_admit()
 * enforces. */
#ifndef TW_SCHEME_SCHEME_H
#define TW_SCHEME_SCHEME_H

#include "scheme/equations.h"
#include "scheme/runge_kutta.h"
#include "scheme/stage.h"

/* What a scheme can do, beyond what its thalweg_scheme_info tells users. They combine as bits. */
enum {
    TW_IS_VECTORISED = 1,
    TW_HAS_SINGLE_PRECISION = 2,
    TW_RUNS_ON_RANKS = 4,     /* it reads order + 1 rows of halo, and never breaks down */
    TW_SKIPS_DRY_CELLS = 8,   /* water moves by at most one cell in a stage */
    TW_TAKES_LOCAL_STEPS = 16 /* at order 1; see tw_zones */
};

/* How a scheme keeps its tw_history, at orders above 1. */
typedef struct {
    tw_field_spec field;
    /* The halos of the bed and the state are filled. */
    void (*start)(tw_history *history, const tw_method *method, const tw_terrain *terrain,
                  const tw_state *state);
    /* After a step of DT from BEFORE to AFTER. */
    void (*record)(const tw_history *history, const tw_method *method, const tw_grid *grid,
                   const tw_tile *tile, const tw_state *before, const tw_state *after, double dt);
} tw_history_kind;

typedef struct tw_scheme {
    thalweg_scheme_info info;
    unsigned capabilities;
    tw_sweep_fn *sweep_tile;
    /* For a scheme that takes more than water on even cells: the true crossing rate, given the RATE
     * that the kernels find for that. Else NULL. */
    double (*crossing_rate)(const tw_method *method, const tw_grid *grid, const tw_tile *tile,
                            const tw_state *state, double rate);
    int stages;        /* of Runge-Kutta; 0 for as many as the order */
    tw_flux_id flux;   /* the default */
    double cfl[2];     /* the defaults in one and in two dimensions */
    int bed_points[3]; /* by order from the lowest: the size of the quadrature that defines a cell's
                          values; 0 if it has none */
    const tw_history_kind *history; /* or NULL */
    int short_steps_allowed;        /* in a row, before the step counts as collapsed */
    const char *breakdown;          /* what it means when the sweep returns a cell */
    const char *way_out;            /* what to do when a run fails; NULL for the usual advice */
} tw_scheme;

/* In the order of `thalweg schemes`. */
#define TW_SCHEMES(SCHEME)    \
    SCHEME(tw_hdr_stable)     \
    SCHEME(tw_hdr)            \
    SCHEME(tw_hsr)            \
    SCHEME(tw_subsonic)       \
    SCHEME(tw_godunov)        \
    SCHEME(tw_godunov_cutoff) \
    SCHEME(tw_weno)           \
    SCHEME(tw_weno_lake)      \
    SCHEME(tw_lagrange_projection)

#define TW_DECLARE_SCHEME(scheme) extern const tw_scheme scheme;
TW_SCHEMES(TW_DECLARE_SCHEME)

/* The setting `subgrid` picks it, so it is not in that list. */
extern const tw_scheme tw_subgrid_scheme;

/* The fluxes that need only the two states at a face. */
#define TW_LOCAL_FLUX_NAMES "hll rusanov suliciu roe"

static inline bool tw_scheme_can(const tw_scheme *scheme, unsigned capability)
{
    return (scheme->capabilities & capability) != 0;
}

static inline int tw_method_stages(const tw_method *method)
{
    return method->scheme->stages > 0 ? method->scheme->stages : method->order;
}

/* The instruction set that it runs on, for the log. */
static inline const char *tw_method_instructions(const tw_method *method)
{
    return tw_scheme_can(method->scheme, TW_IS_VECTORISED) ? method->simd.name : "scalar";
}

thalweg_status tw_scheme_find(const char *name, const tw_scheme **scheme, thalweg_error *error);
thalweg_status tw_scheme_find_order(const tw_scheme *scheme, const char *text, int *order,
                                    thalweg_error *error);
thalweg_status tw_scheme_find_flux(const tw_scheme *scheme, const char *name, tw_flux_id *flux,
                                   thalweg_error *error);

bool tw_scheme_has_flux(const tw_scheme *scheme, tw_flux_id flux);

/* What a case asks of a scheme. */
typedef struct {
    bool two_dimensions, dry_cells, friction, uneven_cells, other_fluids;
    const char *structure; /* a kind that acts on faces, such as a weir; or NULL */
} tw_needs;

/* Refuses a scheme that cannot meet the needs, and names one that can. */
thalweg_status tw_scheme_admit(const tw_scheme *scheme, tw_needs needs, thalweg_error *error);

#endif
