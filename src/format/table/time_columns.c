#include "format/table/time_columns.h"

#include "base/path.h"
#include "format/table/find_time_column.h"
#include "format/table/stated_zone.h"
#include "format/text/calendar.h"
#include "format/text/date.h"
#include "format/text/encoding.h"
#include "format/text/number.h"
#include "format/text/time_unit.h"
#include "format/text/unit_spelling.h"
#include "format/text/zoned_date.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MINUTE_PART = 4 };

static bool find_split_date(tw_time_columns *timing)
{
    static const char *const names[TW_DATE_PARTS] = {"year yyyy yr",     "month mm mo mon",
                                                     "day dd",           "hour hh hr",
                                                     "minute min mi mn", "second sec ss"};
    int parts[TW_DATE_PARTS];
    for (int k = 0; k < TW_DATE_PARTS; k++)
        parts[k] = tw_table_find(timing->table, names[k], -1);
    if (parts[0] < 0 || parts[1] < 0 || parts[2] < 0)
        return false;
    memcpy(timing->parts, parts, sizeof parts);
    timing->column[0] = parts[0];
    return true;
}

/* Spreadsheets and pandas write a day as its midnight, even if the time has a column of its own. */
static size_t length_without_midnight(const char *cell)
{
    const char *colon = strchr(cell, ':');
    size_t length = colon ? (size_t)(colon - cell) : 0;
    while (length > 0 && cell[length - 1] == '0')
        length--;
    return length > 0 && strchr(" T", cell[length - 1]) && !colon[strspn(colon, "0:.")]
               ? length - 1
               : strlen(cell);
}

static bool has_own_times(const tw_table *table, int column)
{
    bool has_times = false;
    for (int row = 0;
         row < table->rows && !has_times && strchr(tw_table_cell(table, 0, column), ':'); row++) {
        const char *cell = tw_table_cell(table, row, column);
        has_times = memchr(cell, ':', length_without_midnight(cell)) != NULL;
    }
    return has_times;
}

static void find_companions(tw_time_columns *timing)
{
    const tw_table *table = timing->table;
    const int first = timing->column[0];
    const bool is_date = timing->form >= TW_DATES, is_whole = has_own_times(table, first);
    const int after = timing->form == TW_SPLIT_DATES ? timing->parts[2] + 1 : first + 1;
    if (is_date && !is_whole &&
        (tw_column_has_clock(table, after) ||
         (after < table->columns && tw_column_is(table, after, "time hour hhmm"))))
        timing->clock[0] = timing->parts[3] < 0 ? after : -1;
    else if (is_date && !is_whole && tw_column_has_clock(table, first - 1))
        timing->clock[0] = first - 1;
    const int next = timing->clock[0] == after ? after + 1 : after;
    if (next < table->columns && table->columns > 2 && timing->form != TW_SPLIT_DATES &&
        (tw_column_has_date(table, next) || tw_column_is(table, next, TW_END_NAMES))) {
        timing->column[1] = next;
        timing->clock[1] =
            timing->clock[0] >= 0 && tw_column_has_clock(table, next + 1) ? next + 1 : -1;
    }
    timing->zone_column =
        is_date ? tw_table_find(table, "tz_cd tz zone timezone time_zone utc_offset offset", -1)
                : -1;
    timing->half_day_column = is_date ? tw_table_find(table, "am/pm ampm am_pm", -1) : -1;
    if (timing->form == TW_DATES && timing->clock[0] >= 0 &&
        !tw_column_has_clock(table, timing->clock[0]))
        timing->parts[MINUTE_PART] = tw_table_find(table, "minute min", -1);
}

static thalweg_status enter_zone(tw_time_columns *timing, const char *name, thalweg_error *error)
{
    if (strcmp(name, timing->zone_name.text) == 0)
        return THALWEG_OK;
    tw_zone found = {0};
    const thalweg_status status = *name ? tw_zone_find(&found, name, error) : THALWEG_OK;
    tw_zone_free(status == THALWEG_OK ? &timing->zone : &found);
    TW_TRY(status);
    timing->zone = found;
    timing->zone_name = (tw_list){""};
    tw_append(timing->zone_name.text, sizeof timing->zone_name.text, "%s", name);
    return THALWEG_OK;
}

