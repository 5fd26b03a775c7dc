/* The cells of a workbook, as GDAL gives them, and their formats. */
#ifndef TW_FORMAT_GDAL_SHEET_CELL_H
#define TW_FORMAT_GDAL_SHEET_CELL_H

#include <stdbool.h>
#include <stdio.h>

/* Excel counts its days from either of two years. */
typedef enum { TW_OPEN_DOCUMENT, TW_EXCEL_1900, TW_EXCEL_1904 } tw_workbook_kind;

/* Whether one of Excel's number formats, such as d/m/yyyy, is for a date or a duration. */
bool tw_format_shows_time(const char *code);

/* As a cell of CSV. The stream remembers its faults. */
void tw_sheet_cell_print(tw_workbook_kind kind, const char *cell, FILE *csv);

#endif
