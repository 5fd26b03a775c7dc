/* From a file of any format to a table whose headings and decimal marks are known. */
#ifndef TW_FORMAT_TABLE_TABLE_FILE_H
#define TW_FORMAT_TABLE_TABLE_FILE_H

#include "format/table/table.h"

/* Reads a text file or a workbook. Column KEY should hold a number or a date in each row. PART may
 * pick a sheet or a series, and may be NULL. It and PATH must outlive the table. Call
 * tw_table_free() afterwards, even if this fails. */
thalweg_status tw_table_read(tw_table *table, const char *path, const char *part, int key,
                             tw_read_context *read_context, thalweg_error *error);

/* For a table that another reader has filled: finds its headings and decimal marks. */
thalweg_status tw_table_finish(tw_table *table, thalweg_error *error);

#endif
