#include "format/table/columns.h"

#include "base/memory.h"
#include "base/quantity.h"
#include "format/text/unit_hint.h"
#include "format/text/unit_spelling.h"

#include <string.h>

#define WORD_ENDS "_ ,/"

/* USGS heads a column with a parameter code, as in 01_00060_00003. */
static const struct {
    const char *code, *name, *unit;
} usgs_parameters[] = {{"_00060", "discharge", "ft3/s"}, {"_00061", "discharge", "ft3/s"},
                       {"_30208", "discharge", "m3/s"},  {"_00065", "level", "ft"},
                       {"_62614", "level", "ft"},        {"_62615", "level", "ft"},
                       {"_62620", "level", "ft"},        {"_63160", "level", "ft"},
                       {"_30207", "level", "m"},         {"_00045", "precipitation", "in"}};

static bool read_usgs_code(tw_heading *heading, const char *text)
{
    char padded[64] = "";
    tw_append(padded, sizeof padded, "_%s_", text);
    for (size_t k = 0; k < TW_COUNT(usgs_parameters) && !strstr(padded, "_cd_"); k++) {
        const char *code = strstr(padded, usgs_parameters[k].code);
        if (code && code[strlen(usgs_parameters[k].code)] == '_') {
            tw_append(heading->name, sizeof heading->name, "%s", usgs_parameters[k].name);
            tw_append(heading->unit, sizeof heading->unit, "%s", usgs_parameters[k].unit);
            return true;
        }
    }
    return false;
}

/* R turns "Q (l/s)" into Q..l.s. and others write flowCFS. Both become words between
 * underscores. */
static void separate_words(char *text, size_t size, const char *heading)
{
    const bool is_dotted = strstr(heading, "..") != NULL,
               has_brackets = strpbrk(heading, "([") != NULL;
    size_t length = 0;
    for (const char *c = heading; *c && length + 2 < size; c++) {
        if (!has_brackets && c > heading && c[-1] >= 'a' && c[-1] <= 'z' && *c >= 'A' && *c <= 'Z')
            text[length++] = '_';
        if (!(is_dotted && *c == '.' && !c[1]) && !(*c == '\'' && c[1] == 's'))
            text[length++] = (char)(is_dotted && *c == '.' ? '_' : *c);
    }
    text[length] = '\0';
}

/* Takes the unit from brackets: the first pair that starts with a known unit, or else the last. */
static void take_brackets(tw_heading *heading, const char *text)
{
    for (bool is_known = false; !is_known && (text = strpbrk(text, "(["));) {
        const char *start = ++text;
        for (int depth = 1; *text && (depth += (*text == '(' || *text == '[') -
                                               (*text == ')' || *text == ']')) > 0;)
            text++;
        char word[24] = "";
        if (text - start > 3 && (strncmp(start, "en ", 3) == 0 || strncmp(start, "in ", 3) == 0)) {
            tw_append(word, sizeof word, "%.*s", (int)strcspn(start + 3, " )]"), start + 3);
            start += tw_spelling_find(word) ? 3 : 0; /* as in "en m³/s" */
            word[0] = '\0';
        }
        tw_append(word, sizeof word, "%.*s", (int)strcspn(start, " )]"), start);
        is_known = tw_spelling_find(word) != NULL;
        if (!tw_is_datum(word) && !tw_is_among(word, "t")) {
            heading->unit[0] = '\0';
            tw_append(heading->unit, sizeof heading->unit, "%.*s", (int)(text - start), start);
        }
    }
}

static bool take_ending(tw_heading *heading, const char *ending)
{
    const tw_spelling *known = tw_spelling_find(ending);
    if (known) {
        tw_append(heading->unit, sizeof heading->unit, "%s", known->unit);
        heading->unit_is_guess = known->is_guess;
    }
    return known != NULL;
}

