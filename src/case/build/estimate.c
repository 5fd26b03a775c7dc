#include "case/build/estimate.h"

#include "base/memory.h"
#include "format/geo/grid_mapping.h"
#include "result/result.h"

/* Measured on Linux: the program with NetCDF, GDAL with the libraries that it brings, and a
 * variable of the result. */
static const double PROGRAM_BYTES = 25e6, GDAL_BYTES = 38e6, VARIABLE_BYTES = 75e3;

/* A term, with its conduit and the row of its layer. */
static const double TERM_BYTES = 700;

static double field_bytes(const tw_setup *setup)
{
    return (double)tw_field_length(&setup->map.grid) * sizeof(double);
}

static double budget_bytes(const tw_setup *setup)
{
    const tw_budget *budget = &setup->model.forcing.budget;
    double bytes = 0;
    for (int k = 0; k < budget->count; k++) {
        const tw_term *term = &budget->terms[k];
        const bool is_named = term->kind != TW_METERED &&
                              (!term->is_one_of_many || setup->plan.budget_form == TW_BUDGET_NAMED);
        bytes += TERM_BYTES + (is_named ? 2 * VARIABLE_BYTES : 0);
    }
    return bytes;
}

static double hydrograph_bytes(const tw_forcing *forcing)
{
    double rows = 0;
    for (int k = 0; k < forcing->conduit_count; k++)
        rows +=
            forcing->conduits[k].discharges.is_borrowed ? 0 : forcing->conduits[k].discharges.count;
    for (int k = 0; k < forcing->shared_count; k++)
        rows += forcing->shared[k].series.count;
    return rows * sizeof(tw_row);
}

/* The field of the roughness takes no memory unless it is written. */
double tw_estimate_bytes(const tw_setup *setup)
{
    const tw_plan *plan = &setup->plan;
    const tw_model *model = &setup->model;
    const tw_result_options result = {.fields = plan->fields, .in_double = plan->in_double};
    const int more_fields =
        model->soil_fields + (model->forcing.rain.field != NULL) - !model->roughness_varies;
    return PROGRAM_BYTES +
           (setup->readers.gis || tw_grid_mapping_is_lacking(&setup->map) ? GDAL_BYTES : 0) +
           tw_model_bytes(&setup->map.grid, &plan->method) + more_fields * field_bytes(setup) +
           tw_rain_maps_bytes(&setup->rain_maps) + budget_bytes(setup) +
           hydrograph_bytes(&model->forcing) + tw_result_bytes(&setup->map.grid, &result);
}

thalweg_status tw_estimate_check(const tw_setup *setup, int more_fields, thalweg_error *error)
{
    tw_list what = {""};
    tw_append(what.text, sizeof what.text, "the grid (%s)", tw_grid_text(&setup->map.grid).text);
    return tw_check_memory(tw_estimate_bytes(setup) + more_fields * field_bytes(setup), what.text,
                           error);
}
