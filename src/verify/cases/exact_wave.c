/* Unsteady flows whose outcome is known exactly. */
#include "exact/dam_break.h"
#include "exact/thacker.h"
#include "verify/experiment.h"

enum { ERROR, RATE };

static const double DAM = 10;

TW_FORMULA(dry_bed, ((tw_sample){.depth = x < DAM ? 1 : 0}))
TW_FORMULA(wet_bed, ((tw_sample){.depth = x < DAM ? 1 : 0.2}))
TW_FORMULA(step, (x < DAM ? (tw_sample){.depth = 4} : (tw_sample){.bed = 1, .depth = 1}))
TW_FORMULA(swaying, tw_thacker_1d(x, 0, TW_STANDARD_GRAVITY))

/* A pool with a wave, beside a cliff that carries a film. */
TW_FORMULA(cliff,
           (x < 5 ? (tw_sample){.depth = x < 2 ? 1.1 : 1} : (tw_sample){.bed = 5, .depth = 1e-4}))

static thalweg_status break_dam(tw_trial *trial, const tw_problem *problem, int cells,
                                thalweg_error *error)
{
    const tw_sample left = problem->initial(0, 0), right = problem->initial(problem->length, 0);
    const double g = TW_STANDARD_GRAVITY;
    const tw_dam_break exact = right.bed > 0
                                   ? tw_dam_break_on_step(left.depth, right.depth, right.bed, g)
                                   : tw_dam_break_flat(left.depth, right.depth, g);
    TW_TRY(tw_trial_run(trial, problem, cells, error));
    for (int i = 0; i < cells; i++)
        *tw_trial_reference(trial, i) =
            tw_dam_break_at(&exact, (tw_trial_x(trial, i) - DAM) / problem->end).h;
    return THALWEG_OK;
}

static thalweg_status measure_dam(tw_trial *trial, const void *setup, double figures[],
                                  thalweg_error *error)
{
    const tw_problem *problem = setup;
    TW_TRY(break_dam(trial, problem, 8 * problem->cells, error));
    const double fine = tw_trial_error(trial).l1;
    TW_TRY(break_dam(trial, problem, problem->cells, error));
    figures[ERROR] = tw_trial_error(trial).l1;
    figures[RATE] = log2(figures[ERROR] / fine) / 3;
    return THALWEG_OK;
}

static thalweg_status measure_plateaus(tw_trial *trial, const void *setup, double figures[],
                                       thalweg_error *error)
{
    const tw_problem *problem = setup;
    const double places[] = {DAM - 1.5, DAM + 2};
    TW_TRY(break_dam(trial, problem, problem->cells, error));
    for (size_t k = 0; k < TW_COUNT(places); k++) {
        const int i = (int)lround(places[k] / problem->length * problem->cells);
        figures[k] = fabs(tw_model_get(&trial->model, i, 0).depth - *tw_trial_reference(trial, i));
    }
    return THALWEG_OK;
}

/* After whole periods the lake is back where it started, which is the reference. */
static thalweg_status measure_sway(tw_trial *trial, const void *setup, double figures[],
                                   thalweg_error *error)
{
    tw_problem problem = *(const tw_problem *)setup;
    problem.end = 5 * tw_thacker_period(TW_STANDARD_GRAVITY);
    TW_TRY(tw_trial_run(trial, &problem, 4 * problem.cells, error));
    const double fine = tw_trial_error(trial).l1;
    TW_TRY(tw_trial_run(trial, &problem, problem.cells, error));
    figures[ERROR] = tw_trial_error(trial).l1;
    figures[RATE] = log2(figures[ERROR] / fine) / 2;
    return THALWEG_OK;
}

static thalweg_status circle(tw_trial *trial, int columns, int rows, int periods,
                             thalweg_error *error)
{
    const tw_grid grid = tw_grid_2d(columns, rows, 4.0 / columns, 4.0 / rows);
    TW_TRY(tw_trial_reset(trial, &grid, &trial->method, error));
    for (int j = 0; j < rows; j++)
        for (int i = 0; i < columns; i++)
            tw_model_put(&trial->model, i, j,
                         tw_thacker_2d(tw_trial_x(trial, i), tw_centre(&grid.axis[TW_Y], j), 0,
                                       TW_STANDARD_GRAVITY));
    TW_TRY(tw_trial_begin(trial, error));
    return tw_trial_advance(trial, periods * tw_thacker_period(TW_STANDARD_GRAVITY), error);
}

static thalweg_status measure_circling(tw_trial *trial, const void *setup, double figures[],
                                       thalweg_error *error)
{
    (void)setup;
    TW_TRY(circle(trial, 200, 160, 1, error));
    const double fine = tw_trial_error(trial).l1;
    TW_TRY(circle(trial, 100, 80, 1, error));
    figures[ERROR] = tw_trial_error(trial).l1;
    figures[RATE] = log2(figures[ERROR] / fine);
    return THALWEG_OK;
}

/* The grid and the duration are those of SWASHES (Delestre et al. 2013). Its lake is a fifth as
 * deep, which only changes the scale. */
