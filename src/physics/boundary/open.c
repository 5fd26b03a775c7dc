#include "physics/boundary/open.h"

#include "flux/barrier.h"
#include "physics/boundary/edge_state.h"
#include "physics/boundary/lake.h"
#include "scheme/friction.h"

/* Beyond the edge, the surface falls at most this many times as steeply as friction explains. */
static const double MOST_FALL = 4;

/* Ground is flat if it falls by less than this over half a cell, in metres. */
static const double LEAST_FALL = 1e-9;

/* The head that friction takes from the cell's centre to the edge. Not all schemes supply it. */
static double friction_loss(const tw_boundaries *all, const tw_boundary_face *face,
                            tw_face_state inside)
{
    if (inside.loss != 0 || inside.u <= 0)
        return inside.loss;
    const double slope =
        slope_per_velocity(tw_parameter_at(&all->roughness, face->cell), hypot(inside.u, inside.v),
                           inverse_cube_root(inside.h), all->friction);
    return tilt(2 * face->reach * slope * inside.u, inside.h) / 2;
}

/* The inside's own discharge would let any backwater stand, since friction is balanced whatever
 * the depth. So the surface beyond is taken to fall with the ground, which leads to normal flow.
 * That fall is bounded by friction's, so a wave is not drawn out. Over flat ground it is
 * friction's, or twice that under a scheme that does not balance friction, where the water would
 * pile up.
 *
 * Without a limit on inflow, a hollow at the edge would feed itself: the deeper it got, the more it
 * would draw. What entered at the start may go on, so a river keeps flowing. */
static tw_flux onward_flux(const tw_boundaries *all, const tw_boundary_face *face,
                           tw_face_state inside)
{
    const double g = all->gravity, q = inside.h * inside.u, fall = face->slope * face->reach;
    const tw_fluid water = tw_water((tw_flow){inside.h, inside.u}, g);
    const double loss = friction_loss(all, face, inside);
    const double beyond = fall > LEAST_FALL ? fmin(fall, MOST_FALL * loss) : 2 * loss - inside.loss;
    const double drawdown = beyond - inside.loss;
    if (loss <= 0 || drawdown == 0) {
        const double outflow = tw_max(q, -face->allowance);
        return (tw_flux){outflow, tw_barrier_momentum(water, outflow)};
    }
    return (tw_flux){q + tw_clamp(tw_max(0, water.c - water.u) * drawdown, -q / 2, q / 2),
                     q * water.u + water.p - g * water.h * drawdown};
}

/* An outflow that only copies itself can grow from round-off, and drain a lake. So no more leaves
 * than the lake's level would let out, and what leaves has at least the lake's head. */
tw_flux tw_open_flux(const tw_boundaries *boundaries, const tw_boundary_face *face,
                     tw_face_state inside)
{
    const tw_flux onward = onward_flux(boundaries, face, inside);
    const double lake = tw_lake_level(boundaries, face);
    if (lake == -INFINITY || onward.mass <= 0)
        return onward;
    const double g = boundaries->gravity;
    const tw_flow edge = tw_outflow_at_depth((tw_flow){inside.h, inside.u},
                                             tw_signed_depth(tw_ground_at(inside), lake), g);
    const tw_flux held = tw_exact_flux(edge, g);
    return held.mass < onward.mass ? held : onward;
}
