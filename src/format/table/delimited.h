/* Finds the table in a text: its separator, its header and its rows, among titles and comments. */
#ifndef TW_FORMAT_TABLE_DELIMITED_H
#define TW_FORMAT_TABLE_DELIMITED_H

#include "format/table/table.h"

/* KEY is as for tw_table_read(). TEXT is split in place, and must outlive the table. */
thalweg_status tw_delimited_parse(tw_table *table, char *text, int key, thalweg_error *error);

#endif
