#include "format/table/delimited.h"

#include "base/memory.h"
#include "format/table/split.h"
#include "format/text/date.h"
#include "format/text/encoding.h"
#include "format/text/unit_spelling.h"

#include <stdlib.h>
#include <string.h>

/* The layout is judged on the last lines, which are seldom titles. */
enum { SAMPLE_LINES = 100, MOST_KEY_COLUMNS = 16, LONGEST_PREAMBLE = 1 << 16 };

typedef struct {
    tw_table *table;
    tw_text_line *lines; /* all but the empty ones */
    int count;
    tw_text_line sample[SAMPLE_LINES];
    int sampled;
    tw_split_line cells;
    int key;
    bool has_names;
    int body;          /* the index in `lines` of the first row of values */
    int header, units; /* likewise of the header and of the row of units, or -1 */
} layout;

/* A spreadsheet's error, such as #N/A, is not a comment. Nor is "#1", if the first column holds
 * names. */
static bool is_comment(const layout *text, const char *line)
{
    line += strspn(line, " \t\"");
    if (*line == '#') {
        char word[16] = "";
        tw_append(word, sizeof word, "%.*s", (int)strcspn(line, ",;\t\" "), line);
        return !tw_is_among(word, "#N/A #DIV/0! #VALUE! #REF! #NUM! #NAME?") &&
               !(text->has_names && strspn(line + 1, TW_DIGITS) > 0);
    }
    return *line == '%' || *line == '!' || strncmp(line, "//", 2) == 0;
}

static bool ends_in_open_cell(const char *line)
{
    const char *opening = NULL;
    for (const char *quote = line; (quote = strchr(quote, '"')); quote++)
        opening = opening ? NULL : quote;
    return opening && (opening == line || strchr(",;\t\"", opening[-1]));
}

/* A quoted cell may hold a few line breaks. Replaces them with spaces, and returns their count. */
static int join_lines(char *line, char **rest)
{
    enum { MOST_BREAKS = 8, LONGEST_CELL = 1000 };
    int breaks = 0;
    for (; breaks < MOST_BREAKS && ends_in_open_cell(line) &&
           memchr(*rest, '"', strnlen(*rest, LONGEST_CELL));
         breaks++)
        tw_next_line(rest)[-1] = ' ';
    return breaks;
}

static thalweg_status list_lines(layout *text, char *rest, thalweg_error *error)
{
    size_t longest = 0;
    int number = 1;
    for (char *line = NULL; (line = tw_next_line(&rest)); number++) {
        if (!line[strspn(line, " \t,;|\"+-")])
            continue;
        TW_TRY(TW_MAKE_ROOM(text->lines, text->count, error));
        text->lines[text->count++] = (tw_text_line){line, number};
        number += is_comment(text, line) ? 0 : join_lines(line, &rest);
        longest = strlen(line) > longest ? strlen(line) : longest;
    }
    for (int k = text->count - 1; k >= 0 && text->sampled < SAMPLE_LINES; k--)
        if (!is_comment(text, text->lines[k].text) && strpbrk(text->lines[k].text, TW_DIGITS))
            text->sample[text->sampled++] = text->lines[k];
    return tw_split_line_create(&text->cells, longest, error);
}

/* The key is the column whose values mark a line as a row. If the usual one has few values, as in a
 * USGS file, the first column that has many is used. */
static void choose_key(layout *text)
{
    int values[MOST_KEY_COLUMNS] = {0}, most = 0;
    for (int k = 0; k < text->sampled; k++) {
        tw_split_line_view(&text->cells, text->sample[k].text);
        for (int column = 0; column < text->cells.count && column < MOST_KEY_COLUMNS; column++) {
            values[column] += tw_is_value(text->cells.at[column]);
            most = values[column] > most ? values[column] : most;
        }
    }
    for (int column = 0; 2 * values[text->key] < most; column++)
        text->key = column;
}

static tw_split_line *view(layout *text, int index)
{
    tw_split_line_view(&text->cells, text->lines[index].text);
    return &text->cells;
}

