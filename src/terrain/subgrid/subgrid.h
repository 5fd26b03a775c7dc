/* The memory of a terrain's subgrid tables, and their halo. */
#ifndef TW_TERRAIN_SUBGRID_SUBGRID_H
#define TW_TERRAIN_SUBGRID_SUBGRID_H

#include "terrain/subgrid/tables.h"

double tw_subgrid_bytes(const tw_grid *grid);

/* Call tw_subgrid_free() afterwards, even if this fails. */
thalweg_status tw_subgrid_create(tw_subgrid *subgrid, const tw_grid *grid, const int pixels[2],
                                 thalweg_error *error);
void tw_subgrid_free(tw_subgrid *subgrid);

/* Adds the tables of a roughness that varies with depth. They take so many bytes. */
thalweg_status tw_subgrid_add_shallow(tw_subgrid *subgrid, const tw_grid *grid,
                                      thalweg_error *error);
double tw_subgrid_shallow_bytes(const tw_subgrid *subgrid, const tw_grid *grid);

/* Once all rims are listed. */
void tw_subgrid_sort_rims(const tw_subgrid *subgrid);

/* NULL if that side of the cell has none, or if another rank holds the cell. */
const tw_rim *tw_subgrid_rim(const tw_subgrid *subgrid, int i, int j, tw_side side);

/* Fills the halo of the tables, across periodic sides and from other ranks. It is a merge; see
 * team.h. */
thalweg_status tw_subgrid_fill_halo(const tw_subgrid *subgrid, const tw_grid *grid,
                                    const bool is_periodic[2], thalweg_error *error);

#endif
