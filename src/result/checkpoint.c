#include "result/checkpoint.h"

#include "base/memory.h"
#include "base/text.h"
#include "format/disk/draft.h"
#include "format/disk/sidecars.h"
#include "format/netcdf/open.h"
#include "format/raster/open.h"
#include "format/raster/raster.h"
#include "result/checkpoint_physics.h"
#include "result/map_file.h"

#include <stdlib.h>
#include <string.h>

/* Raise it when a reader would have to change, and keep reading the old formats. */
static const int FORMAT_VERSION = 1;
static const char FORMAT_ATTRIBUTE[] = "thalweg_checkpoint_format";

enum { STATE_FIELDS = 6 };

static int field_count(const tw_model *model)
{
    return STATE_FIELDS + model->fields.count;
}

/* The state, and then all fields of the model, saved or not. */
static tw_field field_at(const tw_model *model, int index)
{
    static const tw_field_spec specs[STATE_FIELDS] =
        {{"depth", "m", .saving = TW_SAVED},
         {"qx", "m2 s-1", .saving = TW_SAVED},
         {"qy", "m2 s-1", .saving = TW_SAVED},
         {"detained", "m", .saving = TW_SAVED},
         {"exchange_rate", "s-1", .saving = TW_SAVED},
         {"release", "m s-1", TW_SAVED, .is_float = true}},
                               lacking = {.saving = TW_NOT_SAVED};
    if (index >= STATE_FIELDS)
        return model->fields.all[index - STATE_FIELDS];
    const tw_state *state = &model->state;
    void *const values[STATE_FIELDS] = {state->h,        state->q[TW_X],       state->q[TW_Y],
                                        state->detained, state->exchange_rate, state->release};
    return (tw_field){.spec = values[index] ? &specs[index] : &lacking, .values = values[index]};
}

/* What the model holds in other types, or must not simply take over. */
typedef struct {
    double start_date, arrival_depth, steps, repeated_steps, short_steps;
} copies;

enum { NUMBERS = 15 };

typedef struct {
    struct {
        const char *name;
        double *value;
        bool is_optional; /* a file that lacks it means 0 */
    } at[NUMBERS];
} number_list;

static number_list list_numbers(tw_model *model, copies *copy)
{
    double *history = model->history.numbers;
    return (number_list){{
        {"start_date", &copy->start_date, false},
        {"time", &model->time, false},
        {"arrival_depth", &copy->arrival_depth, false},
        {"steps", &copy->steps, false},
        {"repeated_steps", &copy->repeated_steps, false},
        {"short_steps", &copy->short_steps, false},
        {"volume_start", &model->volume_start, false},
        {"crossing_rate", &model->crossing_rate, false},
        {"curvature_x_height", &history[0], false},
        {"curvature_x_q", &history[1], false},
        {"curvature_x_v", &history[2], false},
        {"curvature_y_height", &history[3], false},
        {"curvature_y_q", &history[4], false},
        {"curvature_y_v", &history[5], false},
        {"last_step", &model->last_step, true},
    }};
}

static double float_value(const void *floats, ptrdiff_t cell)
{
    return ((const float *)floats)[cell];
}

static thalweg_status put_maps(const tw_map_file *writer, const tw_model *model,
                               thalweg_error *error)
{
    TW_TRY(tw_map_file_add_layer(writer, &(tw_layer){{"bed", NULL, "m", NULL}, tw_model_bed(model)},
                                 error));
    for (int k = 0; k < field_count(model); k++) {
        const tw_field field = field_at(model, k);
        const tw_label label = {field.spec->name, NULL, field.spec->unit, NULL};
        if (field.spec->saving != TW_NOT_SAVED)
            TW_TRY(field.spec->is_float
                       ? tw_map_file_add_map(writer, &label, float_value, field.values, error)
                       : tw_map_file_add_layer(writer, &(tw_layer){label, field.values}, error));
    }
    return tw_team_muster(model->grid.team, error);
}

