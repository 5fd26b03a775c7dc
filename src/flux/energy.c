#include "flux/energy.h"

#include <float.h>
#include <math.h>

enum { MOST_ITERATIONS = 100 };

/* An energy within this share of the least counts as critical. There the depth varies as the square
 * root of the excess, which would magnify round-off. */
static const double CRITICAL_MARGIN = 1e-14;

tw_energy_curve tw_energy_curve_of(double q, double g)
{
    return (tw_energy_curve){q * q / (2 * g), cbrt(q * q / g)};
}

/* dE/dh = 1 - q^2/(g h^3) */
static double slope(tw_energy_curve curve, double h)
{
    return 1 - 2 * curve.kinetic / (h * h * h);
}

/* Newton's method. E is convex, so from a start beyond the root, away from the critical depth, the
 * iterates are monotone. It ends when they no longer advance, or when the error that a step leaves,
 * E'' step^2/(2 E'), is below round-off. */
static double root_of_energy(double kinetic, double energy, bool is_supercritical)
{
    double h = is_supercritical ? sqrt(kinetic / (energy - sqrt(kinetic / energy)))
                                : energy - kinetic / (energy * energy);
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        const double square = h * h, steepness = square * h - 2 * kinetic;
        const double step = h * (square * (h - energy) + kinetic) / steepness;
        if (!(is_supercritical ? step < 0 : step > 0))
            break;
        h -= step;
        if (3 * kinetic * step * step <= DBL_EPSILON / 8 * square * fabs(steepness))
            break;
    }
    return h;
}

double tw_depth_at(tw_energy_curve curve, double energy, bool is_supercritical)
{
    if (energy <= tw_least_energy(curve) * (1 + CRITICAL_MARGIN))
        return curve.critical;
    return root_of_energy(curve.kinetic, energy, is_supercritical);
}

/* The cube of the least energy is 27/4 of the kinetic term. */
double tw_depth_of_flow(double q, double g, double energy, bool is_supercritical)
{
    const double kinetic = q * q / (2 * g);
    if (energy * energy * energy > 7 * kinetic)
        return root_of_energy(kinetic, energy, is_supercritical);
    return tw_depth_at(tw_energy_curve_of(q, g), energy, is_supercritical);
}

const tw_quadrature *tw_gauss(int points)
{
    static const tw_quadrature rules[] = {
        {1, {0}, {1}},
        {2, {-0.28867513459481288, 0.28867513459481288}, {0.5, 0.5}},
        {3, {-0.38729833462074169, 0, 0.38729833462074169}, {5.0 / 18, 8.0 / 18, 5.0 / 18}},
    };
    return &rules[points - 1];
}

/* The mean depth at a head, less H, and its derivative. Both are signed to grow with the head. */
static double excess_depth(tw_energy_curve curve, double h, const tw_quadrature *rule,
                           const double bed[], double head, double *derivative)
{
    const bool is_supercritical = h < curve.critical;
    double excess = 0;
    *derivative = 0;
    for (int k = 0; k < rule->count; k++) {
        const double depth = tw_depth_at(curve, head - bed[k], is_supercritical);
        excess += rule->weight[k] * (depth - h);
        *derivative += rule->weight[k] / fabs(slope(curve, depth));
    }
    return is_supercritical ? -excess : excess;
}

/* Newton's method, kept within a bracket because the derivative is infinite at critical flow. */
double tw_head_of_mean(tw_energy_curve curve, double h, const tw_quadrature *rule,
                       const double bed[], double crest)
{
    const double energy = tw_energy_at(curve, h), least = crest + tw_least_energy(curve);
    double low = INFINITY, high = -INFINITY, head = energy, derivative = 0;
    for (int k = 0; k < rule->count; k++) {
        low = fmin(low, bed[k] + energy);
        high = fmax(high, bed[k] + energy);
        head += rule->weight[k] * bed[k];
    }
    if (low == high)
        return fmax(low, least);
    if (low <= least && excess_depth(curve, h, rule, bed, least, &derivative) >= 0)
        return least;

    low = fmax(low, least);
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        if (!(head >= low && head <= high))
            head = (low + high) / 2;
        const double excess = excess_depth(curve, h, rule, bed, head, &derivative);
        const double change =
            isfinite(derivative) ? excess / derivative : copysign(INFINITY, excess);
        *(excess > 0 ? &high : &low) = head;
        if (fabs(change) <= DBL_EPSILON * (fabs(head) + energy))
            return head - change;
        if (high - low <= DBL_EPSILON * (fabs(head) + energy))
            break;
        head -= change;
    }
    return (low + high) / 2;
}