/* The line of widths and types under the header of a USGS file: 5s 15s 20d. */
static bool is_format_row(const tw_split_line *cells)
{
    for (int k = 0; k < cells->width; k++)
        if (!tw_is_among(cells->at[k] + strspn(cells->at[k], TW_DIGITS), "s d n"))
            return false;
    return cells->width > 2;
}

/* A line whose key only starts like a number is still a row if it has other values, so that it is
 * refused later and not skipped. */
static bool is_row(const layout *text, const tw_split_line *cells)
{
    double number = 0;
    const char *key = text->key < cells->count ? cells->at[text->key] : "";
    return tw_is_value(key) || (tw_number_scan(key, &number) && cells->values > 0);
}

static int line_above(const layout *text, int index)
{
    while (--index >= 0 && is_comment(text, text->lines[index].text))
        continue;
    return index;
}

/* Finds the first row of values. A date or a number on its own, above lines of text, is a title. */
static void find_body(layout *text)
{
    text->body = text->count;
    for (int k = 0; k < text->count; k++) {
        if (is_comment(text, text->lines[k].text))
            continue;
        const tw_split_line *cells = view(text, k);
        if (!is_row(text, cells))
            text->body = text->count;
        else if (text->body == text->count)
            text->body = k;
        if (text->body < text->count && cells->filled > 1)
            return;
    }
}

static bool is_unit_row(const tw_split_line *cells)
{
    int units = 0;
    for (int k = 0; k < cells->width; k++) {
        const char *cell = cells->at[k];
        const bool is_unit = *cell == '(' || *cell == '[' || tw_spelling_find(cell);
        if (!is_unit && cell[strspn(cell, "-")] && !tw_is_among(cell, "utc gmt unit units") &&
            !strpbrk(cell, "/:") && !tw_find_text(cell, "yyyy"))
            return false;
        units += is_unit;
    }
    return units > 0;
}

static bool has_usual_heading(const tw_split_line *cells)
{
    for (int k = 0; k < cells->width; k++) {
        char word[16] = "";
        tw_append(word, sizeof word, "%.*s", (int)strcspn(cells->at[k], " _(["), cells->at[k]);
        if (tw_is_among(word, "t time date datetime timestamp date/time datum zeit x x1 easting "
                              "lon longitude class stage"))
            return true;
    }
    return false;
}

static bool is_header(const tw_split_line *cells, int width)
{
    if (cells->separator == ' ')
        return cells->width == width || has_usual_heading(cells);
    return cells->filled > 1 || (cells->filled == 1 && (width == 1 || !*cells->at[0]));
}

/* Looks for a header in the comment above the rows, skipping ruled lines. Above dated rows, any
 * comment with the same number of cells is accepted. */
static void find_commented_header(layout *text, int width)
{
    const tw_split_line *first = view(text, text->body);
    const bool takes_any = first->separator != ' ' && width > 2 && tw_is_date(first->at[0]);
    for (int k = text->body - 1; k >= 0 && is_comment(text, text->lines[k].text); k--) {
        tw_text_line *line = &text->lines[k];
        char *bare = line->text + strspn(line->text, "#%!/ ");
        if (!bare[strspn(bare, "-=_#, \t")])
            continue;
        tw_split_line_view(&text->cells, bare);
        if (text->cells.width == width && text->cells.values == 0 && !text->cells.has_stray_quote &&
            (has_usual_heading(&text->cells) || (takes_any && text->cells.filled == width))) {
            line->text = bare;
            text->header = k;
        }
        return;
    }
}

/* Rows with a bad key, or with none, may stand between the header and the first good row. */
static int find_usual_header(layout *text, int above, int width)
{
    enum { MOST_BAD_ROWS = 8 };
    for (int k = 0; k < MOST_BAD_ROWS && above >= 0; k++, above = line_above(text, above)) {
        const tw_split_line *cells = view(text, above);
        if (cells->count < width)
            break;
        if (cells->filled >= width && cells->values == 0 && has_usual_heading(cells) &&
            !is_unit_row(cells))
            return above;
        if (cells->values == 0 && cells->filled > 1 && !is_unit_row(cells) &&
            !tw_is_among(cells->at[0], "type"))
            break;
    }
    return -1;
}

