/* Flows that must settle on a moving steady state: section 6.2.2 of Berthon and Michel-Dansac
 * (2024), and more of their kind. */
#include "exact/bump.h"
#include "exact/bernoulli.h"
#include "exact/profile.h"
#include "verify/experiment.h"

enum { E_Q, E_B, FROM_EXACT, MEAN_E_Q, MEAN_E_B };

static tw_sample still_over_bump(double x, double level)
{
    const double bed = tw_bump_bed(x);
    return (tw_sample){.bed = bed, .depth = level - bed};
}

TW_FORMULA(deep, still_over_bump(x, 2))
TW_FORMULA(middling, still_over_bump(x, 0.66))
TW_FORMULA(shallow, still_over_bump(x, 0.33))

/* The bed is noise between 0 and 0.3 m, which is the same on every system. */
static tw_sample rough(double x, double y)
{
    (void)y;
    const unsigned long cell = (unsigned long)(3 * x);
    const double bed = 0.3 * (double)(cell * cell * 7919 % 1009) / 1009;
    return (tw_sample){.bed = bed, .depth = 2 - bed};
}

/* Starts the problem, with its exact steady depths as the reference. */
static thalweg_status start(tw_trial *trial, const tw_problem *problem, int cells,
                            tw_profile *exact, thalweg_error *error)
{
    tw_trial steady = {.method = trial->method};
    thalweg_status status = tw_trial_start(&steady, problem, cells, error);
    if (status == THALWEG_OK)
        status = tw_profile_solve(&steady.model, exact, error);
    if (status == THALWEG_OK)
        status = tw_trial_start(trial, problem, cells, error);
    for (int i = 0; i < cells && status == THALWEG_OK; i++)
        *tw_trial_reference(trial, i) = tw_model_get(&steady.model, i, 0).depth;
    tw_trial_free(&steady);
    return status;
}

static thalweg_status settle(tw_trial *trial, const tw_problem *problem, int cells,
                             tw_profile *exact, thalweg_error *error)
{
    TW_TRY(start(trial, problem, cells, exact, error));
    return tw_trial_advance(trial, problem->end, error);
}

static double bernoulli(tw_sample cell)
{
    return TW_STANDARD_GRAVITY *
           (cell.bed + tw_specific_energy(cell.depth, cell.q[TW_X], TW_STANDARD_GRAVITY));
}

/* The paper prints e_q and e_B with a factor 1/dx under the root, but its tables have none. */
static void survey(const tw_trial *trial, double figures[])
{
    figures[E_Q] = figures[E_B] = 0;
    for (int i = 1; i < trial->model.grid.axis[TW_X].cells; i++) {
        const tw_sample left = tw_model_get(&trial->model, i - 1, 0),
                        right = tw_model_get(&trial->model, i, 0);
        figures[E_Q] = hypot(figures[E_Q], right.q[TW_X] - left.q[TW_X]);
        figures[E_B] = hypot(figures[E_B], bernoulli(right) - bernoulli(left));
    }
    figures[FROM_EXACT] = tw_trial_error(trial).largest;
}

static thalweg_status measure_jumps(tw_trial *trial, const void *setup, double figures[],
                                    thalweg_error *error)
{
    const tw_problem *problem = setup;
    tw_profile exact;
    TW_TRY(settle(trial, problem, problem->cells, &exact, error));
    survey(trial, figures);
    return THALWEG_OK;
}

/* The paper states no Courant number. With hll-cell at this one, the jump of hdr comes to rest at
 * orders 1 and 2. At 0.5 round-off decides whether it does: see docs/verification.md. */
static const double SETTLING_CFL = 0.9;

/* Where the jump oscillates, round-off decides its last state, but hardly moves the means over the
 * second half of the run. */
