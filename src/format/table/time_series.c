#include "format/table/time_series.h"

#include "base/path.h"
#include "format/rain_unit.h"
#include "format/table/time_columns.h"
#include "format/text/date.h"
#include "format/text/number.h"
#include "format/text/time_unit.h"
#include "format/text/unit_hint.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* Until its gaps are closed, the series has a row for each of the table's, with NaN in gaps. */
typedef struct {
    tw_time_series *record;
    const tw_table *table;
    const tw_quantity *quantity;
    tw_time_columns timing;
    int column;
    bool has_bounds;
} reading;

tw_list tw_cover_text(tw_cover cover)
{
    tw_list range = {""};
    if (cover.is_dated)
        tw_append(range.text, sizeof range.text, "%s to %s", tw_date_text(cover.begin).text,
                  tw_date_text(cover.end).text);
    else
        tw_append(range.text, sizeof range.text, "%.10g s to %.10g s", cover.begin, cover.end);
    return range;
}

/* Rules out flags, empty columns and row numbers, which are used only if the user names them. */
static bool may_hold_values(const tw_table *table, int column)
{
    if (tw_column_is_index(table, column))
        return false;
    for (int row = 0; row < table->rows; row++)
        if (tw_is_numeral(tw_table_cell(table, row, column)))
            return true;
    return false;
}

static bool is_named_for(const tw_table *table, int column, const tw_quantity *quantity)
{
    return tw_column_is(table, column, quantity->names) ||
           (quantity->is_height && tw_column_is(table, column, "water_level stage tide"));
}

typedef struct {
    int count, last;
    tw_list names;
} candidates;

static void add(candidates *list, int column, const char *name)
{
    list->count++;
    list->last = column;
    tw_list_add(&list->names, name);
}

/* A fast path for an exact heading, since every column of a wide table may be asked for. */
static bool find_exact(reading *job, const char *name)
{
    int count = 0;
    for (int column = 0; column < job->table->columns; column++) {
        if (strcmp(name, tw_table_cell(job->table, TW_HEADER, column)) == 0 &&
            !tw_time_columns_uses(&job->timing, column)) {
            job->column = column;
            count++;
        }
    }
    return count == 1;
}

static thalweg_status choose_column(reading *job, const char *name, thalweg_error *error)
{
    const tw_table *table = job->table;
    if (name && find_exact(job, name))
        return THALWEG_OK;
    candidates all = {0}, numeric = {0}, named = {0}, plain = {0};
    for (int column = 0; column < table->columns; column++) {
        if (tw_time_columns_uses(&job->timing, column))
            continue;
        const tw_numeral number = tw_number_text(column + 1);
        const char *whole = tw_table_cell(table, TW_HEADER, column),
                   *label = *whole ? whole : number.text;
        add(&all, column, label);
        const bool is_numeric = !name && may_hold_values(table, column);
        if (is_numeric)
            add(&numeric, column, label);
        if (is_numeric && tw_column_is(table, column, "value valeur wert valor waarde"))
            add(&plain, column, label);
        if (name ? strcasecmp(name, whole) == 0 ||
                       strcasecmp(name, tw_table_heading(table, column).name) == 0 ||
                       strcmp(name, number.text) == 0
                 : is_named_for(table, column, job->quantity))
            add(&named, column, label);
    }
    const candidates *best = name || named.count ? &named
                             : plain.count       ? &plain
                             : numeric.count     ? &numeric
                                                 : &all;
    job->column = best->last;
    if (best->count == 1)
        return THALWEG_OK;
    if (all.count == 0)
        return TW_REFUSE(error, "%s: the table has only times; add a column of values",
                         table->path);
    if (name)
        return TW_REFUSE(error, "%s: '%s' names no single column; choose from %s", table->path,
                         name, all.names.text);
    return TW_REFUSE(error, "%s: the %s could be any of the columns %s; choose with %s:COLUMN",
                     table->path, job->quantity->setting, best->names.text, table->path);
}

