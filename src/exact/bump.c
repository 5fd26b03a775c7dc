#include "exact/bump.h"

#include "exact/bernoulli.h"
#include "exact/root.h"
#include "flux/flux.h"

#include <stdbool.h>

static const double CREST = 10, HEIGHT = 0.2, SHOCK_DISCHARGE = 0.18;

double tw_bump_bed(double x)
{
    return fmax(0, HEIGHT - 0.05 * (x - CREST) * (x - CREST));
}

/* Subcritical flow with the head of the outlet, whose depth is LEVEL: E(h) + z = E(level). */
static tw_sample under_level(double x, double q, double level, double g)
{
    const double bed = tw_bump_bed(x), energy = tw_specific_energy(level, q, g) - bed;
    return (tw_sample){
        .bed = bed, .depth = tw_bernoulli_depth(energy, q, g, TW_SUBCRITICAL), .q = {q}};
}

/* Flow that turns critical at the crest: E(h) + z = 3/2 h_c + z_crest. */
static tw_sample through_crest(double x, double q, double g)
{
    const double bed = tw_bump_bed(x), energy = 1.5 * tw_critical_depth(q, g) + (HEIGHT - bed);
    return (tw_sample){
        .bed = bed,
        .depth = tw_bernoulli_depth(energy, q, g, x < CREST ? TW_SUBCRITICAL : TW_SUPERCRITICAL),
        .q = {q}};
}

tw_sample tw_bump_subcritical(double x, double g)
{
    return under_level(x, 4.42, 2, g);
}

tw_sample tw_bump_transcritical(double x, double g)
{
    return through_crest(x, 1.53, g);
}

/* The shock stands where both flows have the same momentum flux, q^2/h + g h^2/2. */
static double momentum_gap(double x, void *gravity)
{
    const double g = *(const double *)gravity, q = SHOCK_DISCHARGE;
    const double fast = through_crest(x, q, g).depth, calm = under_level(x, q, 0.33, g).depth;
    return tw_exact_flux((tw_flow){fast, q / fast}, g).momentum -
           tw_exact_flux((tw_flow){calm, q / calm}, g).momentum;
}

double tw_bump_shock_position(double g)
{
    return tw_root(momentum_gap, &g, 11.5, 12);
}

tw_sample tw_bump_shock(double x, double g)
{
    const bool is_upstream = x < 11.5 || (x < 12 && momentum_gap(x, &g) > 0);
    return is_upstream ? through_crest(x, SHOCK_DISCHARGE, g)
                       : under_level(x, SHOCK_DISCHARGE, 0.33, g);
}
