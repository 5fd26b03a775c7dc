/* Reads a time series from a table: picks its column, converts its unit, closes its gaps, and turns
 * amounts of rain into rates. */
#ifndef TW_FORMAT_TABLE_TIME_SERIES_H
#define TW_FORMAT_TABLE_TIME_SERIES_H

#include "base/quantity.h"
#include "base/series.h"
#include "format/table/columns.h"

/* The times that a file covers: dates, or seconds from the start of the run. */
typedef struct {
    bool is_dated;
    double begin, end;
    double first_stamp; /* after `begin` if the first amount's interval had to be assumed */
} tw_cover;

/* "BEGIN to END". */
tw_list tw_cover_text(tw_cover cover);

/* Gaps in an evenly spaced series: steps that are longer than its usual one. */
typedef struct {
    int count;
    int first; /* the row after the first gap */
    double usual_step;
} tw_absences;

/* A series with many long steps is taken as uneven, with no gaps, unless IS_REGULAR says that it
 * should be evenly spaced. */
tw_absences tw_find_absences(const tw_series *series, bool is_regular);

typedef struct {
    tw_series series; /* in SI units */
    tw_cover cover;
    tw_list remarks; /* on what was chosen or assumed */
} tw_time_series;

/* COLUMN is a heading, a column's number from 1, or NULL. A quantity in TW_RATE_UNIT is read as
 * rain. Gaps are reported to the observer. Free its series afterwards, even if this fails. */
thalweg_status tw_time_series_read(tw_time_series *record, const tw_table *table,
                                   const char *column, const tw_quantity *quantity,
                                   thalweg_error *error);

/* The same for the column of that NUMBER from 0, whatever the headings are. */
thalweg_status tw_time_series_read_at(tw_time_series *record, const tw_table *table, int number,
                                      const tw_quantity *quantity, thalweg_error *error);

#endif
