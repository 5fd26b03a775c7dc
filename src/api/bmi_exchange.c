#include "api/bmi_exchange.h"

#include "api/handle.h"
#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The rain and the wind have the names that ngen gives them, so that ngen can supply them. Its
 * pressure is that on the ground, and so must not match. */
const tw_bmi_variable tw_bmi_variables[TW_BMI_VARIABLES] = {
    [TW_BMI_RAIN] = {"atmosphere_water__liquid_equivalent_precipitation_rate", "mm h-1",
                     TW_CELL_GRID, NULL},
    [TW_BMI_INFLOW] = {"channel_entrance_water__volume_flow_rate", "m3 s-1", TW_INFLOW_GRID, NULL},
    [TW_BMI_WIND_X] = {"land_surface_wind__x_component_of_velocity", "m s-1", TW_CELL_GRID, NULL},
    [TW_BMI_WIND_Y] = {"land_surface_wind__y_component_of_velocity", "m s-1", TW_CELL_GRID, NULL},
    [TW_BMI_PRESSURE] = {"atmosphere_bottom_air__pressure", "Pa", TW_CELL_GRID, NULL},
    [TW_BMI_DEPTH] = {"land_surface_water__depth", "m", TW_CELL_GRID, "depth"},
    [TW_BMI_LEVEL] = {"land_surface_water_surface__elevation", "m", TW_CELL_GRID, "level"},
    [TW_BMI_U] = {"land_surface_water_flow__x_component_of_velocity", "m s-1", TW_CELL_GRID, "u"},
    [TW_BMI_V] = {"land_surface_water_flow__y_component_of_velocity", "m s-1", TW_CELL_GRID, "v"},
    [TW_BMI_BED] = {"land_surface__elevation", "m", TW_CELL_GRID, "bed"},
    [TW_BMI_OUTFLOW] = {"channel_exit_water__volume_flow_rate", "m3 s-1", TW_SCALAR_GRID, NULL},
    [TW_BMI_VOLUME] = {"land_surface_water__volume", "m3", TW_SCALAR_GRID, NULL},
};

static bool is_wind(int variable)
{
    return variable == TW_BMI_WIND_X || variable == TW_BMI_WIND_Y;
}

size_t tw_exchange_size(const tw_exchange_items *items, int variable)
{
    const tw_weather *weather = &items->model->setup.model.physics.weather;
    if ((is_wind(variable) && !tw_weather_has(weather, TW_WIND_X)) ||
        (variable == TW_BMI_PRESSURE && !tw_weather_has(weather, TW_AIR_PRESSURE)))
        return 0;
    return items->sizes[tw_bmi_variables[variable].grid];
}

static thalweg_status list_inflows(tw_exchange_items *items, thalweg_error *error)
{
    size_t *count = &items->sizes[TW_INFLOW_GRID];
    const thalweg_term *term = NULL;
    for (size_t k = 0; (term = thalweg_model_term_at(items->model, k)); k++) {
        if (!term->control || strcmp(term->control, "discharge") != 0 ||
            strcmp(term->kind, "structure") == 0)
            continue;
        TW_TRY(TW_MAKE_ROOM(items->inflow_terms, (int)*count, error));
        items->inflow_terms[(*count)++] = k;
    }
    return THALWEG_OK;
}

thalweg_status tw_exchange_open(tw_exchange_items *items, const char *case_path,
                                thalweg_error *error)
{
    *items = (tw_exchange_items){0};
    thalweg_case *study = NULL;
    TW_TRY(thalweg_case_open(case_path, &study, error));
    const thalweg_status status = thalweg_model_open(study, NULL, &items->model, error);
    thalweg_case_free(study);
    TW_TRY(status);
    if (thalweg_model_interval(items->model) == 0)
        return TW_REFUSE(error, "%s: BMI needs a time step; add a line such as `every = 1h`",
                         case_path);
    const tw_grid *grid = &items->model->setup.model.grid;
    for (int axis = TW_X; axis <= TW_Y && !grid->axis[TW_X].widths; axis++)
        items->map_step[axis] = grid->axis[axis].map_step;
    items->sizes[TW_CELL_GRID] = tw_window_cells(tw_grid_window(grid));
    items->sizes[TW_SCALAR_GRID] = 1;
    if (items->sizes[TW_CELL_GRID] > INT_MAX / sizeof(double))
        return TW_REFUSE(
            error, "%s: BMI counts bytes in an int, which this grid exceeds; crop or coarsen it",
            case_path);
    items->start = thalweg_model_time(items->model);
    return list_inflows(items, error);
}