static thalweg_status measure_paraboloid(tw_trial *trial, const void *setup, double figures[],
                                         thalweg_error *error)
{
    (void)setup;
    TW_TRY(circle(trial, 100, 100, 3, error));
    figures[ERROR] = tw_trial_error(trial).l1 / trial->model.volume_start;
    return THALWEG_OK;
}

static thalweg_status measure_climb(tw_trial *trial, const void *setup, double figures[],
                                    thalweg_error *error)
{
    const tw_problem *problem = setup;
    TW_TRY(tw_trial_run(trial, problem, problem->cells, error));
    figures[0] = 0;
    for (int i = problem->cells / 2; i < problem->cells; i++)
        figures[0] += (tw_model_get(&trial->model, i, 0).depth - *tw_trial_reference(trial, i)) *
                      problem->length / problem->cells;
    return THALWEG_OK;
}

#define BASIN(formula, size, time, count)                                       \
    &(const tw_problem)                                                         \
    {                                                                           \
        .length = (size), .end = (time), .cells = (count), .initial = (formula) \
    }

/* With a kink or a bore, the L1 error falls like dx log(1/dx) at order 1, and like dx above it. */
#define DAM_RATES                                              \
    TW_EXPECT({"hsr", 1, RATE, TW_AT_LEAST(0.65, NAN)},        \
              {"hdr-stable", 1, RATE, TW_AT_LEAST(0.65, NAN)}, \
              {"hdr-stable", 2, RATE, TW_AT_LEAST(0.9, NAN)})

/* An L1 error, as a share of the water in Thacker's lake: 2/3 m2 in 1D, and pi/4 m3 in 2D. */
#define MISPLACES(order, share, volume)                                 \
    {                                                                   \
        "hdr-stable", order, ERROR, TW_AT_MOST((share) * (volume), NAN) \
    }

/* A thousandth of the fall of 2 m between the two levels. */
#define PLATEAU(figure)                                \
    {                                                  \
        "hdr-stable", 0, figure, TW_AT_MOST(2e-3, NAN) \
    }

#define HDR_STOPS                                 \
    {                                             \
        "hdr", 0, TW_STOPS, TW_BETWEEN(1, 1, NAN) \
    }

const tw_experiment tw_exact_wave_experiments[] = {
    {{"ritter", "Ritter's dam break on a dry, flat bed"},
     BASIN(dry_bed, 20, 1, 200),
     measure_dam,
     {"L1 error in h", "order, 200 to 1600 cells"},
     DAM_RATES},
    {{"stoker", "Stoker's dam break on a wet, flat bed"},
     BASIN(wet_bed, 20, 1, 200),
     measure_dam,
     {"L1 error in h", "order, 200 to 1600 cells"},
     DAM_RATES},
    {{"dam-step", "a dam break onto a step 1 m high"},
     BASIN(step, 20, 1, 400),
     measure_plateaus,
     {"error in h before the step", "error in h after the step"},
     TW_EXPECT(PLATEAU(0), PLATEAU(1), {"hsr", 1, 0, TW_UNBOUNDED(NAN)},
               {"hdr", 0, 0, TW_UNBOUNDED(NAN)})},
    {{"thacker", "Thacker's lake, swaying in a bowl for five periods"},
     BASIN(swaying, 4, 0, 200),
     measure_sway,
     {"L1 error in h", "order, 200 to 800 cells"},
     TW_EXPECT(MISPLACES(1, 0.22, 2.0 / 3), MISPLACES(2, 0.02, 2.0 / 3),
               {"hdr-stable", 1, RATE, TW_AT_LEAST(0.8, NAN)},
               {"hdr-stable", 2, RATE, TW_AT_LEAST(1, NAN)}, {"hsr", 1, ERROR, TW_UNBOUNDED(NAN)},
               HDR_STOPS)},
    {{"thacker-2d", "Thacker's lake, circling once on oblong cells"},
     NULL,
     measure_circling,
     {"L1 error in h", "order, 100 to 200 columns"},
     TW_EXPECT(MISPLACES(1, 0.22, M_PI / 4), MISPLACES(2, 0.05, M_PI / 4),
               {"hdr-stable", 1, RATE, TW_AT_LEAST(0.8, NAN)},
               {"hdr-stable", 2, RATE, TW_AT_LEAST(1, NAN)})},
    {{"thacker-paraboloid", "Thacker's lake, circling three times on 100 x 100 cells"},
     NULL,
     measure_paraboloid,
     {"L1 error in h, over the volume"},
     TW_EXPECT({"hdr-stable", 2, ERROR, TW_AT_MOST(0.04, NAN)})},
    {{"cliff", "a wave below a cliff that carries a thin film"},
     BASIN(cliff, 10, 100, 100),
     measure_climb,
     {"water gained on top (m2)"},
     TW_EXPECT({"hdr-stable", 0, 0, TW_AT_MOST(0, NAN)}, {"hsr", 1, 0, TW_AT_MOST(0, NAN)},
               HDR_STOPS)},
    {.info = {NULL, NULL}},
};
