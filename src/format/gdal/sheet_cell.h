/* Converts a workbook's cells from GDAL's text to CSV, and recognises Excel's formats for times. */
#ifndef TW_FORMAT_GDAL_SHEET_CELL_H
#define TW_FORMAT_GDAL_SHEET_CELL_H

#include <stdbool.h>
#include <stdio.h>

/* Excel counts days from either 1900 or 1904. */
typedef enum { TW_OPEN_DOCUMENT, TW_EXCEL_1900, TW_EXCEL_1904 } tw_workbook_kind;

/* Whether one of Excel's number formats, such as d/m/yyyy, is for a date or a duration. */
bool tw_format_shows_time(const char *code);

/* Prints CELL as a field of CSV. The caller checks the stream for write errors. */
void tw_sheet_cell_print(tw_workbook_kind kind, const char *cell, FILE *csv);

#endif
