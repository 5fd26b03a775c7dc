#include "verify/trial.h"

#include "base/memory.h"
#include "flux/energy.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

static void free_model(tw_trial *trial)
{
    tw_model_free(&trial->model);
    free(trial->reference);
    trial->reference = trial->reference_q = NULL;
    trial->seconds = 0;
}

void tw_trial_free(tw_trial *trial)
{
    free_model(trial);
    free(trial->table);
    trial->table = NULL;
}

thalweg_status tw_trial_reset(tw_trial *trial, const tw_grid *grid, const tw_method *method,
                              thalweg_error *error)
{
    free_model(trial);
    TW_TRY(tw_model_create(&trial->model, grid, method, error));
    TW_TRY(tw_terrain_vary_roughness(&trial->model.terrain, error));
    TW_TRY(TW_ALLOCATE(trial->reference, 2 * tw_field_length(grid), error));
    trial->reference_q = trial->reference + tw_field_length(grid);
    return THALWEG_OK;
}

tw_sample tw_trial_cell(const tw_trial *trial, tw_formula_fn *formula, int i, bool is_averaged)
{
    const tw_scheme *scheme = trial->model.method.scheme;
    const int own = scheme->bed_points[trial->model.method.order - scheme->info.lowest_order];
    const tw_quadrature *rule = tw_gauss(own > 0 ? own : is_averaged ? 3 : 1);
    tw_sample mean = {0};
    for (int k = 0; k < rule->count; k++) {
        const tw_sample point = formula(
            tw_trial_x(trial, i) + rule->place[k] * trial->model.grid.axis[TW_X].spacing, 0);
        mean.bed += rule->weight[k] * point.bed;
        mean.depth += rule->weight[k] * point.depth;
        mean.q[TW_X] += rule->weight[k] * point.q[TW_X];
        mean.roughness = point.roughness;
    }
    return mean;
}

thalweg_status tw_trial_begin(tw_trial *trial, thalweg_error *error)
{
    tw_model *model = &trial->model;
    const size_t size = tw_field_length(&model->grid) * sizeof(double);
    tw_model_start(model);
    memcpy(trial->reference, model->state.h, size);
    memcpy(trial->reference_q, model->state.q[TW_X], size);
    return tw_model_admit(model, error);
}

thalweg_status tw_trial_start(tw_trial *trial, const tw_problem *problem, int cells,
                              thalweg_error *error)
{
    tw_grid grid = tw_grid_1d(cells, problem->length / cells);
    grid.axis[TW_X].first += problem->origin;
    tw_method method = trial->method;
    method.sides[TW_WEST] = problem->west;
    method.sides[TW_EAST] = problem->east;
    method.gravity = tw_problem_gravity(problem);
    method.cfl = problem->cfl;
    method.exact_bed = problem->bed ? problem->bed : problem->initial;
    if (problem->detector_constant > 0)
        method.detector_constant = problem->detector_constant;
    TW_TRY(tw_trial_reset(trial, &grid, &method, error));
    for (int i = 0; i < cells; i++)
        tw_model_put(&trial->model, i, 0,
                     tw_trial_cell(trial, problem->initial, i, problem->is_averaged));
    return tw_trial_begin(trial, error);
}

thalweg_status tw_trial_advance(tw_trial *trial, double until, thalweg_error *error)
{
    const double began = omp_get_wtime();
    while (trial->model.time < until)
        TW_TRY(tw_model_step(&trial->model, until, error));
    trial->seconds += omp_get_wtime() - began;
    return THALWEG_OK;
}

thalweg_status tw_trial_run(tw_trial *trial, const tw_problem *problem, int cells,
                            thalweg_error *error)
{
    TW_TRY(tw_trial_start(trial, problem, cells, error));
    return tw_trial_advance(trial, problem->end, error);
}

void tw_trial_expect(const tw_trial *trial, int i, tw_sample cell)
{
    *tw_trial_reference(trial, i) = cell.depth;
    trial->reference_q[tw_cell(&trial->model.grid, i, 0)] = cell.q[TW_X];
}

/* A gap in the reference must not pass for agreement. */
static tw_norms error_of(const tw_grid *grid, const double *field, const double *reference)
{
    const tw_norms norms = tw_difference(grid, field, grid, reference);
    return norms.unmatched == 0 ? norms
                                : (tw_norms){NAN, NAN, NAN, norms.compared, norms.unmatched};
}

tw_norms tw_trial_error(const tw_trial *trial)
{
    return error_of(&trial->model.grid, trial->model.state.h, trial->reference);
}

tw_norms tw_trial_error_in_q(const tw_trial *trial)
{
    return error_of(&trial->model.grid, trial->model.state.q[TW_X], trial->reference_q);
}

double tw_trial_discharge_error(const tw_trial *trial, double discharge)
{
    double largest = 0;
    for (int i = 0; i < trial->model.grid.axis[TW_X].cells; i++)
        largest = fmax(largest, fabs(tw_model_get(&trial->model, i, 0).q[TW_X] - discharge));
    return largest;
}
