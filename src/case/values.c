#include "case/values.h"

#include "base/memory.h"
#include "base/path.h"
#include "format/table/table_file.h"

#include <stdlib.h>
#include <string.h>

static thalweg_status read_value(tw_setup *setup, const tw_given *given, tw_reader_fn *read,
                                 void *context, thalweg_error *error)
{
    char *copy = NULL;
    thalweg_status status = tw_format(&copy, error, "%s", given->text);
    if (status == THALWEG_OK)
        status = read(
            &(tw_reading){setup, given, copy, tw_given_anchor(setup->study, given), context, false},
            error);
    free(copy);
    return tw_given_locate(given, status, error);
}

thalweg_status tw_read_given(tw_setup *setup, const tw_given *given, tw_reader_fn *read,
                             thalweg_error *error)
{
    return read_value(setup, given, read, NULL, error);
}

thalweg_status tw_read_each_into(tw_setup *setup, int setting, tw_reader_fn *read, void *context,
                                 thalweg_error *error)
{
    TW_FOR_EACH_GIVEN (given, setup->study, setting)
        TW_TRY(read_value(setup, given, read, context, error));
    return THALWEG_OK;
}

thalweg_status tw_read_each(tw_setup *setup, int setting, tw_reader_fn *read, thalweg_error *error)
{
    return tw_read_each_into(setup, setting, read, NULL, error);
}

char *tw_cut(char **rest, char separator)
{
    char *part = *rest;
    if (!part)
        return NULL;
    *rest = strchr(part, separator);
    if (*rest)
        *(*rest)++ = '\0';
    return tw_trim(part);
}

char *tw_cut_value(tw_reading *reading, char separator)
{
    char *value = reading->rest;
    if (!value)
        return NULL;
    reading->rest = strchr(value + tw_path_length(reading->anchor, value), separator);
    if (reading->rest)
        *reading->rest++ = '\0';
    return tw_trim(value);
}

bool tw_is_number(const tw_reading *reading, const char *text)
{
    double number = 0;
    const char *rest = tw_number_scan(text, &number);
    if (!rest || !*rest)
        return rest != NULL || !*text;
    char *path = NULL;
    thalweg_error ignored; /* without memory, the next step fails too */
    const bool is_file = tw_path_beside(reading->anchor, text, &path, &ignored) == THALWEG_OK &&
                         (tw_path_split(path), tw_path_exists(path));
    free(path);
    return !is_file &&
           !tw_is_among(tw_path_extension(text), ".csv .txt .tsv .dat .xlsx .ods .nc .tif .asc "
                                                 ".grib .grib2 .grb2 .gz .geojson .shp .gpkg");
}

thalweg_status tw_read_amount(const tw_reading *reading, const char *text,
                              const tw_quantity *quantity, double *value, thalweg_error *error)
{
    if (quantity->unit)
        TW_TRY(tw_units_quantity(&reading->setup->read_context.units, text, quantity->unit, value,
                                 error));
    else if (!tw_number_parse(text, value))
        return TW_REFUSE(error, "the %s '%s' is not a number; write it like 0.5, with a point",
                         quantity->setting, text);
    if (*value < quantity->least || *value > quantity->most)
        return TW_REFUSE(error, "the %s %s is out of range; give %g to %g %s", quantity->setting,
                         text, quantity->least, quantity->most,
                         quantity->unit ? quantity->unit : "");
    return THALWEG_OK;
}

thalweg_status tw_name_input(const tw_reading *reading, const char *text, tw_input *input,
                             thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    TW_TRY(TW_MAKE_ROOM(setup->paths, setup->path_count, error));
    char **path = &setup->paths[setup->path_count++];
    TW_TRY(tw_path_beside(reading->anchor, text, path, error));
    *input = (tw_input){*path, tw_path_split(*path)};
    return THALWEG_OK;
}

thalweg_status tw_read_input(const tw_reading *reading, const char *text, tw_input *input,
                             thalweg_error *error)
{
    TW_TRY(tw_name_input(reading, text, input, error));
    TW_TRY(tw_path_check_input(input->path, error));
    return tw_options_protect(&reading->setup->options, input->path, error);
}

/* 2021*.tif starts as a number, and so does the rate 5 mm*h-1. */
static bool is_pattern_that_matches(const char *path)
{
    tw_file_list files = {0};
    thalweg_error ignored; /* it is then read as a number */
    const bool matches = strpbrk(path, "*?[") && tw_names_many_files(path) &&
                         tw_file_list_make(&files, path, &ignored) == THALWEG_OK;
    tw_file_list_free(&files);
    return matches;
}

bool tw_names_maps(const tw_reading *reading, const char *text, tw_input input)
{
    return tw_is_number(reading, text)
               ? is_pattern_that_matches(input.path)
               : tw_names_many_files(input.path) || tw_is_raster_file(input.path);
}