/* MISSING is a further mark of a gap, or `none` if even -9999 is a value. */
static thalweg_status read_value(const reading *job, int row, const char *missing, double *value,
                                 thalweg_error *error)
{
    const char *cell = tw_table_cell(job->table, row, job->column);
    double mark = NAN;
    /* The USGS's codes for a dry channel and for zero flow mean 0, but leave a level unknown. */
    const bool is_zero =
        job->quantity->is_height || job->record->series.is_stepped
            ? false
            : tw_is_among(cell, strcmp(job->quantity->unit, "m") == 0 ? "dry" : "dry zfl");
    *value = is_zero ? 0 : NAN;
    if (tw_is_gap(cell) && !(missing && tw_is_among(missing, "none") && tw_is_numeral(cell)))
        return THALWEG_OK;
    TW_TRY(tw_table_number(job->table, row, job->column, value, error));
    if (missing && tw_number_parse(missing, &mark) && *value == mark)
        *value = NAN;
    return THALWEG_OK;
}

/* With bounds, a row's time is the start of its interval. */
static thalweg_status read_rows(reading *job, thalweg_error *error)
{
    const tw_table *table = job->table;
    const char *missing =
        tw_assumed(table->read_context, table->path, tw_table_cell(table, TW_HEADER, job->column),
                   TW_ASSUME_MISSING);
    tw_cover *cover = &job->record->cover;
    double slack = 0;
    for (int row = 0; row < table->rows; row++) {
        double time = 0, value = 0;
        const double previous = row > 0 ? job->record->series.rows[row - 1].at : -INFINITY;
        TW_TRY(tw_time_columns_read(&job->timing, row, 0, previous, &time, error));
        TW_TRY(read_value(job, row, missing, &value, error));
        slack = row > 0 && job->has_bounds ? time - cover->end : 0;
        if (!tw_bounds_meet(slack))
            return TW_TABLE_REFUSE(table, row, error,
                                   "this interval does not start where the one before it ends; "
                                   "sort the rows, and fill the gaps");
        if (row > 0 && !job->has_bounds && time <= cover->end)
            return TW_TABLE_REFUSE(
                table, row, error,
                "time %s is %s the row before it; sort the rows by time, and remove repeats",
                tw_table_cell(table, row, job->timing.column[0]),
                time < cover->end ? "earlier than" : "the same as in");
        cover->end = time;
        if (job->has_bounds)
            TW_TRY(tw_time_columns_read(&job->timing, row, 1, time, &cover->end, error));
        if (job->has_bounds && cover->end <= time)
            return TW_TABLE_REFUSE(table, row, error,
                                   "this interval does not end after it starts; correct it");
        TW_TRY(tw_series_add(&job->record->series, time, value, error));
        if (row == 0)
            cover->begin = cover->first_stamp = time;
    }
    cover->end += slack;
    return THALWEG_OK;
}

tw_absences tw_find_absences(const tw_series *series, bool is_regular)
{
    const tw_row *rows = series->rows;
    tw_absences found = {.usual_step = INFINITY};
    for (int k = 1; k < series->count; k++)
        found.usual_step = fmin(found.usual_step, rows[k].at - rows[k - 1].at);
    for (int k = series->count - 1; k > 0; k--) {
        if (rows[k].at - rows[k - 1].at > 1.5 * found.usual_step) {
            found.count++;
            found.first = k;
        }
    }
    found.count = is_regular || 5 * found.count < series->count ? found.count : 0;
    return found;
}

static void report_absent_rows(const reading *job)
{
    const tw_table *table = job->table;
    const tw_absences gaps = tw_find_absences(&job->record->series, false);
    if (gaps.count > 0)
        tw_note(table->read_context->observer,
                "warning: %s: its rows are %g s apart, but for %d gap%s, the first before line %d",
                table->path, gaps.usual_step, gaps.count, gaps.count == 1 ? "" : "s",
                table->lines[gaps.first + 1]);
}

