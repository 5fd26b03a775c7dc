/* Dam breaks on a slope, and the stationary contact: sections 6.3 and 6.4 of Berthon and
 * Michel-Dansac (2024). The paper shows pictures only, so the bounds put its words into figures. */
#include "exact/bernoulli.h"
#include "exact/converged.h"
#include "verify/experiment.h"

#include <stdlib.h>

enum { ERROR, OVER_HSR, RATE, FRONT };
enum { DEPARTURE = OVER_HSR + 1 };
enum { REFERENCE_CELLS = 6400, REFINEMENT = 8, DRY_RUNS = 9 };

/* The front is where the depth falls below this, in metres. */
static const double FRONT_DEPTH = 1e-3;

TW_FORMULA(wet_dam, ((tw_sample){.bed = x / 2, .depth = (x < 0.5 ? 1.5 : 1) - x / 2}))
TW_FORMULA(dry_dam, ((tw_sample){.bed = x / 2, .depth = x < 0.5 ? 1 - x / 2 : 0}))

static tw_sample contact(double x, double y)
{
    (void)y;
    const double g = TW_STANDARD_GRAVITY, step = 0.01;
    if (x < 0.5)
        return (tw_sample){.depth = 1, .q = {1}};
    return (tw_sample){
        .bed = step,
        .depth = tw_bernoulli_depth(tw_specific_energy(1, 1, g) - step, 1, g, TW_SUPERCRITICAL),
        .q = {1}};
}

/* Leaves the converged depths as the reference, and sets *l1 to the error. */
static thalweg_status run_once(tw_trial *trial, const tw_problem *problem, int cells, double *l1,
                               thalweg_error *error)
{
    if (!trial->table) {
        TW_TRY(TW_ALLOCATE(trial->table, REFERENCE_CELLS, error));
        TW_TRY(tw_converged_plain(problem->initial, problem->end, TW_STANDARD_GRAVITY,
                                  REFERENCE_CELLS, trial->table, error));
    }
    TW_TRY(tw_trial_run(trial, problem, cells, error));
    const int span = REFERENCE_CELLS / cells;
    for (int i = 0; i < cells; i++) {
        double *mean = tw_trial_reference(trial, i);
        *mean = 0;
        for (int k = 0; k < span; k++)
            *mean += trial->table[i * span + k] / span;
    }
    *l1 = tw_trial_error(trial).l1;
    return THALWEG_OK;
}

