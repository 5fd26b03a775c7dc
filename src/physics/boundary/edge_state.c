/* A boundary imposes the depth or the discharge. The other follows from the wave, a rarefaction or
 * a bore, that joins the edge to the water inside. That is half of an exact Riemann solution, so it
 * makes no energy. Below, (h0, u0) is the water inside, and c = sqrt(g h). */
#include "physics/boundary/edge_state.h"

#include "base/bracket.h"
#include "flux/energy.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

enum { MOST_ITERATIONS = 100 };

/* After a relative step this small, Newton's method has no error left but round-off. */
static const double LAST_STEP = 1e-9;

/* The largest ratio of the depth inside to that at the edge. Beyond it a mean friction slope means
 * little, and the edge's velocity head would make the update stiff. */
static const double MOST_DRAWDOWN = 2;

/* In critical depths. Nearer to critical flow the depth is too sensitive to the head, and an inflow
 * that draws down to there would oscillate. */
static const double LEAST_INFLOW_DEPTH = 1.2;

static double invariant(tw_flow flow, double g)
{
    return flow.u + 2 * sqrt(g * flow.h);
}

/* Whether it is a supercritical outflow. */
static bool is_shooting(tw_flow flow, double g)
{
    return flow.u * fabs(flow.u) >= g * flow.h && flow.h > 0;
}

/* Across a bore from depth H0 to H, the velocity falls by this for each metre of its height. */
static double bore_factor(double h0, double h, double g)
{
    return sqrt(g * (h + h0) / (2 * h * h0));
}

/* The velocity behind the wave, where the depth has become H:
 *
 *     rarefaction, h <= h0:    u = u0 + 2 (c0 - c)
 *     bore, h > h0:            u = u0 - (h - h0) sqrt(g (h + h0)/(2 h h0)) */
static double velocity_behind(tw_flow inside, double h, double g)
{
    if (h <= inside.h)
        return inside.u + 2 * (sqrt(g * inside.h) - sqrt(g * h));
    return inside.h > 0 ? inside.u - (h - inside.h) * bore_factor(inside.h, h, g) : -INFINITY;
}

double tw_sequent_depth(tw_flow flow, double g)
{
    return is_shooting(flow, g) ? (sqrt(flow.h * (flow.h + 8 * flow.u * flow.u / g)) - flow.h) / 2
                                : flow.h;
}

tw_flow tw_free_overfall(tw_flow inside, double g)
{
    const double c = fmax(0, invariant(inside, g) / 3);
    return is_shooting(inside, g) ? inside : (tw_flow){c * c / g, c};
}

/* The edge at an imposed depth H. A supercritical outflow ignores a depth up to its sequent depth,
 * since the jump would be swept out of the domain. Too low a depth gives a free overfall. */
static tw_flow water_at_depth(tw_flow inside, double h, double g)
{
    if (is_shooting(inside, g) && h <= tw_sequent_depth(inside, g))
        return inside;
    const double u = velocity_behind(inside, h, g);
    return u >= sqrt(g * h) ? tw_free_overfall(inside, g) : (tw_flow){h, u};
}

/* The subcritical depth that has the discharge q and the inside's R = u + 2c. It is the largest
 * root of this cubic, found by Newton's method from above:
 *
 *     2 c^3 - R c^2 + g q = 0 */
static double depth_by_invariant(tw_flow inside, double discharge, double g)
{
    const double r = invariant(inside, g);
    /* The cubic is convex beyond R/3, so one step from the inside's c there comes out above. */
    double c = sqrt(g * inside.h);
    const bool is_near = 2.5 * c > fabs(r) && fabs(discharge) < inside.h * c;
    if (!is_near)
        c = fmax(0, r) / 2 + cbrt(g * fmax(0, -discharge) / 2);
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        const double step = (c * c * (2 * c - r) + g * discharge) / (2 * c * (3 * c - r));
        if (!(step > 0 || (is_near && i == 0)))
            break;
        c -= step;
        if (fabs(step) < LAST_STEP * (3 * c - r))
            break;
    }
    return c * c / g;
}