/* An unknown zone is not an error yet, since every date may have a zone of its own. */
static thalweg_status find_zone(tw_time_columns *timing, thalweg_error *error)
{
    const tw_table *table = timing->table;
    const char *assumed = tw_assumed(table->read_context, table->path, NULL, TW_ASSUME_ZONE);
    tw_append(timing->usual_zone.text, sizeof timing->usual_zone.text, "%s",
              assumed ? assumed : tw_stated_zone(table, timing->column[0], timing->clock[0]).text);
    const thalweg_status status = enter_zone(timing, timing->usual_zone.text, error);
    timing->is_zone_unknown = status == THALWEG_BAD_INPUT && timing->zone_column < 0;
    if (status == THALWEG_BAD_INPUT && !timing->is_zone_unknown)
        timing->usual_zone = (tw_list){""};
    return status == THALWEG_BAD_INPUT ? THALWEG_OK : status;
}

/* A number above 12 anywhere in the column tells the day from the month. */
static thalweg_status find_order(tw_time_columns *timing, thalweg_error *error)
{
    const tw_table *table = timing->table;
    const char *assumed = tw_assumed(table->read_context, table->path, NULL, TW_ASSUME_DATES);
    const char *heading = tw_table_cell(table, TW_HEADER, timing->column[0]);
    const char *day = tw_find_text(heading, "dd"), *month = tw_find_text(heading, "mm");
    if (assumed || (day && month && tw_find_text(heading, "yy") > day)) {
        timing->is_month_first = assumed ? tw_is_among(assumed, "mdy") : month < day;
        return THALWEG_OK;
    }
    int doubtful = -1;
    for (int row = 0; row < table->rows; row++) {
        tw_date_parts parts;
        if (!tw_date_scan(tw_table_cell(table, row, timing->column[0]), &parts) || !parts.may_swap)
            continue;
        timing->is_month_first = parts.month > 12;
        if (parts.day > 12 || parts.month > 12)
            return THALWEG_OK;
        doubtful = doubtful < 0 && parts.day != parts.month ? row : doubtful;
    }
    if (doubtful < 0)
        return THALWEG_OK;
    return TW_TABLE_REFUSE(table, doubtful, error,
                           "'%s' is ambiguous, since the day or the month may come first; --assume "
                           "%s:dates=dmy, or dates=mdy",
                           tw_table_cell(table, doubtful, timing->column[0]), table->path);
}

static thalweg_status read_tref(tw_time_columns *timing, const char *path, char *text,
                                thalweg_error *error)
{
    for (char *line = NULL; (line = tw_next_line(&text));) {
        line[strcspn(line, "#!%")] = '\0';
        char *equals = strchr(line, '=');
        if (equals)
            *equals = '\0';
        if (equals && tw_is_among(tw_trim(line), "tref")) {
            timing->is_dated = true;
            return tw_error_locate(tw_date_parse(tw_trim(equals + 1), &timing->origin, error),
                                   error, path);
        }
    }
    return THALWEG_OK;
}

/* SFINCS counts seconds from the date `tref` in its own case file. */
static thalweg_status find_sfincs_origin(tw_time_columns *timing, thalweg_error *error)
{
    const tw_table *table = timing->table;
    char *path = NULL, *text = NULL;
    thalweg_status status = tw_path_beside(table->path, "sfincs.inp", &path, error);
    if (status == THALWEG_OK && tw_path_exists(path)) {
        status = tw_read_context_list_file(table->read_context, path, error);
        if (status == THALWEG_OK)
            status = tw_text_read(path, NULL, &text, error);
        if (status == THALWEG_OK)
            status = read_tref(timing, path, text, error);
    }
    free(path);
    free(text);
    double first = 0;
    if (status != THALWEG_OK || timing->is_dated ||
        !tw_number_parse(tw_table_cell(table, 0, 0), &first) || first <= 0)
        return status;
    return TW_TABLE_REFUSE(table, 0, error,
                           "SFINCS counts from the date tref, and no sfincs.inp beside this file "
                           "gives it; --assume '%s:time=seconds since 2024-09-27' or another date",
                           table->path);
}

