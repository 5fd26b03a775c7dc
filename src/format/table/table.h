/* Rows of text under headings, from whatever file. docs/inputs.md describes what is read. */
#ifndef TW_FORMAT_TABLE_TABLE_H
#define TW_FORMAT_TABLE_TABLE_H

#include "base/text.h"
#include "format/read_context.h"

typedef struct {
    const char *path;
    const char *part; /* what is left of the one asked for, once a sheet or a block is chosen */
    tw_read_context *read_context;
    int columns, rows;
    bool has_header;
    bool counts_features; /* and not lines, in messages */
    char separator;
    const char *preamble; /* the titles and comments above the header */

    const char **cells;          /* row after row, the header first */
    struct tw_heading *headings; /* of each column, once it is finished */
    int *lines;
    char *decimals; /* each column's mark, or 0 if that is in doubt */
    char **strings; /* that the cells point into */
    int cell_count, string_count;
} tw_table;

enum { TW_HEADER = -1 };

void tw_table_free(tw_table *table);

/* For the readers of formats: start, and add the header and then the rows. tw_table_finish()
 * follows. */
tw_table tw_table_start(const char *path, tw_read_context *read_context);
thalweg_status tw_table_add_row(tw_table *table, const char *const cells[], int line,
                                thalweg_error *error);

/* Sets *slot to a place for a new string that the table will free. It lasts until the next call. */
thalweg_status tw_table_own(tw_table *table, char ***slot, thalweg_error *error);

/* ROW may be TW_HEADER, whose cells are empty if there is none. */
const char *tw_table_cell(const tw_table *table, int row, int column);

/* Refuses a gap. */
thalweg_status tw_table_number(const tw_table *table, int row, int column, double *value,
                               thalweg_error *error);

/* Puts "FILE:LINE: " before the message of a failed call, and passes its status on. */
thalweg_status tw_table_locate(const tw_table *table, int row, thalweg_status status,
                               thalweg_error *error);

#define TW_TABLE_REFUSE(table, row, error, ...) \
    (tw_table_locate(table, row, TW_REFUSE(error, __VA_ARGS__), error), THALWEG_BAD_INPUT)

#endif
