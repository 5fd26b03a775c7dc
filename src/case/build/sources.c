/* Reads the source terms of every kind: [LAW:]VALUE,VALUE,... */
#include "case/build/forcing.h"
#include "case/estimate.h"
#include "case/fields/field_input.h"
#include "format/geo/transform.h"
#include "grid/strip.h"

#include <string.h>
#include <strings.h>

/* A number or a file without a law's name is for the first law. */
static thalweg_status read_law(tw_reading *reading, const tw_source_kind *kind, int *law,
                               thalweg_error *error)
{
    const size_t length = strcspn(reading->rest, ":");
    tw_list known = {""};
    for (*law = 0; *law < kind->law_count && kind->laws[*law].name; ++*law) {
        const tw_source_law *each = &kind->laws[*law];
        if (strlen(each->name) == length && strncasecmp(reading->rest, each->name, length) == 0) {
            tw_cut(&reading->rest, ':');
            return THALWEG_OK;
        }
        tw_list_add(&known, each->name);
        tw_append(known.text, sizeof known.text, ":%s", each->form);
    }
    *law = 0;
    if (!kind->laws->name || tw_is_number(reading, reading->rest) ||
        memchr(reading->rest, '.', length))
        return THALWEG_OK;
    return TW_REFUSE(error, "'%.*s' is not a law of %s; choose from %s", (int)length, reading->rest,
                     kind->setting.name, known.text);
}

/* TEXTS start as NULL. The only value of a kind without laws takes all the text, commas too. */
static thalweg_status cut_values(tw_reading *reading, const tw_source_kind *kind,
                                 const tw_source_law *law, const char *texts[],
                                 thalweg_error *error)
{
    const int most = tw_parameter_count(law->parameters);
    if (most == 1 && !law->name) {
        texts[0] = reading->rest;
        return THALWEG_OK;
    }
    int count = 0;
    for (; reading->rest && count < most; count++)
        texts[count] = tw_cut_value(reading, ',');
    if (reading->rest || (count < most && law->parameters[count].is_required))
        return TW_REFUSE(error, "there are too %s values; write %s%s%s",
                         reading->rest ? "many" : "few", law->name ? law->name : "",
                         law->name ? ":" : "", law->name ? law->form : kind->setting.value);
    return THALWEG_OK;
}

static thalweg_status copy_raster(const tw_reading *reading, tw_field_input *input,
                                  const tw_parameter_spec *spec, double *field,
                                  thalweg_error *error)
{
    const tw_model *model = &reading->setup->model;
    const tw_grid *grid = &model->grid;
    TW_TRY(tw_field_input_read(input, &reading->setup->georef, &reading->setup->usual_crs, field,
                               error));
    tw_statistics seen = TW_EMPTY_STATISTICS;
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            const double value = !tw_terrain_has(&model->terrain, cell) ? NAN : field[cell];
            if (isnan(value) && tw_terrain_has(&model->terrain, cell))
                return tw_field_input_refuse_gap(input, grid, i, j, error);
            if (!isnan(value))
                tw_statistics_add(&seen, value);
            field[cell] = isnan(value) ? 0 : value * tw_parameter_size(spec);
        }
    }
    tw_statistics_merge(grid, &seen);
    tw_note(reading->setup->observer, "%s: %s, %s%s", spec->quantity->setting, input->text,
            tw_statistics_text(&seen, spec->quantity->unit).text, input->raster.remarks);
    return THALWEG_OK;
}

static thalweg_status read_raster(const tw_reading *reading, const char *text,
                                  const tw_parameter_spec *spec, double *field,
                                  thalweg_error *error)
{
    tw_input file;
    TW_TRY(tw_read_input(reading, text, &file, error));
    tw_field_input input = {.quantity = spec->quantity};
    thalweg_status status = tw_field_input_open_file(&input, file.path, file.part,
                                                     &reading->setup->read_context, error);
    if (status == THALWEG_OK)
        status = copy_raster(reading, &input, spec, field, error);
    tw_field_input_close(&input);
    return status;
}