/* A gap in rain counts as 0. In other series the row is dropped, so gaps at the ends shorten
 * them. */
static thalweg_status close_gaps(const reading *job, thalweg_error *error)
{
    const tw_table *table = job->table;
    tw_series *series = &job->record->series;
    int kept = 0, gaps = 0, first = 0;
    for (int k = 0; k < series->count; k++) {
        const bool is_gap = isnan(series->rows[k].value);
        if (is_gap && gaps++ == 0)
            first = k;
        if (!is_gap || series->is_stepped)
            series->rows[kept++] = (tw_row){series->rows[k].at, is_gap ? 0 : series->rows[k].value};
    }
    if (gaps == series->count)
        return TW_TABLE_REFUSE(table, 0, error,
                               "column %d has no values; choose another with %s:COLUMN",
                               job->column + 1, table->path);
    series->count = kept;
    if (!series->is_stepped) {
        job->record->cover.begin = job->record->cover.first_stamp = series->rows[0].at;
        job->record->cover.end = series->rows[kept - 1].at;
    }
    if (gaps > 0)
        tw_note(table->read_context->observer,
                "warning: %s:%d: the value is missing ('%s'), as in %d of %d rows; %s", table->path,
                table->lines[first + 1], tw_table_cell(table, first, job->column), gaps,
                table->rows,
                series->is_stepped ? "such gaps count as 0"
                                   : "the series runs straight across such gaps");
    return THALWEG_OK;
}

static thalweg_status undo_totals(const reading *job, thalweg_error *error)
{
    const tw_table *table = job->table;
    const char *heading = tw_table_cell(table, TW_HEADER, job->column);
    const tw_totals totals = tw_totals_assumed(table->read_context, table->path, heading);
    tw_series *series = &job->record->series;
    const bool starts_at_zero =
        job->has_bounds || (totals == TW_TOTALS_DAILY && series->count > 1 &&
                            !tw_total_is_baseline(totals, series->rows[0].at, series->rows[1].at));
    tw_row last = {series->rows[0].at, starts_at_zero ? 0 : NAN};
    tw_trend trend = {.is_named_total = tw_names_total(heading)};
    for (int k = 0; k < series->count; k++) {
        const tw_row row = series->rows[k];
        if (isnan(row.value))
            continue;
        if (series->is_dated && k > 0)
            tw_trend_note_day(&trend, last.at, row.at, row.value > last.value,
                              row.value < last.value);
        trend.rises += k > 0 && row.value > last.value;
        trend.falls += row.value < last.value;
        trend.plateaus += row.value > 0 && row.value == last.value;
        if (totals >= TW_TOTALS_RUNNING && isnan(last.value))
            series->rows[k].value = 0;
        else if (tw_total_runs_on(totals, last.at, row.at))
            series->rows[k].value -= last.value;
        if (series->rows[k].value < 0 && totals >= TW_TOTALS_RUNNING)
            return TW_TABLE_REFUSE(table, k, error,
                                   "the running total falls here; correct it, or --assume "
                                   "%s:totals=daily if it restarts each day",
                                   table->path);
        last = row;
    }
    if (totals != TW_TOTALS_UNSTATED)
        return THALWEG_OK;
    return tw_table_locate(table, TW_HEADER,
                           tw_totals_check(trend, table->read_context, table->path, error), error);
}

/* Moves each row's time from the end of its amount's interval to the start. The first interval is
 * taken to be as long as the second, unless its amount is 0, which only marks the start. */
static thalweg_status move_amounts_back(const reading *job, thalweg_error *error)
{
    const tw_table *table = job->table;
    tw_time_series *record = job->record;
    tw_row *rows = record->series.rows;
    double first = table->rows > 1 ? rows[1].at - rows[0].at : 0;
    if (table->rows == 1)
        TW_TRY(tw_table_locate(
            table, 0, tw_interval_assumed(table->read_context, table->path, NULL, &first, error),
            error));
    for (int k = record->series.count - 1; k > 0; k--)
        rows[k].at = rows[k - 1].at;
    rows[0].at -= first;
    if (rows[0].value > 0)
        record->cover.begin = rows[0].at;
    return THALWEG_OK;
}

