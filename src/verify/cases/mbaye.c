/* Section 6 of Berthon, M'Baye, Le and Seck (2021). */
#include "exact/bump.h"
#include "exact/dam_break.h"
#include "exact/thacker.h"
#include "verify/study.h"

static const double G = TW_STANDARD_GRAVITY, FIVE_PERIODS = 10.0303;

TW_FORMULA(deep_stream, ((tw_sample){.bed = tw_bump_bed(x), .depth = 2, .q = {4.42}}))
TW_FORMULA(middling_stream, ((tw_sample){.bed = tw_bump_bed(x), .depth = 0.66, .q = {1.53}}))
TW_FORMULA(shallow_stream, ((tw_sample){.bed = tw_bump_bed(x), .depth = 0.33, .q = {0.18}}))
TW_FORMULA(subcritical, tw_bump_subcritical(x, G))
TW_FORMULA(transcritical, tw_bump_transcritical(x, G))
TW_FORMULA(shock, tw_bump_shock(x, G))
TW_FORMULA(two_blocks,
           ((tw_sample){.depth = x > 10 && x < 11 ? 1 : 0, .q = {x > 13 && x < 16 ? 2 : 0}}))
TW_FORMULA(thin_dam, ((tw_sample){.depth = x < 5 ? 0.005 : 0}))
TW_FORMULA(stairs, ((tw_sample){.bed = x < 0 ? 0 : 0.1 + 0.3 * ((x > 3) + (x > 5)),
                                .depth = x < 0 ? 1 : 0}))
TW_FORMULA(island, ((tw_sample){.bed = tw_bump_bed(x), .depth = fmax(0, 0.15 - tw_bump_bed(x))}))
TW_FORMULA(pond, ((tw_sample){.bed = tw_bump_bed(x), .depth = 0.5 - tw_bump_bed(x)}))
TW_FORMULA(swaying, tw_thacker_1d(x, 0, G))
TW_FORMULA(swayed, tw_thacker_1d(x, FIVE_PERIODS, G))

static tw_sample ritter(double x, double y)
{
    (void)y;
    const tw_dam_break dam = tw_dam_break_flat(0.005, 0, G);
    const tw_flow flow = tw_dam_break_at(&dam, (x - 5) / 6);
    return (tw_sample){.depth = flow.h, .q = {flow.h * flow.u}};
}

static thalweg_status measure_steps(tw_trial *trial, const void *setup, double figures[],
                                    thalweg_error *error)
{
    const tw_problem *problem = setup;
    TW_TRY(tw_trial_start(trial, problem, problem->cells, error));
    while (trial->model.time < problem->end) {
        figures[0] = fmin(figures[0], tw_model_stable_step(&trial->model));
        TW_TRY(tw_model_step(&trial->model, problem->end, error));
    }
    figures[1] = fabs(tw_model_volume_error(&trial->model));
    return THALWEG_OK;
}

static thalweg_status measure_sway(tw_trial *trial, const void *setup, double figures[],
                                   thalweg_error *error)
{
    const int grids[] = {1600, 2000, 4000};
    for (size_t k = 0; k < TW_COUNT(grids); k++) {
        TW_TRY(tw_study_run(trial, setup, grids[k], error));
        figures[k] = tw_trial_error_in_q(trial).l1;
    }
    return THALWEG_OK;
}

static thalweg_status measure_drain(tw_trial *trial, const void *setup, double figures[],
                                    thalweg_error *error)
{
    const tw_problem *problem = setup;
    const double times[] = {10, 20, 100, 1000};
    TW_TRY(tw_trial_start(trial, problem, problem->cells, error));
    for (size_t k = 0; k < TW_COUNT(times); k++) {
        TW_TRY(tw_trial_advance(trial, times[k], error));
        figures[k] = tw_model_get(&trial->model, 0, 0).depth;
    }
    return THALWEG_OK;
}

#define RIVER(formula, q, depth, time, count)                                \
    {                                                                        \
        .length = 25, .end = (time), .cells = (count), .initial = (formula), \
        .west = {TW_AT_DISCHARGE, .discharge = (q)}, .east = {               \
            TW_AT_DEPTH,                                                     \
            .height = (depth)                                                \
        }                                                                    \
    }

