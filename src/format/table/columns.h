/* What the headings of a table say: which column is which, and in what unit. */
#ifndef TW_FORMAT_TABLE_COLUMNS_H
#define TW_FORMAT_TABLE_COLUMNS_H

#include "format/table/table.h"

/* A heading in two parts: "flow (m3/s)", "flow [cfs]" or "flow_m3s". */
typedef struct tw_heading {
    char name[128]; /* with _ for each space */
    char unit[128];
    bool unit_is_guess; /* the unit is a suffix of the name, and may mean something else */
} tw_heading;

tw_heading tw_table_heading(const tw_table *table, int column);

/* Whether the heading, with or without its unit, is one of the space-separated NAMES. */
bool tw_column_is(const tw_table *table, int column, const char *names);

/* Whether its heading states a unit that converts to WANTED. */
bool tw_column_has_unit(const tw_table *table, int column, const char *wanted);

/* Whether the first column is headed "Date Time", as in NOAA's CO-OPS files. */
bool tw_has_coops_dates(const tw_table *table);

/* Whether the column numbers the rows, or names a site. */
bool tw_column_is_index(const tw_table *table, int column);

/* The column headed by one of NAMES, which are in order of preference; or -1. Without a header, it
 * is column USUAL, if the table has that column. */
int tw_table_find(const tw_table *table, const char *names, int usual);

/* The same, but refuses a table that lacks it. LAYOUT is the header that the table should have. */
thalweg_status tw_table_need(const tw_table *table, const char *names, int usual,
                             const char *layout, int *column, thalweg_error *error);

/* The rest of the line of the preamble that has LABEL and then a colon; empty if there is none. */
tw_list tw_table_remark(const tw_table *table, const char *label);

/* The unit of a column that should convert to WANTED: from --assume, else from its heading, else
 * from a column of units or the preamble. It is empty if none is given. A file that only hints at a
 * unit is refused. */
thalweg_status tw_column_unit(const tw_table *table, int column, const char *wanted, tw_list *unit,
                              thalweg_error *error);

/* Sets *factor to the size of a column's unit in WANTED. Without a unit of its own, that is 1. */
thalweg_status tw_column_factor(const tw_table *table, int column, const char *wanted,
                                double *factor, thalweg_error *error);

#endif
