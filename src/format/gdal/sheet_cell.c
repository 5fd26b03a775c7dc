#include "format/gdal/sheet_cell.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { DAY = 86400 };

/* Text in quotes or brackets, and a character after a backslash, is no part of the pattern. */
bool tw_format_shows_time(const char *code)
{
    for (; *code; code++) {
        const bool is_elapsed =
            *code == '[' && code[1] && strchr("hHmMsS", code[1]) && strcspn(code, "]") <= 3;
        const char *end = *code == '"'   ? strchr(code + 1, '"')
                          : *code == '[' ? strchr(code, ']')
                                         : NULL;
        if (is_elapsed || strchr("yYdDhHsS", *code))
            return true;
        code = end ? end : code + (strchr("\\_*", *code) && code[1]);
    }
    return false;
}

/* Reads one number after each character of MARKS. Returns the rest of TEXT, or NULL on a
 * mismatch. */
static const char *scan_numbers(const char *text, const char *marks, double *numbers)
{
    for (; *marks && text; marks++) {
        char *end = NULL;
        if (*text != *marks || strspn(text + 1, TW_DIGITS) == 0)
            return NULL;
        *numbers++ = (double)strtol(text + 1, &end, 10);
        text = end;
    }
    return text;
}

static void print_duration(FILE *csv, double seconds)
{
    (void)fprintf(csv, "%.0f:%02.0f:%02.0f", floor(seconds / 3600), floor(fmod(seconds, 3600) / 60),
                  fmod(seconds, 60));
}

/* Excel counts days from 1899-12-30. A date within a year of that is really a duration or a time of
 * day. Returns false if CELL is not a date. */
static bool print_excel_time(tw_workbook_kind kind, const char *cell, FILE *csv)
{
    const double epoch = -25569.0 * DAY, days_to_1904 = 1462;
    double n[5] = {0};
    const char *rest = strspn(cell, TW_DIGITS) == 4 ? scan_numbers(cell + 4, "// ::", n) : NULL;
    if (!rest || *rest || n[0] > 12 || n[1] > 31 || n[2] > 24 || n[3] > 60 || n[4] > 60)
        return false;
    struct tm parts = {.tm_year = (int)strtol(cell, NULL, 10) - 1900,
                       .tm_mon = (int)n[0] - 1,
                       .tm_mday = (int)n[1],
                       .tm_hour = (int)n[2],
                       .tm_min = (int)n[3],
                       .tm_sec = (int)n[4]};
    time_t date = timegm(&parts);
    if ((double)date >= epoch && (double)date < epoch + 367 * DAY) {
        print_duration(csv, (double)date - epoch);
        return true;
    }
    char text[32];
    date += kind == TW_EXCEL_1904 ? (time_t)(days_to_1904 * DAY) : 0;
    if (!gmtime_r(&date, &parts) || strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S", &parts) == 0)
        return false;
    (void)fputs(text, csv);
    return true;
}

/* OpenDocument writes a time as PT06H10M00S. */
static bool print_open_time(const char *cell, FILE *csv)
{
    double n[3] = {0};
    if (*cell != 'P' || !scan_numbers(cell + 1, "THM", n))
        return false;
    print_duration(csv, 3600 * n[0] + 60 * n[1] + n[2]);
    return true;
}

void tw_sheet_cell_print(tw_workbook_kind kind, const char *cell, FILE *csv)
{
    if (kind != TW_OPEN_DOCUMENT ? print_excel_time(kind, cell, csv) : print_open_time(cell, csv))
        return;
    const char *quote = strpbrk(cell, ",\"") ? "\"" : "";
    (void)fputs(quote, csv);
    for (; *cell; cell++)
        (void)(*cell == '"' ? fputs("\"\"", csv)
                            : fputc(*cell == '\n' || *cell == '\r' ? ' ' : *cell, csv));
    (void)fputs(quote, csv);
}