static thalweg_status put_numbers(const tw_map_file *writer, tw_model *model, double start_date,
                                  thalweg_error *error)
{
    const tw_ncfile *file = &writer->file;
    copies copy = {start_date, model->method.arrival_depth, (double)model->steps,
                   (double)model->repeated_steps, model->short_steps};
    const number_list numbers = list_numbers(model, &copy);
    TW_NC(nc_put_att_int(file->id, NC_GLOBAL, FORMAT_ATTRIBUTE, NC_INT, 1, &FORMAT_VERSION), file,
          error);
    for (int k = 0; k < NUMBERS; k++)
        TW_NC(nc_put_att_double(file->id, NC_GLOBAL, numbers.at[k].name, NC_DOUBLE, 1,
                                numbers.at[k].value),
              file, error);
    return tw_checkpoint_put_physics(file, &model->physics, error);
}

thalweg_status tw_checkpoint_write(const char *path, const tw_georef *georef, tw_model *model,
                                   double start_date, thalweg_error *error)
{
    const bool leads = tw_team_leads(georef->grid.team);
    char *draft = NULL;
    if (leads)
        TW_TRY(tw_draft_name(path, &draft, error));
    tw_map_file writer;
    thalweg_status status =
        tw_map_file_create(&writer, draft, georef, NC_DOUBLE, "Checkpoint", error);
    if (status == THALWEG_OK)
        status = put_maps(&writer, model, error);
    if (status == THALWEG_OK && leads)
        status = put_numbers(&writer, model, start_date, error);
    status = tw_map_file_close(&writer, status, error);
    if (leads && status == THALWEG_OK)
        status = tw_sidecars_remove(path, error);
    if (leads)
        status = tw_draft_settle(draft, path, status, error);
    free(draft);
    return status;
}

typedef struct {
    tw_ncfile file;
    tw_model *model;
    tw_read_context *read_context;
} reader;

static thalweg_status check_format(const tw_ncfile *file, thalweg_error *error)
{
    tw_nc_numbers format;
    TW_TRY(tw_nc_get_numbers(file, NC_GLOBAL, FORMAT_ATTRIBUTE, &format, error));
    if (format.count == 0)
        return TW_REFUSE(
            error,
            "%s: not a checkpoint; give a file that --checkpoint wrote, or start from a "
            "result by making it the case",
            file->path);
    if (format.value[0] != FORMAT_VERSION)
        return TW_REFUSE(error,
                         "%s: its format is %g, and this release reads up to %d; upgrade Thalweg",
                         file->path, format.value[0], FORMAT_VERSION);
    return THALWEG_OK;
}

static bool holds(const reader *input, const char *name, int *variable)
{
    return nc_inq_varid(input->file.id, name, variable) == NC_NOERR;
}

static thalweg_status get_doubles(const reader *input, const char *name, double *values,
                                  thalweg_error *error)
{
    const tw_quantity raw = {.setting = name, .least = -INFINITY, .most = INFINITY};
    const tw_grid *grid = &input->model->grid;
    int variable = 0;
    if (!holds(input, name, &variable))
        return tw_checkpoint_refuse(&input->file, name, error);
    tw_raster raster;
    thalweg_status status =
        tw_raster_open(&raster, &input->file, variable, input->read_context, error);
    if (status == THALWEG_OK && !tw_grids_match(&raster.georef.grid, grid))
        status = TW_REFUSE(
            error, "%s: its grid (%s) is not the terrain's (%s); resume the case that wrote it",
            input->file.path, tw_grid_text(&raster.georef.grid).text, tw_grid_text(grid).text);
    if (status == THALWEG_OK)
        status = tw_raster_read_strip(&raster, &raw, grid, values, error);
    tw_raster_close(&raster);
    return status;
}

