#include "case/build/structure_values.h"

#include "base/memory.h"
#include "base/path.h"
#include "case/heights.h"
#include "format/text/number.h"

#include <string.h>

/* The parameter that TEXT names with NAME=, or -1. */
static int named_parameter(const tw_structure_kind *kind, const char *text)
{
    const size_t length = strcspn(text, "=,");
    tw_parameter_word name = {""};
    tw_append(name.text, sizeof name.text, "%.*s", (int)length, text);
    for (char *dash = name.text; (dash = strchr(dash, '-'));)
        *dash = '_';
    for (int k = 0; text[length] == '=' && k < tw_parameter_count(kind->parameters); k++)
        if (tw_is_among(tw_trim(name.text), kind->parameters[k].names))
            return k;
    return -1;
}

bool tw_starts_with_value(const tw_structure_kind *kind, const char *text)
{
    const tw_height_base base = tw_height_base_of(text); /* a layer may well be called ground */
    const tw_named_height named = tw_named_height_of(text);
    return tw_starts_as_amount(text) || named_parameter(kind, text) >= 0 ||
           base == TW_OVER_HIGHEST || (base == TW_OVER_GROUND && strpbrk(text, "+-,")) ||
           (named.base != TW_OVER_DATUM && !named.is_negated);
}

static bool looks_named(const char *text)
{
    const size_t length = strspn(text, "abcdefghijklmnopqrstuvwxyz_- ");
    return length > 0 && text[length] == '=';
}

static thalweg_status refuse_name(const tw_structure_kind *kind, const char *text,
                                  thalweg_error *error)
{
    tw_list known = {""};
    for (int k = 0; k < tw_parameter_count(kind->parameters); k++)
        tw_list_add(&known, tw_parameter_name(&kind->parameters[k]).text);
    return TW_REFUSE(error, "'%.*s' names no parameter of a %s; write NAME=VALUE, with one of %s",
                     (int)strcspn(text, ","), text, kind->setting.name, known.text);
}

/* The last value that can be listed takes all the rest, since a column's name may hold a comma. */
static char *cut_value(tw_reading *reading, const tw_parameter_spec *spec, bool is_last)
{
    if (is_last) {
        char *text = tw_trim(reading->rest);
        reading->rest = NULL;
        return text;
    }
    return spec->form == TW_SERIES_PARAMETER ? tw_cut_value(reading, ',')
                                             : tw_cut(&reading->rest, ',');
}

thalweg_status tw_listed_values_cut(tw_reading *reading, tw_listed_values *listed,
                                    thalweg_error *error)
{
    const tw_structure_kind *kind = listed->kind;
    bool has_name = false;
    for (int place = 0; reading->rest; place++) {
        const bool is_file = tw_path_length(reading->anchor, reading->rest) > 0;
        const int named = is_file ? -1 : named_parameter(kind, reading->rest),
                  number = named < 0 ? place : named;
        if (named >= 0)
            tw_cut(&reading->rest, '=');
        else if (has_name || (!is_file && looks_named(reading->rest)))
            return refuse_name(kind, reading->rest, error);
        has_name = named >= 0;
        const tw_parameter_spec *spec = &kind->parameters[number];
        if (listed->texts[number])
            return TW_REFUSE(error, "the %s is given twice; keep only one",
                             tw_parameter_name(spec).text);
        char *text = cut_value(reading, spec, !has_name && place + 1 == kind->listed);
        if (spec->sides > 0 && strchr(text, 'x')) {
            listed->texts[spec->sides] = tw_cut(&text, 'x');
            listed->texts[spec->sides + 1] = tw_trim(text);
        } else {
            listed->texts[number] = text;
        }
    }
    return THALWEG_OK;
}

/* Reads it once, however many features name it. */
static thalweg_status borrow_series(tw_reading *reading, int first_shared, const char *text,
                                    const tw_quantity *quantity, tw_series *series,
                                    thalweg_error *error)
{
    tw_structures *structures = &reading->setup->model.physics.structures;
    int k = first_shared;
    while (k < structures->shared_count && strcmp(structures->shared[k].name, text) != 0)
        k++;
    if (k == structures->shared_count) {
        TW_TRY(TW_MAKE_ROOM(structures->shared, structures->shared_count, error));
        structures->shared[structures->shared_count++] = (tw_shared_series){0};
        TW_TRY(tw_format(&structures->shared[k].name, error, "%s", text));
        TW_TRY(tw_read_series(reading, text, quantity, &structures->shared[k].series, error));
    }
    *series = structures->shared[k].series;
    series->is_borrowed = true;
    return THALWEG_OK;
}

/* The cell of an attribute, with the parameter that it is for. */
typedef struct {
    const tw_features *file;
    int row, column;
    tw_quantity quantity;
} attribute;

