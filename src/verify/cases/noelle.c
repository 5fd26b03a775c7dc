/* Sections 4 and 5 of Noelle, Xing and Shu (2007). */
#include "exact/bump.h"
#include "exact/dam_break.h"
#include "verify/study.h"

#define G 9.812

/* The paper's position of the shock, less a whole number of cells, so that it lies on a face. */
#define SHIFT (11.665504281554291 - 93 * 0.125)

TW_FORMULA(bump, ((tw_sample){.bed = tw_bump_bed(x)}))
TW_FORMULA(subcritical, tw_bump_subcritical(x, G))
TW_FORMULA(transcritical, tw_bump_transcritical(x, G))
TW_FORMULA(shock, tw_bump_shock(x, G))
TW_FORMULA(pulse, ((tw_sample){.depth = x > 5.75 && x < 6.25 ? 0.01 : 0}))
TW_FORMULA(hill, ((tw_sample){.bed = pow(sin(M_PI * x), 2)}))
TW_FORMULA(waves, ((tw_sample){.bed = hill(x, 0).bed,
                               .depth = 5 + exp(cos(2 * M_PI * x)),
                               .q = {sin(cos(2 * M_PI * x))}}))
TW_FORMULA(block, ((tw_sample){.bed = fabs(x - 750) <= 187.5 ? 8 : 0}))
TW_FORMULA(lake_over_block, ((tw_sample){.bed = block(x, 0).bed, .depth = 15 - block(x, 0).bed}))
TW_FORMULA(reservoir, ((tw_sample){.depth = x <= 750 ? 5 : 0}))

static thalweg_status measure_pulse(tw_trial *trial, const void *setup, double figures[],
                                    thalweg_error *error)
{
    const tw_study *study = setup;
    tw_study start = *study;
    start.problem.end = 0;
    TW_TRY(tw_study_run(trial, &start, study->problem.cells, error));
    TW_TRY(tw_trial_begin(trial, error));
    TW_TRY(tw_trial_advance(trial, study->problem.end, error));
    figures[1] = tw_trial_error(trial).l1 / study->problem.length;
    return tw_pulse_run(trial, study, study->problem.cells, &figures[0], error);
}

static thalweg_status measure_block(tw_trial *trial, const void *setup, double figures[],
                                    thalweg_error *error)
{
    const tw_study *study = setup;
    TW_TRY(tw_pulse_run(trial, study, study->problem.cells, &figures[0], error));
    const int dam = trial->model.grid.axis[TW_X].cells / 2;
    const tw_sample middle = tw_model_get(&trial->model, dam, 0);
    figures[1] = middle.bed + middle.depth;
    figures[2] = middle.q[TW_X];
    figures[3] = fabs(middle.depth - *tw_trial_reference(trial, dam));
    return THALWEG_OK;
}

/* The waves reach the ends of the block after 17 s. Until then this is Stoker's dam break. */
static thalweg_status measure_early_block(tw_trial *trial, const void *setup, double figures[],
                                          thalweg_error *error)
{
    TW_TRY(measure_block(trial, setup, figures, error));
    const tw_dam_break stoker = tw_dam_break_flat(12, 7, G);
    const tw_flow exact = tw_dam_break_at(&stoker, 0);
    figures[4] = figures[2] / (exact.h * exact.u);
    return THALWEG_OK;
}

/* The subcritical flow, alike for all y, with 5 cm added on a square. */
static thalweg_status start_plane(tw_trial *trial, int cells, thalweg_error *error)
{
    const double size = 25.0 / cells;
    const tw_grid grid = tw_grid_2d(cells, cells, size, size);
    tw_method method = trial->method;
    method.gravity = G;
    method.exact_bed = bump;
    for (int side = 0; side < TW_SIDES; side++)
        method.sides[side].kind = TW_OPEN;
    TW_TRY(tw_trial_reset(trial, &grid, &method, error));
    for (int i = 0; i < cells; i++) {
        const double x = tw_trial_x(trial, i);
        const tw_sample steady = tw_trial_cell(trial, subcritical, i, false);
        for (int j = 0; j < cells; j++) {
            tw_sample cell = steady;
            cell.depth +=
                fabs(x - 7) < 0.5 && fabs(tw_centre(&grid.axis[TW_Y], j) - 12.5) < 0.5 ? 0.05 : 0;
            tw_model_put(&trial->model, i, j, cell);
            trial->reference[tw_cell(&grid, i, j)] = steady.depth;
        }
    }
    tw_model_start(&trial->model);
    return tw_model_admit(&trial->model, error);
}

