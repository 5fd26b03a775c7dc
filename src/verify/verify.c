/* Runs verification cases, and judges their figures. */
#include "base/path.h"
#include "base/text.h"
#include "result/snapshot.h"
#include "verify/experiment.h"

#include <stdlib.h>
#include <string.h>

static const tw_experiment *const collections[] = {
    tw_smooth_experiments,   tw_lake_experiments,       tw_bump_experiments,
    tw_riemann_experiments,  tw_exact_wave_experiments, tw_small_wave_experiments,
    tw_friction_experiments, tw_oblique_experiments,    tw_bouchut_experiments,
    tw_mbaye_experiments,    tw_noelle_experiments,     tw_morales_experiments,
};

static const tw_experiment *experiment_at(size_t index)
{
    for (size_t i = 0; i < TW_COUNT(collections); i++)
        for (const tw_experiment *each = collections[i]; each->info.name; each++)
            if (index-- == 0)
                return each;
    return NULL;
}

const thalweg_experiment_info *thalweg_experiment_at(size_t index)
{
    const tw_experiment *experiment = experiment_at(index);
    return experiment ? &experiment->info : NULL;
}

typedef struct {
    const tw_experiment *experiment;
    const char *directory;
    tw_trial trial;
    thalweg_figure_fn *report;
    const thalweg_observer *observer;
    bool may_replace, tries_every_flux;
} campaign;

static bool concerns(const tw_expectation *row, const tw_method *method)
{
    return strcmp(row->scheme, method->scheme->info.name) == 0 &&
           (row->order == 0 || row->order == method->order);
}

static bool covers_flux(const tw_expectation *row, const tw_method *method)
{
    const unsigned own = method->flux == method->scheme->flux ? TW_DEFAULT_FLUX : 0;
    return (row->fluxes & (TW_ONLY(method->flux) | own)) != 0;
}

/* The first row that fits decides. A row for every flux has the published figure of the default. */
static tw_expectation expectation(const campaign *job, int figure)
{
    const tw_method *method = &job->trial.method;
    for (const tw_expectation *row = job->experiment->expected; row->scheme; row++) {
        if (row->figure == figure && concerns(row, method) && covers_flux(row, method)) {
            tw_expectation found = *row;
            found.published = row->fluxes != TW_EVERY_FLUX || method->flux == method->scheme->flux
                                  ? row->published
                                  : NAN;
            return found;
        }
    }
    return (tw_expectation){NULL, 0, figure, TW_UNBOUNDED(NAN)};
}

thalweg_verdict tw_verdict(double value, const tw_expectation *row)
{
    if (isinf(row->least) && isinf(row->most))
        return THALWEG_MEASURED;
    if (value >= row->least && value <= row->most)
        return THALWEG_PASSED;
    const bool is_known = fabs(value - row->miss) < row->leeway * row->miss;
    return is_known && !isnan(row->published) ? THALWEG_NOT_REPRODUCED : THALWEG_MISSED;
}

static void judge(const campaign *job, const char *name, double value, tw_expectation row)
{
    const tw_method *method = &job->trial.method;
    const thalweg_figure figure = {
        .experiment = job->experiment->info.name,
        .scheme = method->scheme->info.name,
        .flux = tw_flux_names[method->flux],
        .order = method->order,
        .name = name,
        .value = value,
        .published = row.published,
        .least = row.least,
        .most = row.most,
        .verdict = tw_verdict(value, &row),
    };
    job->report(job->observer ? job->observer->context : NULL, &figure);
    if (row.is_fault)
        tw_note(job->observer, "a known fault: the bound above only keeps it from growing");
    if (row.leeway > 0 && figure.verdict == THALWEG_MISSED)
        tw_note(job->observer, "this known miss has moved: it was %.3g, give or take %g%%",
                row.miss, 100 * row.leeway);
}

static thalweg_status write_profile(const campaign *job, thalweg_error *error)
{
    const tw_trial *trial = &job->trial;
    const tw_method *method = &trial->method;
    const tw_georef georef = {.grid = trial->model.grid};
    const tw_layer reference = {
        {"reference_depth", "exact, converged or initial water depth", "m", NULL},
        trial->reference};
    char *path = NULL;
    thalweg_status status =
        tw_format(&path, error, "%s/%s_%s_%d_%s.nc", job->directory, job->experiment->info.name,
                  method->scheme->info.name, method->order, tw_flux_names[method->flux]);
    if (status == THALWEG_OK)
        status = tw_path_check_output(path, job->may_replace, error);
    if (status == THALWEG_OK)
        status = tw_snapshot_write(path, &georef, job->experiment->info.description, &trial->model,
                                   &reference, error);
    free(path);
    return status;
}

static bool is_expected(const campaign *job)
{
    for (const tw_expectation *row = job->experiment->expected; row->scheme; row++)
        if (concerns(row, &job->trial.method))
            return true;
    return false;
}