static void start_under_header(layout *text)
{
    for (int k = text->header + 1; k < text->body; k++) {
        const tw_split_line *cells = view(text, k);
        if (is_comment(text, text->lines[k].text) || is_format_row(cells) ||
            tw_is_among(cells->at[0], "type"))
            continue;
        if (is_unit_row(cells) && text->units < 0)
            text->units = k;
        else
            text->body = k;
    }
}

static void find_header(layout *text)
{
    int above = line_above(text, text->body);
    if (above >= 0 && is_format_row(view(text, above)))
        above = line_above(text, above);
    const int width = view(text, text->body)->width;
    text->units = -1;
    text->header = find_usual_header(text, above, width);
    if (text->header < 0 && (above < 0 || !is_header(view(text, above), width))) {
        find_commented_header(text, width);
        return;
    }
    if (text->header < 0) {
        const tw_split_line lower = *view(text, above);
        const bool is_no_header =
            is_unit_row(&lower) || (lower.values > 0 && !has_usual_heading(&lower));
        const int upper = line_above(text, above);
        const bool has_upper = upper >= 0 && is_header(view(text, upper), width) &&
                               text->cells.values == 0 && text->cells.width >= lower.width;
        text->header = is_no_header && has_upper ? upper : above;
    }
    start_under_header(text);
}

static thalweg_status keep_preamble(layout *text, thalweg_error *error)
{
    char **kept = NULL;
    TW_TRY(tw_table_own(text->table, &kept, error));
    TW_TRY(TW_ALLOCATE(*kept, LONGEST_PREAMBLE, error));
    size_t used = 0;
    for (int k = 0; k < text->body && used + 1 < LONGEST_PREAMBLE; k++) {
        if (k != text->header && k != text->units)
            tw_append(*kept + used, LONGEST_PREAMBLE - used, "%s\n", text->lines[k].text);
        used += strlen(*kept + used);
    }
    text->table->preamble = *kept;
    return THALWEG_OK;
}

static thalweg_status cut(layout *text, int index, thalweg_error *error)
{
    tw_split_line_cut(&text->cells, text->lines[index].text);
    if (text->cells.has_stray_quote)
        return TW_REFUSE(error, "%s:%d: the quotes do not enclose a cell; close or remove them",
                         text->table->path, text->lines[index].number);
    return THALWEG_OK;
}

static thalweg_status add_units(layout *text, thalweg_error *error)
{
    tw_table *table = text->table;
    TW_TRY(cut(text, text->units, error));
    if (text->cells.separator == ' ' && text->cells.width != table->columns)
        return TW_REFUSE(error,
                         "%s:%d: these units do not match the columns one to one; put each in its "
                         "heading, as in flow (m3/s)",
                         table->path, text->lines[text->units].number);
    for (int column = 0; column < text->cells.width && column < table->columns; column++) {
        const char *unit = text->cells.at[column] + strspn(text->cells.at[column], "([");
        char **heading = NULL;
        if (!unit[strspn(unit, "-)]")] || tw_is_among(unit, "unit units"))
            continue;
        TW_TRY(tw_table_own(table, &heading, error));
        TW_TRY(tw_format(heading, error, "%s (%.*s)", table->cells[column],
                         (int)strcspn(unit, ")]"), unit));
        table->cells[column] = *heading;
    }
    return THALWEG_OK;
}

/* In a table separated by spaces, a date and its time stay in one cell, so their two headings must
 * be joined too. */
static void join_date_and_time(tw_split_line *cells, int width)
{
    for (int k = 0; k + 1 < cells->width && cells->width == width + 1; k++) {
        if (tw_is_among(cells->at[k], "date") && tw_find_text(cells->at[k + 1], "time")) {
            memmove(&cells->at[k], &cells->at[k + 1], (size_t)(width - k) * sizeof *cells->at);
            cells->width--;
        }
    }
}

