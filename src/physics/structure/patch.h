/* A few cells that take in or give up water together. */
#ifndef TW_PHYSICS_STRUCTURE_PATCH_H
#define TW_PHYSICS_STRUCTURE_PATCH_H

#include "grid/tile.h"
#include "terrain/terrain.h"

typedef struct {
    ptrdiff_t index;
    tw_storage storage;
    double area;
    double depth; /* of its pool, over the area: a copy that every rank has, made just before it is
                     needed */
} tw_patch_cell;

/* Start with zeros, and in the end free `cells`. */
typedef struct {
    tw_patch_cell *cells;
    int count;
    double area;
    tw_tile box; /* round the cells */
} tw_patch;

/* Adds a cell, unless it is missing. Rows must come from south to north. It is a merge; see
 * team.h. */
thalweg_status tw_patch_add(tw_patch *patch, const tw_terrain *terrain, int i, int j,
                            thalweg_error *error);

/* The valid cells whose beds lie within RADIUS of CENTRE, and the one that holds POOL. That is the
 * centre, unless a subgrid barrier parts the two. There may be none. */
thalweg_status tw_patch_make(tw_patch *patch, const tw_terrain *terrain, tw_point centre,
                             double radius, tw_point pool, thalweg_error *error);

/* These four are for a patch of one cell. */

static inline double tw_patch_bed(const tw_patch *patch)
{
    return patch->cells->storage.bed;
}

/* That of the bed if it is dry. */
static inline double tw_patch_level(const tw_patch *patch)
{
    return tw_level_of_volume(&patch->cells->storage, patch->cells->depth);
}

static inline double tw_patch_volume_above(const tw_patch *patch, double level)
{
    return fmax(0, patch->cells->depth - tw_volume_of_level(&patch->cells->storage, level)) *
           patch->area;
}

/* The area by which to reckon its way to a LEVEL, so that it does not overshoot: that which is wet
 * now if it rises, and the mean on the way if it falls. */
double tw_patch_area_towards(const tw_patch *patch, double level);

/* As one depth, with no momentum. */
void tw_patch_pour(const tw_patch *patch, const tw_grid *grid, const tw_state *state,
                   double volume);

/* Takes a like share of each cell's water, which keeps its velocity. The copies of the depths must
 * be those of STATE. Returns the volume there was to take. */
double tw_patch_draw(const tw_patch *patch, const tw_grid *grid, const tw_state *state,
                     double volume);

#endif