void tw_exchange_close(tw_exchange_items *items)
{
    for (int variable = 0; variable < TW_BMI_VARIABLES; variable++)
        free(items->values[variable]);
    for (int variable = 0; variable < TW_BMI_INPUTS; variable++)
        free(items->shown[variable]);
    free(items->inflow_terms);
    thalweg_model_free(items->model);
}

static thalweg_status fetch(const tw_exchange_items *items, int variable, thalweg_error *error)
{
    double *values = items->values[variable];
    const size_t size = tw_exchange_size(items, variable);
    if (tw_bmi_variables[variable].field)
        TW_TRY(
            thalweg_model_get(items->model, tw_bmi_variables[variable].field, values, size, error));
    else if (variable == TW_BMI_RAIN)
        TW_TRY(thalweg_model_get_rain(items->model, values, size, error));
    else if (is_wind(variable))
        TW_TRY(thalweg_model_get_wind(items->model, items->values[TW_BMI_WIND_X],
                                      items->values[TW_BMI_WIND_Y], size, error));
    else if (variable == TW_BMI_PRESSURE)
        TW_TRY(thalweg_model_get_pressure(items->model, values, size, error));
    else if (variable == TW_BMI_INFLOW)
        for (size_t k = 0; k < size; k++)
            values[k] = thalweg_model_term_at(items->model, items->inflow_terms[k])->value;
    else
        *values =
            variable == TW_BMI_OUTFLOW ? items->outflow : thalweg_model_budget(items->model).now;
    /* Other models compute with a level, so on dry ground it is that of the bed. */
    for (size_t k = 0; k < size && variable == TW_BMI_LEVEL; k++)
        values[k] = isnan(values[k]) ? items->values[TW_BMI_BED][k] : values[k];
    if (variable < TW_BMI_INPUTS)
        memcpy(items->shown[variable], values, size * sizeof *values);
    return THALWEG_OK;
}

/* The two parts of the wind are made and handed over together. */
typedef struct {
    int first, last;
} group;

static group group_of(int variable)
{
    return is_wind(variable) ? (group){TW_BMI_WIND_X, TW_BMI_WIND_Y} : (group){variable, variable};
}

static thalweg_status fill(tw_exchange_items *items, group all, thalweg_error *error)
{
    for (int variable = all.first; variable <= all.last; variable++) {
        if (variable < TW_BMI_INPUTS && !items->shown[variable])
            TW_TRY(TW_ALLOCATE(items->shown[variable], tw_exchange_size(items, variable), error));
        TW_TRY(TW_ALLOCATE(items->values[variable], tw_exchange_size(items, variable), error));
    }
    for (int variable = all.first; variable <= all.last; variable++)
        TW_TRY(fetch(items, variable, error));
    return THALWEG_OK;
}

static thalweg_status make(tw_exchange_items *items, int variable, thalweg_error *error)
{
    const group all = group_of(variable);
    const thalweg_status status = items->values[variable] ? THALWEG_OK : fill(items, all, error);
    for (int each = all.first; each <= all.last && status != THALWEG_OK; each++) {
        free(items->values[each]);
        items->values[each] = NULL;
    }
    return status;
}

thalweg_status tw_exchange_need(tw_exchange_items *items, int variable, thalweg_error *error)
{
    if (variable == TW_BMI_LEVEL)
        TW_TRY(make(items, TW_BMI_BED, error));
    return make(items, variable, error);
}