/* Delft3D's .tim files count minutes, and other models name their unit above the table. */
static void doubt_seconds(const tw_table *table)
{
    static const char *const phrases[][2] = {{"minutes since", "min"}, {"hours since", "h"},
                                             {"days since", "d"},      {"minutes after", "min"},
                                             {"hours after", "h"},     {"days after", "d"}};
    const char *hint = tw_is_among(tw_path_extension(table->path), ".tim") ? "min" : NULL;
    for (size_t k = 0; k < sizeof phrases / sizeof *phrases && !hint; k++)
        hint = tw_find_text(table->preamble, phrases[k][0]) ? phrases[k][1] : NULL;
    if (hint)
        tw_note(table->read_context->observer,
                "warning: %s: its times have no unit, and are taken as seconds, but the file "
                "suggests %s; --assume %s:time=%s, or time=s",
                table->path, hint, table->path, hint);
}

static thalweg_status find_scale(tw_time_columns *timing, int end, thalweg_error *error)
{
    const tw_table *table = timing->table;
    const int column = timing->column[end];
    tw_list unit;
    TW_TRY(tw_column_unit(table, column, "s", &unit, error));
    const char *heading = tw_table_cell(table, TW_HEADER, column);
    if (!*unit.text && tw_find_text(heading, " since "))
        tw_append(unit.text, sizeof unit.text, "%s", heading);
    const char *first = tw_table_cell(table, 0, column);
    if (!*unit.text && tw_column_is(table, column, TW_DATE_NAMES) && tw_is_numeral(first))
        return TW_TABLE_REFUSE(table, 0, error,
                               "'%s' is a number, but is headed as a date; format the column as "
                               "dates, or --assume '%s:time=%s",
                               first, table->path,
                               strspn(first, TW_DIGITS) > 6
                                   ? "seconds since 1970-01-01' for Unix times"
                                   : "days since 1899-12-30' for a spreadsheet's day numbers");
    if (!*unit.text && end == 0)
        doubt_seconds(table);
    if (!*unit.text)
        return tw_is_among(tw_path_extension(table->path), ".bzs .dis .precip .prcp")
                   ? find_sfincs_origin(timing, error)
                   : THALWEG_OK;
    tw_time_unit scale;
    TW_TRY(tw_table_locate(table, TW_HEADER,
                           tw_time_unit_parse(&scale, unit.text, "proleptic_gregorian",
                                              &table->read_context->units, error),
                           error));
    timing->seconds[end] = scale.seconds;
    timing->is_dated = scale.is_dated;
    timing->origin = scale.origin;
    const char *zone =
        scale.is_dated ? tw_assumed(table->read_context, table->path, NULL, TW_ASSUME_ZONE) : NULL;
    if (zone) {
        TW_TRY(enter_zone(timing, zone, error));
        timing->origin = tw_zone_date(&timing->zone, scale.origin, -INFINITY);
    }
    return THALWEG_OK;
}

/* Whether the second column of dates ends each row's interval. It could instead repeat the day,
 * give the time in another zone, or say when the row was edited. */
static bool ends_intervals(tw_time_columns *timing, bool is_stepped)
{
    const tw_table *table = timing->table;
    double begin = 0, end = 0, next = 0;
    thalweg_error ignored; /* errors are reported when the rows are read */
    if (tw_column_is(table, timing->column[1], TW_END_NAMES) ||
        tw_time_columns_read(timing, 0, 0, -INFINITY, &begin, &ignored) != THALWEG_OK ||
        tw_time_columns_read(timing, 0, 1, begin, &end, &ignored) != THALWEG_OK)
        return true;
    if (end <= begin || is_stepped || table->rows == 1)
        return end > begin;
    return tw_time_columns_read(timing, 1, 0, begin, &next, &ignored) != THALWEG_OK ||
           tw_bounds_meet(next - end);
}