static int compare_numbers(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* At a dry front, round-off alone can double the error of hdr. So there the error is the median of
 * runs whose Courant numbers differ in the twelfth digit. */
static thalweg_status run_against_reference(tw_trial *trial, const tw_problem *problem, int cells,
                                            double *l1, thalweg_error *error)
{
    const int runs = problem->initial(problem->length, 0).depth > 0 ? 1 : DRY_RUNS;
    double errors[DRY_RUNS];
    tw_problem nudged = *problem;
    for (int k = 0; k < runs; k++) {
        nudged.cfl = trial->method.scheme->cfl[0] * (1 - k * 1e-12);
        TW_TRY(run_once(trial, &nudged, cells, &errors[k], error));
    }
    qsort(errors, (size_t)runs, sizeof *errors, compare_numbers);
    *l1 = errors[runs / 2];
    return THALWEG_OK;
}

static thalweg_status measure_beside_hsr(tw_trial *trial, const tw_problem *problem,
                                         double figures[], thalweg_error *error)
{
    const tw_method own = trial->method;
    double hydrostatic = NAN;
    trial->method.order = 1;
    thalweg_status status = tw_scheme_find("hsr", &trial->method.scheme, error);
    if (!tw_scheme_has_flux(trial->method.scheme, own.flux))
        trial->method.flux = TW_HLL;
    if (status == THALWEG_OK)
        status = run_against_reference(trial, problem, problem->cells, &hydrostatic, error);
    trial->method = own;
    TW_TRY(status);
    TW_TRY(run_against_reference(trial, problem, problem->cells, &figures[ERROR], error));
    figures[OVER_HSR] = figures[ERROR] / hydrostatic;
    return THALWEG_OK;
}

static thalweg_status measure_dam(tw_trial *trial, const void *setup, double figures[],
                                  thalweg_error *error)
{
    const tw_problem *problem = setup;
    double fine = NAN;
    TW_TRY(run_against_reference(trial, problem, REFINEMENT * problem->cells, &fine, error));
    TW_TRY(measure_beside_hsr(trial, problem, figures, error));
    figures[RATE] = log(figures[ERROR] / fine) / log(REFINEMENT);
    figures[FRONT] = 0;
    for (int i = 0; i < problem->cells; i++)
        figures[FRONT] += (*tw_trial_reference(trial, i) > FRONT_DEPTH) -
                          (tw_model_get(&trial->model, i, 0).depth > FRONT_DEPTH);
    return THALWEG_OK;
}

static thalweg_status measure_contact(tw_trial *trial, const void *setup, double figures[],
                                      thalweg_error *error)
{
    const tw_problem *problem = setup;
    TW_TRY(measure_beside_hsr(trial, problem, figures, error));
    figures[DEPARTURE] = 0;
    for (int i = 0; i < problem->cells; i++)
        figures[DEPARTURE] = fmax(figures[DEPARTURE], fabs(tw_model_get(&trial->model, i, 0).depth -
                                                           contact(tw_trial_x(trial, i), 0).depth));
    return THALWEG_OK;
}

#define RIEMANN(formula, time, count, constant)                                               \
    &(const tw_problem)                                                                       \
    {                                                                                         \
        .length = 1, .end = (time), .cells = (count), .initial = (formula),                   \
        .west = {.kind = TW_OPEN}, .east = {.kind = TW_OPEN}, .detector_constant = (constant) \
    }

#define CONVERGES(scheme)                      \
    {                                          \
        scheme, 0, RATE, TW_AT_LEAST(0.5, NAN) \
    }
#define BEATS_HSR(scheme, order)                    \
    {                                               \
        scheme, order, OVER_HSR, TW_AT_MOST(1, NAN) \
    }
#define LETS_GO(scheme)                             \
    {                                               \
        scheme, 0, DEPARTURE, TW_AT_LEAST(0.1, NAN) \
    }

const tw_experiment tw_riemann_experiments[] = {
    {{"dam-wet", "Figure 9: a dam break on a wet slope"},
     RIEMANN(wet_dam, 0.05, 50, 0.15),
     measure_dam,
     {"L1 error in h", "the same over hsr's", "order, 50 to 400 cells"},
     TW_EXPECT(CONVERGES("hsr"), CONVERGES("hdr"), CONVERGES("hdr-stable"),
               {"hdr", 1, OVER_HSR, TW_BETWEEN(0.9, 1.1, NAN)}, BEATS_HSR("hdr", 0),
               BEATS_HSR("hdr-stable", 2))},
    {{"dam-dry", "Figure 10: a dam break up a dry slope"},
     RIEMANN(dry_dam, 0.075, 50, 0.1),
     measure_dam,
     {"L1 error in h", "the same over hsr's", "order, 50 to 400 cells",
      "cells that the front lags"},
     TW_EXPECT(CONVERGES("hsr"), CONVERGES("hdr"), CONVERGES("hdr-stable"), BEATS_HSR("hdr", 0),
               BEATS_HSR("hdr-stable", 2))},
    {{"contact", "Figure 11: a stationary contact, which must not be kept"},
     RIEMANN(contact, 0.075, 100, 1),
     measure_contact,
     {"L1 error in h", "the same over hsr's", "largest change in h"},
     TW_EXPECT(LETS_GO("hsr"), LETS_GO("hdr"), LETS_GO("hdr-stable"), BEATS_HSR("hdr", 2),
               BEATS_HSR("hdr", 3))},
    {.info = {NULL, NULL}},
};