/* By t = 1 no wave has reached the first row, so any change there is false. */
static thalweg_status measure_plane(tw_trial *trial, const void *setup, double figures[],
                                    thalweg_error *error)
{
    (void)setup;
    for (int cells = 100; cells <= 200; cells *= 2, figures += 3) {
        const tw_model *model = &trial->model;
        TW_TRY(start_plane(trial, cells, error));
        TW_TRY(tw_trial_advance(trial, 0.5, error));
        for (int j = 0; j < cells; j++) {
            for (int i = 0; i < cells; i++) {
                const double change =
                    tw_model_get(model, i, j).depth - trial->reference[tw_cell(&model->grid, i, j)];
                figures[0] = fmin(figures[0], change);
                figures[1] = fmax(figures[1], change);
            }
        }
        TW_TRY(tw_trial_advance(trial, 1, error));
        for (int i = 0; i < cells; i++)
            figures[2] = fmax(
                figures[2], fabs(tw_model_get(model, i, 0).depth - *tw_trial_reference(trial, i)));
    }
    return THALWEG_OK;
}

#define RIVER(formula, start, q, depth, count)                                              \
    {                                                                                       \
        .origin = (start), .length = 25, .end = 20, .cells = (count), .initial = (formula), \
        .bed = bump, .gravity = G, .west = {TW_AT_DISCHARGE, .discharge = (q)}, .east = {   \
            TW_AT_DEPTH,                                                                    \
            .height = (depth)                                                               \
        }                                                                                   \
    }

#define PULSE(formula, start, time)  \
    &(const tw_study)                \
    {                                \
        {.origin = (start),          \
         .length = 25,               \
         .end = (time),              \
         .cells = 200,               \
         .initial = (formula),       \
         .bed = bump,                \
         .gravity = G,               \
         .west = {.kind = TW_OPEN},  \
         .east = {.kind = TW_OPEN}}, \
            .added = pulse           \
    }

#define BLOCK(time)                  \
    &(const tw_study)                \
    {                                \
        {.length = 1500,             \
         .end = (time),              \
         .cells = 400,               \
         .initial = lake_over_block, \
         .bed = block,               \
         .gravity = G,               \
         .west = {.kind = TW_OPEN},  \
         .east = {.kind = TW_OPEN}}, \
            .added = reservoir       \
    }

#define BLOCK_NAMES "relative L1 error", "level at the dam", "q at the dam", "error in h at the dam"

#define NORMS         \
    tw_measure_norms, \
    {                 \
        TW_NORM_NAMES \
    }

#define KEPT(set, h1, h, q1, q)                                          \
    {"weno", 5, TW_H_L1, TW_WITH_FLUXES(set, -INFINITY, 1e-12, h1)},     \
        {"weno", 5, TW_H_MAX, TW_WITH_FLUXES(set, -INFINITY, 1e-12, h)}, \
        {"weno", 5, TW_Q_L1, TW_WITH_FLUXES(set, -INFINITY, 1e-12, q1)}, \
        {"weno", 5, TW_Q_MAX, TW_WITH_FLUXES(set, -INFINITY, 1e-12, q)}, \
    {                                                                    \
        "weno-lake", 5, TW_H_MAX, TW_UNBOUNDED(NAN)                      \
    }

#define PAPER_FLUXES (TW_DEFAULT_FLUX | TW_ONLY(TW_ROE))

#define ROW(grid, h, q)                               \
    {"weno", 5, 2 * (grid), TW_WITHIN(0.25, h)},      \
    {                                                 \
        "weno", 5, 2 * (grid) + 1, TW_WITHIN(0.25, q) \
    }

/* The pulse is four cells wide, so its relative error is large whatever the scheme. Its volume of
 * 0.005 m2 leaves one place and turns up in others, which changes h by 4e-4 m on average over the
 * 25 m. Troughs and false waves add to that, by a share of at most EXCESS. */
#define SPREADS(set, excess)                                                             \
    measure_pulse, {"relative L1 error", "mean change in h"},                            \
        TW_EXPECT({"weno", 5, 1, TW_WITH_FLUXES(set, 4e-4, (1 + (excess)) * 4e-4, NAN)}, \
                  {"weno-lake", 5, 0, TW_WITH_FLUXES(set, -INFINITY, INFINITY, NAN)})

/* Against the fine run: 0.5% of the disturbance, and 0.1% of the 5 m that the dam holds back. */
#define AS_FINE_RUN                              \
    {"weno", 5, 0, TW_AT_MOST(0.005, NAN)},      \
    {                                            \
        "weno", 5, 3, TW_AT_MOST(0.001 * 5, NAN) \
    }

