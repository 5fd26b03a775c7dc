/* Gentle waves over an uneven bed, which a steady-state detector must not take for steady. */
#include "verify/experiment.h"

#define G TW_STANDARD_GRAVITY

static const double BASIN = 1000, BASIN_DEPTH = 10, SEICHE = 0.01;

/* One wavelength, over five ridges 10 cm high. */
static tw_sample seiche(double x, double y)
{
    (void)y;
    const double phase = 2 * M_PI * x / BASIN, bed = 0.05 * sin(5 * phase) - BASIN_DEPTH;
    return (tw_sample){.bed = bed, .depth = SEICHE * cos(phase) - bed};
}

/* The amplitude comes from the energy, so that an error in phase does not count. */
static thalweg_status measure_seiche(tw_trial *trial, const void *setup, double figures[],
                                     thalweg_error *error)
{
    tw_problem problem = *(const tw_problem *)setup;
    problem.end = 20 * BASIN / sqrt(G * BASIN_DEPTH);
    TW_TRY(tw_trial_run(trial, &problem, problem.cells, error));
    double squares = 0;
    for (int i = 0; i < problem.cells; i++) {
        const tw_sample cell = tw_model_get(&trial->model, i, 0);
        squares += pow(cell.bed + cell.depth, 2) + pow(cell.q[TW_X], 2) / (G * cell.depth);
    }
    figures[0] = sqrt(2 * squares / problem.cells) / SEICHE;
    return THALWEG_OK;
}

static const double SWELL = 0.1, PERIOD = 300, GAUGE = 50e3;

/* The bed rises from 100 to 20 m deep between 5 and 55 km, and is 28 m deep at the gauge. */
static tw_sample shelf(double x, double y)
{
    (void)y;
    const double depth = 100 - 80 * fmin(1, fmax(0, (x - 5e3) / 50e3));
    return (tw_sample){.bed = -depth, .depth = depth};
}

/* Takes the last three periods: the front has long passed, and no echo has come back. */
static thalweg_status measure_shelf(tw_trial *trial, const void *setup, double figures[],
                                    thalweg_error *error)
{
    const tw_problem *problem = setup;
    tw_model *model = &trial->model;
    TW_TRY(tw_trial_start(trial, problem, problem->cells, error));
    const int gauge = (int)(GAUGE / problem->length * problem->cells);
    double crest = 0, trough = 0;
    while (model->time < problem->end) {
        model->physics.boundaries.all[TW_WEST].rule.height =
            SWELL * sin(2 * M_PI * (model->time + model->last_step / 2) / PERIOD);
        TW_TRY(tw_model_step(model, problem->end, error));
        const tw_sample cell = tw_model_get(model, gauge, 0);
        if (model->time > problem->end - 3 * PERIOD) {
            crest = fmax(crest, cell.bed + cell.depth);
            trough = fmin(trough, cell.bed + cell.depth);
        }
    }
    figures[0] = (crest - trough) / (2 * SWELL);
    return THALWEG_OK;
}

/* The 2D accuracy test of Xing and Shu (2005), J. Comput. Phys. 208, 206-227. */
static tw_sample xing_shu(double x, double y)
{
    const double a = 2 * M_PI * x, b = 2 * M_PI * y;
    return (tw_sample){.bed = sin(a) + cos(b),
                       .depth = 10 + exp(sin(a)) * cos(b),
                       .q = {sin(cos(a)) * sin(b), cos(a) * cos(sin(b))}};
}

static thalweg_status run_xing_shu(tw_trial *trial, int cells, thalweg_error *error)
{
    const tw_grid grid = tw_grid_2d(cells, cells, 1.0 / cells, 1.0 / cells);
    tw_method method = trial->method;
    for (int side = 0; side < TW_SIDES; side++)
        method.sides[side].kind = TW_PERIODIC;
    TW_TRY(tw_trial_reset(trial, &grid, &method, error));
    for (int j = 0; j < cells; j++)
        for (int i = 0; i < cells; i++)
            tw_model_put(&trial->model, i, j,
                         xing_shu(tw_trial_x(trial, i), tw_centre(&grid.axis[TW_Y], j)));
    TW_TRY(tw_trial_begin(trial, error));
    return tw_trial_advance(trial, 0.05, error);
}

static double gap_between(const tw_model *coarse, const tw_model *fine)
{
    return tw_difference(&coarse->grid, coarse->state.h, &fine->grid, fine->state.h).l1;
}

/* There is no exact solution, so each grid is compared with the next. */
static thalweg_status measure_xing_shu(tw_trial *trial, const void *setup, double figures[],
                                       thalweg_error *error)
{
    const int cells = *(const int *)setup;
    tw_trial middle = {.method = trial->method}, fine = {.method = trial->method};
    thalweg_status status = run_xing_shu(trial, cells, error);
    if (status == THALWEG_OK)
        status = run_xing_shu(&middle, 2 * cells, error);
    if (status == THALWEG_OK)
        status = run_xing_shu(&fine, 4 * cells, error);
    if (status == THALWEG_OK) {
        figures[0] = gap_between(&trial->model, &middle.model);
        figures[1] = gap_between(&middle.model, &fine.model);
        figures[2] = log2(figures[0] / figures[1]);
    }
    tw_trial_free(&middle);
    tw_trial_free(&fine);
    return status;
}

/* No wave may outgrow its exact amplitude: 1 in the basin, and on the shelf (100/28)^(1/4) by
 * Green's law. */
const tw_experiment tw_small_wave_experiments[] = {
    {{"seiche", "a seiche of 1 cm in 10 m of water, over 10 cm of relief"},
     &(const tw_problem){.length = 1000, .cells = 40, .initial = seiche},
     measure_seiche,
     {"amplitude left after 20 periods"},
     TW_EXPECT({"hdr-stable", 2, 0, TW_BETWEEN(0.86, 1, NAN)})},
    {{"shelf", "a wave of 0.1 m and 300 s runs up a shelf, from 100 to 20 m deep"},
     &(const tw_problem){
         .length = 100e3, .end = 4500, .cells = 400, .initial = shelf, .west = {TW_AT_LEVEL}},
     measure_shelf,
     {"gain in amplitude at 50 km"},
     TW_EXPECT({"hdr-stable", 2, 0, TW_BETWEEN(1.31, 1.375, NAN)})},
    {{"xing-shu", "Xing and Shu's smooth periodic flow in 2D"},
     &(const int){100},
     measure_xing_shu,
     {"L1 change in h, 100 to 200 columns", "L1 change in h, 200 to 400 columns", "order"},
     TW_EXPECT({"hdr-stable", 2, 2, TW_AT_LEAST(1.9, NAN)})},
    {.info = {NULL, NULL}},
};
