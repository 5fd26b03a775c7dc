#include "verify/norms.h"

#include "base/sum.h"
#include "format/geo/georeference.h"

static int ratio(const tw_grid *fine, const tw_grid *coarse, int axis)
{
    return fine->axis[axis].cells / coarse->axis[axis].cells;
}

bool tw_grid_refines(const tw_grid *fine, const tw_grid *coarse)
{
    if (fine->axis[TW_X].widths || coarse->axis[TW_X].widths)
        return tw_grids_match(fine, coarse);
    tw_grid refined = *coarse;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const int parts = ratio(fine, coarse, axis);
        if (parts == 0)
            return false;
        const tw_axis *whole = &coarse->axis[axis];
        const double step = whole->map_step / parts;
        refined.axis[axis] = (tw_axis){whole->cells * parts,
                                       whole->spacing / parts,
                                       whole->first - (whole->map_step - step) / 2,
                                       step,
                                       NULL,
                                       NULL};
    }
    return tw_grids_match(&refined, fine);
}

static double block_mean(const tw_grid *fine, const double *field, int i, int j, int columns,
                         int rows)
{
    double sum = 0;
    for (int row = j * rows; row < (j + 1) * rows; row++)
        for (int column = i * columns; column < (i + 1) * columns; column++)
            sum += field[tw_cell(fine, column, row)];
    return sum / ((double)columns * rows);
}

tw_norms tw_difference(const tw_grid *coarse, const double *coarse_field, const tw_grid *fine,
                       const double *fine_field)
{
    const int columns = ratio(fine, coarse, TW_X), rows = ratio(fine, coarse, TW_Y);
    tw_norms norms = {0};
    tw_sum sizes = {0, 0}, squares = {0, 0};
    for (int j = 0; j < coarse->axis[TW_Y].cells; j++) {
        for (int i = 0; i < coarse->axis[TW_X].cells; i++) {
            const double a = coarse_field[tw_cell(coarse, i, j)],
                         b = block_mean(fine, fine_field, i, j, columns, rows);
            if (isnan(a) || isnan(b)) {
                norms.unmatched += !isnan(a) || !isnan(b);
                continue;
            }
            norms.compared++;
            norms.largest = fmax(norms.largest, fabs(a - b));
            const double area = tw_width(&coarse->axis[TW_X], i) * coarse->axis[TW_Y].spacing;
            tw_sum_add(&sizes, fabs(a - b) * area);
            tw_sum_add(&squares, (a - b) * (a - b) * area);
        }
    }
    norms.l1 = tw_sum_value(sizes);
    norms.l2 = sqrt(tw_sum_value(squares));
    return norms;
}
