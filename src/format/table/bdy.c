/* After a line of comment, each series has a line with its name, one with its count of rows and its
 * unit of time, and rows of a value, a time and perhaps a remark. More comments may stand before a
 * name. */
#include "format/table/bdy.h"

#include "format/text/encoding.h"
#include "format/text/unit_spelling.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct {
    tw_table *table;
    const char *wanted;
    const char *name; /* the first word of the last line of text */
    tw_list names;
    int line, rows_left, series_count, matches;
    bool is_taken;
} scanner;

static char *cut_word(char **rest)
{
    char *word = *rest + strspn(*rest, " \t,"), *end = word + strcspn(word, " \t,");
    *rest = *end ? end + 1 : end;
    *end = '\0';
    return word;
}

static thalweg_status start_series(scanner *scan, double count, const char *unit,
                                   thalweg_error *error)
{
    tw_table *table = scan->table;
    const tw_spelling *known = tw_spelling_find(unit);
    if (!scan->name || !known || !tw_is_among(known->unit, "s min h d") || count < 1 ||
        count > TW_LONGEST_TEXT || count != floor(count))
        return TW_REFUSE(error,
                         "%s:%d: a series must start with its name, and then a line such as '3 "
                         "seconds'; check the count of the one before",
                         table->path, scan->line);
    scan->rows_left = (int)count;
    scan->series_count++;
    tw_list_add(&scan->names, scan->name);
    scan->is_taken =
        (!scan->wanted || strcasecmp(scan->wanted, scan->name) == 0) && scan->matches++ == 0;
    static const char initials[] = "smhd", *const headings[] = {"seconds", "minutes", "hours",
                                                                "days"};
    const char *const header[] = {headings[strchr(initials, *known->unit) - initials], scan->name};
    scan->name = NULL;
    return scan->is_taken ? tw_table_add_row(table, header, scan->line, error) : THALWEG_OK;
}

static thalweg_status take_line(scanner *scan, char *text, thalweg_error *error)
{
    char *remark = strpbrk(text + strspn(text, " \t"), "#!");
    if (remark && scan->rows_left > 0)
        *remark = '\0';
    const char *first = cut_word(&text), *second = cut_word(&text);
    double number = 0;
    if (!*first || *first == '#')
        return THALWEG_OK;
    const bool has_numbers = tw_number_parse(first, &number) && *second;
    if (scan->rows_left > 0) {
        scan->rows_left--;
        if (!has_numbers || tw_number_parse(cut_word(&text), &number))
            return TW_REFUSE(
                error,
                "%s:%d: this should be a value and a time; correct it, or the count of rows above",
                scan->table->path, scan->line);
        return scan->is_taken ? tw_table_add_row(scan->table, (const char *[]){second, first},
                                                 scan->line, error)
                              : THALWEG_OK;
    }
    if (has_numbers && scan->line > 1)
        return start_series(scan, number, second, error);
    scan->name = first;
    return THALWEG_OK;
}

thalweg_status tw_bdy_parse(tw_table *table, char *text, const char *name, thalweg_error *error)
{
    scanner scan = {.table = table, .wanted = name, .line = 1};
    table->columns = 2;
    table->has_header = true;
    table->separator = ',';
    for (char *line = NULL; (line = tw_next_line(&text)); scan.line++)
        TW_TRY(take_line(&scan, line, error));
    if (scan.rows_left > 0)
        return TW_REFUSE(
            error, "%s: the file is cut short, by %d rows; copy it again, or correct the count",
            table->path, scan.rows_left);
    if (scan.series_count > 0 && scan.matches != 1)
        return TW_REFUSE(error, "%s: choose one of the series %s, with %s:NAME", table->path,
                         scan.names.text, table->path);
    return THALWEG_OK;
}