thalweg_status tw_time_columns_find(tw_time_columns *timing, const tw_table *table, bool is_stepped,
                                    thalweg_error *error)
{
    *timing = (tw_time_columns){0};
    if (table->columns < 2)
        return TW_TABLE_REFUSE(
            table, TW_HEADER, error,
            "the table has one column; give a time and a value in each row, with a comma between");
    const int column = tw_time_column_find(table);
    *timing = (tw_time_columns){.table = table,
                                .column = {column, -1},
                                .clock = {-1, -1},
                                .parts = {-1, -1, -1, -1, -1, -1},
                                .seconds = {1, 1}};
    const bool has_scale =
        tw_assumed(table->read_context, table->path, NULL, TW_ASSUME_TIME) != NULL;
    if (tw_column_has_date(table, column) ||
        (!has_scale && tw_column_has_compact_dates(table, column)))
        timing->form = TW_DATES;
    else if (find_split_date(timing))
        timing->form = TW_SPLIT_DATES;
    else
        timing->form = tw_column_has_clock(table, column) ? TW_CLOCKS : TW_NUMBERS;
    find_companions(timing);
    for (int end = 0; end < 2 && timing->column[end] >= 0; end++) {
        if (timing->form == TW_NUMBERS || (timing->form == TW_CLOCKS && has_scale))
            TW_TRY(find_scale(timing, end, error));
    }
    const char *heading = tw_table_cell(table, TW_HEADER, column);
    if (timing->form == TW_CLOCKS &&
        (tw_find_text(heading, "m:s") || tw_find_text(heading, "min")) &&
        !tw_find_text(heading, "h"))
        return TW_TABLE_REFUSE(table, TW_HEADER, error,
                               "times such as 1:30 are read as hours and minutes; write them as "
                               "h:mm:ss, or as numbers");
    if (timing->form < TW_DATES)
        return THALWEG_OK;
    timing->is_dated = true;
    TW_TRY(find_zone(timing, error));
    TW_TRY(find_order(timing, error));
    if (timing->column[1] >= 0 && !ends_intervals(timing, is_stepped))
        timing->column[1] = timing->clock[1] = -1;
    return THALWEG_OK;
}

void tw_time_columns_free(tw_time_columns *timing)
{
    tw_zone_free(&timing->zone);
}

bool tw_time_columns_uses(const tw_time_columns *timing, int column)
{
    bool is_used = column == timing->zone_column || column == timing->half_day_column;
    for (int end = 0; end < 2; end++)
        is_used |= column == timing->column[end] || column == timing->clock[end];
    for (int k = 0; k < TW_DATE_PARTS; k++)
        is_used |= column == timing->parts[k];
    return is_used;
}

static const char *padding(const char *digits)
{
    return strlen(digits) % 2 == 1 ? "0" : "";
}

