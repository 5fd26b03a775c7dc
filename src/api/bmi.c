/* The functions of BMI. Those that need a model fail before initialize and after finalize.
 *
 * The interface fixes their types, so not every pointer that could be const is. */
/* NOLINTBEGIN(readability-non-const-parameter) */
#include "api/bmi_exchange.h"
#include "base/memory.h"

#include <thalweg/bmi.h>

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* BMI has no way to return a message, so this is the one place where the library prints. */
static int conclude(thalweg_status status, const thalweg_error *error)
{
    if (status == THALWEG_OK)
        return BMI_SUCCESS;
    (void)fprintf(stderr, "thalweg: %s\n", error->message);
    return BMI_FAILURE;
}

static int put_text(char *room, const char *text)
{
    memcpy(room, text, strlen(text) + 1);
    return BMI_SUCCESS;
}

static int put_int(int *room, size_t number)
{
    *room = (int)number;
    return BMI_SUCCESS;
}

static int put_double(double *room, double number)
{
    *room = number;
    return BMI_SUCCESS;
}

static thalweg_model *model_of(const Bmi *self)
{
    const tw_exchange_items *items = self->data;
    return items ? items->model : NULL;
}

/* 0 if there is no such grid. */
static size_t grid_size(const Bmi *self, int grid)
{
    const tw_exchange_items *items = self->data;
    return items && grid >= 0 && grid < TW_BMI_GRIDS ? items->sizes[grid] : 0;
}

static size_t variable_size(const Bmi *self, int variable)
{
    return self->data ? tw_exchange_size(self->data, variable) : 0;
}

/* -1 if there is no such variable. */
static int find(const Bmi *self, const char *name)
{
    for (int variable = 0; variable < TW_BMI_VARIABLES; variable++)
        if (strcmp(name, tw_bmi_variables[variable].name) == 0 && variable_size(self, variable) > 0)
            return variable;
    return -1;
}

/* Control. */

static int finalize(Bmi *self)
{
    if (self->data)
        tw_exchange_close(self->data);
    free(self->data);
    self->data = NULL;
    return BMI_SUCCESS;
}

static int initialize(Bmi *self, const char *case_file)
{
    thalweg_error error;
    finalize(self);
    if (!case_file)
        return conclude(TW_REFUSE(&error, "the case is missing; give initialize a case file"),
                        &error);
    self->data = tw_zeroed(1, sizeof(tw_exchange_items));
    const thalweg_status status =
        self->data ? tw_exchange_open(self->data, case_file, &error) : TW_OUT_OF_MEMORY(&error);
    if (status != THALWEG_OK)
        finalize(self);
    return conclude(status, &error);
}

static int update_until(Bmi *self, double seconds)
{
    thalweg_error error;
    return self->data ? conclude(tw_exchange_advance(self->data, seconds, &error), &error)
                      : BMI_FAILURE;
}

/* A step from a record's time ends on the next record's, whatever the rounding of their sum. */
static int update(Bmi *self)
{
    const thalweg_model *model = model_of(self);
    if (!model)
        return BMI_FAILURE;
    const double now = thalweg_model_time(model), end = thalweg_model_end(model);
    const double sum = now + thalweg_model_interval(model),
                 record = thalweg_model_next_record(model);
    const double next = fabs(sum - record) <= 1e-12 * record ? record : sum;
    return update_until(self, now < end ? fmin(next, end) : next);
}

/* Variables. */

static int get_component_name(Bmi *self, char *text)
{
    (void)self;
    return put_text(text, "Thalweg");
}

/* Either of NAMES and COUNT may be NULL. */
static int list(const Bmi *self, int first, int end, char **names, int *count)
{
    size_t listed = 0;
    for (int variable = first; variable < end; variable++) {
        if (variable_size(self, variable) > 0 && names)
            put_text(names[listed], tw_bmi_variables[variable].name);
        listed += variable_size(self, variable) > 0;
    }
    if (count)
        put_int(count, listed);
    return self->data ? BMI_SUCCESS : BMI_FAILURE;
}

static int get_input_item_count(Bmi *self, int *number)
{
    return list(self, 0, TW_BMI_INPUTS, NULL, number);
}

static int get_output_item_count(Bmi *self, int *number)
{
    return list(self, TW_BMI_INPUTS, TW_BMI_VARIABLES, NULL, number);
}

static int get_input_var_names(Bmi *self, char **texts)
{
    return list(self, 0, TW_BMI_INPUTS, texts, NULL);
}

static int get_output_var_names(Bmi *self, char **texts)
{
    return list(self, TW_BMI_INPUTS, TW_BMI_VARIABLES, texts, NULL);
}

static int get_var_grid(Bmi *self, const char *name, int *grid)
{
    const int variable = find(self, name);
    return variable < 0 ? BMI_FAILURE : put_int(grid, tw_bmi_variables[variable].grid);
}

