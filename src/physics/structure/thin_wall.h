/* The flux at a face that is a thin wall with openings in it, as at a weir or a gate. */
#ifndef TW_PHYSICS_STRUCTURE_THIN_WALL_H
#define TW_PHYSICS_STRUCTURE_THIN_WALL_H

#include "physics/structure/opening.h"
#include "physics/structure/structure.h"

/* The width to give an opening that runs along the whole line, for each metre of this face. So
 * weighted, the faces of a staircase add up to the line's length. */
static inline double tw_wall_width(const tw_structure_face *face)
{
    return fabs(face->normal.at[face->face.axis]);
}

typedef struct {
    tw_pool left, right;
} tw_pools;

/* The two cells, for a flow along the axis in m2/s that passes above the SILL. */
tw_pools tw_wall_pools(const tw_passage *passage, double sill);

/* That FLOW, but no more than the cell that gives it could spill over a free edge. */
double tw_wall_limit(const tw_passage *passage, double flow);

/* The flux that goes with that FLOW. Water enters the lower cell at the critical depth or
 * deeper. */
tw_face_flux tw_wall_flux(const tw_passage *passage, double flow);

#endif
