/* Steady Euler-Poisson flow through the diode of Bouchut and Morales de Luna (2010), section 6.2.
 * The potential phi is 0 at the inlet. At the outlet it is the voltage, and the density is the
 * doping rho_b. Where the flow is smooth it keeps q = rho u and psi. With w the enthalpy,
 *
 *     psi = u^2/2 + w(rho) + phi                                                 (5.4)
 *     phi'' = rho_b - rho                                                        (5.1) */
#ifndef TW_EXACT_DIODE_H
#define TW_EXACT_DIODE_H

#include "flux/pressure.h"

#define TW_DIODE_LAW ((tw_pressure_law){1, 1.1})
#define TW_DIODE_LENGTH 0.6
#define TW_DIODE_VOLTAGE (-1.0)

/* rho_b of (6.7). */
double tw_diode_doping(double x);

double tw_diode_outlet_psi(double q);

/* The least density of the flow that is subsonic throughout. NaN if there is no such flow. */
double tw_diode_least_density(double q);

/* What psi loses in a standing shock that has this density before it. NaN unless that flow is
 * supersonic. */
double tw_diode_shock_loss(double q, double density);

#endif