static int get_var_type(Bmi *self, const char *name, char *text)
{
    return find(self, name) < 0 ? BMI_FAILURE : put_text(text, "double");
}

static int get_var_units(Bmi *self, const char *name, char *text)
{
    const int variable = find(self, name);
    return variable < 0 ? BMI_FAILURE : put_text(text, tw_bmi_variables[variable].units);
}

static int get_var_itemsize(Bmi *self, const char *name, int *bytes)
{
    return find(self, name) < 0 ? BMI_FAILURE : put_int(bytes, sizeof(double));
}

static int get_var_nbytes(Bmi *self, const char *name, int *bytes)
{
    const int variable = find(self, name);
    return variable < 0 ? BMI_FAILURE
                        : put_int(bytes, variable_size(self, variable) * sizeof(double));
}

/* The nodes of the grid are the centres of the cells. */
static int get_var_location(Bmi *self, const char *name, char *text)
{
    return find(self, name) < 0 ? BMI_FAILURE : put_text(text, "node");
}

/* Time. */

static int get_current_time(Bmi *self, double *seconds)
{
    return self->data ? put_double(seconds, thalweg_model_time(model_of(self))) : BMI_FAILURE;
}

static int get_start_time(Bmi *self, double *seconds)
{
    const tw_exchange_items *items = self->data;
    return put_double(seconds, items ? items->start : 0);
}

static int get_end_time(Bmi *self, double *seconds)
{
    return self->data ? put_double(seconds, fmin(thalweg_model_end(model_of(self)), FLT_MAX))
                      : BMI_FAILURE;
}

static int get_time_units(Bmi *self, char *text)
{
    (void)self;
    return put_text(text, "s");
}

static int get_time_step(Bmi *self, double *seconds)
{
    return self->data ? put_double(seconds, thalweg_model_interval(model_of(self))) : BMI_FAILURE;
}

/* Values. */

static int get_value_ptr(Bmi *self, const char *name, void **values)
{
    thalweg_error error;
    tw_exchange_items *items = self->data;
    const int variable = find(self, name);
    if (variable < 0 || conclude(tw_exchange_need(items, variable, &error), &error) != BMI_SUCCESS)
        return BMI_FAILURE;
    *values = items->values[variable];
    return BMI_SUCCESS;
}

static int get_value(Bmi *self, const char *name, void *values)
{
    void *own = NULL;
    if (get_value_ptr(self, name, &own) != BMI_SUCCESS)
        return BMI_FAILURE;
    memmove(values, own, variable_size(self, find(self, name)) * sizeof(double));
    return BMI_SUCCESS;
}

static bool are_valid(const Bmi *self, int variable, const int *indices, int count)
{
    for (int k = 0; k < count && variable >= 0; k++)
        if (indices[k] < 0 || (size_t)indices[k] >= variable_size(self, variable))
            return false;
    return variable >= 0 && count >= 0;
}

static int get_value_at_indices(Bmi *self, const char *name, void *values, int *indices, int count)
{
    void *own = NULL;
    if (!are_valid(self, find(self, name), indices, count) ||
        get_value_ptr(self, name, &own) != BMI_SUCCESS)
        return BMI_FAILURE;
    for (int k = 0; k < count; k++)
        ((double *)values)[k] = ((const double *)own)[indices[k]];
    return BMI_SUCCESS;
}

static int set(const Bmi *self, int variable, const int *indices, const double *values,
               size_t count)
{
    thalweg_error error;
    if (variable >= TW_BMI_INPUTS)
        return conclude(TW_REFUSE(&error, "%s is an output; set only the inputs",
                                  tw_bmi_variables[variable].name),
                        &error);
    return conclude(tw_exchange_set(self->data, variable, indices, values, count, &error), &error);
}

static int set_value(Bmi *self, const char *name, void *values)
{
    const int variable = find(self, name);
    return variable < 0 ? BMI_FAILURE
                        : set(self, variable, NULL, values, variable_size(self, variable));
}

static int set_value_at_indices(Bmi *self, const char *name, int *indices, int count, void *values)
{
    const int variable = find(self, name);
    return are_valid(self, variable, indices, count)
               ? set(self, variable, indices, values, (size_t)count)
               : BMI_FAILURE;
}

/* Grids. Their axes go in the order y, x. */

static bool has_cells(const Bmi *self, int grid)
{
    return self->data && grid == TW_CELL_GRID;
}

static int get_grid_size(Bmi *self, int grid, int *number)
{
    return grid_size(self, grid) > 0 ? put_int(number, grid_size(self, grid)) : BMI_FAILURE;
}

static int get_grid_rank(Bmi *self, int grid, int *number)
{
    if (has_cells(self, grid))
        return put_int(number, (size_t)thalweg_model_grid(model_of(self)).dimensions);
    return grid_size(self, grid) > 0 ? put_int(number, grid == TW_INFLOW_GRID) : BMI_FAILURE;
}

