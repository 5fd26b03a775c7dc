#include "format/table/find_time_column.h"

#include "format/text/date.h"
#include "format/text/number.h"
#include "format/text/unit_spelling.h"

#include <string.h>

#define TIME_NAMES \
    TW_DATE_NAMES " time t elapsed start from second seconds minute minutes hour hours day days"

bool tw_column_has_clock(const tw_table *table, int column)
{
    const char *cell =
        column >= 0 && column < table->columns ? tw_table_cell(table, 0, column) : "";
    return cell[strspn(cell, TW_DIGITS "-")] == ':' && !tw_is_date(cell);
}

bool tw_column_has_date(const tw_table *table, int column)
{
    return column < table->columns && tw_is_date(tw_table_cell(table, 0, column));
}

bool tw_column_has_compact_dates(const tw_table *table, int column)
{
    for (int row = 0; row < table->rows; row++) {
        const char *cell = tw_table_cell(table, row, column);
        tw_date_parts parts;
        double date = 0;
        if (cell[strspn(cell, TW_DIGITS)] || !tw_date_scan(cell, &parts) || parts.year < 1800 ||
            parts.year > 2300 || !tw_date_join(parts, false, &date))
            return false;
    }
    return true;
}

static bool is_headed_as_time(const tw_table *table, int column)
{
    const tw_heading heading = tw_table_heading(table, column);
    const tw_spelling *unit = tw_spelling_find(heading.unit);
    return tw_column_is(table, column, TIME_NAMES) ||
           (unit && !heading.unit_is_guess && tw_is_among(unit->unit, "s min h d"));
}

/* Whether COLUMN repeats the dates of the column DAYS, and adds their times of day. */
static bool refines_day(const tw_table *table, int column, int days)
{
    bool refines =
        !tw_column_is(table, column, TW_END_NAMES) && !tw_column_is(table, days, "start from");
    for (int row = 0; row < table->rows && refines; row++) {
        const char *day = tw_table_cell(table, row, days),
                   *moment = tw_table_cell(table, row, column);
        refines =
            !strchr(day, ':') && strchr(moment, ':') && strncmp(moment, day, strlen(day)) == 0;
    }
    return refines;
}

int tw_time_column_find(const tw_table *table)
{
    int named = -1, dated = -1;
    for (int column = table->columns - 1; column >= 0; column--) {
        named = is_headed_as_time(table, column) ? column : named;
        if (tw_column_has_date(table, column) ||
            (tw_column_has_compact_dates(table, column) &&
             !tw_column_is(table, column, "site_no station_id")))
            dated = column;
    }
    for (int column = dated + 1; dated >= 0 && column < table->columns; column++)
        if (refines_day(table, column, dated))
            return column;
    if (dated >= 0 && (named < 0 || named > dated || tw_column_has_clock(table, named)))
        return dated;
    return named >= 0 ? named : table->columns > 2 && tw_column_is_index(table, 0);
}
