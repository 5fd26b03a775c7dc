#include "grid/grid.h"

#include "base/sum.h"
#include "base/text.h"

static tw_axis axis_from_origin(int cells, double spacing)
{
    return (tw_axis){.cells = cells, .spacing = spacing, .first = spacing / 2, .map_step = spacing};
}

tw_grid tw_grid_1d(int cells, double dx)
{
    return (tw_grid){.dimensions = 1,
                     .axis = {axis_from_origin(cells, dx), axis_from_origin(1, 1)}};
}

tw_grid tw_grid_2d(int nx, int ny, double dx, double dy)
{
    return (tw_grid){.dimensions = 2, .axis = {axis_from_origin(nx, dx), axis_from_origin(ny, dy)}};
}

int tw_side_length(const tw_grid *grid, tw_side side)
{
    return grid->axis[1 - tw_side_axis(side)].cells;
}

tw_place tw_grid_place(const tw_grid *grid, int i, int j)
{
    tw_place place = {""};
    tw_append(place.text, sizeof place.text, "x = %.10g", tw_centre(&grid->axis[TW_X], i));
    if (grid->dimensions == 2)
        tw_append(place.text, sizeof place.text, ", y = %.10g", tw_centre(&grid->axis[TW_Y], j));
    return place;
}

void tw_window_fill(tw_window window, double *values, ptrdiff_t stride, double value)
{
    TW_FOR_EACH_IN (window, i, j)
        values[tw_window_index(window, stride, i, j)] = value;
}

tw_window tw_window_overlap(tw_window a, tw_window b)
{
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const int ends[2] = {a.first[axis] + a.count[axis], b.first[axis] + b.count[axis]};
        const int end = ends[ends[1] < ends[0]];
        a.first[axis] = a.first[axis] > b.first[axis] ? a.first[axis] : b.first[axis];
        a.count[axis] = end > a.first[axis] ? end - a.first[axis] : 0;
    }
    return a;
}

tw_window tw_window_in_strip(tw_window window, const tw_grid *grid)
{
    const int first =
        window.first[TW_Y] > tw_first_row(grid) ? window.first[TW_Y] : tw_first_row(grid);
    const int own_end = window.first[TW_Y] + window.count[TW_Y];
    const int end = own_end < tw_end_row(grid) ? own_end : tw_end_row(grid);
    window.first[TW_Y] = end > first ? first : tw_first_row(grid);
    window.count[TW_Y] = end > first ? end - first : 0;
    return window;
}

size_t tw_field_length(const tw_grid *grid)
{
    return (size_t)tw_cell(grid, 0, tw_end_row(grid) + TW_HALO);
}

void tw_field_fill(const tw_grid *grid, double *field, double value)
{
    const size_t length = tw_field_length(grid);
#pragma omp parallel for schedule(static) if (tw_grid_is_large(grid))
    for (size_t cell = 0; cell < length; cell++)
        field[cell] = value;
}

static double row_integral(const tw_grid *grid, const double *field, const float *weights, int j)
{
    const tw_axis *x = &grid->axis[TW_X];
    const ptrdiff_t first = tw_cell(grid, 0, j);
    tw_sum sum = {0, 0};
    for (int i = 0; i < x->cells; i++) {
        const double value = (field ? field[first + i] : 1) * (weights ? weights[first + i] : 1);
        tw_sum_add(&sum, x->widths ? value * (x->widths[i] / x->spacing) : value);
    }
    return tw_sum_value(sum);
}

double tw_field_integral(const tw_grid *grid, const double *field)
{
    return tw_weighted_integral(grid, field, NULL);
}

double tw_weighted_integral(const tw_grid *grid, const double *field, const float *weights)
{
    enum { BLOCK = 4096 };
    const int ny = grid->axis[TW_Y].cells;
    tw_sum total = {0, 0};
    for (int first = 0; first < ny; first += BLOCK) {
        const int count = ny - first < BLOCK ? ny - first : BLOCK;
        const tw_window own = tw_window_in_strip((tw_window){{0, first}, {0, count}}, grid);
        double rows[BLOCK] = {0};
#pragma omp parallel for if (tw_grid_is_large(grid))
        for (int j = own.first[TW_Y]; j < own.first[TW_Y] + own.count[TW_Y]; j++)
            rows[j - first] = row_integral(grid, field, weights, j);
        tw_team_merge(grid->team, rows, (size_t)count, sizeof *rows);
        for (int k = 0; k < count; k++)
            tw_sum_add(&total, rows[k]);
    }
    return tw_sum_value(total) * grid->axis[TW_X].spacing * grid->axis[TW_Y].spacing;
}

void tw_field_wrap(const tw_grid *grid, double *field, int axis)
{
    const ptrdiff_t step = axis == TW_X ? 1 : tw_grid_stride(grid);
    const ptrdiff_t cells = grid->axis[axis].cells;
    const int lines = axis == TW_X ? tw_strip_window(grid).count[TW_Y]
                      : grid->team ? 0
                                   : grid->axis[TW_X].cells + 2 * TW_HALO;
    for (int index = 0; index < lines; index++) {
        double *line = field + (axis == TW_X ? tw_cell(grid, 0, tw_first_row(grid) + index)
                                             : tw_cell(grid, index - TW_HALO, 0));
        /* Working outwards also serves an axis that is shorter than the halo. */
        for (int layer = 1; layer <= TW_HALO; layer++) {
            line[-layer * step] = line[(cells - layer) * step];
            line[(cells + layer - 1) * step] = line[(layer - 1) * step];
        }
    }
}
