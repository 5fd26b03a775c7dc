/* The water at the edge of the domain, given what a boundary imposes there and the water inside.
 * Velocities and discharges count outwards. On a steady flow each function returns the inside
 * state, and so disturbs nothing; but not for an inflow that draws down to near critical depth. */
#ifndef TW_PHYSICS_BOUNDARY_EDGE_STATE_H
#define TW_PHYSICS_BOUNDARY_EDGE_STATE_H

#include "flux/flux.h"

/* An inlet is steep if the bed falls by this share of the critical depth more than friction takes
 * over half a cell. Less is within the error of the edge's bed. */
#define TW_STEEP_INLET 1e-3

typedef struct {
    double head;
    double power; /* at a fixed discharge, it varies as the depth to minus this */
} tw_head_loss;

/* Water that stands beyond the edge. */
typedef struct {
    double depth; /* over the edge's own bed; negative if the level is below that */
    double rise;  /* of that bed, over the bed of the water inside */
    /* The inside's bed allows for this loss on the way out, at the inside's friction slope. The
     * mean of that slope and the edge's takes its place. */
    tw_head_loss loss;
    double speed; /* the most at which it approaches */
} tw_outside;

/* The depth after a jump at rest, or the flow's own if it is not a supercritical outflow. */
double tw_sequent_depth(tw_flow flow, double g);

/* The most that can leave. */
tw_flow tw_free_overfall(tw_flow inside, double g);

/* The depth holds at the edge, unless it is too low to affect the outflow. An inflow has no more
 * head than the water outside, and is at most critical. */
tw_flow tw_edge_at_depth(tw_flow inside, const tw_outside *outside, double g);

/* The same for a DEPTH over the inside's own bed, where nothing may enter. The second gives only
 * the discharge. */
tw_flow tw_outflow_at_depth(tw_flow inside, double depth, double g);
double tw_discharge_at_depth(tw_flow inside, double depth, double g);

/* An outflow is cut down to what the water inside can deliver. An inflow is at most critical. */
tw_flow tw_edge_at_discharge(tw_flow inside, double discharge, double rise, double g);

/* Both are imposed, unless deep water inside drowns the inflow. */
tw_flow tw_edge_at_jet(tw_flow inside, double discharge, double depth, double rise, double g);

/* Subcritical water BEYOND the edge takes in every wave, and sends none back. */
tw_flow tw_edge_before(tw_flow inside, tw_flow beyond, double g);

#endif
