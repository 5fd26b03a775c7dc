/* Where the nodes of a lattice lie on a raster, so that its values can be interpolated to them. */
#ifndef TW_FORMAT_GRIDDED_NODE_PLACES_H
#define TW_FORMAT_GRIDDED_NODE_PLACES_H

#include "format/gridded/footprint.h"
#include "grid/lattice.h"

typedef struct {
    tw_footprint footprint; /* round the whole grid, on every rank */
    tw_lattice lattice;
    tw_point *places; /* of each node, in cells from the first centre of the window */
    bool *is_used;    /* for each cell of the window: some node takes a part of its value */
    bool wraps;       /* the window goes round the globe */
} tw_node_places;

/* Picks a lattice that resolves the raster's cells. Refuses a raster that does not cover the grid.
 * Call tw_node_places_free() afterwards, even if this fails. */
thalweg_status tw_node_places_find(tw_node_places *found, tw_raster *raster,
                                   const tw_georef *georef, const tw_crs *usual_crs,
                                   thalweg_error *error);
void tw_node_places_free(tw_node_places *found);

/* Interpolates the VALUES of the window bilinearly. In its outer half cells they run straight on.
 */
void tw_node_places_sample(const tw_node_places *found, const double *values, double *nodes);

#endif
