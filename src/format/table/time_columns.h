/* The columns of a table that give its times, and how to read them. */
#ifndef TW_FORMAT_TABLE_TIME_COLUMNS_H
#define TW_FORMAT_TABLE_TIME_COLUMNS_H

#include "format/table/columns.h"
#include "format/text/zone.h"

enum { TW_DATE_PARTS = 6 };

typedef enum { TW_NUMBERS, TW_CLOCKS, TW_DATES, TW_SPLIT_DATES } tw_time_form;

/* Columns are -1 where there is none. */
typedef struct {
    const tw_table *table;
    tw_time_form form;
    bool is_dated;
    int column[2], clock[2]; /* of a row's time, and of the end of its interval */
    int zone_column, half_day_column;
    int parts[TW_DATE_PARTS];  /* the columns of a split date, from year to second */
    double seconds[2], origin; /* the unit and the origin of times that are numbers */
    tw_list usual_zone;        /* for dates that have none */
    bool is_zone_unknown;
    tw_list zone_name; /* of `zone`, the one that was needed last */
    tw_zone zone;
    bool is_month_first;
} tw_time_columns;

/* Call tw_time_columns_free() afterwards, even if this fails. A second column of dates is taken as
 * the end of each row's interval if it is headed so, or if it is later than the first. In that last
 * case, unless the series IS_STEPPED, it must also meet the time of the next row. */
thalweg_status tw_time_columns_find(tw_time_columns *timing, const tw_table *table, bool is_stepped,
                                    thalweg_error *error);
void tw_time_columns_free(tw_time_columns *timing);

bool tw_time_columns_uses(const tw_time_columns *timing, int column);

/* END is 0 for the row's time, and 1 for the end of its interval. AFTER is the previous time, which
 * resolves the hour that occurs twice when summer time ends. */
thalweg_status tw_time_columns_read(tw_time_columns *timing, int row, int end, double after,
                                    double *time, thalweg_error *error);

#endif
