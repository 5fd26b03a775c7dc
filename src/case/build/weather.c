/* Reads the settings of the wind and the air's pressure, and checks that their maps serve the run.
 */
#include "case/build/forcing.h"
#include "case/estimate.h"
#include "case/plain_values.h"
#include "format/netcdf/lock.h"

static thalweg_status read_map(void *maps, tw_weather_id part, int record, double *nodes,
                               thalweg_error *error)
{
    const int axis = part == TW_WIND_Y ? TW_Y : TW_X;
    /* A failure is not bad input, since the run has begun. */
    return TW_UNDER_LOCK(tw_gridded_weather_read(maps, record, axis, nodes, error)) == THALWEG_OK
               ? THALWEG_OK
               : THALWEG_FAILED;
}

/* Lets the parts from FIRST on follow the MAPS, which are open. */
static thalweg_status follow_maps(const tw_reading *reading, tw_gridded_weather *maps,
                                  tw_weather_id first, thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    tw_weather *weather = &setup->model.physics.weather;
    TW_TRY(tw_gridded_weather_start(maps, &setup->georef, &setup->usual_crs, error));
    TW_TRY(tw_weather_lay(weather, first, &setup->model.grid, maps->places.lattice.pitch, error));
    TW_TRY(tw_estimate_check(setup, 0, error));
    for (tw_weather_part *part = &weather->parts[first];
         part < &weather->parts[first] + maps->count; part++) {
        part->read = read_map;
        part->maps = maps;
        part->series.is_dated = maps->cover.is_dated;
        for (int k = 0; k < maps->records.count; k++)
            TW_TRY(tw_series_add(&part->series, maps->records.rows[k].at, k, error));
    }
    return tw_note_cover(reading, maps->variables->raster.path, maps->cover, error);
}

/* The northward part is in the same file, unless a second one follows. */
static thalweg_status read_gridded_wind(tw_reading *reading, thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    tw_input input;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        if (axis == TW_X || reading->rest)
            TW_TRY(tw_name_input(reading, tw_cut_value(reading, ','), &input, error));
        TW_TRY(tw_gridded_weather_open(&setup->gridded_wind, input.path, input.part,
                                       &tw_wind_quantities[axis], &setup->read_context, error));
    }
    return reading->rest
               ? TW_REFUSE(error, "there are too many files; give one, or one for each part")
               : follow_maps(reading, &setup->gridded_wind, TW_WIND_X, error);
}

/* Cuts up a copy of the value. */
static thalweg_status find_maps(tw_reading *reading, thalweg_error *error)
{
    const char *text = tw_cut_value(reading, ',');
    tw_input input;
    TW_TRY(tw_name_input(reading, text, &input, error));
    *(bool *)reading->context = tw_names_maps(reading, text, input);
    return THALWEG_OK;
}

static thalweg_status read_even_wind(tw_reading *reading, thalweg_error *error)
{
    tw_model *model = &reading->setup->model;
    tw_weather_part *parts = model->physics.weather.parts;
    TW_TRY(tw_even_wind_load(reading, &parts[TW_WIND_X].series, &parts[TW_WIND_Y].series, error));
    return tw_weather_lay(&model->physics.weather, TW_WIND_X, &model->grid, 0, error);
}

static thalweg_status read_pressure(tw_reading *reading, thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    tw_weather *weather = &setup->model.physics.weather;
    tw_input input;
    TW_TRY(tw_name_input(reading, reading->rest, &input, error));
    if (tw_names_maps(reading, reading->rest, input)) {
        TW_TRY(tw_gridded_weather_open(&setup->gridded_pressure, input.path, input.part,
                                       &tw_air_pressure_quantity, &setup->read_context, error));
        return follow_maps(reading, &setup->gridded_pressure, TW_AIR_PRESSURE, error);
    }
    TW_TRY(tw_read_series(reading, reading->rest, &tw_air_pressure_quantity,
                          &weather->parts[TW_AIR_PRESSURE].series, error));
    return tw_weather_lay(weather, TW_AIR_PRESSURE, &setup->model.grid, 0, error);
}

static thalweg_status read_drag(tw_reading *reading, thalweg_error *error)
{
    static const tw_quantity drag = {"drag coefficient", .least = 0, .most = 0.1};
    double *number = &reading->setup->model.physics.weather.drag;
    if (tw_is_among(reading->rest, "garratt"))
        return THALWEG_OK;
    if (!tw_number_parse(reading->rest, number))
        return TW_REFUSE(error, "'%s' is no drag; write a number such as 0.0025, or garratt",
                         reading->rest);
    return tw_read_amount(reading, reading->rest, &drag, number, error);
}

