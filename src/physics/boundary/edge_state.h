/* The water at the edge of the domain, given what a boundary imposes there and the water inside.
 * Velocities and discharges count outwards. On a steady flow each function returns the inside
 * state, and so disturbs nothing. The exception is an inflow that draws down to near critical
 * depth. */
#ifndef TW_PHYSICS_BOUNDARY_EDGE_STATE_H
#define TW_PHYSICS_BOUNDARY_EDGE_STATE_H

#include "flux/flux.h"

/* An inlet is steep if the bed falls by this share of the critical depth more than friction takes
 * over half a cell. Less is within the error of the edge's bed. */
#define TW_STEEP_INLET 1e-3

typedef struct {
    double head;  /* lost to friction */
    double power; /* at a fixed discharge, the loss varies as h^-power */
} tw_head_loss;

/* Water that stands beyond the edge. */
typedef struct {
    double depth; /* over the edge's own bed; negative if the level is below that */
    double rise;  /* of that bed, over the bed of the water inside */
    /* From the cell's centre to the edge, at the cell's friction slope. The inside's bed has been
     * lowered by this already. It is corrected to the mean of that slope and the edge's. */
    tw_head_loss loss;
    double speed; /* the highest at which it may approach; see approach.h */
} tw_outside;

/* The depth after a standing jump, h (sqrt(1 + 8 Fr^2) - 1)/2. Gives the flow's own depth if it is
 * not a supercritical outflow. */
double tw_sequent_depth(tw_flow flow, double g);

/* The largest outflow: critical flow, u = c = R/3, where R is the inside's u + 2c. A supercritical
 * outflow leaves as it is. */
tw_flow tw_free_overfall(tw_flow inside, double g);

/* Fixes the depth at the edge, unless it is too low to affect the outflow: below the critical
 * depth, or below the sequent depth of a supercritical outflow. An inflow has no more head than the
 * water outside, and is at most critical. */
tw_flow tw_edge_at_depth(tw_flow inside, const tw_outside *outside, double g);

/* The same for a DEPTH over the inside's own bed, where nothing may enter. The second gives only
 * the discharge. */
tw_flow tw_outflow_at_depth(tw_flow inside, double depth, double g);
double tw_discharge_at_depth(tw_flow inside, double depth, double g);

/* Fixes the discharge. An outflow is cut down to what the water inside can deliver. An inflow
 * passes the edge at the critical depth or deeper. RISE is as in tw_outside. */
tw_flow tw_edge_at_discharge(tw_flow inside, double discharge, double rise, double g);

/* A supercritical inflow: fixes both discharge and depth. If deep water inside drowns it, only the
 * discharge holds. */
tw_flow tw_edge_at_jet(tw_flow inside, double discharge, double depth, double rise, double g);

/* An edge that lets waves leave for a still sea of that DEPTH, over the inside's bed. COSINE is
 * that of the angle between the face and the boundary, which the waves meet squarely. */
tw_flow tw_edge_to_sea(tw_flow inside, double depth, double cosine, double g);

/* A non-reflecting edge in subcritical flow. It takes u + 2c from the water inside, and u - 2c from
 * the water BEYOND. */
tw_flow tw_edge_before(tw_flow inside, tw_flow beyond, double g);

#endif
