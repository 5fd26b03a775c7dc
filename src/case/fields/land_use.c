#include "case/fields/land_use.h"

#include "case/values.h"
#include "format/text/number.h"

#include <stdlib.h>

static int compare_classes(const void *first, const void *second)
{
    const tw_row *a = first, *b = second;
    return a->at == b->at ? (a->value > b->value) - (a->value < b->value) : a->at > b->at ? 1 : -1;
}

/* Such as "Manning's n", "n (Manning)" or "roughness". -1 unless one column is headed so. */
static int find_roughness(const tw_table *table)
{
    int found = -1, count = 0;
    for (int column = 0; column < table->columns; column++) {
        const char *heading = tw_table_cell(table, TW_HEADER, column);
        if (tw_find_text(heading, "manning") ||
            tw_column_is(table, column, "roughness n_value n-value nvalue")) {
            found = column;
            count++;
        }
    }
    return count == 1 ? found : -1;
}

/* A class without a value, such as one for no data, gets NaN. It does harm only if the map has
 * it. */
static thalweg_status take_classes(tw_reading *reading, const tw_table *table, const char *part,
                                   void *result, thalweg_error *error)
{
    static const char layout[] = "class,manning", names[] = "manning n manning_n mannings_n";
    (void)reading;
    tw_series *classes = result;
    int codes = 0,
        values = part || tw_table_find(table, names, 1) >= 0 ? -1 : find_roughness(table);
    TW_TRY(tw_table_need(
        table,
        "class code id value land_use landuse land_cover landcover gridcode lulc nlcd clc_code", 0,
        layout, &codes, error));
    if (values < 0)
        TW_TRY(tw_table_need(table, part ? part : names, 1, layout, &values, error));
    const tw_quantity *manning = &tw_quantities[TW_MANNING];
    for (int row = 0; row < table->rows; row++) { /* each class first keeps its row */
        double code = 0;
        TW_TRY(tw_table_number(table, row, codes, &code, error));
        TW_TRY(tw_series_add(classes, code, row, error));
    }
    qsort(classes->rows, (size_t)classes->count, sizeof *classes->rows, compare_classes);
    for (tw_row *each = classes->rows; each < classes->rows + classes->count; each++) {
        const int row = (int)each->value;
        if (each > classes->rows && each[-1].at == each->at)
            return TW_TABLE_REFUSE(table, row, error,
                                   "class %g was already given; keep only one row", each->at);
        each->value = NAN;
        if (!tw_is_gap(tw_table_cell(table, row, values)))
            TW_TRY(tw_table_number(table, row, values, &each->value, error));
        if (each->value < manning->least || each->value > manning->most)
            return TW_TABLE_REFUSE(table, row, error,
                                   "the manning %g is out of range; give %g to %g", each->value,
                                   manning->least, manning->most);
    }
    return THALWEG_OK;
}

static thalweg_status read_table(tw_reading *reading, thalweg_error *error)
{
    return tw_read_table(reading, reading->rest, take_classes, reading->context, error);
}

thalweg_status tw_land_use_read(tw_setup *setup, tw_series *classes, thalweg_error *error)
{
    const tw_given *map = &setup->study->given[TW_LAND_USE],
                   *table = &setup->study->given[TW_SET_LAND_USE_TABLE];
    if (map->text && !table->text)
        return TW_CASE_REFUSE(setup->study, TW_LAND_USE, error,
                              "its classes need a table; set land-use-table to a CSV file with the "
                              "columns class,manning");
    if (table->text && !map->text && !table->from_file)
        return TW_CASE_REFUSE(setup->study, TW_SET_LAND_USE_TABLE, error,
                              "there is no map of classes; set land-use too");
    if (table->text && !map->text)
        tw_note(setup->observer, "land-use-table: not used, since land-use is not set");
    return map->text ? tw_read_each_into(setup, TW_SET_LAND_USE_TABLE, read_table, classes, error)
                     : THALWEG_OK;
}

thalweg_status tw_land_use_convert(const tw_setup *setup, const tw_series *classes,
                                   const tw_grid *grid, int i, int j, double *value,
                                   thalweg_error *error)
{
    const char *table = setup->study->given[TW_SET_LAND_USE_TABLE].text;
    const tw_row *row = &classes->rows[tw_series_row(classes, *value)];
    if (row->at != *value)
        return TW_CASE_REFUSE(setup->study, TW_SET_LAND_USE_TABLE, error,
                              "%s has no class %.10g, which the map has at %s; add a row, or "
                              "resample the map by nearest neighbour",
                              table, *value, tw_grid_place(grid, i, j).text);
    if (isnan(row->value))
        return TW_CASE_REFUSE(
            setup->study, TW_SET_LAND_USE_TABLE, error,
            "%s has no value for class %.10g, which the map has at %s; fill it in", table, row->at,
            tw_grid_place(grid, i, j).text);
    *value = row->value;
    return THALWEG_OK;
}

void tw_land_use_describe(const tw_setup *setup, const tw_statistics *seen)
{
    tw_team *team = setup->model.grid.team;
    const double least = -tw_team_greatest(team, -seen->least),
                 most = tw_team_greatest(team, seen->most);
    tw_note(setup->observer, "manning: by land use in %s, from %g to %g",
            setup->study->given[TW_SET_LAND_USE_TABLE].text, least, most);
}

static thalweg_status convert_field(const tw_setup *setup, const tw_series *classes,
                                    thalweg_error *error)
{
    const tw_terrain *terrain = &setup->model.terrain;
    const tw_grid *grid = &terrain->grid;
    tw_statistics seen = TW_EMPTY_STATISTICS;
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            if (!tw_terrain_has(terrain, cell))
                continue;
            TW_TRY(tw_land_use_convert(setup, classes, grid, i, j, &terrain->roughness.field[cell],
                                       error));
            tw_statistics_add(&seen, terrain->roughness.field[cell]);
        }
    }
    tw_land_use_describe(setup, &seen);
    return THALWEG_OK;
}

thalweg_status tw_land_use_load(tw_setup *setup, thalweg_error *error)
{
    tw_series classes = {0};
    thalweg_status status = tw_land_use_read(setup, &classes, error);
    if (status == THALWEG_OK && classes.count > 0)
        status = convert_field(setup, &classes, error);
    tw_series_free(&classes);
    return status;
}