/* Solves h u(h) = q along the bore of velocity_behind(), by Newton's method from a depth H that is
 * too great. */
static double depth_behind_bore(tw_flow inside, double discharge, double h, double g)
{
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        const double factor = bore_factor(inside.h, h, g), height = h - inside.h;
        const double u = inside.u - height * factor;
        const double derivative = u - h * factor + g * height / (4 * h * factor);
        const double next = h - (h * u - discharge) / derivative;
        if (!(next < h && derivative < 0))
            break;
        h = next;
    }
    return h;
}

/* The edge at an imposed discharge, on the subcritical branch. No more leaves than over a free
 * overfall. */
static tw_flow calm_edge(tw_flow inside, double discharge, double g)
{
    const tw_flow most = tw_free_overfall(inside, g);
    if (inside.h == 0 || discharge >= most.h * most.u)
        return most;
    double h = depth_by_invariant(inside, discharge, g);
    if (h > inside.h)
        h = depth_behind_bore(inside, discharge, h, g);
    return (tw_flow){h, h > 0 ? discharge / h : 0};
}

tw_flow tw_outflow_at_depth(tw_flow inside, double depth, double g)
{
    const tw_flow edge = water_at_depth(inside, fmax(0, depth), g);
    return edge.u >= 0 ? edge : calm_edge(inside, 0, g);
}

double tw_discharge_at_depth(tw_flow inside, double depth, double g)
{
    const tw_flow edge = water_at_depth(inside, fmax(0, depth), g);
    return edge.h * fmax(0, edge.u);
}

/* Carries the outside's water onto the inside's bed: the subcritical depth h that has the same head
 * at a DISCHARGE. With d the edge's depth, E the specific energy and L the loss,
 *
 *     E(h) = E(d) + rise + L ((h0/d)^power - 1)/2
 *
 * The last term corrects L to the mean of the two friction slopes.
 *
 * If d is below the critical depth, the edge is a free overfall and only its level counts. L then
 * counts only up to d, or sheet flow would be dammed by its own friction. */
static double depth_inside(tw_flow inside, double discharge, const tw_outside *outside, double g)
{
    const tw_energy_curve curve = tw_energy_curve_of(discharge, g);
    const double level = outside->depth + outside->rise;
    const tw_head_loss loss = outside->loss;
    if (outside->depth <= curve.critical)
        return fmax(0, level - fmax(0, loss.head - fmax(0, outside->depth)));
    const double depth = fmax(outside->depth, level / MOST_DRAWDOWN);
    const double further_loss =
        loss.head * (pow(fmin(inside.h / depth, MOST_DRAWDOWN), loss.power) - 1) / 2;
    const double h =
        tw_depth_at(curve, tw_energy_at(curve, depth) + (level - depth) + further_loss, false);
    return discharge < 0 ? fmax(h, fmin(depth, LEAST_INFLOW_DEPTH * curve.critical)) : h;
}

typedef struct {
    tw_flow inside;
    double head, g;
} inlet;

static tw_flow entering_at(const inlet *water, double speed)
{
    return (tw_flow){water->head - speed * speed / (2 * water->g), -speed};
}

static double excess_speed(double speed, const void *context)
{
    const inlet *water = context;
    return speed + velocity_behind(water->inside, entering_at(water, speed).h, water->g);
}

/* Inflow from a reservoir whose level is HEAD over the inside's bed. It solves h + u^2/(2 g) = head
 * with the u of velocity_behind(), and is at most critical. */
static tw_flow inflow_at_head(tw_flow inside, double head, double g)
{
    const inlet water = {inside, fmax(0, head), g};
    const double critical = sqrt(2 * g * water.head / 3);
    const double speed =
        tw_bracketed_root(excess_speed, &water, 0, critical, DBL_EPSILON * critical);
    return speed > 0 ? entering_at(&water, speed) : calm_edge(inside, 0, g);
}

