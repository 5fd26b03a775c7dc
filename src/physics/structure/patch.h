/* A few cells that take in or give up water together. */
#ifndef TW_PHYSICS_STRUCTURE_PATCH_H
#define TW_PHYSICS_STRUCTURE_PATCH_H

#include "grid/shape.h"
#include "grid/tile.h"
#include "terrain/terrain.h"

/* Start with zeros, and in the end free `cells`. */
typedef struct {
    struct {
        ptrdiff_t index;
        double area;
        double depth; /* in a draw */
    } * cells;
    int count;
    double area;
    tw_tile box; /* round the cells */
} tw_patch;

/* The valid cells that hold CENTRE or have their own centres within RADIUS. There may be none. */
thalweg_status tw_patch_make(tw_patch *patch, const tw_terrain *terrain, tw_point centre,
                             double radius, thalweg_error *error);

/* As one depth, with no momentum. */
void tw_patch_pour(const tw_patch *patch, const tw_grid *grid, const tw_state *state,
                   double volume);

/* Takes a like share of each cell's water, which keeps its velocity. Returns the volume there was
 * to take. */
double tw_patch_draw(const tw_patch *patch, const tw_grid *grid, const tw_state *state,
                     double volume);

#endif
