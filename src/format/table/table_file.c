#include "format/table/table_file.h"

#include "base/memory.h"
#include "base/path.h"
#include "format/table/bc.h"
#include "format/table/bdy.h"
#include "format/table/columns.h"
#include "format/table/delimited.h"
#include "format/text/encoding.h"
#include "format/text/number.h"

#include <stdlib.h>
#include <string.h>

/* What the cells of a column show of its decimal mark. */
typedef struct {
    int only_point, only_comma;     /* 0.5 and 0,5 */
    int either_point, either_comma; /* 1.234 and 1,234 */
    int whole, padded;              /* whole numbers such as 950; a final zero, as in 1.200 */
} evidence;

static void weigh(evidence *seen, const char *text)
{
    double value = 0;
    if (!text[strspn(text, "+-" TW_DIGITS)]) {
        seen->whole += text[strspn(text, "+-0")] && !tw_is_gap(text);
        return;
    }
    const bool with_point = tw_numeral_read(text, '.', &value),
               with_comma = tw_numeral_read(text, ',', &value);
    seen->only_point += with_point && !with_comma;
    seen->only_comma += with_comma && !with_point;
    if (with_point && with_comma && !tw_is_gap(text)) {
        seen->either_point += strchr(text, '.') != NULL;
        seen->either_comma += strchr(text, ',') != NULL;
        seen->padded += text[strlen(text) - 1] == '0';
    }
}

/* Returns 0 if the mark is ambiguous. A program that pads decimals to 1.200 would not write a bare
 * 950 in the same column, so there 1.200 may be twelve hundred. */
static char decimal_mark(const tw_table *table, const evidence *own, const evidence *all)
{
    if (own->only_point || own->only_comma)
        return own->only_point >= own->only_comma ? '.' : ',';
    if (own->either_comma)
        return (char)(!all->only_point == !all->only_comma ? 0 : all->only_comma ? ',' : '.');
    const bool may_be_thousands = own->whole && !all->only_point && table->separator != ',' &&
                                  (own->padded || table->separator == ';');
    return own->either_point && (all->only_comma || may_be_thousands) ? 0 : '.';
}

/* Caches the parsed headings, since a vector layer's columns are looked up for every feature. */
static thalweg_status keep_headings(tw_table *table, thalweg_error *error)
{
    tw_heading *headings = NULL;
    TW_TRY(TW_ALLOCATE(headings, (size_t)table->columns, error));
    for (int column = 0; column < table->columns; column++)
        headings[column] = tw_table_heading(table, column);
    table->headings = headings;
    return THALWEG_OK;
}

thalweg_status tw_table_finish(tw_table *table, thalweg_error *error)
{
    if (table->rows <= 0)
        return TW_REFUSE(error, "%s: the table has no rows of values; add some", table->path);
    const char *assumed = tw_assumed(table->read_context, table->path, NULL, TW_ASSUME_DECIMAL);
    evidence *seen = NULL, all = {0};
    TW_TRY(TW_ALLOCATE(table->decimals, (size_t)table->columns, error));
    TW_TRY(TW_ALLOCATE(seen, (size_t)table->columns, error));
    for (int row = 0; row < table->rows; row++)
        for (int column = 0; column < table->columns; column++)
            weigh(&seen[column], tw_table_cell(table, row, column));
    for (int column = 0; column < table->columns; column++) {
        all.only_point += seen[column].only_point;
        all.only_comma += seen[column].only_comma;
    }
    for (int column = 0; column < table->columns; column++)
        table->decimals[column] = (char)(!assumed ? decimal_mark(table, &seen[column], &all)
                                         : tw_is_among(assumed, "comma") ? ','
                                                                         : '.');
    free(seen);
    return keep_headings(table, error);
}

static const struct {
    const char *endings, *advice;
} other_formats[] = {
    {".bci", "this places the boundaries of LISFLOOD-FP, and holds no series; set them with west, "
             "east, south, north and source, and name the .bdy file there"},
    {".grb .grb2 .grib .grib2", "GRIB holds maps, and serves for rain alone; give a table"},
    {".kml .kmz .gml .dxf .tab .gpx",
     "this vector format is not read; convert it with `ogr2ogr FILE.gpkg`"},
    {".zip .gz .7z", "this is an archive; unpack it"},
};

static thalweg_status read_sheet(tw_table *table, char **text, thalweg_error *error)
{
    tw_read_context *read_context = table->read_context;
    const tw_nested_part nested = tw_part_split(table->part);
    bool is_named = false;
    TW_TRY(tw_path_check_input(table->path, error));
    TW_TRY(tw_error_locate(tw_read_context_need_gis(read_context, "a workbook", error), error,
                           table->path));
    TW_TRY(read_context->gis->read_sheet(
        read_context->gis, table->path, table->part ? nested.outer : NULL, text, &is_named, error));
    table->part = is_named ? nested.inner : table->part;
    table->separator = ',';
    return tw_text_make_plain(table->path, *text, error);
}

thalweg_status tw_table_read(tw_table *table, const char *path, const char *part, int key,
                             tw_read_context *read_context, thalweg_error *error)
{
    *table = tw_table_start(path, read_context);
    for (size_t k = 0; k < TW_COUNT(other_formats); k++)
        if (tw_is_among(tw_path_extension(path), other_formats[k].endings))
            return TW_REFUSE(error, "%s: %s", path, other_formats[k].advice);
    char **slot = NULL;
    table->part = part;
    TW_TRY(tw_table_own(table, &slot, error));
    const bool is_workbook = tw_is_among(tw_path_extension(path), ".xlsx .xlsm .ods");
    TW_TRY(is_workbook
               ? read_sheet(table, slot, error)
               : tw_text_read(path, tw_assumed(read_context, path, NULL, TW_ASSUME_ENCODING), slot,
                              error));
    char *text = *slot;
    if (tw_is_among(tw_path_extension(path), ".bdy"))
        TW_TRY(tw_bdy_parse(table, text, part, error));
    else
        TW_TRY(!is_workbook && tw_is_bc(text) ? tw_bc_parse(table, text, error)
                                              : tw_delimited_parse(table, text, key, error));
    return tw_table_finish(table, error);
}
