/* Steady Euler-Poisson flow through the diode of Bouchut and Morales de Luna (2010), section 6.2.
 * The potential is 0 at the inlet. At the outlet it is the voltage, and the density is the doping.
 * Where the flow is smooth it keeps its momentum q, and
 *
 *     psi = u^2/2 + w(rho) + phi,    with phi'' = doping - rho */
#ifndef TW_EXACT_DIODE_H
#define TW_EXACT_DIODE_H

#include "flux/pressure.h"

#define TW_DIODE_LAW ((tw_pressure_law){1, 1.1})
#define TW_DIODE_LENGTH 0.6
#define TW_DIODE_VOLTAGE (-1.0)

double tw_diode_doping(double x);

double tw_diode_outlet_psi(double q);

/* Of the flow that is subsonic throughout. NaN if there is none. */
double tw_diode_least_density(double q);

/* What psi loses in a standing shock that has this density before it. NaN unless that flow is
 * supersonic. */
double tw_diode_shock_loss(double q, double density);

#endif