static thalweg_status measure_shock(tw_trial *trial, const void *setup, double figures[],
                                    thalweg_error *error)
{
    tw_problem problem = *(const tw_problem *)setup;
    if (trial->method.flux == TW_HLL_CELL)
        problem.cfl = SETTLING_CFL;
    const double half = problem.end / 2;
    tw_profile exact;
    TW_TRY(start(trial, &problem, problem.cells, &exact, error));
    double now[FROM_EXACT + 1], mean_q = 0, mean_b = 0;
    while (trial->model.time < problem.end) {
        TW_TRY(tw_model_step(&trial->model, problem.end, error));
        if (trial->model.time > half) {
            survey(trial, now);
            mean_q += now[E_Q] * trial->model.last_step / half;
            mean_b += now[E_B] * trial->model.last_step / half;
        }
    }
    survey(trial, figures);
    figures[MEAN_E_Q] = mean_q;
    figures[MEAN_E_B] = mean_b;
    return THALWEG_OK;
}

/* Order 1 brings the jump to rest. The order on trial then runs as long again, at its own Courant
 * number. */
static thalweg_status measure_shock_kept(tw_trial *trial, const void *setup, double figures[],
                                         thalweg_error *error)
{
    const tw_problem *problem = setup;
    tw_profile exact;
    TW_TRY(start(trial, problem, problem->cells, &exact, error));
    tw_problem approach = *problem;
    approach.cfl = SETTLING_CFL;
    tw_trial first = {.method = trial->method};
    first.method.order = first.method.scheme->info.lowest_order;
    const thalweg_status status = tw_trial_run(&first, &approach, problem->cells, error);
    for (int i = 0; i < problem->cells && status == THALWEG_OK; i++)
        tw_model_put(&trial->model, i, 0, tw_model_get(&first.model, i, 0));
    tw_trial_free(&first);
    TW_TRY(status);
    tw_model_start(&trial->model);
    TW_TRY(tw_trial_advance(trial, problem->end, error));
    survey(trial, figures);
    return THALWEG_OK;
}

static thalweg_status measure_discharge(tw_trial *trial, const void *setup, double figures[],
                                        thalweg_error *error)
{
    const tw_problem *problem = setup;
    tw_profile exact;
    TW_TRY(settle(trial, problem, problem->cells, &exact, error));
    figures[0] = tw_trial_discharge_error(trial, exact.discharge);
    figures[1] = tw_trial_error(trial).largest;
    return THALWEG_OK;
}

/* The computed jump is at the face across which the depth rises most. */
static thalweg_status measure_jump_position(tw_trial *trial, const void *setup, double figures[],
                                            thalweg_error *error)
{
    const tw_problem *problem = setup;
    for (int level = 0; level < 3; level++) {
        const int cells = problem->cells << level;
        tw_profile exact;
        TW_TRY(settle(trial, problem, cells, &exact, error));
        int face = 0;
        double steepest = 0;
        for (int i = 1; i < cells; i++) {
            const double rise = tw_model_get(&trial->model, i, 0).depth -
                                tw_model_get(&trial->model, i - 1, 0).depth;
            face = rise > steepest ? i : face;
            steepest = fmax(steepest, rise);
        }
        figures[level] = face - round(exact.jump * cells / problem->length);
    }
    return THALWEG_OK;
}

#define RIVER(formula, q, outlet, time, count)                               \
    &(const tw_problem)                                                      \
    {                                                                        \
        .length = 25, .end = (time), .cells = (count), .initial = (formula), \
        .west = {TW_AT_DISCHARGE, .discharge = (q)}, .east = {               \
            TW_AT_LEVEL,                                                     \
            .height = (outlet)                                               \
        }                                                                    \
    }

static const tw_problem jet = {.length = 25,
                               .end = 50,
                               .cells = 75,
                               .initial = deep,
                               .west = {TW_JET, 24, 2},
                               .east = {.kind = TW_OPEN}};

static thalweg_status measure_kept(tw_trial *trial, const void *setup, double figures[],
                                   thalweg_error *error)
{
    (void)setup;
    const tw_problem *const problems[] = {RIVER(deep, 4.42, 2, 0, 75), &jet,
                                          RIVER(middling, 1.53, 0.66, 0, 75)};
    for (size_t k = 0; k < TW_COUNT(problems); k++) {
        tw_profile exact;
        TW_TRY(tw_trial_start(trial, problems[k], problems[k]->cells, error));
        TW_TRY(tw_profile_solve(&trial->model, &exact, error));
        TW_TRY(tw_trial_begin(trial, error));
        TW_TRY(tw_trial_advance(trial, 100, error));
        figures[k] = tw_trial_error(trial).largest;
    }
    return THALWEG_OK;
}

