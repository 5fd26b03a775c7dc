/* Which column of a table holds its times. */
#ifndef TW_FORMAT_TABLE_FIND_TIME_COLUMN_H
#define TW_FORMAT_TABLE_FIND_TIME_COLUMN_H

#include "format/table/columns.h"

#define TW_DATE_NAMES "date datetime date_time date/time timestamp yyyymmdd yyyy-mm-dd"
#define TW_END_NAMES "end to until end_time"

/* These two judge by the first row. */
bool tw_column_has_clock(const tw_table *table, int column);
bool tw_column_has_date(const tw_table *table, int column);

/* Whether every row holds a plausible date in plain digits, such as 2024092706. */
bool tw_column_has_compact_dates(const tw_table *table, int column);

/* If no column stands out, returns the first, or the second if the first only numbers the rows. */
int tw_time_column_find(const tw_table *table);

#endif