tw_heading tw_table_heading(const tw_table *table, int column)
{
    if (table->headings)
        return table->headings[column];
    tw_heading heading = {"", "", false};
    char text[sizeof heading.name + sizeof heading.unit] = "";
    separate_words(text, sizeof text, tw_table_cell(table, TW_HEADER, column));
    if (read_usgs_code(&heading, text))
        return heading;
    take_brackets(&heading, text);
    text[strcspn(text, "([")] = '\0';
    size_t length = strlen(tw_trim(text));
    /* A whole heading may be a unit, such as "hours", but a single letter is not: "h" is a
     * depth. */
    const bool ends_in_direction = tw_is_among(text, "invert_in");
    if (!*heading.unit && !ends_in_direction && (length == 1 || !take_ending(&heading, text))) {
        for (length = strcspn(text, WORD_ENDS);
             text[length] && !take_ending(&heading, text + length + 1);)
            length += 1 + strcspn(text + length + 1, WORD_ENDS);
    }
    while (length > 0 && strchr(WORD_ENDS, text[length - 1]))
        length--;
    tw_append(heading.name, sizeof heading.name, "%.*s", (int)length, text);
    for (char *blank = heading.name; (blank = strchr(blank, ' '));)
        *blank = '_';
    return heading;
}

bool tw_column_is(const tw_table *table, int column, const char *names)
{
    return tw_is_among(tw_table_cell(table, TW_HEADER, column), names) ||
           tw_is_among(tw_table_heading(table, column).name, names);
}

bool tw_column_has_unit(const tw_table *table, int column, const char *wanted)
{
    const tw_heading heading = tw_table_heading(table, column);
    double factor = 1;
    thalweg_error ignored;
    return *heading.unit && tw_units_factor(&table->read_context->units, heading.unit, wanted,
                                            &factor, &ignored) == THALWEG_OK;
}

bool tw_has_coops_dates(const tw_table *table)
{
    return strcmp(tw_table_cell(table, TW_HEADER, 0), "Date Time") == 0;
}

bool tw_column_is_index(const tw_table *table, int column)
{
    return tw_column_is(
               table, column,
               "id index no nr row ordinate site_no site station station_id stations_id") ||
           (table->has_header && column == 0 && !*tw_table_cell(table, TW_HEADER, column));
}

int tw_table_find(const tw_table *table, const char *names, int usual)
{
    if (!table->has_header)
        return usual < table->columns ? usual : -1;
    for (size_t length = 0; *names; names += length + (names[length] == ' ')) {
        char name[128] = "";
        length = strcspn(names, " ");
        tw_append(name, sizeof name, "%.*s", (int)length, names);
        for (int column = 0; column < table->columns; column++)
            if (tw_column_is(table, column, name))
                return column;
    }
    return -1;
}

thalweg_status tw_table_need(const tw_table *table, const char *names, int usual,
                             const char *layout, int *column, thalweg_error *error)
{
    const int length = (int)strcspn(names, " ");
    *column = tw_table_find(table, names, usual);
    if (*column < 0 && table->counts_features)
        return TW_TABLE_REFUSE(table, TW_HEADER, error,
                               "there is no attribute %.*s; add it to the layer", length, names);
    if (*column < 0)
        return TW_TABLE_REFUSE(table, TW_HEADER, error,
                               "there is no column %.*s; give the table the header %s", length,
                               names, layout);
    for (int other = *column + 1; other < table->columns && table->has_header; other++)
        if (strcmp(tw_table_cell(table, TW_HEADER, other),
                   tw_table_cell(table, TW_HEADER, *column)) == 0)
            return TW_TABLE_REFUSE(table, TW_HEADER, error,
                                   "two columns are headed %s; rename or remove one",
                                   tw_table_cell(table, TW_HEADER, other));
    return THALWEG_OK;
}

tw_list tw_table_remark(const tw_table *table, const char *label)
{
    tw_list remark = {""};
    for (const char *at = table->preamble; !*remark.text && (at = tw_find_text(at, label)); at++) {
        const char *value = at + strlen(label);
        const size_t marks = strspn(value, " \":=,;\t");
        if (strcspn(value, ":=,;\t") < marks && (at == table->preamble || strchr("\n #\"", at[-1])))
            tw_append(remark.text, sizeof remark.text, "%.*s",
                      (int)strcspn(value + marks, "\n\",;\t"), value + marks);
    }
    tw_trim(remark.text);
    return remark;
}

static thalweg_status refuse_doubt(const tw_table *table, const char *doubt, const char *key,
                                   const char *unit, thalweg_error *error)
{
    return TW_TABLE_REFUSE(
        table, TW_HEADER, error,
        "%s; put the unit in brackets in the heading, or --assume %s:%s=%s or another unit", doubt,
        table->path, key, unit);
}