/* The cells of one date, joined. */
static tw_list date_text(const tw_time_columns *timing, int row, int end)
{
    const tw_table *table = timing->table;
    tw_list date = {""};
    const char *day = tw_table_cell(table, row, timing->column[end]);
    tw_append(date.text, sizeof date.text, "%.*s",
              (int)(timing->clock[end] >= 0 ? length_without_midnight(day) : strlen(day)), day);
    for (int k = 1; k < TW_DATE_PARTS && timing->parts[k] >= 0; k++) {
        static const char *const marks[TW_DATE_PARTS] = {"", "-", "-", " ", "", ""};
        const char *part = tw_table_cell(table, row, timing->parts[k]);
        tw_append(date.text, sizeof date.text, "%s%s%s", marks[k], strlen(part) == 1 ? "0" : "",
                  part);
    }
    const char *clock =
        timing->clock[end] >= 0 ? tw_table_cell(table, row, timing->clock[end]) : "";
    if (clock[strspn(clock, "-:")]) /* GRDC writes --:-- */
        tw_append(date.text, sizeof date.text, " %s%s", strchr(clock, ':') ? "" : padding(clock),
                  clock);
    if (timing->form == TW_DATES && timing->parts[MINUTE_PART] >= 0) {
        const char *minute = tw_table_cell(table, row, timing->parts[MINUTE_PART]);
        tw_append(date.text, sizeof date.text, ":%s%s", padding(minute), minute);
    }
    if (timing->half_day_column >= 0)
        tw_append(date.text, sizeof date.text, " %s",
                  tw_table_cell(table, row, timing->half_day_column));
    if (timing->zone_column >= 0) {
        const char *zone = tw_table_cell(table, row, timing->zone_column);
        if (tw_column_is(table, timing->zone_column, "tz_cd") && tw_is_among(zone, "cst ast"))
            zone = tw_is_among(zone, "cst") ? "-06" : "-04"; /* as USGS means them */
        tw_append(date.text, sizeof date.text, " %s", zone);
    }
    return date;
}

static thalweg_status read_date(tw_time_columns *timing, int row, int end, double after,
                                double *date, thalweg_error *error)
{
    const tw_table *table = timing->table;
    tw_list text = date_text(timing, row, end);
    tw_date_parts parts;
    if (!tw_date_scan(tw_trim(text.text), &parts) ||
        !tw_date_join(parts, timing->is_month_first, date))
        return TW_TABLE_REFUSE(table, row, error,
                               "'%s' is not a valid date; write it like 2024-09-27 06:30, with all "
                               "of the year, and any zone like +01:00",
                               text.text);
    if (!isnan(parts.zone))
        return THALWEG_OK;
    if (!*parts.region && timing->is_zone_unknown)
        return TW_TABLE_REFUSE(
            table, TW_HEADER, error,
            "the dates are in '%s', which is no one offset from UTC; --assume "
            "%s:zone=+01:00, or a name such as zone=America/New_York, or give each date its own",
            timing->usual_zone.text, table->path);
    TW_TRY(tw_table_locate(
        table, row,
        enter_zone(timing, *parts.region ? parts.region : timing->usual_zone.text, error), error));
    *date = tw_zone_date(&timing->zone, *date, after);
    if (isnan(*date))
        return TW_TABLE_REFUSE(table, row, error,
                               "clocks in %s skipped '%s'; if the dates keep standard time all "
                               "year, --assume %s:zone=-05:00 or another offset",
                               timing->zone_name.text, text.text, table->path);
    return THALWEG_OK;
}

thalweg_status tw_time_columns_read(tw_time_columns *timing, int row, int end, double after,
                                    double *time, thalweg_error *error)
{
    const tw_table *table = timing->table;
    const char *cell = tw_table_cell(table, row, timing->column[end]);
    if (timing->form >= TW_DATES)
        return read_date(timing, row, end, after, time, error);
    if (timing->form == TW_CLOCKS ? !tw_clock_parse(cell, time) : !tw_is_numeral(cell))
        return TW_TABLE_REFUSE(table, row, error,
                               "'%s' is not a time; write all times as numbers like 0.5, or all as "
                               "dates like 2024-09-27 06:30",
                               cell);
    if (timing->form == TW_NUMBERS)
        TW_TRY(tw_table_number(table, row, timing->column[end], time, error));
    *time *= timing->form == TW_NUMBERS ? timing->seconds[end] : 1;
    if (timing->is_dated)
        *time = tw_to_millisecond(*time + timing->origin);
    if (!(fabs(*time) < TW_LATEST_DATE))
        return TW_TABLE_REFUSE(table, row, error,
                               "the time %s is beyond the calendar; correct it, or its unit", cell);
    return THALWEG_OK;
}
