/* Reads the source terms of every kind: [LAW:]VALUE,VALUE,... */
#include "case/build/forcing.h"
#include "case/estimate.h"
#include "case/inputs/cell_values.h"
#include "case/inputs/land_use.h"
#include "case/inputs/overlays.h"
#include "case/inputs/pixel_values.h"
#include "format/geo/transform.h"
#include "format/raster/open.h"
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

/* What a FIELD has besides its TEXT, which may be NULL. The setting comes before land use. */
static tw_field_input input_of(const tw_setup *setup, const tw_parameter_spec *spec,
                               const char *text)
{
    tw_field_input input = {spec->quantity, .number = spec->fallback};
    input.column =
        text ? TW_NO_COLUMN : tw_land_use_column(setup->land_use, tw_parameter_name(spec).text);
    if (input.column != TW_NO_COLUMN)
        input.number = NAN;
    tw_input_take_overlays(setup, &input);
    return input;
}

static thalweg_status open_input(const tw_reading *reading, const char *text, tw_field_input *input,
                                 thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    if (!text)
        return input->column == TW_NO_COLUMN
                   ? tw_format(&input->text, error, "%g", input->number)
                   : tw_format(&input->text, error, "by land use in %s",
                               setup->study->given[TW_SET_LAND_USE_TABLE].text);
    if (tw_is_number(reading, text)) {
        TW_TRY(tw_read_amount(reading, text, input->quantity, &input->number, error));
        return tw_format(&input->text, error, "%s", text);
    }
    tw_input file;
    TW_TRY(tw_name_input(reading, text, &file, error));
    TW_TRY(tw_field_input_open_file(input, file.path, file.part, &setup->read_context, error));
    return tw_raster_adopt_crs(&input->raster, &setup->usual_crs, error);
}

static thalweg_status copy_input(const tw_setup *setup, tw_field_input *input,
                                 const tw_parameter_spec *spec, double *field, thalweg_error *error)
{
    const tw_model *model = &setup->model;
    const tw_grid *grid = &model->grid;
    const tw_window own = tw_strip_window(grid);
    TW_TRY(tw_read_cells(setup, input, field, error));
    tw_statistics seen = TW_EMPTY_STATISTICS;
    TW_FOR_EACH_IN (own, i, j) {
        const ptrdiff_t cell = tw_cell(grid, i, j);
        const double value = !tw_terrain_has(&model->terrain, cell) ? NAN : field[cell];
        if (isnan(value) && tw_terrain_has(&model->terrain, cell))
            return tw_field_input_refuse_gap(input, grid, i, j, error);
        if (!isnan(value))
            tw_statistics_add(&seen, value);
        field[cell] = isnan(value) ? 0 : value * tw_parameter_size(spec);
    }
    tw_statistics_merge(grid, &seen);
    tw_field_input_describe(input, &seen, setup->observer);
    return THALWEG_OK;
}

static thalweg_status read_field(const tw_reading *reading, const char *text,
                                 const tw_parameter_spec *spec, double *field, thalweg_error *error)
{
    tw_field_input input = input_of(reading->setup, spec, text);
    thalweg_status status = open_input(reading, text, &input, error);
    if (status == THALWEG_OK)
        status = copy_input(reading->setup, &input, spec, field, error);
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
        return read_field(reading, text, spec, value->now.field, error);
    double number = spec->fallback;
    if (text && spec->form == TW_LATITUDE_PARAMETER)
        TW_TRY(read_latitude(reading, text, quantity, &number, error));
    else if (text)
        TW_TRY(tw_read_amount(reading, text, quantity, &number, error));
    value->now.everywhere = number * tw_parameter_size(spec);
    if (text || number != 0)
        tw_note(reading->setup->observer, "%s: %g %s", quantity->setting, number,
                quantity->unit ? quantity->unit : "");
    return THALWEG_OK;
}

static bool varies(const tw_reading *reading, const tw_parameter_spec *spec, const char *text)
{
    if (spec->form != TW_FIELD_PARAMETER)
        return false;
    const tw_field_input input = input_of(reading->setup, spec, text);
    return tw_field_input_varies(&input) || (text && !tw_is_number(reading, text));
}

static thalweg_status allocate_fields(const tw_reading *reading, tw_source *source,
                                      const char *const texts[], int first, thalweg_error *error)
{
    tw_model *model = &reading->setup->model;
    const tw_parameter_spec *specs = tw_source_law_of(source)->parameters;
    for (int k = 0; k < TW_MOST_PARAMETERS; k++)
        if (varies(reading, &specs[k], texts[k]))
            TW_TRY(tw_source_declare_value(&source->values[k].now.field, &model->fields, error));
    TW_TRY(tw_estimate_check(reading->setup, 0, error));
    TW_TRY(tw_fields_allocate(&model->fields, &model->grid, error));
    for (int k = first; k < model->fields.count; k++)
        if (!model->fields.all[k].spec->is_float)
            tw_field_fill(&model->grid, model->fields.all[k].values, 0);
    return THALWEG_OK;
}