tw_flow tw_edge_at_depth(tw_flow inside, const tw_outside *outside, double g)
{
    const double depth = fmax(0, outside->depth), speed = fmin(outside->speed, sqrt(g * depth));
    const double h = depth_inside(inside, fmax(inside.h * inside.u, -depth * speed), outside, g);
    tw_flow edge = water_at_depth(inside, h, g);
    if (edge.u >= 0)
        return edge;

    /* An inflow is limited by the head outside, and by the critical discharge at that head. An
     * outflow's loss has lowered the inside's bed, and is taken off so that it draws no water
     * in. */
    const double energy = depth + speed * speed / (2 * g);
    const double head = energy + outside->rise - fmax(0, outside->loss.head);
    edge.u = fmax(edge.u, -sqrt(g * h));
    if (h + edge.u * edge.u / (2 * g) > head && energy > 0)
        edge = inflow_at_head(inside, head, g);
    const double critical = 2 * energy / 3, most = critical * sqrt(g * critical);
    return -edge.h * edge.u < most ? edge : tw_edge_at_discharge(inside, -most, outside->rise, g);
}

/* The jet keeps its head down the RISE. It is drowned if the subcritical state with the same
 * discharge has the greater momentum flux, q u + g h^2/2. */
tw_flow tw_edge_at_jet(tw_flow inside, double discharge, double depth, double rise, double g)
{
    const tw_energy_curve curve = tw_energy_curve_of(discharge, g);
    const double h = tw_depth_at(curve, tw_energy_at(curve, depth) + rise, true);
    const tw_flow jet = {h, discharge / h}, calm = calm_edge(inside, discharge, g);
    const bool is_drowned = calm.u * calm.u < g * calm.h &&
                            tw_exact_flux(calm, g).momentum > tw_exact_flux(jet, g).momentum;
    return is_drowned ? calm : jet;
}

/* An inflow is treated as a jet at the critical depth. Its depth cannot come from the water inside:
 * no wave runs upstream in a supercritical inflow, so it would keep any speed that it once had. */
tw_flow tw_edge_at_discharge(tw_flow inside, double discharge, double rise, double g)
{
    if (discharge > 0 || rise <= 0) {
        /* Critical flow has the least momentum, so any subcritical edge drowns it. */
        const tw_flow calm = calm_edge(inside, discharge, g);
        if (discharge > 0 || calm.u * calm.u < g * calm.h)
            return calm;
    }
    const double critical = tw_energy_curve_of(discharge, g).critical;
    if (critical == 0)
        return calm_edge(inside, discharge, g);
    return tw_edge_at_jet(inside, discharge, critical, rise > TW_STEEP_INLET * critical ? rise : 0,
                          g);
}

/* The edge differs from the sea, whose speed of waves is c1, by a simple wave going out:
 *
 *     u = 2 cosine (c - c1),    u + 2 c = u0 + 2 c0
 *
 * Neither an inflow nor an outflow is more than critical. */
tw_flow tw_edge_to_sea(tw_flow inside, double depth, double cosine, double g)
{
    if (is_shooting(inside, g) && depth <= tw_sequent_depth(inside, g))
        return inside;
    const double of_sea = 2 * cosine * sqrt(g * depth);
    const double c =
        fmax((invariant(inside, g) + of_sea) / (2 + 2 * cosine), of_sea / (1 + 2 * cosine));
    const double u = 2 * cosine * c - of_sea;
    return u >= c ? tw_free_overfall(inside, g) : (tw_flow){c * c / g, u};
}

tw_flow tw_edge_before(tw_flow inside, tw_flow beyond, double g)
{
    const double c_inside = sqrt(g * inside.h), c_beyond = sqrt(g * beyond.h);
    const double c = fmax(0, (c_inside + c_beyond) / 2 + (inside.u - beyond.u) / 4);
    return (tw_flow){c * c / g, (inside.u + beyond.u) / 2 + (c_inside - c_beyond)};
}
