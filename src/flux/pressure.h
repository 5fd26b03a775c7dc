/* A barotropic fluid, p = kappa rho^gamma with gamma > 1. Shallow water has kappa = g/2 and
 * gamma = 2, and its depth is the density. */
#ifndef TW_FLUX_PRESSURE_H
#define TW_FLUX_PRESSURE_H

#include "flux/flux.h"

#include <math.h>

typedef struct {
    double kappa, gamma;
} tw_pressure_law;

/* p'(rho), the square of the speed of sound. */
static inline double tw_sound_squared(tw_pressure_law law, double rho)
{
    return law.kappa * law.gamma * (law.gamma == 2 ? rho : pow(rho, law.gamma - 1));
}

/* w = e + p/rho = kappa gamma rho^(gamma - 1)/(gamma - 1), which is g h in shallow water. */
static inline double tw_enthalpy(tw_pressure_law law, double rho)
{
    return tw_sound_squared(law, rho) / (law.gamma - 1);
}

static inline double tw_density_of_enthalpy(tw_pressure_law law, double enthalpy)
{
    return pow(enthalpy * (law.gamma - 1) / (law.kappa * law.gamma), 1 / (law.gamma - 1));
}

static inline tw_fluid tw_fluid_of(tw_pressure_law law, tw_flow flow)
{
    const double sound2 = tw_sound_squared(law, flow.h);
    return (tw_fluid){flow.h, flow.u, (tw_real)(sound2 * flow.h / law.gamma),
                      (tw_real)sqrt(sound2)};
}

#endif
