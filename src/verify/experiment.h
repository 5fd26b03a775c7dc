/* A verification case is a problem, a way to measure it, and what each scheme should score.
 * Nothing in it depends on the scheme but that last table. */
#ifndef TW_VERIFY_EXPERIMENT_H
#define TW_VERIFY_EXPERIMENT_H

#include "base/memory.h"
#include "verify/trial.h"

enum { TW_MOST_FIGURES = 13 };

/* In place of a figure: the scheme must stop with an error. */
enum { TW_STOPS = -1 };

typedef struct {
    const char *scheme; /* NULL ends a table */
    int order;          /* 0 for all */
    int figure;
    double published; /* NaN if there is none */
    double least, most;
    unsigned fluxes; /* for which it holds: bit i is tw_flux_id i */
    /* Of a figure that misses the paper's: what we get, and the share by which that may move. */
    double miss, leeway;
    bool is_fault; /* the scheme is known to be wrong here, and the bound only caps by how much */
} tw_expectation;

#define TW_ONLY(flux) (1U << (flux))
#define TW_DEFAULT_FLUX TW_ONLY(TW_FLUXES) /* the scheme's own */
#define TW_EVERY_FLUX (~0U)

/* The members of an expectation from `published` on. */
#define TW_WITH_FLUXES(set, least, most, published) published, least, most, .fluxes = (set)
#define TW_BETWEEN(least, most, published) TW_WITH_FLUXES(TW_DEFAULT_FLUX, least, most, published)
#define TW_WITHIN(share, published) \
    TW_BETWEEN((1 - (share)) * (published), (1 + (share)) * (published), published)
#define TW_AT_MOST(most, published) TW_BETWEEN(-INFINITY, most, published)
#define TW_AT_LEAST(least, published) TW_BETWEEN(least, INFINITY, published)
#define TW_UNBOUNDED(published) TW_BETWEEN(-INFINITY, INFINITY, published)
#define TW_ROUND_OFF(most, published) TW_WITH_FLUXES(TW_EVERY_FLUX, -INFINITY, most, published)
#define TW_KNOWN_FAULT(set, most) TW_WITH_FLUXES(set, -INFINITY, most, NAN), .is_fault = true

/* Follows a bound that rests on a paper's figure, and that we miss. */
#define TW_MISSED_WITH(ours, share) .miss = (ours), .leeway = (share)

#define TW_EXPECT(...) ((const tw_expectation[]){__VA_ARGS__, {0}})

/* Outside its bound a value fails, unless it is within the leeway of a known miss of a published
 * figure. */
thalweg_verdict tw_verdict(double value, const tw_expectation *row);

/* SETUP is the experiment's own: a tw_problem, unless it says otherwise. */
typedef thalweg_status tw_measure_fn(tw_trial *trial, const void *setup, double figures[],
                                     thalweg_error *error);

typedef struct {
    thalweg_experiment_info info;
    const void *setup;
    tw_measure_fn *measure;
    const char *figures[TW_MOST_FIGURES];
    const tw_expectation *expected;
} tw_experiment;

/* Each list ends in an experiment without a name. They are in verify/cases/. */
extern const tw_experiment tw_smooth_experiments[], tw_lake_experiments[], tw_bump_experiments[],
    tw_riemann_experiments[], tw_exact_wave_experiments[], tw_small_wave_experiments[],
    tw_friction_experiments[], tw_oblique_experiments[], tw_bouchut_experiments[],
    tw_mbaye_experiments[], tw_noelle_experiments[], tw_morales_experiments[];

/* Defines a tw_formula_fn that depends on x alone. */
#define TW_FORMULA(name, sample)              \
    static tw_sample name(double x, double y) \
    {                                         \
        (void)y;                              \
        return sample;                        \
    }

/* The smooth hill of sections 6.1 and 6.2.1 of Berthon and Michel-Dansac (2024). */
static inline double tw_omega(double x)
{
    const double r = 4 * (x - 0.5);
    return fabs(r) < 1 ? exp(1 - 1 / (1 - r * r)) : 0;
}

#endif
