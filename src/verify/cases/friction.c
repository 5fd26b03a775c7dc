/* Steady flows in which friction balances the slope. */
#include "exact/macdonald.h"
#include "verify/experiment.h"

enum { GRIDS = 3, DISCHARGE = GRIDS };

TW_FORMULA(macdonald, tw_macdonald(x, TW_STANDARD_GRAVITY))

static thalweg_status measure_macdonald(tw_trial *trial, const void *setup, double figures[],
                                        thalweg_error *error)
{
    (void)setup;
    const tw_problem problem = {
        .length = TW_MACDONALD_LENGTH,
        .end = 6000,
        .initial = macdonald,
        .west = {TW_AT_DISCHARGE, .discharge = TW_MACDONALD_DISCHARGE},
        .east = {TW_AT_DEPTH, .height = macdonald(TW_MACDONALD_LENGTH, 0).depth}};
    for (int level = 0; level < GRIDS; level++) {
        TW_TRY(tw_trial_run(trial, &problem, 50 << level, error));
        figures[level] = tw_trial_error(trial).l1 / problem.length;
    }
    /* The ends are nearly critical, and there a sawtooth in q takes 12000 s to fall by 1/e. */
    TW_TRY(tw_trial_start(trial, &problem, 100, error));
    TW_TRY(tw_trial_advance(trial, 250000, error));
    figures[DISCHARGE] = tw_trial_discharge_error(trial, TW_MACDONALD_DISCHARGE);
    return THALWEG_OK;
}

enum { PLANE_CELLS = 100 };

static const double RAIN = 0.05 / 3600, PLANE_CELL = 10, STORM = 30000, LONGEST_STEP = 5;

/* Sets *ratio to the discharge halfway down the plane, over the rain that falls above there. */
static thalweg_status drain_plane(tw_trial *trial, double slope, double *ratio,
                                  thalweg_error *error)
{
    const tw_grid grid = tw_grid_1d(PLANE_CELLS, PLANE_CELL);
    tw_method method = trial->method;
    method.sides[TW_EAST].kind = TW_OPEN;
    TW_TRY(tw_trial_reset(trial, &grid, &method, error));
    tw_model *model = &trial->model;
    const double manning = 0.03;
    for (int i = 0; i < PLANE_CELLS; i++) {
        const double x = tw_trial_x(trial, i);
        tw_model_put(model, i, 0, (tw_sample){.bed = -slope * x, .roughness = manning});
        *tw_trial_reference(trial, i) = pow(manning * RAIN * x / sqrt(slope), 0.6); /* kinematic */
    }
    tw_model_start(model);
    TW_TRY(tw_model_admit(model, error));
    while (model->time < STORM) {
        const double before = model->time;
        TW_TRY(tw_model_step(model, before + LONGEST_STEP, error));
        for (int i = 0; i < PLANE_CELLS; i++)
            model->state.h[tw_cell(&grid, i, 0)] += RAIN * (model->time - before);
        tw_model_refresh(model);
    }
    *ratio = tw_model_get(model, PLANE_CELLS / 2, 0).q[TW_X] /
             (RAIN * tw_trial_x(trial, PLANE_CELLS / 2));
    return THALWEG_OK;
}

static thalweg_status measure_rain(tw_trial *trial, const void *setup, double figures[],
                                   thalweg_error *error)
{
    (void)setup;
    const double slopes[] = {0.001, 0.005, 0.05, 0.5};
    for (size_t k = 0; k < TW_COUNT(slopes); k++)
        TW_TRY(drain_plane(trial, slopes[k], &figures[k], error));
    return THALWEG_OK;
}

/* The depth is good to 0.25 mm in 0.9 m on the coarsest grid. The steady state is of second order,
 * so each halving of the cells leaves a quarter of that. */
#define CONVERGES(level)                                                     \
    {                                                                        \
        "hdr-stable", 0, level, TW_AT_MOST(2.5e-4 / (1 << 2 * (level)), NAN) \
    }

#define DRAINS(figure)                                       \
    {                                                        \
        "hdr-stable", 0, figure, TW_BETWEEN(0.98, 1.02, NAN) \
    }

const tw_experiment tw_friction_experiments[] = {
    {{"macdonald", "MacDonald's subcritical channel, with Manning friction"},
     NULL,
     measure_macdonald,
     {"mean error in h, 50 cells", "mean error in h, 100 cells", "mean error in h, 200 cells",
      "max error in q, 100 cells"},
     TW_EXPECT(CONVERGES(0), CONVERGES(1), CONVERGES(2),
               {"hdr-stable", 0, DISCHARGE, TW_ROUND_OFF(1e-12, NAN)},
               {"hdr", 1, 0, TW_UNBOUNDED(NAN)}, {"hsr", 1, 0, TW_UNBOUNDED(NAN)})},
    {{"rain-plane", "50 mm/h of rain on planes 1 km long"},
     NULL,
     measure_rain,
     {"q over exact, slope 0.1%", "q over exact, slope 0.5%", "q over exact, slope 5%",
      "q over exact, slope 50%"},
     TW_EXPECT(DRAINS(0), DRAINS(1), DRAINS(2), DRAINS(3), {"hsr", 1, 0, TW_UNBOUNDED(NAN)})},
    {.info = {NULL, NULL}},
};