thalweg_status tw_read_table(tw_reading *reading, const char *text, tw_table_fn *use, void *result,
                             thalweg_error *error)
{
    enum { WIDE_COLUMNS = 20 };
    tw_input input;
    TW_TRY(tw_read_input(reading, text, &input, error));
    tw_table table, *wide = &reading->setup->wide_table;
    if (wide->path && strcmp(wide->path, input.path) == 0)
        return use(reading, wide, input.part, result, error);
    thalweg_status status =
        tw_table_read(&table, input.path, input.part, 0, &reading->setup->read_context, error);
    if (status == THALWEG_OK)
        status = use(reading, &table, table.part, result, error);
    const bool is_kept = status == THALWEG_OK &&
                         reading->setup->model.physics.budget.takes_large_layer &&
                         table.columns > WIDE_COLUMNS && table.part == input.part;
    tw_table_free(is_kept ? wide : &table);
    if (is_kept)
        *wide = table;
    return status;
}

thalweg_status tw_note_cover(const tw_reading *reading, const char *path, tw_cover cover,
                             thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    TW_TRY(TW_MAKE_ROOM(setup->covers, setup->cover_count, error));
    setup->covers[setup->cover_count++] = (tw_named_cover){reading->given, path, cover};
    return THALWEG_OK;
}

typedef struct {
    const tw_quantity *quantity;
    tw_series *series;
} series_wish;

static void describe_series(const tw_reading *reading, const char *path,
                            const tw_time_series *record, const tw_quantity *quantity)
{
    const tw_series *series = &record->series;
    tw_statistics seen = TW_EMPTY_STATISTICS;
    double integral = 0;
    for (const tw_row *row = series->rows, *end = row + series->count; row < end; row++) {
        const tw_row next = row + 1 < end ? row[1] : (tw_row){record->cover.end, row->value};
        tw_statistics_add(&seen, row->value / (series->is_stepped ? TW_RATE_UNIT_IN_SI : 1));
        integral +=
            (next.at - row->at) * (series->is_stepped ? row->value : (row->value + next.value) / 2);
    }
    const double duration = record->cover.end - fmax(series->rows[0].at, record->cover.begin);
    if (duration > 0) /* the mean over time */
        seen.sum = (double)seen.count * integral / duration /
                   (series->is_stepped ? TW_RATE_UNIT_IN_SI : 1);
    char total[64] = "";
    if (series->is_stepped)
        tw_append(total, sizeof total, "; in all %.7g mm, or %.7g m3", 1e3 * integral,
                  integral * reading->setup->model.area);
    else if (strcmp(quantity->unit, tw_discharge_quantity.unit) == 0)
        tw_append(total, sizeof total, "; in all %.7g m3", integral);
    tw_note(reading->setup->observer, "%s: %s, %s; %d rows, %s; %s%s", quantity->setting, path,
            record->remarks.text, series->count, tw_cover_text(record->cover).text,
            tw_statistics_text(&seen, quantity->unit).text, total);
}

/* STATUS is that of reading the RECORD, whose series the caller gets even if that failed. */
static thalweg_status adopt_series(const tw_reading *reading, const char *path,
                                   const tw_time_series *record, series_wish wish,
                                   thalweg_status status, thalweg_error *error)
{
    *wish.series = record->series;
    TW_TRY(status);
    describe_series(reading, path, record, wish.quantity);
    return tw_note_cover(reading, path, record->cover, error);
}

thalweg_status tw_take_series(const tw_reading *reading, const tw_table *table, int column,
                              const tw_quantity *quantity, tw_series *series, thalweg_error *error)
{
    tw_time_series record;
    const thalweg_status status = tw_time_series_read_at(&record, table, column, quantity, error);
    return adopt_series(reading, table->path, &record, (series_wish){quantity, series}, status,
                        error);
}

static thalweg_status take_series(tw_reading *reading, const tw_table *table, const char *column,
                                  void *result, thalweg_error *error)
{
    const series_wish *wish = result;
    tw_time_series record;
    const thalweg_status status =
        tw_time_series_read(&record, table, column, wish->quantity, error);
    return adopt_series(reading, table->path, &record, *wish, status, error);
}

thalweg_status tw_read_series(tw_reading *reading, const char *text, const tw_quantity *quantity,
                              tw_series *series, thalweg_error *error)
{
    if (!tw_is_number(reading, text))
        return tw_read_table(reading, text, take_series, &(series_wish){quantity, series}, error);
    double value = 0;
    series->is_stepped = strcmp(quantity->unit, TW_RATE_UNIT) == 0;
    if (!series->is_stepped) {
        TW_TRY(tw_read_amount(reading, text, quantity, &value, error));
        return tw_series_add(series, 0, value, error);
    }
    TW_TRY(tw_rain_rate_parse(&reading->setup->read_context.units, text, &value, error));
    if (value < 0 || value > quantity->most * TW_RATE_UNIT_IN_SI)
        return TW_REFUSE(error, "%s is out of range; give 0 to %g mm/h", text, quantity->most);
    tw_note(reading->setup->observer, "%s: %g mm/h throughout", quantity->setting,
            value / TW_RATE_UNIT_IN_SI);
    return tw_series_add(series, 0, value, error);
}

thalweg_status tw_read_numbers(char *text, const char *form, int least, int most, double numbers[],
                               int *count, thalweg_error *error)
{
    for (*count = 0; text && *count < most; ++*count) {
        const char *number = tw_cut(&text, ',');
        if (!tw_number_parse(number, &numbers[*count]))
            return TW_REFUSE(error, "'%s' is not a number; write %s", number, form);
    }
    if (text || *count < least)
        return TW_REFUSE(error, "there are too %s numbers; write %s", text ? "many" : "few", form);
    return THALWEG_OK;
}