static thalweg_status add_header(layout *text, thalweg_error *error)
{
    tw_table *table = text->table;
    table->has_header = text->header >= 0;
    if (!table->has_header) {
        table->columns = view(text, text->body)->count;
        for (int width = 0, k = text->body; k <= text->count && width < table->columns; k++) {
            if (k == text->count)
                table->columns = width;
            else if (!is_comment(text, text->lines[k].text) && view(text, k)->width > width)
                width = text->cells.width;
        }
        return tw_table_add_row(table, NULL, text->lines[text->body].number, error);
    }
    const int width = view(text, text->body)->width;
    TW_TRY(cut(text, text->header, error));
    if (text->cells.separator == ' ')
        join_date_and_time(&text->cells, width);
    table->columns = text->cells.width;
    TW_TRY(tw_table_add_row(table, text->cells.at, text->lines[text->header].number, error));
    return text->units >= 0 ? add_units(text, error) : THALWEG_OK;
}

static bool repeats_header(const layout *text)
{
    const tw_table *table = text->table;
    bool is_same = table->has_header && text->cells.width == table->columns;
    for (int column = 0; is_same && column < table->columns; column++)
        is_same = strcmp(text->cells.at[column], table->cells[column]) == 0;
    return is_same;
}

static bool is_footer(const layout *text, const tw_split_line *cells)
{
    if (tw_is_among(cells->at[0], "total totals sum mean average maximum minimum"))
        return true;
    return cells->values == 0 && !(text->has_names && cells->filled >= text->table->columns);
}

static thalweg_status add_rows(layout *text, thalweg_error *error)
{
    tw_table *table = text->table;
    const tw_split_line *cells = &text->cells;
    int end = text->count;
    for (; end > text->body + 1; end--) {
        const tw_text_line *line = &text->lines[end - 1];
        if (is_comment(text, line->text))
            continue;
        if (!is_footer(text, view(text, end - 1)))
            break;
        tw_note(table->read_context->observer,
                "warning: %s:%d: taken for a footer, and left out: %.60s", table->path,
                line->number, line->text);
    }
    for (int k = text->body; k < end; k++) {
        const int number = text->lines[k].number;
        if (is_comment(text, text->lines[k].text)) {
            if (text->has_names && is_row(text, view(text, k)))
                tw_note(table->read_context->observer,
                        "warning: %s:%d: taken for a comment, and left out: %.60s", table->path,
                        number, text->lines[k].text);
            continue;
        }
        TW_TRY(cut(text, k, error));
        if (text->cells.separator == ' ')
            join_date_and_time(&text->cells, table->columns);
        if (repeats_header(text))
            continue;
        if (cells->width > table->columns || cells->count < table->columns)
            return TW_REFUSE(error,
                             "%s:%d: this row has %d cells, and the %s has %d; complete it, quote "
                             "cells that hold the separator, and start a comment with #",
                             table->path, number, cells->width,
                             table->has_header ? "header" : "first", table->columns);
        TW_TRY(tw_table_add_row(table, cells->at, number, error));
    }
    return THALWEG_OK;
}

static thalweg_status parse(layout *text, char *rest, thalweg_error *error)
{
    const bool names_separator = strncmp(rest, "sep=", 4) == 0 && rest[4] && rest[5] == '\n';
    const char named = (char)(names_separator ? rest[4] : text->table->separator);
    TW_TRY(list_lines(text, rest + (names_separator ? 5 : 0), error));
    tw_split_line_choose_separator(&text->cells, text->sample, text->sampled);
    if (named)
        text->cells.separator = named;
    text->table->separator = text->cells.separator;
    choose_key(text);
    find_body(text);
    if (text->body == text->count && text->count > 0 && strstr(text->lines[0].text, "WKT"))
        return TW_REFUSE(error, "%s: its places are in WKT; convert it with `ogr2ogr FILE.gpkg %s`",
                         text->table->path, text->table->path);
    if (text->body == text->count)
        return THALWEG_OK;
    find_header(text);
    TW_TRY(keep_preamble(text, error));
    TW_TRY(add_header(text, error));
    return add_rows(text, error);
}

thalweg_status tw_delimited_parse(tw_table *table, char *text, int key, thalweg_error *error)
{
    layout found = {.table = table, .key = key, .has_names = key > 0};
    const thalweg_status status = parse(&found, text, error);
    tw_split_line_free(&found.cells);
    free(found.lines);
    return status;
}