#define OPEN(formula, size, time, count)                                         \
    {                                                                            \
        .length = (size), .end = (time), .cells = (count), .initial = (formula), \
        .west = {.kind = TW_OPEN}, .east = {                                     \
            TW_OPEN                                                              \
        }                                                                        \
    }

#define NORMS         \
    tw_measure_norms, \
    {                 \
        TW_NORM_NAMES \
    }

/* The paper has round-off here, and we do not: see docs/verification.md. */
#define UNSETTLED(scheme, figure, published, ours)                                  \
    {                                                                               \
        scheme, 1, figure, TW_AT_MOST(1e-12, published), TW_MISSED_WITH(ours, 0.05) \
    }

#define NO_WORSE(scheme, figure, published)                          \
    {                                                                \
        scheme, 1, figure, TW_AT_MOST(1.25 * (published), published) \
    }

/* The paper's figures fit 1000 cells, and not the 500 that it states. */
#define COARSER(scheme, figure, published, ours)                                                 \
    {                                                                                            \
        scheme, 1, figure, TW_AT_MOST(1.25 * (published), published), TW_MISSED_WITH(ours, 0.02) \
    }

/* No wave outruns Ritter's front, at 2 sqrt(g h) = 6.264 m/s. The Courant number is 0.5, and a cell
 * is 0.04 m long. */
#define KEEPS_PACE(scheme)                                 \
    {                                                      \
        scheme, 1, 0, TW_AT_LEAST(0.5 * 0.04 / 6.264, NAN) \
    }

#define KEPT(scheme, h, q)                          \
    {scheme, 1, TW_H_MAX, TW_ROUND_OFF(1e-12, h)},  \
    {                                               \
        scheme, 1, TW_Q_MAX, TW_ROUND_OFF(1e-12, q) \
    }

#define DRAINED(scheme)                             \
    {                                               \
        scheme, 1, 3, TW_BETWEEN(0.199, 0.201, NAN) \
    }