static thalweg_status read_density(tw_reading *reading, thalweg_error *error)
{
    static const tw_quantity density = {"density", .unit = "kg m-3", .least = 500, .most = 3000};
    return tw_read_amount(reading, reading->rest, &density,
                          &reading->setup->model.physics.weather.density, error);
}

static bool has_sea(const tw_boundaries *boundaries)
{
    for (int k = 0; k < boundaries->count; k++)
        if (tw_is_sea(&boundaries->all[k].rule))
            return true;
    return false;
}

static thalweg_status read_barometer(tw_reading *reading, thalweg_error *error)
{
    tw_physics *physics = &reading->setup->model.physics;
    double pressure = TW_STANDARD_PRESSURE;
    bool is_on = true;
    TW_TRY(tw_is_number(reading, reading->rest)
               ? tw_read_amount(reading, reading->rest, &tw_air_pressure_quantity, &pressure, error)
               : tw_switch_read(reading->rest, &is_on, error));
    if (!is_on)
        return THALWEG_OK;
    if (!tw_weather_has(&physics->weather, TW_AIR_PRESSURE) || !has_sea(&physics->boundaries))
        return TW_REFUSE(error,
                         "this needs a pressure, and a boundary of the kind level, levels or "
                         "absorbing; set those, or leave it out");
    physics->weather.rest_pressure = pressure;
    tw_note(reading->setup->observer,
            "inverse-barometer: the sea rises by %.3g mm for each hPa below %.6g hPa",
            1e5 / (physics->weather.density * physics->boundaries.gravity), pressure / 100);
    return THALWEG_OK;
}

thalweg_status tw_weather_load(tw_setup *setup, thalweg_error *error)
{
    const tw_weather *weather = &setup->model.physics.weather;
    bool is_gridded = false;
    TW_TRY(tw_read_each(setup, TW_SET_WIND_DRAG, read_drag, error));
    TW_TRY(tw_read_each(setup, TW_SET_WATER_DENSITY, read_density, error));
    TW_TRY(tw_read_each_into(setup, TW_SET_WIND, find_maps, &is_gridded, error));
    TW_TRY(
        tw_read_each(setup, TW_SET_WIND, is_gridded ? read_gridded_wind : read_even_wind, error));
    TW_TRY(tw_read_each(setup, TW_SET_PRESSURE, read_pressure, error));
    TW_TRY(tw_read_each(setup, TW_SET_INVERSE_BAROMETER, read_barometer, error));
    if (tw_weather_has(weather, TW_AIR_PRESSURE) && has_sea(&setup->model.physics.boundaries) &&
        !setup->study->given[TW_SET_INVERSE_BAROMETER].text)
        tw_note(
            setup->observer,
            "pressure: the levels at the boundaries hold as they are given; if they are the tide "
            "alone, set --inverse-barometer yes");
    return THALWEG_OK;
}

static thalweg_status review_maps(tw_reading *reading, thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    const bool is_wind = reading->given->setting == TW_SET_WIND;
    tw_gridded_weather *maps = is_wind ? &setup->gridded_wind : &setup->gridded_pressure;
    const tw_series *times =
        &setup->model.physics.weather.parts[is_wind ? TW_WIND_X : TW_AIR_PRESSURE].series;
    if (maps->count == 0)
        return THALWEG_OK;
    const double end = setup->options.end > 0 ? setup->options.end : INFINITY;
    const int first = tw_series_row(times, setup->model.time);
    tw_statistics seen = TW_EMPTY_STATISTICS;
    for (int k = first; k < times->count && (k == first || times->rows[k - 1].at < end); k++)
        TW_TRY(tw_gridded_weather_survey(maps, k, &seen, error));
    const tw_raster *raster = &maps->variables->raster;
    tw_note(setup->observer, "%s: %s%s%s%s; %d map%s of %s; %s; near the model in this run, %s",
            is_wind ? "wind" : "pressure", tw_raster_text(raster).text, is_wind ? " and " : "",
            is_wind ? tw_raster_text(&maps->variables[TW_Y].raster).text : "", raster->remarks,
            times->count, times->count == 1 ? "" : "s", tw_georef_text(&raster->georef).text,
            isfinite(maps->cover.end) ? tw_cover_text(maps->cover).text : "at all times",
            tw_statistics_text(&seen, is_wind ? "m/s" : "Pa").text);
    return THALWEG_OK;
}

thalweg_status tw_weather_review(tw_setup *setup, thalweg_error *error)
{
    TW_TRY(tw_read_each(setup, TW_SET_WIND, review_maps, error));
    return tw_read_each(setup, TW_SET_PRESSURE, review_maps, error);
}