static int get_grid_type(Bmi *self, int grid, char *text)
{
    if (has_cells(self, grid))
        return put_text(text, ((const tw_exchange_items *)self->data)->map_step[0] > 0
                                  ? "uniform_rectilinear"
                                  : "rectilinear");
    return grid_size(self, grid) > 0 ? put_text(text, grid == TW_INFLOW_GRID ? "vector" : "scalar")
                                     : BMI_FAILURE;
}

static int get_grid_shape(Bmi *self, int grid, int *numbers)
{
    if (!has_cells(self, grid))
        return grid == TW_INFLOW_GRID ? get_grid_size(self, grid, numbers) : BMI_FAILURE;
    const thalweg_grid cells = thalweg_model_grid(model_of(self));
    numbers[0] = cells.ny;
    numbers[cells.dimensions - 1] = cells.nx;
    return BMI_SUCCESS;
}

static int put_pair(const Bmi *self, double *room, double x, double y)
{
    room[0] = y;
    return put_double(&room[thalweg_model_grid(model_of(self)).dimensions - 1], x);
}

static int get_grid_spacing(Bmi *self, int grid, double *lengths)
{
    const tw_exchange_items *items = self->data;
    return has_cells(self, grid) && items->map_step[0] > 0
               ? put_pair(self, lengths, items->map_step[0], items->map_step[1])
               : BMI_FAILURE;
}

static int get_grid_origin(Bmi *self, int grid, double *coordinates)
{
    if (!has_cells(self, grid))
        return BMI_FAILURE;
    const thalweg_grid cells = thalweg_model_grid(model_of(self));
    return put_pair(self, coordinates, cells.x, cells.y);
}

static int get_grid_x(Bmi *self, int grid, double *coordinates)
{
    thalweg_error error;
    thalweg_model *model = model_of(self);
    if (!has_cells(self, grid))
        return BMI_FAILURE;
    return conclude(
        thalweg_model_get(model, "x", coordinates, (size_t)thalweg_model_grid(model).nx, &error),
        &error);
}

static int get_grid_y(Bmi *self, int grid, double *coordinates)
{
    thalweg_error error;
    thalweg_model *model = model_of(self);
    if (!has_cells(self, grid) || thalweg_model_grid(model).dimensions < 2)
        return BMI_FAILURE;
    return conclude(
        thalweg_model_get(model, "y", coordinates, (size_t)thalweg_model_grid(model).ny, &error),
        &error);
}

/* No grid has a third axis, and none is unstructured. */

static int lack_coordinates(Bmi *self, int grid, double *coordinates)
{
    (void)self;
    (void)grid;
    (void)coordinates;
    return BMI_FAILURE;
}

static int lack_numbers(Bmi *self, int grid, int *numbers)
{
    (void)self;
    (void)grid;
    (void)numbers;
    return BMI_FAILURE;
}

Bmi *register_bmi(Bmi *table)
{
    if (!table)
        return NULL;
    *table = (Bmi){
        .initialize = initialize,
        .update = update,
        .update_until = update_until,
        .finalize = finalize,
        .get_component_name = get_component_name,
        .get_input_item_count = get_input_item_count,
        .get_output_item_count = get_output_item_count,
        .get_input_var_names = get_input_var_names,
        .get_output_var_names = get_output_var_names,
        .get_var_grid = get_var_grid,
        .get_var_type = get_var_type,
        .get_var_units = get_var_units,
        .get_var_itemsize = get_var_itemsize,
        .get_var_nbytes = get_var_nbytes,
        .get_var_location = get_var_location,
        .get_current_time = get_current_time,
        .get_start_time = get_start_time,
        .get_end_time = get_end_time,
        .get_time_units = get_time_units,
        .get_time_step = get_time_step,
        .get_value = get_value,
        .get_value_ptr = get_value_ptr,
        .get_value_at_indices = get_value_at_indices,
        .set_value = set_value,
        .set_value_at_indices = set_value_at_indices,
        .get_grid_rank = get_grid_rank,
        .get_grid_size = get_grid_size,
        .get_grid_type = get_grid_type,
        .get_grid_shape = get_grid_shape,
        .get_grid_spacing = get_grid_spacing,
        .get_grid_origin = get_grid_origin,
        .get_grid_x = get_grid_x,
        .get_grid_y = get_grid_y,
        .get_grid_z = lack_coordinates,
        .get_grid_node_count = get_grid_size,
        .get_grid_edge_count = lack_numbers,
        .get_grid_face_count = lack_numbers,
        .get_grid_edge_nodes = lack_numbers,
        .get_grid_face_edges = lack_numbers,
        .get_grid_face_nodes = lack_numbers,
        .get_grid_nodes_per_face = lack_numbers,
    };
    return table;
}
/* NOLINTEND(readability-non-const-parameter) */
