#include "case/inputs/land_use.h"

#include "base/memory.h"
#include "case/values.h"
#include "format/table/columns.h"
#include "format/text/number.h"

#include <stdlib.h>
#include <string.h>

static const tw_quantity columns[TW_CLASS_COLUMNS] = {
    [TW_CLASS_MANNING] = {"manning", "manning n manning_n mannings_n", .most = 1e3},
    [TW_CLASS_SHALLOW_MANNING] = {"shallow_manning", "shallow_manning shallow_n", .least = 1e-4,
                                  .most = 1e3},
    [TW_CLASS_SHALLOW_DEPTH] = {"shallow_depth", "shallow_depth", .unit = "m", .most = 1e3},
    [TW_CLASS_DEEP_DEPTH] = {"deep_depth", "deep_depth", .unit = "m", .most = 1e3},
    [TW_CLASS_INFILTRATION] = {"infiltration", "infiltration continuing_loss", .unit = TW_RATE_UNIT,
                               .most = 1e6},
    [TW_CLASS_INITIAL_LOSS] = {"initial_loss", "initial_loss", .unit = "mm", .most = 1e6},
};

void tw_land_use_free(tw_land_use *land_use)
{
    if (land_use)
        free(land_use->classes);
    free(land_use);
}

static int compare_codes(const void *first, const void *second)
{
    const tw_land_class *a = first, *b = second;
    return (a->code > b->code) - (a->code < b->code);
}

static int compare_classes(const void *first, const void *second)
{
    const tw_land_class *a = first, *b = second;
    return a->code == b->code ? a->row - b->row : compare_codes(a, b);
}

/* Where the columns are in the file, or -1, and the sizes of their units. */
typedef struct {
    int codes, values[TW_CLASS_COLUMNS];
    double factors[TW_CLASS_COLUMNS];
} layout;

/* Such as "Manning's n", "n (Manning)" or "roughness". -1 unless one column is headed so. */
static int find_roughness(const tw_table *table, int shallow)
{
    int found = -1, count = 0;
    for (int column = 0; column < table->columns; column++) {
        const char *heading = tw_table_cell(table, TW_HEADER, column);
        if (column != shallow &&
            (tw_find_text(heading, "manning") ||
             tw_column_is(table, column, "roughness n_value n-value nvalue"))) {
            found = column;
            count++;
        }
    }
    return count == 1 ? found : -1;
}

/* Earlier releases ignored the further columns, so one may hold words, such as "high". */
static bool holds_only_words(const tw_table *table, int column)
{
    int words = 0;
    for (int row = 0; row < table->rows; row++) {
        const char *cell = tw_table_cell(table, row, column);
        if (tw_is_numeral(cell))
            return false;
        words += !tw_is_gap(cell);
    }
    return words > 0;
}

static thalweg_status find_layout(const tw_table *table, const char *part, layout *found,
                                  thalweg_error *error)
{
    static const char usual[] = "class,manning";
    const char *names = columns[TW_CLASS_MANNING].names;
    for (int k = TW_CLASS_MANNING; k < TW_CLASS_COLUMNS; k++) {
        found->values[k] = table->has_header ? tw_table_find(table, columns[k].names, -1) : -1;
        found->factors[k] = 1;
        if (k != TW_CLASS_MANNING && found->values[k] >= 0 &&
            holds_only_words(table, found->values[k])) {
            tw_note(table->read_context->observer,
                    "warning: %s: its %s holds no plain number, and is not used; put any unit in "
                    "the heading",
                    table->path, columns[k].setting);
            found->values[k] = -1;
        }
        if (found->values[k] >= 0 && columns[k].unit)
            TW_TRY(tw_column_factor(table, found->values[k], columns[k].unit, &found->factors[k],
                                    error));
    }
    TW_TRY(tw_table_need(
        table,
        "class code id value land_use landuse land_cover landcover gridcode lulc nlcd clc_code", 0,
        usual, &found->codes, error));
    int *manning = &found->values[TW_CLASS_MANNING];
    if (*manning < 0 && table->has_header)
        *manning = find_roughness(table, found->values[TW_CLASS_SHALLOW_MANNING]);
    return part || *manning < 0
               ? tw_table_need(table, part ? part : names, 1, usual, manning, error)
               : THALWEG_OK;
}