/* The depths serve as scratch, since they are read next. Some equations find their own bed. */
static thalweg_status check_bed(const reader *input, thalweg_error *error)
{
    const tw_model *model = input->model;
    const tw_grid *grid = &model->grid;
    TW_TRY(get_doubles(input, "bed", model->state.h, error));
    for (int j = tw_first_row(grid); j < tw_end_row(grid) && tw_has_terrain(&model->method); j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const double theirs = model->state.h[tw_cell(grid, i, j)];
            if ((isnan(theirs) ? TW_MISSING_BED : theirs) !=
                model->terrain.bed[tw_cell(grid, i, j)])
                return TW_REFUSE(
                    error,
                    "%s: its bed differs from the terrain at %s; resume the case that wrote it, or "
                    "start anew with --depth %s",
                    input->file.path, tw_grid_place(grid, i, j).text, input->file.path);
        }
    }
    return THALWEG_OK;
}

static thalweg_status get_field(const reader *input, tw_field field, thalweg_error *error)
{
    const tw_grid *grid = &input->model->grid;
    const tw_field_spec *spec = field.spec;
    int variable = 0;
    if (spec->saving == TW_NOT_SAVED ||
        (spec->saving == TW_SAVED_IF_USED && !holds(input, spec->name, &variable)))
        return THALWEG_OK;
    if (spec->saving == TW_SAVED_ON_REQUEST && !holds(input, spec->name, &variable))
        return TW_REFUSE(error,
                         "%s: its run did not keep %s, which must count from the start; leave that "
                         "out of `fields`, or run again from the start",
                         input->file.path, spec->name);
    double *doubles = spec->is_float ? input->model->state.h : field.values;
    TW_TRY(get_doubles(input, spec->name, doubles, error));
    for (int j = tw_first_row(grid); j < tw_end_row(grid) && spec->is_float; j++)
        for (int i = 0; i < grid->axis[TW_X].cells; i++)
            ((float *)field.values)[tw_cell(grid, i, j)] = (float)doubles[tw_cell(grid, i, j)];
    return THALWEG_OK;
}

static thalweg_status get_numbers(const reader *input, double *start_date, thalweg_error *error)
{
    tw_model *model = input->model;
    copies copy = {0};
    const number_list numbers = list_numbers(model, &copy);
    for (int k = 0; k < NUMBERS; k++) {
        tw_nc_numbers found;
        TW_TRY(tw_nc_get_numbers(&input->file, NC_GLOBAL, numbers.at[k].name, &found, error));
        if (found.count == 0 && numbers.at[k].is_optional)
            continue;
        if (found.count != 1 || !isfinite(found.value[0]))
            return tw_checkpoint_refuse(&input->file, numbers.at[k].name, error);
        *numbers.at[k].value = found.value[0];
    }
    if (copy.arrival_depth != model->method.arrival_depth)
        return TW_REFUSE(
            error, "%s: its arrival times are for a depth of %g m; resume with --arrival-depth %g",
            input->file.path, copy.arrival_depth, copy.arrival_depth);
    *start_date = copy.start_date;
    model->steps = lround(copy.steps);
    model->repeated_steps = lround(copy.repeated_steps);
    model->short_steps = (int)lround(copy.short_steps);
    return THALWEG_OK;
}

static thalweg_status get_all(const reader *input, double *start_date, thalweg_error *error)
{
    tw_model *model = input->model;
    TW_TRY(check_format(&input->file, error));
    TW_TRY(check_bed(input, error));
    for (int k = field_count(model) - 1; k >= 0;
         k--) /* the depths last, since they serve as scratch */
        TW_TRY(get_field(input, field_at(model, k), error));
    tw_model_refresh(model);
    if (isinf(model->crossing_rate))
        return tw_checkpoint_refuse(&input->file, "state", error);
    TW_TRY(get_numbers(input, start_date, error));
    return tw_checkpoint_get_physics(&input->file, &model->physics, error);
}

thalweg_status tw_checkpoint_read(const char *path, tw_model *model, tw_read_context *read_context,
                                  double *start_date, thalweg_error *error)
{
    reader input = {.model = model, .read_context = read_context};
    thalweg_status status = tw_nc_open(&input.file, path, error);
    if (status == THALWEG_OK)
        status = get_all(&input, start_date, error);
    return tw_nc_close(&input.file, status, error);
}
