/* Reads the source terms of every kind: [LAW:]VALUE,VALUE,... */
#include "case/build/forcing.h"
#include "case/build/source_fields.h"
#include "case/estimate.h"
#include "case/inputs/land_use.h"
#include "format/geo/transform.h"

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

/* TEXTS start as NULL. The only value of a kind without laws takes all the text, commas too. A law
 * that is not named takes one value, since 2,5 may be meant as 2.5. */
static thalweg_status cut_values(tw_reading *reading, const tw_source_kind *kind,
                                 const tw_source_law *law, bool is_named, const char *texts[],
                                 thalweg_error *error)
{
    const int most = law->name && !is_named ? 1 : tw_parameter_count(law->parameters);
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
        return tw_source_field_read(reading, text, spec, value, error);
    double number = spec->fallback;
    if (text && spec->form == TW_LATITUDE_PARAMETER)
        TW_TRY(read_latitude(reading, text, quantity, &number, error));
    else if (text)
        TW_TRY(tw_read_amount(reading, text, quantity, &number, error));
    value->greatest = value->now.everywhere = number * tw_parameter_size(spec);
    if (text || number != 0)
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
        if (tw_source_field_varies(reading, &specs[k], texts[k]))
            TW_TRY(tw_source_declare_value(&source->values[k].now.field, specs[k].has_halo,
                                           &model->fields, error));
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
    const char *whole = reading->rest;
    TW_TRY(read_law(reading, kind, &law, error));
    TW_TRY(cut_values(reading, kind, &kind->laws[law], reading->rest != whole, texts, error));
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
        if (tw_source_field_varies(&reading, &kind->laws->parameters[k], NULL))
            return add_law(&reading, number, 0, texts, error);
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
        TW_TRY(tw_source_check_overlays(setup, tw_settings[setting].source, error));
    }
    for (int setting = 0; setting < TW_SETTINGS; setting++) {
        const tw_source *source = &all[tw_settings[setting].source];
        if (tw_settings[setting].group == TW_OF_SOURCES && source->kind && source->kind->review)
            TW_TRY(tw_case_locate(
                setup->study, setting,
                source->kind->review(source, &setup->model.terrain, setup->observer, error),
                error));
    }
    return THALWEG_OK;
}
