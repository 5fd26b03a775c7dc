#include "case/build/build.h"

#include "base/memory.h"
#include "base/text.h"
#include "case/arrays.h"
#include "case/build/choose_grid.h"
#include "case/build/forcing.h"
#include "case/build/partition.h"
#include "case/estimate.h"
#include "case/fields/banks.h"
#include "case/fields/fields.h"
#include "case/fields/pixels.h"
#include "case/inputs/compose.h"
#include "case/inputs/field_input.h"
#include "case/inputs/land_use.h"
#include "case/inputs/overlays.h"
#include "case/other_fluids.h"
#include "case/read_options.h"
#include "case/structures/hydrographs.h"
#include "case/structures/load.h"
#include "format/netcdf/lock.h"
#include "format/raster/open.h"
#include "physics/boundary/rims.h"
#include "terrain/subgrid/spot.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

static thalweg_status protect_inputs(const tw_setup *setup, thalweg_error *error)
{
    const tw_options *options = &setup->options;
    for (int k = 0; k < setup->read_context.file_count; k++)
        TW_TRY(tw_options_protect(options, setup->read_context.files[k], error));
    TW_TRY(tw_options_protect(options, options->resume, error));
    return tw_options_protect(options, setup->study->path, error);
}

static thalweg_status take_assumption(tw_reading *reading, thalweg_error *error)
{
    return tw_read_context_assume(&reading->setup->read_context, reading->rest, reading->anchor,
                                  error);
}

/* Unless the grid is given, it is that of the terrain, or else of the first field in a file. */
static thalweg_status choose_map(tw_setup *setup, tw_field_input inputs[], thalweg_error *error)
{
    if (setup->study->grid.dimensions > 0)
        return tw_given_grid(setup->study, setup->options.is_subgrid, &setup->georef.grid, error);
    for (tw_field_input *input = inputs; input < inputs + TW_QUANTITIES; input++)
        if (tw_field_input_is_raster(input))
            return tw_choose_grid(setup, &input->raster, error);
    return TW_CASE_REFUSE(setup->study, TW_TERRAIN, error,
                          "no field is in a file, so there is no grid; give one as a file");
}

static thalweg_status check_fit(const tw_setup *setup, thalweg_error *error)
{
    TW_TRY(tw_equations_check(setup->study, &setup->options.method, &setup->georef.grid, error));
    return tw_error_locate(tw_estimate_check(setup, 0, error), error, setup->study->path);
}

static thalweg_status compose_inputs(tw_setup *setup, thalweg_error *error)
{
    for (int id = 0; id < TW_QUANTITIES; id++) {
        tw_field_input *input = &setup->field_inputs[id];
        if (input->text)
            TW_TRY(tw_format(&setup->inputs[id], error, "%s", input->text));
        if (tw_field_input_is_raster(input))
            TW_TRY(tw_raster_adopt_crs(&input->raster, &setup->usual_crs, error));
    }
    TW_TRY(tw_overlays_load(setup, setup->pixels ? &setup->pixels->georef : &setup->georef, error));
    return tw_inputs_compose(setup, error);
}

static thalweg_status load_fields(tw_setup *setup, tw_field_input inputs[], thalweg_error *error)
{
    TW_TRY(tw_field_inputs_open(inputs, setup->study, tw_has_terrain(&setup->options.method),
                                &setup->read_context, error));
    TW_TRY(protect_inputs(setup, error));
    TW_TRY(choose_map(setup, inputs, error));
    if (setup->options.is_subgrid) {
        double size = 0;
        TW_TRY(tw_read_cell_size(setup, &size, error));
        TW_TRY(tw_pixels_adopt_grid(setup, size, error));
    }
    TW_TRY(compose_inputs(setup, error));
    TW_TRY(tw_setup_partition(setup, inputs, error));
    TW_TRY(check_fit(setup, error));
    const tw_georef *georef = &setup->georef;
    tw_note(setup->observer, "grid: %s; coordinates in %s; CRS: %s",
            tw_grid_text(&georef->grid).text, *georef->unit.text ? georef->unit.text : "m",
            tw_crs_name(&georef->crs).text);

    TW_TRY(tw_model_create(&setup->model, &georef->grid, &setup->options.method, error));
    TW_TRY(tw_fields_load(setup, error));
    tw_model_survey(&setup->model);
    if (tw_field_input_is_raster(&inputs[TW_TERRAIN]))
        TW_TRY(tw_check_grid_is_in_metres(setup, &inputs[TW_TERRAIN].raster, error));
    return THALWEG_OK;
}

static thalweg_status load_forcing(tw_setup *setup, thalweg_error *error)
{
    tw_friction_review(setup);
    TW_TRY(tw_boundaries_load(setup, error));
    TW_TRY(tw_structures_load(setup, error));
    TW_TRY(tw_warn_of_lost_banks(setup, error));
    TW_TRY(tw_sources_load(setup, error));
    TW_TRY(tw_weather_load(setup, error));
    TW_TRY(tw_permanent_water_load(setup, error));
    TW_TRY(tw_gauges_load(setup, error));
    tw_physics *physics = &setup->model.physics;
    if (setup->pixels)
        TW_TRY(tw_boundaries_take_rims(&physics->boundaries, &setup->model.terrain,
                                       &physics->special_faces, error));
    TW_TRY(tw_structures_arrange(&physics->structures, &physics->special_faces, &setup->model.grid,
                                 &physics->budget, error));
    TW_TRY(tw_error_locate(tw_estimate_check(setup, 0, error), error, setup->study->path));
    tw_model_start(&setup->model);
    TW_TRY(tw_team_muster(setup->study->team, error));
    TW_TRY(tw_boundaries_review(setup, error));
    tw_structures_review(setup);
    TW_TRY(tw_times_settle(setup, error));
    TW_TRY(tw_weather_review(setup, error));
    return tw_rain_review(setup, error);
}