static thalweg_status hand_over_map(tw_exchange_items *items, int variable, thalweg_error *error)
{
    const group all = group_of(variable);
    const size_t size = tw_exchange_size(items, variable);
    const double *first = items->values[all.first];
    const thalweg_status status =
        is_wind(variable)
            ? thalweg_model_set_wind(items->model, first, items->values[all.last], size, error)
        : variable == TW_BMI_RAIN ? thalweg_model_set_rain(items->model, first, size, error)
                                  : thalweg_model_set_pressure(items->model, first, size, error);
    for (int each = all.first; each <= all.last; each++) {
        if (status == THALWEG_OK)
            memcpy(items->shown[each], items->values[each], size * sizeof *first);
        else
            memcpy(items->values[each], items->shown[each], size * sizeof *first);
        items->is_held[each] |= status == THALWEG_OK && variable != TW_BMI_RAIN;
    }
    return status;
}

static thalweg_status hand_over_inflow(const tw_exchange_items *items, size_t k,
                                       thalweg_error *error)
{
    double *value = &items->values[TW_BMI_INFLOW][k], *shown = &items->shown[TW_BMI_INFLOW][k];
    const char *name = thalweg_model_term_at(items->model, items->inflow_terms[k])->name;
    const thalweg_status status = thalweg_model_set(items->model, name, *value, error);
    *value = *shown = status == THALWEG_OK ? *value : *shown;
    return status;
}

thalweg_status tw_exchange_set(tw_exchange_items *items, int variable, const int *indices,
                               const double *values, size_t count, thalweg_error *error)
{
    TW_TRY(tw_exchange_need(items, variable, error));
    for (size_t k = 0; k < count; k++) {
        const size_t index = indices ? (size_t)indices[k] : k;
        items->values[variable][index] = values[k];
        if (variable == TW_BMI_INFLOW)
            TW_TRY(hand_over_inflow(items, index, error));
    }
    return variable == TW_BMI_INFLOW ? THALWEG_OK : hand_over_map(items, variable, error);
}

static bool was_written(const tw_exchange_items *items, int variable, size_t first, size_t count)
{
    const char *now = (const char *)items->values[variable],
               *before = (const char *)items->shown[variable];
    return now && memcmp(now + first * sizeof(double), before + first * sizeof(double),
                         count * sizeof(double)) != 0;
}

static double volume_out(const tw_exchange_items *items)
{
    double volume = 0;
    const thalweg_term *term = NULL;
    for (size_t k = 0; (term = thalweg_model_term_at(items->model, k)); k++)
        volume += strcmp(term->kind, "boundary") == 0 ? term->out : 0;
    return volume;
}

thalweg_status tw_exchange_advance(tw_exchange_items *items, double until, thalweg_error *error)
{
    for (int variable = 0; variable < TW_BMI_INPUTS; variable++)
        if (variable != TW_BMI_INFLOW &&
            was_written(items, variable, 0, tw_exchange_size(items, variable)))
            TW_TRY(hand_over_map(items, variable, error));
    for (size_t k = 0; k < tw_exchange_size(items, TW_BMI_INFLOW); k++)
        if (was_written(items, TW_BMI_INFLOW, k, 1))
            TW_TRY(hand_over_inflow(items, k, error));

    const double then = thalweg_model_time(items->model), before = volume_out(items);
    const thalweg_status status = thalweg_model_advance(items->model, until, error);
    const double seconds = thalweg_model_time(items->model) - then;
    if (seconds > 0)
        items->outflow = (volume_out(items) - before) / seconds;
    for (int variable = 0; variable < TW_BMI_VARIABLES && seconds > 0; variable++)
        if (items->values[variable] && variable != TW_BMI_BED &&
            !(variable < TW_BMI_INPUTS && items->is_held[variable]))
            TW_TRY(fetch(items, variable, error));
    return status;
}