#define JUMP_NAMES "e_q", "e_B", "largest error in h"

#define JUMPS      \
    measure_jumps, \
    {              \
        JUMP_NAMES \
    }

#define STEADY(scheme, order, e_q, e_b)              \
    {scheme, order, E_Q, TW_ROUND_OFF(5e-13, e_q)},  \
    {                                                \
        scheme, order, E_B, TW_ROUND_OFF(5e-13, e_b) \
    }

#define NEAR(scheme, order, set, e_q, e_b)                                       \
    {scheme, order, E_Q, TW_WITH_FLUXES(set, 0.85 * (e_q), 1.15 * (e_q), e_q)},  \
    {                                                                            \
        scheme, order, E_B, TW_WITH_FLUXES(set, 0.85 * (e_b), 1.15 * (e_b), e_b) \
    }

/* Table 8 has these for hdr at every order. */
#define SHOCK_E_Q 7.09e-2
#define SHOCK_E_B 8.17e-1

#define AT_REST(order) NEAR("hdr", order, TW_ONLY(TW_HLL_CELL), SHOCK_E_Q, SHOCK_E_B)

/* With hll the jump of hdr oscillates, and is milder than the paper's. */
#define OSCILLATES(order, e_q, e_b)                                                   \
    {"hdr", order, MEAN_E_Q, TW_WITHIN(0.15, SHOCK_E_Q), TW_MISSED_WITH(e_q, 0.05)},  \
    {                                                                                 \
        "hdr", order, MEAN_E_B, TW_WITHIN(0.15, SHOCK_E_B), TW_MISSED_WITH(e_b, 0.05) \
    }

/* At a sonic point not every flux leads to the steady state: see docs/verification.md. */
#define STRAYS(scheme, order, flux, most_q, most_b)               \
    {scheme, order, E_Q, TW_KNOWN_FAULT(TW_ONLY(flux), most_q)},  \
    {                                                             \
        scheme, order, E_B, TW_KNOWN_FAULT(TW_ONLY(flux), most_b) \
    }

/* hdr leaves the exact supercritical flow with every flux, and the transcritical with Rusanov's. */
#define DRIFTS(order, supercritical, transcritical)                         \
    {"hdr", order, 1, TW_KNOWN_FAULT(TW_EVERY_FLUX, supercritical)},        \
    {                                                                       \
        "hdr", order, 2, TW_KNOWN_FAULT(TW_ONLY(TW_RUSANOV), transcritical) \
    }

#define KEPT(scheme)                                                                    \
    {scheme, 0, 0, TW_ROUND_OFF(1e-12, NAN)}, {scheme, 0, 1, TW_ROUND_OFF(1e-12, NAN)}, \
    {                                                                                   \
        scheme, 0, 2, TW_ROUND_OFF(1e-12, NAN)                                          \
    }

#define MEASURED(scheme)                  \
    {                                     \
        scheme, 0, E_Q, TW_UNBOUNDED(NAN) \
    }

