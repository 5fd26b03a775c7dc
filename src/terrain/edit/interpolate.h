/* The value within a feature, from those at its vertices. PIXEL is the size of a unit of position
 * along each axis. */
#ifndef TW_TERRAIN_EDIT_INTERPOLATE_H
#define TW_TERRAIN_EDIT_INTERPOLATE_H

#include "grid/shape.h"

/* Positive if the ring runs anticlockwise. In square units of position. */
double tw_ring_area(const tw_shape *ring);

typedef struct {
    double value;
    double distance; /* to the nearest side, in the unit of PIXEL */
} tw_polygon_value;

/* Inside a polygon, whose first ring is the outer one. VALUES are those of all its points in turn.
 * The surface is smooth, is linear along each side, and is a plane if the vertices lie in one. */
tw_polygon_value tw_value_in_polygon(const tw_shape *rings, int count, const double *values,
                                     const double pixel[2], tw_point place);

#endif
