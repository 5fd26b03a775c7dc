/* The result file of a run. docs/outputs.md describes its format. */
#ifndef TW_RESULT_RESULT_H
#define TW_RESULT_RESULT_H

#include "model/model.h"
#include "result/budget_variables.h"
#include "result/pixel_ground.h"

typedef struct {
    const char *name, *value;
} tw_named_text;

typedef struct {
    const char *path; /* must outlive the result */

    bool in_double;
    tw_budget_form budget_form;
    double start_date;
    const char *command; /* may be NULL */
    const tw_named_text *settings;
    size_t setting_count;
    tw_pixel_ground pixels;
} tw_result_options;

enum { TW_SERIES = 4 };

typedef struct {
    tw_map_file writer, pixel_group;
    int pixel_variable;
    const tw_model *model;
    int maps[TW_MAPS]; /* their variables, or -1 */
    int series[TW_SERIES];
    tw_result_budget budget;
    const char *path;
    size_t records;
    bool is_finished;
    struct {
        int time; /* the variable that dates them, or -1 */
        size_t puts, last_record;
        long last_step;
    } maxima;
} tw_result;

/* The most memory that maps take while they wait to be written. */
double tw_result_bytes(const tw_grid *grid, const tw_method *method, bool in_double);

/* These functions take the NetCDF lock themselves. Call tw_result_close() afterwards, even if this
 * fails. */
thalweg_status tw_result_create(tw_result *result, const tw_result_options *options,
                                const tw_georef *georef, const tw_model *model,
                                thalweg_error *error);

/* Whether the next record should also write the running maps, in case the run is killed. */
bool tw_result_wants_maxima(const tw_result *result);

/* Copies the model's present state. The work queue then appends it and flushes the file, so that
 * the record survives a kill. A later call reports any failure of that write. If WITH_MAXIMA, the
 * running maps are written too, so call tw_model_settle_maps() first. */
thalweg_status tw_result_append(tw_result *result, bool with_maxima, thalweg_error *error);

/* Waits until all records are in the file. */
thalweg_status tw_result_wait(const tw_result *result, thalweg_error *error);

/* Writes the running maps, and then the attribute run_status. */
thalweg_status tw_result_finish(tw_result *result, const char *run_status, thalweg_error *error);

/* Passes on the status SO_FAR and its message, unless that is good and closing fails. */
thalweg_status tw_result_close(tw_result *result, thalweg_status so_far, thalweg_error *error);

/* For a reader of any NetCDF file: if it is the result of a run that stopped early, warns how far
 * its running maps reach. */
thalweg_status tw_result_warn_if_unfinished(const tw_ncfile *file, const thalweg_observer *observer,
                                            thalweg_error *error);

#endif
