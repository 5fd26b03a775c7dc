#include "exact/diode.h"

#include "exact/root.h"

#include <stdbool.h>

/* A multiple of 6, so that the doping jumps only where two steps meet. */
enum { STEPS = 6000 };

/* Bounds for the root finder, far beyond any value in the diode. */
static const double HUGE_DENSITY = 1e4, HUGE_FIELD = 100;

double tw_diode_doping(double x)
{
    return x > 0.1 && x < 0.5 ? 1 : 100;
}

static double specific_energy(double q, double rho)
{
    return q * q / (2 * rho * rho) + tw_enthalpy(TW_DIODE_LAW, rho);
}

static double momentum_flux(double q, double rho)
{
    return q * q / rho + TW_DIODE_LAW.kappa * pow(rho, TW_DIODE_LAW.gamma);
}

static double sonic_density(double q)
{
    const tw_pressure_law law = TW_DIODE_LAW;
    return pow(q * q / (law.kappa * law.gamma), 1 / (law.gamma + 1));
}

double tw_diode_outlet_psi(double q)
{
    return specific_energy(q, tw_diode_doping(TW_DIODE_LENGTH)) + TW_DIODE_VOLTAGE;
}

typedef struct {
    double q, least_density;
    bool is_subsonic;
} shot;

/* Since psi is constant, rho' = -phi' rho / (c^2 - u^2). */
static double density_slope(double q, double rho, double field)
{
    return -field * rho / (tw_sound_squared(TW_DIODE_LAW, rho) - q * q / (rho * rho));
}

/* Marches by the midpoint rule from the outlet, where phi' is FIELD. Returns phi at the inlet, or
 * where the density leaves the subsonic range. */
static double shoot(double field, void *context)
{
    shot *flow = context;
    const double dx = -TW_DIODE_LENGTH / STEPS, q = flow->q, sonic = sonic_density(q);
    double rho = flow->least_density = tw_diode_doping(TW_DIODE_LENGTH);
    flow->is_subsonic = true;
    for (int i = 0; i < STEPS && flow->is_subsonic; i++) {
        const double doping = tw_diode_doping(TW_DIODE_LENGTH + (i + 0.5) * dx);
        const double half_rho = rho + dx / 2 * density_slope(q, rho, field),
                     half_field = field + dx / 2 * (doping - rho);
        rho = half_rho > sonic ? rho + dx * density_slope(q, half_rho, half_field) : sonic;
        rho = tw_clamp(rho, sonic, HUGE_DENSITY);
        field += dx * (doping - half_rho);
        flow->least_density = fmin(flow->least_density, rho);
        flow->is_subsonic = rho > sonic && rho < HUGE_DENSITY;
    }
    return tw_diode_outlet_psi(q) - specific_energy(q, rho);
}

double tw_diode_least_density(double q)
{
    shot flow = {.q = q};
    const double field = tw_root(shoot, &flow, -HUGE_FIELD, HUGE_FIELD);
    const bool meets_inlet = !isnan(field) && fabs(shoot(field, &flow)) < 1e-9;
    return meets_inlet && flow.is_subsonic ? flow.least_density : NAN;
}

typedef struct {
    double q, momentum_flux;
} shock;

static double excess_momentum_flux(double rho, void *context)
{
    const shock *jump = context;
    return momentum_flux(jump->q, rho) - jump->momentum_flux;
}

/* The shock keeps q and the momentum flux q^2/rho + p. */
double tw_diode_shock_loss(double q, double density)
{
    if (!(density < sonic_density(q)))
        return NAN;
    shock jump = {q, momentum_flux(q, density)};
    const double behind = tw_root(excess_momentum_flux, &jump, sonic_density(q), HUGE_DENSITY);
    return specific_energy(q, density) - specific_energy(q, behind);
}
