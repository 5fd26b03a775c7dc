/* The differences between the maps of two files. */
#include "base/memory.h"
#include "base/text.h"
#include "format/netcdf/find_variable.h"
#include "format/netcdf/open.h"
#include "format/raster/open.h"
#include "format/raster/raster.h"
#include "maps/maps.h"
#include "verify/norms.h"

#include <stdlib.h>

typedef struct {
    tw_ncfile file;
    tw_raster raster;
    double *field;
} operand;

typedef struct {
    operand side[2];
    tw_read_context read_context;
    double time; /* NaN for the last record */
    bool has_noted_times;
    int compared;
    thalweg_difference_fn *report;
    const thalweg_observer *observer;
} comparison;

/* An input's z and h are a result's bed and depth. */
static tw_quantity quantity_of(const tw_label *label)
{
    for (int id = 0; id < TW_QUANTITIES; id++)
        if (tw_is_among(label->name, tw_quantities[id].names))
            return tw_quantities[id];
    return (tw_quantity){label->name, label->name, "", NULL, false, -INFINITY, INFINITY};
}

static thalweg_status read_operand(comparison *job, operand *side, const tw_quantity *quantity,
                                   int variable, thalweg_error *error)
{
    TW_TRY(tw_raster_open(&side->raster, &side->file, variable, &job->read_context, error));
    if (side->raster.georef.is_geographic || side->raster.georef.is_curvilinear)
        return TW_RASTER_REFUSE(
            &side->raster, error,
            "it is in degrees, so its cells have no area; compare results, or project it");
    TW_TRY(tw_raster_seek(&side->raster, job->time, error));
    TW_TRY(TW_ALLOCATE(side->field, tw_field_length(&side->raster.georef.grid), error));
    return tw_raster_read(&side->raster, quantity, side->field, error);
}

static thalweg_status measure(comparison *job, const char *name, const tw_quantity *quantity,
                              const int variables[2], thalweg_error *error)
{
    for (int k = 0; k < 2; k++)
        TW_TRY(read_operand(job, &job->side[k], quantity, variables[k], error));
    const operand *a = &job->side[0], *b = &job->side[1];
    const tw_grid *first = &a->raster.georef.grid, *second = &b->raster.georef.grid;
    if (!tw_grid_refines(first, second) && !tw_grid_refines(second, first))
        return TW_REFUSE(error,
                         "%s (%s) and %s (%s): neither grid is the other or divides its cells "
                         "evenly; resample one",
                         a->file.path, tw_grid_text(first).text, b->file.path,
                         tw_grid_text(second).text);
    if (fabs(a->raster.time - b->raster.time) > 1e-9 * fabs(a->raster.time) &&
        !job->has_noted_times) {
        tw_note(job->observer,
                "the last records are at different times, %.10g s and %.10g s; --time picks one",
                a->raster.time, b->raster.time);
        job->has_noted_times = true;
    }

    const tw_norms norms = tw_grid_refines(second, first)
                               ? tw_difference(first, a->field, second, b->field)
                               : tw_difference(second, b->field, first, a->field);
    const thalweg_difference difference = {name,          norms.l1,       norms.l2,
                                           norms.largest, norms.compared, norms.unmatched};
    job->report(job->observer ? job->observer->context : NULL, &difference);
    job->compared++;
    return THALWEG_OK;
}

static thalweg_status compare_map(comparison *job, const tw_label *label, bool is_required,
                                  thalweg_error *error)
{
    const tw_quantity quantity = quantity_of(label);
    int variables[2] = {-1, -1};
    for (int k = 0; k < 2; k++) {
        TW_TRY(tw_quantity_recognise(&quantity, &job->side[k].file, &variables[k], error));
        if (variables[k] < 0 && is_required)
            return TW_REFUSE(error,
                             "%s: there is no %s; write it with --fields, or leave it out here",
                             job->side[k].file.path, label->name);
        if (variables[k] < 0)
            return THALWEG_OK;
    }
    const thalweg_status status = measure(job, label->name, &quantity, variables, error);
    for (int k = 0; k < 2; k++) {
        tw_raster_close(&job->side[k].raster);
        free(job->side[k].field);
        job->side[k].field = NULL;
    }
    return status;
}

static thalweg_status compare_files(comparison *job, const char *const paths[2], const char *fields,
                                    const char *time, thalweg_error *error)
{
    tw_map_set chosen = 0;
    if (fields)
        TW_TRY(tw_error_locate(tw_maps_parse(fields, NULL, &chosen, error), error, "--fields"));
    if (time)
        TW_TRY(tw_error_locate(
            tw_units_quantity(&job->read_context.units, time, "s", &job->time, error), error,
            "--time"));
    for (int k = 0; k < 2; k++)
        TW_TRY(tw_nc_open(&job->side[k].file, paths[k], error));
    for (int i = 0; i < TW_MAPS; i++)
        if (fields ? chosen >> i & 1 : !time || tw_maps[i]->when != TW_AT_END)
            TW_TRY(compare_map(job, &tw_maps[i]->label, fields != NULL, error));
    if (job->compared == 0)
        return TW_REFUSE(error, "%s and %s have no map in common; give two results", paths[0],
                         paths[1]);
    return THALWEG_OK;
}

thalweg_status thalweg_compare(const char *first, const char *second, const char *fields,
                               const char *time, thalweg_difference_fn *report,
                               const thalweg_observer *observer, thalweg_error *error)
{
    comparison job = {.time = NAN, .report = report, .observer = observer};
    thalweg_status status =
        compare_files(&job, (const char *[]){first, second}, fields, time, error);
    for (int k = 0; k < 2; k++)
        status = tw_nc_close(&job.side[k].file, status, error);
    tw_read_context_free(&job.read_context);
    return status;
}