/* A number, or a series in a file that is named relative to this one. */
static thalweg_status take_series(const tw_reading *reading, int first_shared,
                                  const attribute *given, tw_series *series, thalweg_error *error)
{
    const char *cell = tw_table_cell(&given->file->table, given->row, given->column);
    const tw_quantity *quantity = &given->quantity;
    if (tw_is_numeral(cell)) {
        double value = 0;
        TW_TRY(tw_read_attribute(given->file, given->row, given->column, quantity, &value, error));
        tw_note(reading->setup->observer, "%s: %g %s throughout", quantity->setting, value,
                quantity->unit);
        return tw_series_add(series, 0, value, error);
    }
    tw_reading beside = *reading;
    beside.anchor = given->file->table.path;
    return reading->setup->model.physics.budget.takes_large_layer
               ? borrow_series(&beside, first_shared, cell, quantity, series, error)
               : tw_read_series(&beside, cell, quantity, series, error);
}

thalweg_status tw_structure_refuse_missing(const tw_structure_kind *kind,
                                           const tw_parameter_spec *spec, const tw_features *file,
                                           thalweg_error *error)
{
    const tw_parameter_word name = tw_parameter_name(spec);
    if (!file)
        return TW_REFUSE(error, "the %s is missing; write %s", name.text, kind->setting.value);
    return TW_REFUSE(error, "the %s is missing; give it as the attribute %s%s", name.text,
                     name.text,
                     spec->form == TW_SERIES_PARAMETER ? ", a number or FILE[:COLUMN]" : "");
}

/* From TEXT, or if that is NULL, from the attribute. */
static thalweg_status read_number(const tw_reading *reading, const tw_listed_values *listed,
                                  const char *text, const attribute *given, double *number,
                                  thalweg_error *error)
{
    tw_height height = {*number, TW_OVER_DATUM};
    TW_TRY(text ? tw_read_height(reading, text, &given->quantity, &height, error)
                : tw_read_height_attribute(reading, given->file, given->row, given->column,
                                           &given->quantity, &height, error));
    *number = height.base == TW_OVER_GROUND ? listed->ground + height.value : height.value;
    return tw_need_no_highest(height, error);
}

thalweg_status tw_structure_value_read(tw_reading *reading, const tw_listed_values *listed,
                                       const tw_features *file, int row, int number,
                                       tw_structure_value *value, thalweg_error *error)
{
    const tw_parameter_spec *spec = &listed->kind->parameters[number];
    const attribute given = {file, row, tw_attribute_column(file, spec->names, number),
                             tw_parameter_quantity(spec)};
    const bool is_series = spec->form == TW_SERIES_PARAMETER;
    const char *text = listed->texts[number];
    if (text)
        return is_series ? tw_read_series(reading, text, &given.quantity, &value->series, error)
                         : read_number(reading, listed, text, &given, &value->number, error);
    if (given.column < 0 && spec->doubtful_names &&
        tw_attribute_column(file, spec->doubtful_names, number) >= 0)
        return TW_REFUSE(error, "%s", spec->doubt);
    if (given.column < 0 || !*tw_table_cell(&file->table, row, given.column))
        return spec->is_required ? tw_structure_refuse_missing(listed->kind, spec, file, error)
                                 : THALWEG_OK;
    return is_series ? take_series(reading, listed->first_shared, &given, &value->series, error)
                     : read_number(reading, listed, NULL, &given, &value->number, error);
}

thalweg_status tw_structure_need_one_opening(const tw_listed_values *listed,
                                             const tw_features *file, const tw_feature *line,
                                             thalweg_error *error)
{
    const tw_parameter_spec *specs = listed->kind->parameters;
    if (line->is_further_part)
        return TW_REFUSE(error,
                         "%s has several parts, but a %s is one line; split it into single parts",
                         line->name, listed->kind->setting.name);
    for (int k = 0; k < tw_parameter_count(specs); k++)
        if (specs[k].form != TW_CREST_PARAMETER && !listed->texts[k])
            TW_TRY(
                tw_need_one_value(file, line, tw_attribute_column(file, specs[k].names, k), error));
    return THALWEG_OK;
}

thalweg_status tw_structure_values_read(tw_reading *reading, const tw_listed_values *listed,
                                        const tw_features *file, int row, tw_structure *structure,
                                        thalweg_error *error)
{
    const tw_parameter_spec *specs = listed->kind->parameters;
    for (int k = 0; k < tw_parameter_count(specs); k++)
        if (specs[k].form != TW_CREST_PARAMETER)
            TW_TRY(tw_structure_value_read(reading, listed, file, row, k, &structure->values[k],
                                           error));
    return THALWEG_OK;
}
