/* The time zone that a table names in its headings, or in the text above them. */
#ifndef TW_FORMAT_TABLE_STATED_ZONE_H
#define TW_FORMAT_TABLE_STATED_ZONE_H

#include "format/table/columns.h"

/* It is empty if the table names none. CLOCK_COLUMN is -1 if the dates hold the time of day too. */
tw_list tw_stated_zone(const tw_table *table, int date_column, int clock_column);

#endif