static thalweg_status check_shallow_roughness(const tw_table *table, const tw_land_class *class,
                                              thalweg_error *error)
{
    const double *values = class->values;
    if (isnan(values[TW_CLASS_SHALLOW_DEPTH] + values[TW_CLASS_DEEP_DEPTH]))
        return TW_TABLE_REFUSE(
            table, class->row, error,
            "a shallow_manning needs two depths; give shallow_depth, up to which "
            "it holds, and deep_depth, from which manning holds");
    if (values[TW_CLASS_DEEP_DEPTH] <= values[TW_CLASS_SHALLOW_DEPTH])
        return TW_TABLE_REFUSE(
            table, class->row, error,
            "the deep_depth is not above the shallow_depth; correct one of them");
    if (values[TW_CLASS_MANNING] == 0)
        return TW_TABLE_REFUSE(
            table, class->row, error,
            "a roughness that varies with depth cannot end at 0; give a manning");
    return THALWEG_OK;
}

/* A class without a roughness, such as one for no data, does harm only if the map has it. */
static thalweg_status read_class(const tw_table *table, const layout *found, tw_land_class *class,
                                 thalweg_error *error)
{
    double *values = class->values;
    TW_TRY(tw_table_number(table, class->row, found->codes, &class->code, error));
    for (int k = TW_CLASS_MANNING; k < TW_CLASS_COLUMNS; k++) {
        values[k] = k >= TW_CLASS_INFILTRATION ? 0 : NAN;
        if (found->values[k] < 0 || tw_is_gap(tw_table_cell(table, class->row, found->values[k])))
            continue;
        TW_TRY(tw_table_number(table, class->row, found->values[k], &values[k], error));
        values[k] *= found->factors[k];
        if (values[k] < columns[k].least || values[k] > columns[k].most)
            return TW_TABLE_REFUSE(table, class->row, error,
                                   "the %s %g is out of range; give %g to %g", columns[k].setting,
                                   values[k], columns[k].least, columns[k].most);
    }
    if (!isnan(values[TW_CLASS_SHALLOW_MANNING]))
        return check_shallow_roughness(table, class, error);
    values[TW_CLASS_SHALLOW_MANNING] = values[TW_CLASS_MANNING];
    values[TW_CLASS_SHALLOW_DEPTH] = values[TW_CLASS_DEEP_DEPTH] = NAN;
    return THALWEG_OK;
}

/* So that a misspelt heading, or a depth in the wrong unit, can be seen. */
static void describe_table(const tw_table *table, const layout *found, const tw_land_use *land_use,
                           const thalweg_observer *observer)
{
    tw_list used = {""}, unused = {""};
    for (int column = 0; column < table->columns && table->has_header; column++) {
        bool is_known = column == found->codes;
        for (int k = TW_CLASS_MANNING; k < TW_CLASS_COLUMNS; k++)
            is_known |= found->values[k] == column;
        if (!is_known)
            tw_list_add(&unused, tw_table_cell(table, TW_HEADER, column));
    }
    for (int k = TW_CLASS_MANNING; k < TW_CLASS_COLUMNS; k++) {
        tw_statistics seen = TW_EMPTY_STATISTICS;
        for (int class = 0; class < land_use->count; class ++)
            tw_statistics_add(&seen, land_use->classes[class].values[k]);
        if (found->values[k] < 0 || seen.count == 0)
            continue;
        tw_list_add(&used, columns[k].setting);
        tw_append(used.text, sizeof used.text, " %g to %g%s%s", seen.least, seen.most,
                  columns[k].unit ? " " : "", columns[k].unit ? columns[k].unit : "");
    }
    tw_note(observer, "land-use-table: %s, with %d class%s and %s%s%s", table->path,
            land_use->count, land_use->count == 1 ? "" : "es", used.text,
            *unused.text ? "; columns that are not used: " : "", unused.text);
}

