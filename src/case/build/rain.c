/* Reads the rain, as a series or as rasters, and checks that it covers the run. */
#include "case/build/forcing.h"
#include "case/estimate.h"
#include "format/raster/regrid.h"
#include "format/text/date.h"

#include <string.h>

static thalweg_status add_gridded_rain(const tw_reading *reading, tw_input input,
                                       tw_source_value *rain, thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    tw_gridded_rain *maps = &setup->gridded_rain;
    tw_series *rates = &rain->series;
    TW_TRY(tw_gridded_rain_open(maps, input.path, input.part, &setup->read_context, error));
    TW_TRY(tw_estimate_check(setup, 1, error));
    TW_TRY(tw_gridded_rain_start(maps, &setup->georef, &setup->usual_crs, setup->model.terrain.bed,
                                 error));
    TW_TRY(tw_estimate_check(setup, 1, error));
    TW_TRY(tw_source_follow_rasters(rain, tw_gridded_rain_read, maps, &setup->model.fields,
                                    &setup->model.grid, error));
    rates->is_dated = maps->cover.is_dated;
    for (int k = 0; k < maps->factors.count; k++)
        TW_TRY(tw_series_add(rates, maps->factors.rows[k].at, 0, error));
    return tw_note_cover(reading, input.path, maps->cover, error);
}

thalweg_status tw_rain_load(tw_reading *reading, const char *text, tw_source_value *rain,
                            thalweg_error *error)
{
    tw_model *model = &reading->setup->model;
    tw_input input;
    TW_TRY(tw_name_input(reading, text, &input, error));
    if (tw_names_maps(reading, text, input))
        return add_gridded_rain(reading, input, rain, error);
    TW_TRY(tw_source_follow_rasters(rain, NULL, NULL, &model->fields, &model->grid, error));
    return tw_read_series(reading, text, &tw_rain_quantity, &rain->series, error);
}

void tw_rain_align(tw_setup *setup)
{
    tw_gridded_rain *maps = &setup->gridded_rain;
    tw_series *rates = &tw_physics_rain(&setup->model.physics)->series;
    const double slip = tw_gridded_rain_slip(maps, setup->options.start_date);
    for (int k = 0; k < rates->count; k++)
        rates->rows[k].at += slip;
    for (int k = 0; k < setup->cover_count; k++) {
        if (setup->covers[k].given->setting == TW_SETTING_OF(rain)) {
            setup->covers[k].cover.begin += slip;
            setup->covers[k].cover.end += slip;
        }
    }
}

static thalweg_status review_gridded_rain(tw_reading *reading, thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    tw_gridded_rain *maps = &setup->gridded_rain;
    const tw_model *model = &setup->model;
    const tw_series *rates = &tw_physics_rain(&setup->model.physics)->series;
    const double last = maps->cover.end - maps->factors.rows[0].at + rates->rows[0].at;
    const double end = setup->options.end > 0 ? setup->options.end : last,
                 stop = fmin(end, last + maps->last_interval);
    double heaviest = 0, least_area = model->area, most_area = 0, volume = 0;
    int used = 0, incomplete = 0;
    for (int k = tw_series_row(rates, model->time);
         k < rates->count && (used == 0 || rates->rows[k].at < end); k++, used++) {
        tw_rain_survey survey;
        TW_TRY(tw_gridded_rain_survey(maps, k, &survey, error));
        rates->rows[k].value = survey.heaviest;
        heaviest = fmax(heaviest, survey.heaviest);
        least_area = fmin(least_area, survey.area);
        most_area = fmax(most_area, survey.area);
        incomplete += survey.area < (1 - 1e-6) * model->area;
        volume += survey.discharge *
                  fmax(0, fmin(stop, k + 1 < rates->count ? rates->rows[k + 1].at : stop) -
                              fmax(model->time, rates->rows[k].at));
    }
    if (most_area == 0)
        return tw_refuse_elsewhere(&maps->raster, &setup->georef, error);
    tw_note(setup->observer, "rain: %s%s; %d map%s of %s; %s", tw_raster_text(&maps->raster).text,
            maps->raster.remarks, maps->factors.count, maps->factors.count == 1 ? "" : "s",
            tw_georef_text(&maps->raster.georef).text,
            isfinite(maps->cover.end) ? tw_cover_text(maps->cover).text : "at all times");
    if (isfinite(end))
        tw_note(setup->observer,
                "rain: over the terrain in %.10g s, up to %.7g mm/h; in all %.7g mm, or %.7g m3",
                end - model->time, heaviest / TW_RATE_UNIT_IN_SI, 1e3 * volume / model->area,
                volume);
    if (incomplete > 0)
        tw_note(setup->observer,
                "warning: rain is missing over up to %.3g%% of the terrain, in %d of %d maps; none "
                "falls there",
                100 * (1 - least_area / model->area), incomplete, used);
    return THALWEG_OK;
}

/* A storm may end before the run does, while the flood drains. A record may just be too short. */
static thalweg_status stop_rain(tw_setup *setup, const tw_named_cover *rain, thalweg_error *error)
{
    tw_series *rates = &tw_physics_rain(&setup->model.physics)->series;
    const double origin = rain->cover.is_dated ? setup->options.start_date : 0;
    const double stop = rain->cover.end - origin + setup->gridded_rain.last_interval;
    if (stop >= (1 - 1e-12) * setup->options.end)
        return THALWEG_OK;
    tw_row *last = &rates->rows[rates->count - 1];
    const bool drops_rate = last->at >= stop && last->value > 0;
    tw_list when = {""};
    tw_append(when.text, sizeof when.text, "%.10g s (%.6g min)", stop, stop / 60);
    if (rain->cover.is_dated)
        tw_append(when.text, sizeof when.text, ", on %s", tw_date_text(origin + stop).text);
    tw_note(setup->observer,
            "%srain: it stops at %s, where %s ends, and the rest of the run is dry%s",
            drops_rate || rain->cover.is_dated ? "warning: " : "", when.text, rain->path,
            drops_rate ? "; its last rate holds for no time, so add a row to end it" : "");
    if (last->at < stop)
        return tw_series_add(rates, stop, 0, error);
    last->value = 0;
    return THALWEG_OK;
}

thalweg_status tw_rain_review(tw_setup *setup, thalweg_error *error)
{
    if (tw_physics_rain(&setup->model.physics)->read)
        TW_TRY(tw_read_each(setup, TW_SETTING_OF(rain), review_gridded_rain, error));
    for (int k = 0; k < setup->cover_count; k++)
        if (setup->covers[k].given->setting == TW_SETTING_OF(rain))
            TW_TRY(stop_rain(setup, &setup->covers[k], error));
    return THALWEG_OK;
}
