#include "format/table/table.h"

#include "base/memory.h"
#include "format/text/number.h"

#include <stdlib.h>
#include <string.h>

tw_table tw_table_start(const char *path, tw_read_context *read_context)
{
    return (tw_table){
        .path = path, .read_context = read_context, .rows = TW_HEADER, .preamble = ""};
}

thalweg_status tw_table_own(tw_table *table, char ***slot, thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(table->strings, table->string_count, error));
    *slot = &table->strings[table->string_count++];
    **slot = NULL;
    return THALWEG_OK;
}

thalweg_status tw_table_add_row(tw_table *table, const char *const cells[], int line,
                                thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(table->lines, table->rows + 1, error));
    for (int column = 0; column < table->columns; column++) {
        TW_TRY(TW_MAKE_ROOM(table->cells, table->cell_count, error));
        table->cells[table->cell_count++] = cells ? cells[column] : "";
    }
    table->lines[++table->rows] = line;
    return THALWEG_OK;
}

void tw_table_free(tw_table *table)
{
    for (int k = 0; k < table->string_count; k++)
        free(table->strings[k]);
    free(table->strings);
    free(table->cells);
    free(table->headings);
    free(table->lines);
    free(table->decimals);
    *table = (tw_table){0};
}

const char *tw_table_cell(const tw_table *table, int row, int column)
{
    return table->cells[(row + 1) * table->columns + column];
}

thalweg_status tw_table_locate(const tw_table *table, int row, thalweg_status status,
                               thalweg_error *error)
{
    if (status != THALWEG_OK && table->counts_features && row == TW_HEADER)
        tw_error_set(error, "%s: %s", table->path, error->message);
    else if (status != THALWEG_OK)
        tw_error_set(error, "%s:%s%d: %s", table->path, table->counts_features ? " feature " : "",
                     table->lines[row + 1], error->message);
    return status;
}

thalweg_status tw_table_number(const tw_table *table, int row, int column, double *value,
                               thalweg_error *error)
{
    const char *text = tw_table_cell(table, row, column);
    const char mark = table->decimals[column];
    if (!tw_is_numeral(text) && tw_is_gap(text))
        return TW_TABLE_REFUSE(table, row, error,
                               "column %d has no value ('%s'); fill it in, or remove the row",
                               column + 1, text);
    if (!mark && strpbrk(text, ".,") && tw_is_numeral(text))
        return TW_TABLE_REFUSE(table, row, error,
                               "the mark in '%s' may part thousands or decimals; --assume "
                               "%s:decimal=point, or decimal=comma",
                               text, table->path);
    if (!tw_numeral_read(text, (char)(mark ? mark : '.'), value))
        return TW_TABLE_REFUSE(
            table, row, error,
            "'%s' is not a number; write it like 0%c5, as the rest of its column", text,
            mark ? mark : '.');
    return THALWEG_OK;
}
