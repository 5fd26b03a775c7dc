/* A table: rows of text cells under headings, from a file of any format. docs/inputs.md describes
 * what is read. */
#ifndef TW_FORMAT_TABLE_TABLE_H
#define TW_FORMAT_TABLE_TABLE_H

#include "base/text.h"
#include "format/read_context.h"

typedef struct {
    const char *path;
    const char *part; /* the part asked for, less the sheet or block that has been chosen */
    tw_read_context *read_context;
    int columns, rows;
    bool has_header;
    bool counts_features; /* messages cite feature numbers, not line numbers */
    char separator;
    const char *preamble; /* the titles and comments above the header */

    const char **cells;          /* row after row, the header first */
    struct tw_heading *headings; /* of each column; set by tw_table_finish() */
    int *lines;
    char *decimals; /* each column's decimal mark, or 0 if that is ambiguous */
    char **strings; /* that the cells point into */
    int cell_count, string_count;
} tw_table;

enum { TW_HEADER = -1 };

void tw_table_free(tw_table *table);

/* For the readers of formats: start a table, add the header and then the rows, and call
 * tw_table_finish(). */
tw_table tw_table_start(const char *path, tw_read_context *read_context);
thalweg_status tw_table_add_row(tw_table *table, const char *const cells[], int line,
                                thalweg_error *error);

/* Sets *slot to a place for a new string that the table will free. The slot is valid until the next
 * call. */
thalweg_status tw_table_own(tw_table *table, char ***slot, thalweg_error *error);

/* ROW may be TW_HEADER, whose cells are empty if there is none. */
const char *tw_table_cell(const tw_table *table, int row, int column);

/* Reads a cell as a number. Refuses a missing value. */
thalweg_status tw_table_number(const tw_table *table, int row, int column, double *value,
                               thalweg_error *error);

/* If STATUS is a failure, puts "FILE:LINE: " before the message. Returns STATUS. */
thalweg_status tw_table_locate(const tw_table *table, int row, thalweg_status status,
                               thalweg_error *error);

#define TW_TABLE_REFUSE(table, row, error, ...) \
    (tw_table_locate(table, row, TW_REFUSE(error, __VA_ARGS__), error), THALWEG_BAD_INPUT)

#endif