const tw_experiment tw_bump_experiments[] = {
    {{"subcritical", "Table 6: subcritical flow over a bump, from rest"},
     RIVER(deep, 4.42, 2, 500, 75),
     JUMPS,
     TW_EXPECT(NEAR("hsr", 1, TW_DEFAULT_FLUX, 7.73e-2, 1.79e-1),
               STEADY("hdr", 1, 1.06e-14, 2.73e-14), STEADY("hdr", 2, 1.31e-14, 3.61e-14),
               STEADY("hdr", 3, 1.30e-14, 2.68e-14), STEADY("hdr-stable", 0, NAN, NAN),
               {"hdr", 0, FROM_EXACT, TW_ROUND_OFF(1e-12, NAN)},
               {"hdr-stable", 0, FROM_EXACT, TW_ROUND_OFF(1e-12, NAN)})},
    {{"transcritical", "Table 7: transcritical flow over a bump, from rest"},
     RIVER(middling, 1.53, 0.66, 125, 75),
     JUMPS,
     TW_EXPECT(NEAR("hsr", 1, TW_DEFAULT_FLUX, 3.74e-2, 1.45e-1),
               STRAYS("hdr", 3, TW_RUSANOV, 0.19, 1.05), STRAYS("hdr", 0, TW_RUSANOV, 0.14, 1.4),
               STEADY("hdr", 1, 4.73e-14, 4.50e-14), STEADY("hdr", 2, 5.15e-14, 5.12e-14),
               STEADY("hdr", 3, 5.21e-14, 5.92e-14), MEASURED("hdr-stable"))},
    {{"transcritical-late", "the same at t = 200, since hdr-stable settles more slowly"},
     RIVER(middling, 1.53, 0.66, 200, 75),
     JUMPS,
     TW_EXPECT(STRAYS("hdr-stable", 0, TW_RUSANOV, 0.015, 0.03),
               {"hdr-stable", 0, E_Q, TW_ROUND_OFF(5e-13, NAN)},
               {"hdr-stable", 0, E_B, TW_ROUND_OFF(2e-12, NAN)})},
    {{"shock",
      "Table 8: transcritical flow over a bump, with a standing jump; hll-cell at cfl 0.9"},
     RIVER(shallow, 0.18, 0.33, 1000, 75),
     measure_shock,
     {JUMP_NAMES, "e_q, mean after 500 s", "e_B, mean after 500 s"},
     TW_EXPECT(NEAR("hsr", 1, TW_DEFAULT_FLUX | TW_ONLY(TW_HLL_CELL), 5.72e-2, 6.92e-1), AT_REST(1),
               AT_REST(2), OSCILLATES(1, 2.30e-2, 0.597), OSCILLATES(2, 1.38e-2, 0.602),
               OSCILLATES(3, 2.39e-2, 0.579), MEASURED("hdr-stable"))},
    {{"shock-kept", "Table 8 again, from the jump that order 1 has brought to rest"},
     RIVER(shallow, 0.18, 0.33, 1000, 75),
     measure_shock_kept,
     {JUMP_NAMES},
     TW_EXPECT(AT_REST(0))},
    {{"shock-position", "the same on finer grids: where the jump stands"},
     RIVER(shallow, 0.18, 0.33, 300, 300),
     measure_jump_position,
     {"faces off, 300 cells", "faces off, 600 cells", "faces off, 1200 cells"},
     TW_EXPECT({"hdr-stable", 1, 0, TW_BETWEEN(0, 0, NAN)},
               {"hdr-stable", 1, 1, TW_BETWEEN(0, 0, NAN)},
               {"hdr-stable", 1, 2, TW_BETWEEN(0, 0, NAN)})},
    {{"supercritical", "supercritical flow over a bump, from rest"},
     &jet,
     JUMPS,
     TW_EXPECT(MEASURED("hsr"), MEASURED("hdr"), STEADY("hdr-stable", 0, NAN, NAN))},
    {{"steady-kept", "the exact flows over the bump, left to run for 100 s"},
     NULL,
     measure_kept,
     {"drift in h, subcritical", "drift in h, supercritical", "drift in h, transcritical"},
     TW_EXPECT(DRIFTS(1, 0.05, 0.7), DRIFTS(2, 0.025, 0.16), DRIFTS(3, 0.05, 0.48), KEPT("hdr"),
               KEPT("hdr-stable"), KEPT("godunov"), KEPT("godunov-cutoff"),
               {"subsonic", 1, 0, TW_ROUND_OFF(1e-12, NAN)}, MEASURED("hsr"))},
    {{"rough-bed", "subcritical flow over a random bed, from rest"},
     RIVER(rough, 3, 2, 1000, 75),
     measure_discharge,
     {"largest error in q", "largest error in h"},
     TW_EXPECT({"hdr-stable", 0, 0, TW_ROUND_OFF(1e-12, NAN)},
               {"hdr-stable", 0, 1, TW_ROUND_OFF(1e-12, NAN)}, MEASURED("hdr"), MEASURED("hsr"))},
    {.info = {NULL, NULL}},
};
