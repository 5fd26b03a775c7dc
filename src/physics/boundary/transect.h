/* The ground and the water on a line of cells that runs inwards from a face of the boundary. */
#ifndef TW_PHYSICS_BOUNDARY_TRANSECT_H
#define TW_PHYSICS_BOUNDARY_TRANSECT_H

#include "physics/boundary/boundary.h"

/* The steps from cell to cell that it takes, unless the valid cells end sooner. */
enum { TW_TRANSECT_STEPS = 10 };

typedef struct {
    int count;
    double z[TW_TRANSECT_STEPS + 1];
    double distance[TW_TRANSECT_STEPS + 1]; /* from the first centre, in metres */
} tw_transect;

/* All ranks must call these two together; see team.h. */
tw_transect tw_transect_of(const tw_boundary_face *face, const tw_terrain *terrain);
void tw_transect_depths(const tw_boundary_face *face, const tw_terrain *terrain,
                        const tw_state *state, int count, double depths[]);

/* The bed at the edge, which lies REACH beyond the first centre. IS_EVEN says that the cells have
 * one width. */
double tw_transect_edge_bed(const tw_transect *line, double reach, bool is_even);

/* The slope at which the ground falls towards the edge. It is that of the last cells where they are
 * smooth. Else it is fitted to the whole line, and is zero if the fit is not significant. */
double tw_transect_slope(const tw_transect *line);

#endif
