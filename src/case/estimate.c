#include "case/estimate.h"

#include "base/memory.h"
#include "format/geo/grid_mapping.h"
#include "result/result.h"
#include "terrain/subgrid/subgrid.h"

/* Measured on Linux: the program with NetCDF, GDAL with the libraries that it brings, and a
 * variable of the result. */
static const double PROGRAM_BYTES = 25e6, GDAL_BYTES = 38e6, VARIABLE_BYTES = 75e3;

/* A term, with its structure and the row of its layer. */
static const double TERM_BYTES = 700;

static double field_bytes(const tw_setup *setup)
{
    return (double)tw_field_length(&setup->georef.grid) * sizeof(double);
}

static double budget_bytes(const tw_setup *setup)
{
    const tw_budget *budget = &setup->model.physics.budget;
    double bytes = 0;
    for (int k = 0; k < budget->count; k++) {
        const tw_term *term = &budget->terms[k];
        const bool is_named =
            term->kind != TW_METERED &&
            (!term->is_one_of_many || setup->options.budget_form == TW_BUDGET_NAMED);
        bytes += TERM_BYTES + (is_named ? 2 * VARIABLE_BYTES : 0);
    }
    const tw_structures *structures = &setup->model.physics.structures;
    for (int k = 0; k < 2 * structures->count; k++) {
        const tw_structure *each = &structures->all[k / 2];
        if (each->mouths)
            bytes += (double)sizeof(tw_patch_cell) *
                     (each->ends[k % 2].count + each->mouths[k % 2].approach.count);
    }
    return bytes;
}

static void add_series_bytes(tw_series *series, void *bytes)
{
    *(double *)bytes += series->is_borrowed ? 0 : (double)series->count * sizeof *series->rows;
}

static double series_bytes(tw_physics physics)
{
    double bytes = 0;
    tw_physics_each_series(&physics, add_series_bytes, &bytes);
    return bytes;
}

double tw_estimate_bytes(const tw_setup *setup)
{
    const tw_options *options = &setup->options;
    const tw_model *model = &setup->model;
    const tw_grid *grid = &setup->georef.grid;
    const double fields = model->fields.count > 0
                              ? tw_fields_bytes(&model->fields, grid) +
                                    tw_fields_bytes(&model->terrain.fields, grid) +
                                    (options->is_subgrid ? tw_subgrid_bytes(grid) : 0) +
                                    tw_subgrid_shallow_bytes(&model->terrain.subgrid, grid)
                              : tw_model_bytes(grid, &options->method);
    return PROGRAM_BYTES +
           (setup->read_context.gis || tw_grid_mapping_is_lacking(&setup->georef) ? GDAL_BYTES
                                                                                  : 0) +
           fields + setup->pixel_bytes + tw_gridded_rain_bytes(&setup->gridded_rain) +
           tw_gridded_weather_bytes(&setup->gridded_wind) +
           tw_gridded_weather_bytes(&setup->gridded_pressure) +
           tw_weather_bytes(&model->physics.weather) + budget_bytes(setup) +
           series_bytes(model->physics) +
           tw_result_bytes(grid, &options->method, options->in_double);
}

thalweg_status tw_estimate_check(const tw_setup *setup, int more_fields, thalweg_error *error)
{
    tw_list what = {""};
    tw_append(what.text, sizeof what.text, "the grid (%s)", tw_grid_text(&setup->georef.grid).text);
    return tw_check_memory(tw_estimate_bytes(setup) + more_fields * field_bytes(setup), what.text,
                           error);
}