const tw_experiment tw_mbaye_experiments[] = {
    {{"mbaye-subcritical", "Table 1: subcritical flow over the bump"},
     &(const tw_study){RIVER(deep_stream, 4.42, 2, 100, 1000), subcritical, .in_means = true},
     NORMS,
     TW_EXPECT(UNSETTLED("godunov", TW_H_MAX, 1.44e-13, 4.81e-5),
               UNSETTLED("godunov", TW_Q_MAX, 8.21e-14, 2.10e-4),
               UNSETTLED("godunov-cutoff", TW_H_MAX, 1.51e-13, 4.81e-5),
               UNSETTLED("godunov-cutoff", TW_Q_MAX, 8.26e-14, 2.10e-4),
               {"hdr-stable", 1, TW_H_MAX, TW_UNBOUNDED(NAN)})},
    {{"mbaye-transcritical", "Table 2: transcritical flow over the bump"},
     &(const tw_study){RIVER(middling_stream, 1.53, 0.66, 500, 1000), transcritical,
                       .in_means = true},
     NORMS,
     TW_EXPECT(UNSETTLED("godunov", TW_H_MAX, 3.14e-14, 1.83e-3),
               UNSETTLED("godunov", TW_Q_MAX, 1.98e-14, 3.58e-5),
               UNSETTLED("godunov-cutoff", TW_H_MAX, 4.26e-14, 2.44e-3),
               {"godunov-cutoff", 1, TW_Q_MAX, TW_AT_MOST(1e-12, 2.04e-14)})},
    {{"mbaye-perturbed", "Table 3: the same, after a large disturbance"},
     &(const tw_study){RIVER(transcritical, 1.53, 0.66, 500, 200), .added = two_blocks,
                       .in_means = true},
     NORMS,
     TW_EXPECT(UNSETTLED("godunov", TW_H_MAX, 4.14e-14, 9.11e-3),
               UNSETTLED("godunov", TW_Q_MAX, 2.08e-14, 5.06e-3),
               UNSETTLED("godunov-cutoff", TW_H_MAX, 4.20e-14, 5.75e-2),
               UNSETTLED("godunov-cutoff", TW_Q_MAX, 2.18e-14, 5.12e-3))},
    {{"mbaye-shock", "Table 4: the bump with a standing shock"},
     &(const tw_study){RIVER(shallow_stream, 0.18, 0.33, 1000, 1000), shock, .in_means = true},
     NORMS,
     TW_EXPECT(NO_WORSE("godunov", TW_H_L1, 2.49e-3), NO_WORSE("godunov", TW_H_MAX, 8.84e-2),
               NO_WORSE("godunov", TW_Q_L1, 2.85e-4), NO_WORSE("godunov", TW_Q_MAX, 5.08e-2),
               NO_WORSE("godunov-cutoff", TW_H_L1, 2.81e-3),
               NO_WORSE("godunov-cutoff", TW_Q_L1, 2.94e-4))},
    {{"mbaye-dry", "Table 5: a dam break on a dry bed"},
     &(const tw_study){OPEN(thin_dam, 10, 6, 500), .outcome = ritter},
     NORMS,
     TW_EXPECT(COARSER("godunov", TW_H_L1, 1.51e-4, 2.72e-4),
               COARSER("godunov", TW_Q_L1, 2.62e-5, 4.61e-5),
               COARSER("godunov-cutoff", TW_H_L1, 1.50e-4, 2.78e-4),
               COARSER("godunov-cutoff", TW_Q_L1, 2.62e-5, 4.77e-5))},
    {{"mbaye-stairs", "Figures 10 and 11: a dam break up dry steps"},
     &(const tw_problem){.origin = -10,
                         .length = 20,
                         .end = 3,
                         .cells = 500,
                         .initial = stairs,
                         .west = {.kind = TW_OPEN},
                         .east = {.kind = TW_OPEN}},
     measure_steps,
     {"shortest time step", "volume error"},
     TW_EXPECT(KEEPS_PACE("godunov"), KEEPS_PACE("godunov-cutoff"),
               {"godunov", 1, 1, TW_ROUND_OFF(1e-14, NAN)},
               {"godunov-cutoff", 1, 1, TW_ROUND_OFF(1e-14, NAN)},
               {"hsr", 1, 0, TW_UNBOUNDED(NAN)})},
    {{"mbaye-lake", "Table 6: a lake at rest round the bump"},
     &(const tw_study){.problem = OPEN(island, 25, 100, 500)},
     NORMS,
     TW_EXPECT(KEPT("godunov", 3.33e-18, 3.82e-18), KEPT("godunov-cutoff", 8.33e-17, 1.02e-16),
               KEPT("hsr", 2.78e-17, 4.58e-17))},
    {{"mbaye-thacker", "Tables 7 to 9: Thacker's lake"},
     &(const tw_study){OPEN(swaying, 4, 10.0303, 0), .outcome = swayed},
     measure_sway,
     {"L1 error in q, 1600 cells", "L1 error in q, 2000 cells", "L1 error in q, 4000 cells"},
     TW_EXPECT(NO_WORSE("godunov", 0, 3.74e-2), NO_WORSE("godunov", 1, 2.66e-2),
               NO_WORSE("godunov", 2, 1.15e-2), NO_WORSE("godunov-cutoff", 0, 1.24e-2),
               NO_WORSE("godunov-cutoff", 1, 1.10e-2), NO_WORSE("godunov-cutoff", 2, 7.98e-3),
               NO_WORSE("hsr", 0, 7.29e-2), NO_WORSE("hsr", 1, 5.83e-2),
               NO_WORSE("hsr", 2, 2.91e-2))},
    {{"mbaye-drain", "Figure 14: a pond drains over the bump"},
     &(const tw_problem){
         .length = 25, .cells = 500, .initial = pond, .east = {.kind = TW_AT_DEPTH}},
     measure_drain,
     {"depth at the wall, 10 s", "the same, 20 s", "the same, 100 s", "the same, 1000 s"},
     TW_EXPECT(DRAINED("godunov"), DRAINED("godunov-cutoff"))},
    {.info = {NULL, NULL}},
};