static thalweg_status convert(const reading *job, double factor, bool is_amount,
                              thalweg_error *error)
{
    const tw_quantity *quantity = job->quantity;
    tw_series *series = &job->record->series;
    const double size = series->is_stepped ? TW_RATE_UNIT_IN_SI : 1;
    for (int k = 0; k < series->count; k++) {
        tw_row *row = &series->rows[k];
        const double end = k + 1 < series->count ? row[1].at : job->record->cover.end;
        if (isnan(row->value))
            continue;
        row->value *= is_amount ? factor / (end - row->at) : factor;
        if (!(row->value >= quantity->least * size && row->value <= quantity->most * size))
            return TW_TABLE_REFUSE(job->table, k, error,
                                   "%g %s is not a possible %s (%g to %g); correct it or its unit, "
                                   "or if it marks a gap --assume %s:missing=%s",
                                   row->value / size, quantity->unit, quantity->setting,
                                   quantity->least, quantity->most, job->table->path,
                                   tw_table_cell(job->table, k, job->column));
    }
    return THALWEG_OK;
}

/* Daily rain is seldom in mm/h, and is often stamped with the day on which it fell. */
static thalweg_status doubt_rain(const reading *job, bool has_unit, bool is_amount,
                                 thalweg_error *error)
{
    const tw_table *table = job->table;
    const tw_series *series = &job->record->series;
    const bool is_daily = series->is_dated && series->count > 2 &&
                          series->rows[1].at - series->rows[0].at == TW_DAY &&
                          series->rows[2].at - series->rows[1].at == TW_DAY;
    if (is_daily && !has_unit)
        return TW_TABLE_REFUSE(table, TW_HEADER, error,
                               "these daily values have no unit; put it in brackets in the "
                               "heading, or --assume %s:unit=mm/d or another",
                               table->path);
    if (is_amount && !job->has_bounds &&
        (is_daily || tw_column_is(table, job->timing.column[0], "start from")))
        tw_note(table->read_context->observer,
                "warning: %s: each amount falls in the interval that ends at its time; if it "
                "starts there, give its unit as a rate, such as mm/d",
                table->path);
    return THALWEG_OK;
}

/* For a column without a unit: warns if the file's name, or another cell, suggests one other than
 * the default. */
static void doubt_usual_unit(const reading *job)
{
    const tw_table *table = job->table;
    const char *wanted = job->quantity->unit,
               *heading = tw_table_cell(table, TW_HEADER, job->column);
    tw_units *units = &table->read_context->units;
    const char *hint = tw_unit_hint(units, tw_path_name(table->path), wanted, TW_NAME_WORD_ENDS);
    for (int column = 0; column < table->columns && !hint; column++)
        if (!tw_time_columns_uses(&job->timing, column))
            hint = tw_unit_hint(units, tw_table_cell(table, 0, column), wanted, TW_NAME_WORD_ENDS);
    if (!hint && job->record->series.is_stepped && tw_speaks_of_amount(heading))
        hint = "mm";
    if (!hint && job->quantity->is_height && tw_has_coops_dates(table) &&
        strcmp(heading, "Water Level") == 0)
        hint = "ft";
    if (!hint &&
        tw_table_find(table, "agency_cd", -1) >= 0) /* a USGS file with its columns renamed */
        hint = job->record->series.is_stepped ? "in" : strcmp(wanted, "m") == 0 ? "ft" : "ft3/s";
    if (hint)
        tw_note(table->read_context->observer,
                "warning: %s: column %d has no unit, and is taken to be in %s, but the file "
                "suggests %s; "
                "--assume %s:unit=%s or another unit",
                table->path, job->column + 1, wanted, hint, table->path, hint);
}

