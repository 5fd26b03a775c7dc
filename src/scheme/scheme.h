/* The table of schemes. What `thalweg schemes` prints is what tw_scheme_admit() enforces. */
#ifndef TW_SCHEME_SCHEME_H
#define TW_SCHEME_SCHEME_H

#include "scheme/published/stencil_row.h"
#include "scheme/runge_kutta.h"

typedef struct {
    thalweg_scheme_info info;
    tw_row_rule *rule; /* NULL for the default, which has vector kernels */
    int halo;          /* the cells that the rule reads beyond its line */
    int stages;        /* of Runge-Kutta; 0 for as many as the order */
    tw_flux_id flux;   /* the default */
    double cfl[2];     /* the defaults in one and in two dimensions */
    int bed_points[3]; /* by order from the lowest: the size of the quadrature that defines a cell's
                          values; 0 if it has none */
    bool needs_history;      /* above order 1 */
    int short_steps_allowed; /* in a row, before the step counts as collapsed */
    const char *breakdown;   /* what it means when the sweep returns a cell */
    const char *way_out;     /* what to do when a run fails; NULL for the usual advice */
} tw_scheme;

thalweg_status tw_scheme_find(const char *name, const tw_scheme **scheme, thalweg_error *error);
thalweg_status tw_scheme_find_order(const tw_scheme *scheme, const char *text, int *order,
                                    thalweg_error *error);
thalweg_status tw_scheme_find_flux(const tw_scheme *scheme, const char *name, tw_flux_id *flux,
                                   thalweg_error *error);

bool tw_scheme_has_flux(const tw_scheme *scheme, tw_flux_id flux);

/* What a case asks of a scheme. */
typedef struct {
    bool two_dimensions, dry_cells, friction, uneven_cells, other_fluids, weirs;
} tw_needs;

/* Refuses a scheme that cannot meet the needs, and names one that can. */
thalweg_status tw_scheme_admit(const tw_scheme *scheme, tw_needs needs, thalweg_error *error);

typedef struct {
    double crossing_rate; /* see tw_kernels */
    ptrdiff_t broken;     /* a cell in which the scheme has broken down, or 0 */
} tw_sweep;

/* Runs a stage on a tile. */
tw_sweep tw_scheme_sweep(const tw_scheme *scheme, const tw_kernels *kernels, const tw_stage *stage,
                         const tw_tile *tile);

#endif
