/* Frictionless steady flow keeps its discharge q and its head z + E, where the specific energy is
 *
 *     E = h + q^2 / (2 g h^2) */
#ifndef TW_EXACT_BERNOULLI_H
#define TW_EXACT_BERNOULLI_H

typedef enum { TW_SUBCRITICAL, TW_SUPERCRITICAL } tw_branch;

double tw_specific_energy(double h, double q, double g);

/* h_c = (q^2/g)^(1/3), where the energy is least: E = 3/2 h_c. */
double tw_critical_depth(double q, double g);

/* The depth on one branch that has this energy. NaN if the energy is below the least. */
double tw_bernoulli_depth(double energy, double q, double g, tw_branch branch);

#endif