static thalweg_status join_repeats(tw_setup *setup, int setting, thalweg_error *error)
{
    size_t size = 0;
    TW_FOR_EACH_GIVEN (given, setup->study, setting)
        size += strlen(given->text) + 1;
    if (size == 0)
        return THALWEG_OK;
    TW_TRY(TW_ALLOCATE(setup->inputs[setting], size, error));
    char *end = setup->inputs[setting];
    TW_FOR_EACH_GIVEN (given, setup->study, setting) {
        end = stpcpy(end, given->text);
        *end++ = given->next ? '\n' : '\0';
    }
    return THALWEG_OK;
}

void tw_setup_close_fields(tw_setup *setup)
{
    if (setup->field_inputs)
        tw_field_inputs_close(setup->field_inputs);
    free(setup->field_inputs);
    tw_overlays_free(setup->overlays);
    tw_land_use_free(setup->land_use);
    tw_pixels_free(setup->pixels);
    setup->overlays = NULL;
    setup->land_use = NULL;
    setup->field_inputs = NULL;
    setup->pixels = NULL;
}

static thalweg_status load(tw_setup *setup, const thalweg_case *study, bool is_for_result,
                           thalweg_error *error)
{
    TW_TRY(tw_options_read(&setup->options, study, &setup->read_context.units, error));
    setup->options.method.rounds_maps = is_for_result && !setup->options.in_double;
    TW_TRY(tw_read_each(setup, TW_SET_ASSUME, take_assumption, error));
    TW_TRY(TW_ALLOCATE(setup->field_inputs, TW_QUANTITIES, error));
    TW_TRY(load_fields(setup, setup->field_inputs, error));
    TW_TRY(load_forcing(setup, error));
    if (is_for_result)
        TW_TRY(tw_hydrographs_plan(setup, error));
    if (!is_for_result || !setup->pixels)
        tw_setup_close_fields(setup);
    TW_TRY(protect_inputs(setup, error));
    tw_return_free_memory(); /* the caches of the inputs, before the state takes its pages */
    tw_read_context_review(&setup->read_context);
    for (int setting = 0; setting < TW_SETTINGS; setting++)
        if (tw_setting_has(setting, TW_REPEATS))
            TW_TRY(join_repeats(setup, setting, error));
    if (study->is_never_stepped)
        return THALWEG_OK;
    return tw_error_locate(tw_model_admit(&setup->model, error), error, study->path);
}

static thalweg_status load_together(tw_setup *setup, const thalweg_case *study,
                                    const thalweg_observer *observer, bool is_for_result,
                                    thalweg_error *error)
{
    *setup = (tw_setup){.study = study,
                        .observer = observer,
                        .began = omp_get_wtime(),
                        .read_context.observer = observer};
    return thalweg_team_agree(study->team, TW_UNDER_LOCK(load(setup, study, is_for_result, error)),
                              error);
}

thalweg_status tw_setup_load(tw_setup *setup, const thalweg_case *study,
                             const thalweg_observer *observer, thalweg_error *error)
{
    return load_together(setup, study, observer, false, error);
}

thalweg_status tw_setup_load_for_result(tw_setup *setup, const thalweg_case *study,
                                        const thalweg_observer *observer, thalweg_error *error)
{
    return load_together(setup, study, observer, true, error);
}

void tw_setup_free(tw_setup *setup)
{
    tw_netcdf_lock();
    tw_setup_close_fields(setup);
    for (int setting = 0; setting < TW_SETTINGS; setting++)
        free(setup->inputs[setting]);
    for (int k = 0; k < setup->path_count; k++)
        free(setup->paths[k]);
    tw_table_free(&setup->wide_table);
    free(setup->paths);
    free(setup->covers);
    free(setup->cuts);
    for (int kind = 0; kind < TW_STATION_KINDS; kind++) {
        for (int k = 0; setup->stations[kind].spots && k < setup->stations[kind].count; k++)
            tw_spot_free(&setup->stations[kind].spots[k]);
        free(setup->stations[kind].spots);
        free(setup->stations[kind].all);
        free(setup->stations[kind].keys);
    }
    for (int file = 0; file < TW_OUTPUT_FILES; file++)
        tw_output_lock_release(&setup->locks[file]);
    tw_gridded_rain_close(&setup->gridded_rain);
    tw_gridded_weather_close(&setup->gridded_wind);
    tw_gridded_weather_close(&setup->gridded_pressure);
    tw_model_free(&setup->model);
    tw_georef_free(&setup->georef);
    tw_options_free(&setup->options);
    tw_crs_free(&setup->usual_crs);
    tw_read_context_free(&setup->read_context);
    tw_netcdf_unlock(THALWEG_OK);
}