const tw_experiment tw_noelle_experiments[] = {
    {{"noelle-transcritical", "Table 4.1: the exact transcritical flow is kept"},
     &(const tw_study){RIVER(transcritical, 0, 1.53, 0.66, 200), .in_means = true},
     NORMS,
     TW_EXPECT(KEPT(PAPER_FLUXES, 1.15e-16, 5.55e-16, 3.21e-16, 1.33e-15))},
    {{"noelle-shock", "Table 4.2: the exact flow with a shock is kept, by Roe's flux"},
     &(const tw_study){RIVER(shock, SHIFT, 0.18, 0.33, 400), .in_means = true},
     NORMS,
     TW_EXPECT(KEPT(TW_ONLY(TW_ROE), 1.06e-15, 8.37e-14, 1.23e-15, 8.32e-14))},
    {{"noelle-subcritical", "Table 4.3: the exact subcritical flow is kept"},
     &(const tw_study){RIVER(subcritical, 0, 4.42, 2, 200), .in_means = true},
     NORMS,
     TW_EXPECT(KEPT(PAPER_FLUXES, 1.44e-17, 6.66e-16, 8.84e-17, 1.77e-15))},
    {{"noelle-accuracy", "Table 4.4: smooth periodic flow"},
     &(const tw_ladder){{.length = 1,
                         .end = 0.1,
                         .cells = 25,
                         .initial = waves,
                         .bed = hill,
                         .is_averaged = true,
                         .gravity = G,
                         .west = {.kind = TW_PERIODIC},
                         .east = {.kind = TW_PERIODIC}},
                        6,
                        6400,
                        {0.6, 0.6, 0.4, 0.3, 0.2, 0.1}},
     tw_measure_ladder,
     {TW_L1_NAMES(25), TW_L1_NAMES(50), TW_L1_NAMES(100), TW_L1_NAMES(200), TW_L1_NAMES(400),
      TW_L1_NAMES(800), "order in h"},
     TW_EXPECT(ROW(0, 1.48e-2, 9.78e-2), ROW(1, 2.41e-3, 1.97e-2), ROW(2, 2.97e-4, 2.58e-3),
               ROW(3, 2.44e-5, 2.13e-4), ROW(4, 1.03e-6, 8.97e-6), ROW(5, 3.49e-8, 2.95e-7),
               {"weno", 5, 12, TW_AT_LEAST(4.8, 4.89)})},
    {{"noelle-pulse-trans", "Figure 4.4: a small pulse on the transcritical flow"},
     PULSE(transcritical, 0, 1.5),
     SPREADS(TW_DEFAULT_FLUX, 0.1)},
    {{"noelle-pulse-shock", "Figure 4.5: a small pulse on the flow with a shock"},
     PULSE(shock, SHIFT, 3),
     SPREADS(TW_ONLY(TW_ROE), 0.2)},
    {{"noelle-pulse-sub", "Figure 4.6: a small pulse on the subcritical flow"},
     PULSE(subcritical, 0, 1.5),
     SPREADS(TW_DEFAULT_FLUX, 0.1)},
    {{"noelle-block-15", "Figure 4.7: a dam break over a block, at 15 s"},
     BLOCK(15),
     measure_early_block,
     {BLOCK_NAMES, "q there over Stoker's"},
     TW_EXPECT(AS_FINE_RUN, {"weno", 5, 4, TW_BETWEEN(0.999, 1.001, NAN)})},
    {{"noelle-block-60", "Figure 4.8: the same at 60 s"},
     BLOCK(60),
     measure_block,
     {BLOCK_NAMES},
     TW_EXPECT(AS_FINE_RUN)},
    {{"noelle-2d", "Figures 5.1 to 5.4: a pulse on the subcritical flow, in 2D"},
     NULL,
     measure_plane,
     {"least change, 100 x 100", "greatest change", "false change far away",
      "least change, 200 x 200", "greatest change", "false change far away"},
     TW_EXPECT({"weno", 5, 2, TW_ROUND_OFF(1e-12, NAN)}, {"weno", 5, 5, TW_ROUND_OFF(1e-12, NAN)},
               {"weno", 5, 3, TW_UNBOUNDED(-0.009)}, {"weno", 5, 4, TW_UNBOUNDED(0.012)},
               {"weno-lake", 5, 2, TW_UNBOUNDED(NAN)})},
    {.info = {NULL, NULL}},
};
