/* Bernoulli's relation, solved for the depth inside the time loop. At a fixed discharge the
 * specific energy is
 *
 *     E(h) = h + q^2 / (2 g h^2)
 *
 * It is least at the critical depth, with a subcritical branch above and a supercritical below. */
#ifndef TW_FLUX_ENERGY_H
#define TW_FLUX_ENERGY_H

#include <stdbool.h>

typedef struct {
    double kinetic;  /* q^2 / 2g */
    double critical; /* the critical depth, (q^2/g)^(1/3) */
} tw_energy_curve;

tw_energy_curve tw_energy_curve_of(double q, double g);

static inline double tw_energy_at(tw_energy_curve curve, double h)
{
    return h + curve.kinetic / (h * h);
}

static inline double tw_least_energy(tw_energy_curve curve)
{
    return 1.5 * curve.critical;
}

/* The root of E(h) = ENERGY on one branch. Gives the critical depth if the energy is too low. */
double tw_depth_at(tw_energy_curve curve, double energy, bool is_supercritical);

/* The same for the discharge Q. It takes a cube root only near critical flow. */
double tw_depth_of_flow(double q, double g, double energy, bool is_supercritical);

/* Gauss-Legendre rules of 1, 2 and 3 points on [-1/2, 1/2], with weights that sum to 1. */
typedef struct {
    int count;
    double place[3], weight[3];
} tw_quadrature;

const tw_quadrature *tw_gauss(int points);

/* The head of the steady flow whose mean depth is H, on H's branch. With BED at the rule's points,
 * it solves
 *
 *     sum of weight_k depth(head - bed_k) = H
 *
 * Gives the head that just passes CREST if no such flow can. */
double tw_head_of_mean(tw_energy_curve curve, double h, const tw_quadrature *rule,
                       const double bed[], double crest);

#endif