/* A run that stops has no figures, so it misses every bound. */
static thalweg_status run_trial(campaign *job, thalweg_error *error)
{
    const tw_experiment *experiment = job->experiment;
    double figures[TW_MOST_FIGURES];
    for (int i = 0; i < TW_MOST_FIGURES; i++)
        figures[i] = NAN;
    thalweg_error cause;
    const thalweg_status status =
        experiment->measure(&job->trial, experiment->setup, figures, &cause);
    const bool stopped = status != THALWEG_OK;
    if (status == THALWEG_BAD_INPUT && !is_expected(job)) {
        tw_note(job->observer, "%s is skipped: %s", experiment->info.name, cause.message);
        return THALWEG_OK;
    }

    const tw_expectation stop = expectation(job, TW_STOPS);
    if (stop.scheme)
        judge(job, "stops with an error", stopped, stop);
    for (int i = 0; i < TW_MOST_FIGURES && experiment->figures[i] && !(stop.scheme && stopped); i++)
        judge(job, experiment->figures[i], figures[i], expectation(job, i));
    if (stopped)
        tw_note(job->observer, "%s", cause.message);
    return job->directory && !stopped ? write_profile(job, error) : THALWEG_OK;
}

/* A scheme runs where the case expects something of it, or if it was asked for. It takes its own
 * flux, and any that the case singles out. */
static bool is_wanted(const campaign *job, const thalweg_verification *choice)
{
    const tw_method *method = &job->trial.method;
    const bool is_named = choice->flux && !job->tries_every_flux,
               is_own = method->flux == method->scheme->flux;
    if (!tw_scheme_has_flux(method->scheme, method->flux) ||
        (is_named && strcmp(choice->flux, tw_flux_names[method->flux]) != 0))
        return false;
    if (choice->scheme && (choice->flux || is_own))
        return true;
    for (const tw_expectation *row = job->experiment->expected; row->scheme; row++) {
        const bool is_singled_out = row->fluxes != TW_EVERY_FLUX && !row->is_fault;
        if (concerns(row, method) &&
            (is_named ||
             (covers_flux(row, method) && (is_own || is_singled_out || job->tries_every_flux))))
            return true;
    }
    return false;
}

static thalweg_status run_fluxes(campaign *job, const thalweg_verification *choice,
                                 thalweg_error *error)
{
    tw_method *method = &job->trial.method;
    for (method->flux = TW_HLL; method->flux < TW_FLUXES; method->flux++)
        if (is_wanted(job, choice))
            TW_TRY(run_trial(job, error));
    return THALWEG_OK;
}

static thalweg_status run_schemes(campaign *job, const thalweg_verification *choice,
                                  thalweg_error *error)
{
    tw_method *method = &job->trial.method;
    const thalweg_scheme_info *info = NULL;
    for (size_t i = 0; (info = thalweg_scheme_at(i)); i++) {
        if (choice->scheme && strcmp(choice->scheme, info->name) != 0)
            continue;
        TW_TRY(tw_scheme_find(info->name, &method->scheme, error));
        for (method->order = info->lowest_order; method->order <= info->highest_order;
             method->order++)
            if (!choice->order || strcmp(choice->order, tw_number_text(method->order).text) == 0)
                TW_TRY(run_fluxes(job, choice, error));
    }
    return THALWEG_OK;
}

static thalweg_status prepare(campaign *job, const char *name, const thalweg_verification *choice,
                              thalweg_error *error)
{
    for (size_t i = 0; (job->experiment = experiment_at(i)); i++)
        if (strcmp(name, job->experiment->info.name) == 0)
            break;
    if (!job->experiment)
        return TW_REFUSE(error, "there is no case '%s'; `thalweg verify --list` lists them", name);
    tw_method *method = &job->trial.method;
    *method = TW_TRIAL_METHOD;
    if (choice->scheme)
        TW_TRY(tw_scheme_find(choice->scheme, &method->scheme, error));
    if (choice->scheme && choice->order)
        TW_TRY(tw_scheme_find_order(method->scheme, choice->order, &method->order, error));
    if (choice->flux && !job->tries_every_flux)
        TW_TRY(choice->scheme
                   ? tw_scheme_find_flux(method->scheme, choice->flux, &method->flux, error)
                   : tw_flux_find(choice->flux, &method->flux, error));
    if (job->directory)
        TW_TRY(tw_path_make_directory(job->directory, error));
    return tw_simd_choose("auto", &method->simd, error);
}

thalweg_status thalweg_verify(const char *name, const thalweg_verification *choice,
                              thalweg_figure_fn *report, const thalweg_observer *observer,
                              thalweg_error *error)
{
    campaign job = {.directory = choice->directory,
                    .may_replace = choice->overwrite,
                    .tries_every_flux = choice->flux && strcmp(choice->flux, "all") == 0,
                    .report = report,
                    .observer = observer};
    thalweg_status status = prepare(&job, name, choice, error);
    if (status == THALWEG_OK)
        status = run_schemes(&job, choice, error);
    tw_trial_free(&job.trial);
    return status;
}