static thalweg_status read_latitude(const tw_reading *reading, const char *text,
                                    const tw_quantity *quantity, double *latitude,
                                    thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    if (!tw_is_among(text, "yes true on"))
        return tw_number_parse(text, latitude)
                   ? tw_read_amount(reading, text, quantity, latitude, error)
                   : TW_REFUSE(
                         error,
                         "'%s' is not a latitude; write degrees north, like 52.5 or -33.9, or yes",
                         text);
    double middle[2] = {NAN, NAN};
    if (tw_crs_is_known(&setup->georef.crs))
        TW_TRY(tw_middle_in_degrees(&setup->georef, &setup->read_context, middle, error));
    *latitude = middle[TW_Y];
    return fabs(*latitude) <= 90 ? THALWEG_OK
                                 : TW_REFUSE(error, "no CRS places the grid on the Earth; give the "
                                                    "latitude in degrees north, or set --crs");
}

/* TEXT is NULL if the value is left out. */
static thalweg_status read_value(tw_reading *reading, const char *text,
                                 const tw_parameter_spec *spec, tw_source_value *value,
                                 thalweg_error *error)
{
    const tw_quantity *quantity = spec->quantity;
    if (text && spec->form == TW_RAIN_PARAMETER)
        return tw_rain_load(reading, text, value, error);
    if (text && spec->form == TW_SERIES_PARAMETER)
        return tw_read_series(reading, text, quantity, &value->series, error);
    if (value->now.field)
        return read_raster(reading, text, spec, value->now.field, error);
    double number = spec->fallback;
    if (text && spec->form == TW_LATITUDE_PARAMETER)
        TW_TRY(read_latitude(reading, text, quantity, &number, error));
    else if (text)
        TW_TRY(tw_read_amount(reading, text, quantity, &number, error));
    value->now.everywhere = number * tw_parameter_size(spec);
    tw_note(reading->setup->observer, "%s: %g %s", quantity->setting, number,
            quantity->unit ? quantity->unit : "");
    return THALWEG_OK;
}

static thalweg_status allocate_fields(const tw_reading *reading, tw_source *source,
                                      const char *const texts[], int first, thalweg_error *error)
{
    tw_model *model = &reading->setup->model;
    const tw_parameter_spec *specs = tw_source_law_of(source)->parameters;
    for (int k = 0; k < TW_MOST_PARAMETERS; k++)
        if (texts[k] && specs[k].form == TW_FIELD_PARAMETER && !tw_is_number(reading, texts[k]))
            TW_TRY(tw_source_declare_value(&source->values[k].now.field, &model->fields, error));
    TW_TRY(tw_estimate_check(reading->setup, 0, error));
    TW_TRY(tw_fields_allocate(&model->fields, &model->grid, error));
    for (int k = first; k < model->fields.count; k++)
        if (!model->fields.all[k].spec->is_float)
            tw_field_fill(&model->grid, model->fields.all[k].values, 0);
    return THALWEG_OK;
}

static thalweg_status add_source(tw_reading *reading, thalweg_error *error)
{
    tw_model *model = &reading->setup->model;
    tw_physics *physics = &model->physics;
    const int number = tw_settings[reading->given->setting].source, first = model->fields.count;
    const tw_source_kind *kind = tw_source_kinds[number];
    tw_source *source = &physics->sources.all[number];
    const char *texts[TW_MOST_PARAMETERS] = {NULL};
    int law = 0;
    if (kind->laws->parameters->form == TW_LATITUDE_PARAMETER &&
        tw_is_among(reading->rest, "no false off"))
        return THALWEG_OK;
    TW_TRY(read_law(reading, kind, &law, error));
    TW_TRY(cut_values(reading, kind, &kind->laws[law], texts, error));
    TW_TRY(tw_sources_add(&physics->sources, number, law, &model->terrain, &model->fields,
                          &physics->budget, error));
    TW_TRY(allocate_fields(reading, source, texts, first, error));
    const tw_parameter_spec *specs = kind->laws[law].parameters;
    for (int k = 0; k < tw_parameter_count(specs); k++)
        TW_TRY(read_value(reading, texts[k], &specs[k], &source->values[k], error));
    return kind->review ? kind->review(source, physics->sources.all, &model->terrain,
                                       reading->setup->observer, error)
                        : THALWEG_OK;
}

thalweg_status tw_sources_load(tw_setup *setup, thalweg_error *error)
{
    for (int setting = 0; setting < TW_SETTINGS; setting++)
        if (tw_settings[setting].group == TW_OF_SOURCES)
            TW_TRY(tw_read_each(setup, setting, add_source, error));
    return THALWEG_OK;
}
