/* Each block has a line [forcing], lines of KEY = VALUE that give each column a quantity and a
 * unit, and then rows of numbers. */
#include "format/table/bc.h"

#include "format/text/encoding.h"

#include <string.h>
#include <strings.h>

enum { MOST_COLUMNS = 16 };

typedef struct {
    tw_table *table;
    const char *wanted; /* the block's name, or NULL for the first */
    const char *headings[MOST_COLUMNS];
    int columns, line;
    bool is_in_block, is_taken, is_done;
} scanner;

static bool starts_block(const char *line)
{
    return strncasecmp(line + strspn(line, " \t"), "[forcing]", strlen("[forcing]")) == 0;
}

bool tw_is_bc(const char *text)
{
    const char *block = tw_find_text(text, "[forcing]");
    return block && tw_find_text(block, "quantity");
}

/* Counts the blocks, and lists their names. */
static int list_blocks(const char *text, const char *part, tw_list *names, bool *has_part)
{
    int count = 0;
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        const char *key = line + strspn(line, " \t");
        count += starts_block(line);
        if (count == 0 || strncasecmp(key, "name", 4) != 0 ||
            key[4 + strspn(key + 4, " \t")] != '=')
            continue;
        tw_list value = {""};
        const char *start = strchr(key, '=') + 1;
        tw_append(value.text, sizeof value.text, "%.*s", (int)strcspn(start, "#\n"), start);
        const char *name = tw_trim(value.text);
        tw_list_add(names, name);
        *has_part |= part && strcasecmp(part, name) == 0;
    }
    return count;
}

static thalweg_status refuse_entry(const scanner *scan, const char *key, const char *value,
                                   thalweg_error *error)
{
    return TW_REFUSE(error, "%s:%d: %s = %s is not read; save the series as plain times and values",
                     scan->table->path, scan->line, key, value);
}

static const char *plain_name(const char *quantity)
{
    return tw_find_text(quantity, "discharge")    ? "discharge"
           : tw_find_text(quantity, "waterlevel") ? "level"
                                                  : quantity;
}

static thalweg_status take_entry(scanner *scan, const char *key, const char *value,
                                 thalweg_error *error)
{
    double number = 0;
    if (tw_is_among(key, "name") && scan->wanted)
        scan->is_taken = strcasecmp(value, scan->wanted) == 0;
    if (!scan->is_taken)
        return THALWEG_OK;
    if ((tw_is_among(key, "function") && !tw_is_among(value, "timeseries qhtable")) ||
        (tw_is_among(key, "factor offset") &&
         !(tw_number_parse(value, &number) && number == tw_is_among(key, "factor"))) ||
        (tw_is_among(key, "quantity unit") && scan->table->has_header) ||
        (tw_is_among(key, "quantity") && scan->columns == MOST_COLUMNS))
        return refuse_entry(scan, key, value, error);
    if (tw_is_among(key, "timeinterpolation time-interpolation") && !tw_is_among(value, "linear"))
        tw_note(scan->table->read_context->observer,
                "warning: %s:%d: %s is not heeded; levels and discharges are linear between rows",
                scan->table->path, scan->line, value);
    if (tw_is_among(key, "quantity"))
        scan->headings[scan->columns++] = plain_name(value);
    if (!tw_is_among(key, "unit") || scan->columns == 0 || strcmp(value, "-") == 0)
        return THALWEG_OK;
    char **heading = NULL;
    TW_TRY(tw_table_own(scan->table, &heading, error));
    TW_TRY(tw_format(heading, error, "%s (%s)", scan->headings[scan->columns - 1], value));
    scan->headings[scan->columns - 1] = *heading;
    return THALWEG_OK;
}

static thalweg_status take_row(scanner *scan, char *text, thalweg_error *error)
{
    tw_table *table = scan->table;
    const char *cells[MOST_COLUMNS];
    int count = 0;
    for (char *word = NULL; (word = strsep(&text, " \t")) && count <= scan->columns;)
        if (*word && count++ < scan->columns)
            cells[count - 1] = word;
    if (count != scan->columns || count == 0)
        return TW_REFUSE(error,
                         "%s:%d: this row does not have a number for each of the %d quantities "
                         "above; correct it",
                         table->path, scan->line, scan->columns);
    if (!table->has_header) {
        if (tw_is_among(scan->headings[0], "time"))
            return TW_REFUSE(error,
                             "%s:%d: the time has no unit; add a line such as 'unit = minutes "
                             "since 2024-09-27' under its quantity",
                             table->path, scan->line);
        table->has_header = true;
        table->columns = count;
        TW_TRY(tw_table_add_row(table, scan->headings, scan->line - 1, error));
    }
    return tw_table_add_row(table, cells, scan->line, error);
}

static thalweg_status take_line(scanner *scan, char *line, thalweg_error *error)
{
    line[strcspn(line, "#")] = '\0';
    line = tw_trim(line);
    if (*line == '[') {
        scan->is_done = scan->is_taken;
        scan->is_in_block = starts_block(line);
        scan->is_taken = scan->is_in_block && !scan->wanted;
    }
    if (!scan->is_in_block || !*line || strchr("[*", *line))
        return THALWEG_OK;
    char *value = line;
    const char *key = tw_trim(strsep(&value, "="));
    if (value)
        return take_entry(scan, key, tw_trim(value), error);
    return scan->is_taken ? take_row(scan, line, error) : THALWEG_OK;
}

thalweg_status tw_bc_parse(tw_table *table, char *text, thalweg_error *error)
{
    tw_list names = {""};
    bool is_named = false;
    if (list_blocks(text, table->part, &names, &is_named) > 1 && !is_named)
        return TW_REFUSE(error, "%s: choose one of the series %s, with %s:NAME", table->path,
                         names.text, table->path);
    scanner scan = {.table = table, .wanted = is_named ? table->part : NULL, .line = 1};
    table->part = is_named ? NULL : table->part;
    table->separator = ',';
    for (char *line = NULL; !scan.is_done && (line = tw_next_line(&text)); scan.line++)
        TW_TRY(take_line(&scan, line, error));
    return THALWEG_OK;
}
