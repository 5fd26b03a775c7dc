/* Grids and fields that a program gives from its memory. */
#include "case/arrays.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static thalweg_status check_axis(char name, int cells, double spacing, double first,
                                 thalweg_error *error)
{
    if (cells < 1 || cells > TW_MOST_CELLS_ALONG)
        return TW_REFUSE(error, "the grid's n%c is %d; give 1 to %d", name, cells,
                         TW_MOST_CELLS_ALONG);
    if (!(spacing >= 1e-9 && spacing <= 1e9))
        return TW_REFUSE(error, "the grid's d%c is %g; give a size in metres, above 0", name,
                         spacing);
    if (!isfinite(first))
        return TW_REFUSE(error, "the grid's %c is %g; give the centre of the first cell", name,
                         first);
    return THALWEG_OK;
}

thalweg_status thalweg_case_from_grid(const thalweg_grid *grid, thalweg_case **made,
                                      thalweg_error *error)
{
    *made = NULL;
    if (grid->dimensions != 2 && !(grid->dimensions == 1 && grid->ny <= 1))
        return TW_REFUSE(
            error,
            "the grid has %d dimension(s) and %d rows; give 2, or 1 for a channel of one row",
            grid->dimensions, grid->ny);
    TW_TRY(check_axis('x', grid->nx, grid->dx, grid->x, error));
    if (grid->dimensions == 2)
        TW_TRY(check_axis('y', grid->ny, grid->dy, grid->y, error));
    TW_TRY(TW_ALLOCATE(*made, 1, error));
    (*made)->grid = *grid;
    const thalweg_status status = tw_format(&(*made)->path, error, "model");
    if (status != THALWEG_OK) {
        thalweg_case_free(*made);
        *made = NULL;
    }
    return status;
}

thalweg_status thalweg_case_set_field(thalweg_case *study, const char *name, const double *values,
                                      size_t count, thalweg_error *error)
{
    int setting = 0;
    TW_TRY(tw_setting_find(name, &setting, error));
    if (tw_settings[setting].group != TW_OF_FIELDS)
        return TW_REFUSE(error, "%s is not a field; give it as text, with thalweg_case_set()",
                         name);
    TW_TRY(tw_array_check(&tw_quantities[setting], values, count, error));
    double *copy = NULL;
    TW_TRY(TW_ALLOCATE(copy, count, error));
    const thalweg_status status = thalweg_case_set(study, name, "an array", error);
    if (status != THALWEG_OK) {
        free(copy);
        return status;
    }
    study->given[setting].values = count > 0 ? memcpy(copy, values, count * sizeof *copy) : copy;
    study->given[setting].count = count;
    return THALWEG_OK;
}

thalweg_status tw_array_check(const tw_quantity *quantity, const double *values, size_t count,
                              thalweg_error *error)
{
    for (size_t k = 0; k < count; k++)
        if (values[k] < quantity->least || values[k] > quantity->most)
            return TW_REFUSE(
                error,
                "%s: %g at index %zu is out of range; give %g to %g, and NaN where it is missing",
                quantity->setting, values[k], k, quantity->least, quantity->most);
    return THALWEG_OK;
}

thalweg_status tw_array_fits(const tw_grid *grid, const char *name, size_t count,
                             thalweg_error *error)
{
    const size_t cells = tw_window_cells(tw_grid_window(grid));
    if (count == cells)
        return THALWEG_OK;
    return TW_REFUSE(error,
                     "%s: the array has %zu numbers; give one for each of the %d x %d = %zu cells",
                     name, count, grid->axis[TW_X].cells, grid->axis[TW_Y].cells, cells);
}

thalweg_status tw_array_read(const tw_given *given, const tw_grid *grid, double *field,
                             thalweg_error *error)
{
    TW_TRY(tw_array_fits(grid, tw_settings[given->setting].info->name, given->count, error));
    const size_t nx = (size_t)grid->axis[TW_X].cells;
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++)
        memcpy(field + tw_cell(grid, 0, j), given->values + (size_t)j * nx, nx * sizeof *field);
    return THALWEG_OK;
}

thalweg_status tw_given_grid(const thalweg_case *study, bool is_subgrid, tw_grid *grid,
                             thalweg_error *error)
{
    for (int setting = 0; setting < TW_SETTINGS; setting++)
        if (study->given[setting].text && (setting == TW_SET_CRS || setting == TW_SET_EXTENT ||
                                           (setting == TW_SET_CELL_SIZE && !is_subgrid)))
            return TW_CASE_REFUSE(
                study, setting, error,
                "this is for a terrain in a file, and the grid is given; leave it out");
    const thalweg_grid *given = &study->grid;
    *grid = given->dimensions == 1 ? tw_grid_1d(given->nx, given->dx)
                                   : tw_grid_2d(given->nx, given->ny, given->dx, given->dy);
    grid->axis[TW_X].first = given->x;
    if (given->dimensions == 2)
        grid->axis[TW_Y].first = given->y;
    return THALWEG_OK;
}
