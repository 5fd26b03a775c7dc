/* One scheme at work on one verification case. */
#ifndef TW_VERIFY_TRIAL_H
#define TW_VERIFY_TRIAL_H

#include "model/model.h"
#include "verify/norms.h"

#define TW_STANDARD_GRAVITY 9.81

/* The defaults of the settings. */
#define TW_TRIAL_METHOD                          \
    ((tw_method){.equations = &tw_shallow_water, \
                 .gravity = TW_STANDARD_GRAVITY, \
                 .detector_constant = 1,         \
                 .cutoff = 2.5})

/* A flow in a channel. */
typedef struct {
    double origin, length, end;
    int cells;
    tw_formula_fn *initial;
    tw_formula_fn *bed; /* the same bed, if it can be had more cheaply; or NULL */
    bool is_averaged;   /* cells take the formula's mean, and not its value at their centre */
    tw_side_rule west, east;
    double detector_constant, gravity, cfl; /* 0 for the default */
} tw_problem;

static inline double tw_problem_gravity(const tw_problem *problem)
{
    return problem->gravity > 0 ? problem->gravity : TW_STANDARD_GRAVITY;
}

/* It holds one model at a time. The last is the one that is written as the profile. */
typedef struct {
    tw_method method;
    tw_model model;
    double *reference, *reference_q; /* fields: what the model should have */
    double seconds;                  /* that the model has spent advancing */
    double *table;                   /* anything that a case works out once, for all schemes */
} tw_trial;

/* Replaces the model by an empty one, whose roughness is a field. */
thalweg_status tw_trial_reset(tw_trial *trial, const tw_grid *grid, const tw_method *method,
                              thalweg_error *error);

/* What a formula gives a cell of the first row. A scheme that looks inside cells gets the mean by
 * its own quadrature, whatever IS_AVERAGED says. */
tw_sample tw_trial_cell(const tw_trial *trial, tw_formula_fn *formula, int i, bool is_averaged);

/* Starts the model once it is filled, makes its state the reference, and refuses a scheme that
 * cannot run it. */
thalweg_status tw_trial_begin(tw_trial *trial, thalweg_error *error);

/* Replaces the model by the start of a problem, and begins. */
thalweg_status tw_trial_start(tw_trial *trial, const tw_problem *problem, int cells,
                              thalweg_error *error);

thalweg_status tw_trial_advance(tw_trial *trial, double until, thalweg_error *error);

/* Both of the above. */
thalweg_status tw_trial_run(tw_trial *trial, const tw_problem *problem, int cells,
                            thalweg_error *error);

/* Sets the reference in a cell of a channel. */
void tw_trial_expect(const tw_trial *trial, int i, tw_sample cell);

/* Of the depths, and of the discharges along x, from the reference. */
tw_norms tw_trial_error(const tw_trial *trial);
tw_norms tw_trial_error_in_q(const tw_trial *trial);

/* The largest difference between a channel's discharges and the one they should all be. */
double tw_trial_discharge_error(const tw_trial *trial, double discharge);

void tw_trial_free(tw_trial *trial);

static inline double tw_trial_x(const tw_trial *trial, int i)
{
    return tw_centre(&trial->model.grid.axis[TW_X], i);
}

/* Of a channel. */
static inline double *tw_trial_reference(const tw_trial *trial, int i)
{
    return &trial->reference[tw_cell(&trial->model.grid, i, 0)];
}

#endif