static thalweg_status take_classes(tw_reading *reading, const tw_table *table, const char *part,
                                   void *result, thalweg_error *error)
{
    tw_land_use *land_use = result;
    layout found = {0};
    TW_TRY(find_layout(table, part, &found, error));
    TW_TRY(TW_ALLOCATE(land_use->classes, (size_t)table->rows, error));
    for (int k = TW_CLASS_MANNING; k < TW_CLASS_COLUMNS; k++)
        land_use->has[k] = found.values[k] >= 0 && k != TW_CLASS_SHALLOW_MANNING;
    for (; land_use->count < table->rows; land_use->count++) {
        tw_land_class *class = &land_use->classes[land_use->count];
        class->row = land_use->count;
        TW_TRY(read_class(table, &found, class, error));
        land_use->has[TW_CLASS_SHALLOW_MANNING] |= !isnan(class->values[TW_CLASS_DEEP_DEPTH]);
    }
    qsort(land_use->classes, (size_t)land_use->count, sizeof *land_use->classes, compare_classes);
    for (const tw_land_class *each = land_use->classes + 1;
         each < land_use->classes + land_use->count; each++)
        if (each[-1].code == each->code)
            return TW_TABLE_REFUSE(table, each->row, error,
                                   "class %g was already given; keep only one row", each->code);
    describe_table(table, &found, land_use, reading->setup->observer);
    return THALWEG_OK;
}

static thalweg_status read_table(tw_reading *reading, thalweg_error *error)
{
    return tw_read_table(reading, reading->rest, take_classes, reading->setup->land_use, error);
}

thalweg_status tw_land_use_load(tw_setup *setup, thalweg_error *error)
{
    const tw_given *table = &setup->study->given[TW_SET_LAND_USE_TABLE];
    const bool has_map = setup->field_inputs[TW_LAND_USE].text != NULL;
    if (has_map && !table->text)
        return TW_CASE_REFUSE(setup->study, TW_LAND_USE, error,
                              "%s classes need a table; set land-use-table to a CSV file with the "
                              "columns class,manning",
                              setup->study->given[TW_LAND_USE].text ? "its" : "an overlay's");
    if (table->text && !has_map && !table->from_file)
        return TW_CASE_REFUSE(setup->study, TW_SET_LAND_USE_TABLE, error,
                              "there is no map of classes; set land-use too");
    if (table->text && !has_map)
        tw_note(setup->observer, "land-use-table: not used, since land-use is not set");
    if (!has_map)
        return THALWEG_OK;
    TW_TRY(TW_ALLOCATE(setup->land_use, 1, error));
    setup->land_use->codes = TW_EMPTY_STATISTICS;
    return tw_read_each(setup, TW_SET_LAND_USE_TABLE, read_table, error);
}

static const tw_land_class *search(const tw_land_use *land_use, double code)
{
    return bsearch(&(tw_land_class){.code = code}, land_use->classes, (size_t)land_use->count,
                   sizeof *land_use->classes, compare_codes);
}

const tw_land_class *tw_land_use_find(const tw_land_use *land_use, double code)
{
    const tw_land_class *class = search(land_use, code);
    return class && !isnan(class->values[TW_CLASS_MANNING]) ? class : NULL;
}

thalweg_status tw_land_use_refuse(const tw_setup *setup, double code, tw_place place,
                                  thalweg_error *error)
{
    const char *table = setup->study->given[TW_SET_LAND_USE_TABLE].text;
    const char *map =
        setup->field_inputs[TW_LAND_USE].has_overlays ? "the map or an overlay" : "the map";
    if (search(setup->land_use, code))
        return TW_CASE_REFUSE(setup->study, TW_SET_LAND_USE_TABLE, error,
                              "%s has no value for class %.10g, which %s has at %s; fill it in",
                              table, code, map, place.text);
    return TW_CASE_REFUSE(setup->study, TW_SET_LAND_USE_TABLE, error,
                          "%s has no class %.10g, which %s has at %s; add a row, or "
                          "resample the map by nearest neighbour",
                          table, code, map, place.text);
}

tw_class_column tw_land_use_column(const tw_land_use *land_use, const char *name)
{
    for (tw_class_column k = TW_CLASS_MANNING; land_use && k < TW_CLASS_COLUMNS; k++)
        if (land_use->has[k] && strcmp(name, columns[k].setting) == 0)
            return k;
    return TW_NO_COLUMN;
}

void tw_land_use_describe(const tw_setup *setup)
{
    tw_field_input *map = &setup->field_inputs[TW_LAND_USE];
    tw_team *team = setup->model.grid.team;
    const double least = -tw_team_greatest(team, -setup->land_use->codes.least),
                 most = tw_team_greatest(team, setup->land_use->codes.most);
    tw_field_input_warn(map, team);
    if (least <= most)
        tw_note(setup->observer, "land-use: %s, with classes from %.10g to %.10g%s", map->text,
                least, most, map->raster.remarks);
}
