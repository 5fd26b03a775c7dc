#include "physics/boundary/open.h"

#include "flux/barrier.h"
#include "physics/boundary/edge_state.h"
#include "physics/boundary/lake.h"
#include "scheme/friction.h"

/* Beyond the edge, the surface falls at most this many times as steeply as friction explains. */
static const double MOST_FALL = 4;

/* Ground is flat if it falls by less than this over half a cell, in metres. */
static const double LEAST_FALL = 1e-9;

/* The slope of flat ground, for the least outflow of subgrid terrain: that of a lowland river. */
static const double FLAT_SLOPE = 1e-4;

/* The head that friction takes from the cell's centre to the edge. A scheme that balances friction
 * supplies it; for the others it is computed here. So it is on subgrid terrain, whose tilt may fall
 * short. */
static double friction_loss(const tw_boundaries *all, const tw_boundary_face *face,
                            tw_face_state inside)
{
    if ((inside.loss != 0 && !all->terrain) || inside.u <= 0)
        return inside.loss;
    const double roughness = tw_roughness_at(
        all->terrain ? face->inner.roughness : tw_roughness_of(&all->roughness, face->cell),
        inside.h);
    const double slope = slope_per_velocity(roughness, hypot(inside.u, inside.v),
                                            inverse_cube_root(inside.h), all->friction);
    return tilt(2 * face->reach * slope * inside.u, inside.h) / 2;
}

/* The flux of a flow that goes on beyond the edge. Copying the inside's own flux would let any
 * backwater persist, since friction is balanced whatever the depth. So the surface beyond is taken
 * to fall with the ground, which leads to normal depth. With d the excess of that fall over the
 * loss that the scheme has allowed for,
 *
 *     mass = q + clamp(max(0, c - u) d, -q/2, q/2),    momentum = q u + g h^2/2 - g h d
 *
 * The fall is at most MOST_FALL times friction's, so that a wave is not sucked out. Over flat
 * ground it is friction's. Under a scheme that does not balance friction it is twice that, or the
 * water would pile up.
 *
 * Inflow is limited to what entered at the start, so that a river keeps flowing. Without a limit, a
 * hollow at the edge would draw in ever more water as it got deeper. */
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

/* A rim that is narrower than the way into its cell would copy less than comes, and pond the water
 * without end. So no less leaves by a terrace than its normal flow. */
static tw_flux rim_flux(const tw_boundaries *all, const tw_boundary_face *face,
                        tw_face_state inside, tw_flux onward)
{
    const double roughness = tw_roughness_at(face->inner.roughness, inside.h);
    if (roughness < 2 * TW_LEAST_ROUGHNESS || inside.u <= 0)
        return onward;
    const double slope = face->slope * face->reach > LEAST_FALL ? face->slope : FLAT_SLOPE;
    const double normal = inside.h * tw_unit_velocity(inside.h, all->friction) * sqrt(slope) /
                          roughness * inside.u / hypot(inside.u, inside.v);
    if (normal <= onward.mass)
        return onward;
    const tw_flow edge =
        tw_edge_at_discharge((tw_flow){inside.h, inside.u}, normal, 0, all->gravity);
    const tw_flux least = tw_exact_flux(edge, all->gravity);
    return least.mass > onward.mass ? least : onward;
}

/* An outflow that is copied from the inside can grow from round-off, and drain a lake. So where a
 * lake stands beyond the edge, no more leaves than if the lake's level were imposed there. */
tw_flux tw_open_flux(const tw_boundaries *boundaries, const tw_boundary_face *face,
                     tw_face_state inside)
{
    const tw_flux onward = onward_flux(boundaries, face, inside);
    const double lake = tw_lake_level(boundaries, face);
    if (lake == -INFINITY && boundaries->terrain)
        return rim_flux(boundaries, face, inside, onward);
    if (lake == -INFINITY || onward.mass <= 0)
        return onward;
    const double g = boundaries->gravity;
    const tw_flow edge = tw_outflow_at_depth((tw_flow){inside.h, inside.u},
                                             tw_signed_depth(tw_ground_at(inside), lake), g);
    const tw_flux held = tw_exact_flux(edge, g);
    return held.mass < onward.mass ? held : onward;
}
