/* Reads the .bdy files of LISFLOOD-FP, which hold boundary series. */
#ifndef TW_FORMAT_TABLE_BDY_H
#define TW_FORMAT_TABLE_BDY_H

#include "format/table/table.h"

/* Fills a table with the times and values of the series called NAME, or of the only one if NAME is
 * NULL. TEXT is split in place, and must outlive the table. */
thalweg_status tw_bdy_parse(tw_table *table, char *text, const char *name, thalweg_error *error);

#endif