static thalweg_status apply_unit(const reading *job, thalweg_error *error)
{
    const tw_table *table = job->table;
    tw_list unit, *remarks = &job->record->remarks;
    const char *wanted = job->quantity->unit,
               *heading = tw_table_cell(table, TW_HEADER, job->column);
    double factor = 1;
    bool is_amount = false;
    TW_TRY(tw_column_unit(table, job->column, wanted, &unit, error));
    TW_TRY(job->record->series.is_stepped
               ? tw_table_locate(table, TW_HEADER,
                                 tw_rain_unit(&table->read_context->units, unit.text, &factor,
                                              &is_amount, error),
                                 error)
               : tw_column_factor(table, job->column, wanted, &factor, error));
    tw_append(remarks->text, sizeof remarks->text, "column %d%s%s%s, %s %s", job->column + 1,
              *heading ? " '" : "", heading, *heading ? "'" : "",
              *unit.text ? is_amount ? "amounts in" : "in" : "with no unit, taken as",
              *unit.text ? unit.text : wanted);
    if (!*unit.text)
        doubt_usual_unit(job);
    if (!*unit.text && strcmp(wanted, "m3/s") == 0 &&
        tw_is_among(tw_path_extension(table->path), ".bdy"))
        tw_note(table->read_context->observer,
                "warning: %s: LISFLOOD-FP gives a discharge per metre of width, but it is read as "
                "m3/s; for a width of 50 m, --assume '%s:%s:unit=50 m3/s'",
                table->path, table->path, heading);
    tw_append(remarks->text, sizeof remarks->text, "; times in column %d",
              job->timing.column[0] + 1);
    if (!job->timing.is_dated && job->timing.form == TW_NUMBERS)
        tw_append(remarks->text, sizeof remarks->text, ", in units of %g s",
                  job->timing.seconds[0]);
    if (job->record->series.is_stepped)
        TW_TRY(doubt_rain(job, *unit.text != '\0', is_amount, error));
    if (is_amount)
        TW_TRY(undo_totals(job, error));
    if (is_amount && !job->has_bounds)
        TW_TRY(move_amounts_back(job, error));
    return convert(job, factor, is_amount, error);
}

static thalweg_status read_record(reading *job, const char *column, thalweg_error *error)
{
    tw_time_series *record = job->record;
    TW_TRY(tw_time_columns_find(&job->timing, job->table, record->series.is_stepped, error));
    job->has_bounds = job->timing.column[1] >= 0;
    if (job->has_bounds && !record->series.is_stepped)
        return TW_TABLE_REFUSE(
            job->table, TW_HEADER, error,
            "a %s holds at a time, and not over an interval; keep one column of times",
            job->quantity->setting);
    record->cover.is_dated = record->series.is_dated = job->timing.is_dated;
    if (job->column < 0)
        TW_TRY(choose_column(job, column, error));
    TW_TRY(read_rows(job, error));
    if (!job->has_bounds)
        report_absent_rows(job);
    TW_TRY(apply_unit(job, error));
    return close_gaps(job, error);
}

static thalweg_status read_series(reading job, const char *column, thalweg_error *error)
{
    *job.record =
        (tw_time_series){.series.is_stepped = strcmp(job.quantity->unit, TW_RATE_UNIT) == 0};
    const thalweg_status status = read_record(&job, column, error);
    tw_time_columns_free(&job.timing);
    return status;
}

thalweg_status tw_time_series_read(tw_time_series *record, const tw_table *table,
                                   const char *column, const tw_quantity *quantity,
                                   thalweg_error *error)
{
    return read_series((reading){record, table, quantity, .column = -1}, column, error);
}

thalweg_status tw_time_series_read_at(tw_time_series *record, const tw_table *table, int number,
                                      const tw_quantity *quantity, thalweg_error *error)
{
    return read_series((reading){record, table, quantity, .column = number}, NULL, error);
}