static thalweg_status look_for_hints(const tw_table *table, int column, const char *wanted,
                                     thalweg_error *error)
{
    const char *heading = tw_table_cell(table, TW_HEADER, column);
    const char *hint = tw_unit_hint(&table->read_context->units, heading, wanted, " _-.,");
    if (!hint)
        hint =
            tw_unit_hint(&table->read_context->units, table->preamble, wanted, " \t\n.,;=_\"#()[]");
    if (hint) {
        tw_list doubt = {""};
        tw_append(doubt.text, sizeof doubt.text, "column %d has no unit, but the file mentions %s",
                  column + 1, hint);
        return refuse_doubt(table, doubt.text, strcmp(wanted, "s") == 0 ? "time" : "unit", hint,
                            error);
    }
    const bool is_coops =
        tw_column_is(table, column, "water_level")
            ? tw_table_find(table, "sigma ty", -1) >= 0
            : tw_column_is(table, column, "prediction") && tw_has_coops_dates(table);
    if (strcmp(wanted, "m") == 0 && is_coops)
        return refuse_doubt(table,
                            "a NOAA CO-OPS file does not say whether it is in feet or metres",
                            "unit", "ft", error);
    if (strcmp(wanted, "m s-1") == 0 && tw_has_coops_dates(table))
        return refuse_doubt(table, "a NOAA CO-OPS file does not say whether it is in knots or m/s",
                            "Speed:unit", "knots", error);
    return THALWEG_OK;
}

/* Reads the unit from a column of units. Leaves *unit alone if there is none. */
static thalweg_status read_unit_column(const tw_table *table, const char **unit,
                                       thalweg_error *error)
{
    const int column = tw_table_find(table, "unit units unit_of_measure uom", -1);
    for (int row = 0; row < table->rows && column >= 0; row++) {
        const char *cell = tw_table_cell(table, row, column);
        if (*cell && *unit && strcmp(cell, *unit) != 0)
            return TW_TABLE_REFUSE(table, row, error,
                                   "the unit changes from %s to %s; keep the rows of one quantity",
                                   *unit, cell);
        *unit = *cell ? cell : *unit;
    }
    return THALWEG_OK;
}

thalweg_status tw_column_unit(const tw_table *table, int column, const char *wanted, tw_list *unit,
                              thalweg_error *error)
{
    static const char *const labels[] = {"unit of measure", "units", "unit"};
    const tw_heading heading = tw_table_heading(table, column);
    const bool is_time = strcmp(wanted, "s") == 0;
    const tw_assumption_key key = is_time ? TW_ASSUME_TIME : TW_ASSUME_UNIT;
    const char *const parts[] = {tw_table_cell(table, TW_HEADER, column), heading.name};
    const char *given =
        tw_assumed(table->read_context, table->path, tw_number_text(column + 1).text, key);
    for (size_t k = 0; k < TW_COUNT(parts); k++) {
        const char *assumed = tw_assumed(table->read_context, table->path, parts[k], key);
        given = assumed ? assumed : given;
    }
    /* A suffix such as _min or _kt counts as a unit only where it fits. On a length, _in is
     * ambiguous. */
    if (!given && heading.unit_is_guess && strcmp(heading.unit, "in") == 0 &&
        tw_unit_is_rival(&table->read_context->units, "in", wanted))
        return refuse_doubt(table, "the heading's ending may or may not mean inches", "unit", "in",
                            error);
    *unit = (tw_list){""};
    if (!given && !is_time && (!*heading.unit || heading.unit_is_guess))
        TW_TRY(read_unit_column(table, &given, error));
    if (given || !heading.unit_is_guess || is_time || tw_column_has_unit(table, column, wanted))
        tw_append(unit->text, sizeof unit->text, "%s", given ? given : heading.unit);
    for (size_t k = 0; k < TW_COUNT(labels) && !*unit->text && !is_time; k++)
        *unit = tw_table_remark(table, labels[k]);
    return *unit->text ? THALWEG_OK : look_for_hints(table, column, wanted, error);
}

thalweg_status tw_column_factor(const tw_table *table, int column, const char *wanted,
                                double *factor, thalweg_error *error)
{
    tw_list unit;
    TW_TRY(tw_column_unit(table, column, wanted, &unit, error));
    const thalweg_status status = tw_units_factor(
        &table->read_context->units, *unit.text ? unit.text : wanted, wanted, factor, error);
    if (status == THALWEG_BAD_INPUT)
        tw_error_set(error, "%s, or --assume %s:%s=UNIT", error->message, table->path,
                     strcmp(wanted, "s") == 0 ? "time" : "unit");
    return tw_table_locate(table, TW_HEADER, status, error);
}