/* TEXTS are NULL for the values that are left out. */
static thalweg_status add_law(tw_reading *reading, int number, int law, const char *const texts[],
                              thalweg_error *error)
{
    tw_model *model = &reading->setup->model;
    tw_physics *physics = &model->physics;
    const int first = model->fields.count;
    tw_source *source = &physics->sources.all[number];
    TW_TRY(tw_sources_add(&physics->sources, number, law, &model->terrain, &model->fields,
                          &physics->budget, error));
    TW_TRY(allocate_fields(reading, source, texts, first, error));
    const tw_parameter_spec *specs = tw_source_law_of(source)->parameters;
    for (int k = 0; k < tw_parameter_count(specs); k++)
        TW_TRY(read_value(reading, texts[k], &specs[k], &source->values[k], error));
    return THALWEG_OK;
}

static thalweg_status add_source(tw_reading *reading, thalweg_error *error)
{
    const int number = tw_settings[reading->given->setting].source;
    const tw_source_kind *kind = tw_source_kinds[number];
    const char *texts[TW_MOST_PARAMETERS] = {NULL};
    int law = 0;
    if (kind->laws->parameters->form == TW_LATITUDE_PARAMETER &&
        tw_is_among(reading->rest, "no false off"))
        return THALWEG_OK;
    TW_TRY(read_law(reading, kind, &law, error));
    TW_TRY(cut_values(reading, kind, &kind->laws[law], texts, error));
    const tw_parameter_spec *specs = kind->laws->parameters;
    for (int k = 0; k < tw_parameter_count(specs); k++)
        if ((law > 0 || texts[k]) &&
            tw_land_use_column(reading->setup->land_use, tw_parameter_name(&specs[k]).text) !=
                TW_NO_COLUMN)
            tw_note(reading->setup->observer,
                    "warning: the %s in the table of land use is not used, since %s is set",
                    specs[k].quantity->setting, kind->setting.name);
    return add_law(reading, number, law, texts, error);
}

/* Without its setting. */
static thalweg_status imply_source(tw_setup *setup, int number, thalweg_error *error)
{
    const tw_source_kind *kind = tw_source_kinds[number];
    const char *const texts[TW_MOST_PARAMETERS] = {NULL};
    tw_reading reading = {setup, .anchor = ""};
    for (int k = 0; k < TW_MOST_PARAMETERS && kind->is_implied; k++)
        if (varies(&reading, &kind->laws->parameters[k], NULL))
            return add_law(&reading, number, 0, texts, error);
    return THALWEG_OK;
}

/* Refuses an overlay of a value that only a law out of use has. */
static thalweg_status check_overlays(const tw_setup *setup, int number, thalweg_error *error)
{
    const tw_source_kind *kind = tw_source_kinds[number];
    const tw_source *source = &setup->model.physics.sources.all[number];
    tw_list known = {""};
    for (int k = 0; source->kind && k < tw_parameter_count(tw_source_law_of(source)->parameters);
         k++)
        tw_list_add(&known, tw_parameter_name(&tw_source_law_of(source)->parameters[k]).text);
    for (const tw_source_law *law = kind->laws; law < kind->laws + kind->law_count; law++) {
        for (int k = 0; k < tw_parameter_count(law->parameters) &&
                        !(source->kind && law == tw_source_law_of(source));
             k++) {
            const tw_overlay *overlay =
                law->parameters[k].form == TW_FIELD_PARAMETER
                    ? tw_overlays_find(setup->overlays, law->parameters[k].quantity)
                    : NULL;
            if (overlay)
                return tw_given_locate(
                    overlay->given,
                    TW_REFUSE(error, "the case has no %s to lay it over; set %s%s%s%s%s",
                              overlay->quantity->setting, kind->setting.name,
                              law->name ? " to the law " : "", law->name ? law->name : "",
                              source->kind ? ", or overlay one of " : "", known.text),
                    error);
        }
    }
    return THALWEG_OK;
}

thalweg_status tw_sources_load(tw_setup *setup, thalweg_error *error)
{
    const tw_source *all = setup->model.physics.sources.all;
    for (int setting = 0; setting < TW_SETTINGS; setting++) {
        if (tw_settings[setting].group != TW_OF_SOURCES)
            continue;
        TW_TRY(setup->study->given[setting].text
                   ? tw_read_each(setup, setting, add_source, error)
                   : imply_source(setup, tw_settings[setting].source, error));
        TW_TRY(check_overlays(setup, tw_settings[setting].source, error));
    }
    for (int setting = 0; setting < TW_SETTINGS; setting++) {
        const tw_source *source = &all[tw_settings[setting].source];
        if (tw_settings[setting].group == TW_OF_SOURCES && source->kind && source->kind->review)
            TW_TRY(tw_case_locate(
                setup->study, setting,
                source->kind->review(source, all, &setup->model.terrain, setup->observer, error),
                error));
    }
    return THALWEG_OK;
}
