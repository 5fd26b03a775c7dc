#include "exact/macdonald.h"

#include "exact/bernoulli.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>

static const double MANNING = 0.033;

/* h = (4/g)^(1/3) (1 + exp(-16 (x/L - 1/2)^2)/2) */
static double depth(double x, double g)
{
    return cbrt(4 / g) * (1 + exp(-16 * pow(x / TW_MACDONALD_LENGTH - 0.5, 2)) / 2);
}

/* Manning's, n^2 q^2/h^(10/3). */
static double friction_slope(double x, void *g)
{
    return pow(MANNING * TW_MACDONALD_DISCHARGE, 2) / pow(depth(x, *(const double *)g), 10.0 / 3);
}

/*     z(x) + E(x) = E(L) + the integral of the friction slope from x to L */
tw_sample tw_macdonald(double x, double g)
{
    const double q = TW_MACDONALD_DISCHARGE, h = depth(x, g);
    const gsl_function slope = {friction_slope, &g};
    double loss = 0, uncertainty = 0;
    size_t evaluations = 0;
    gsl_error_handler_t *host_handler = gsl_set_error_handler_off();
    if (gsl_integration_qng(&slope, x, TW_MACDONALD_LENGTH, 1e-10, 0, &loss, &uncertainty,
                            &evaluations) != GSL_SUCCESS)
        loss = NAN;
    gsl_set_error_handler(host_handler);
    const double bed = tw_specific_energy(depth(TW_MACDONALD_LENGTH, g), q, g) + loss -
                       tw_specific_energy(h, q, g);
    return (tw_sample){bed, h, {q, 0}, MANNING};
}
