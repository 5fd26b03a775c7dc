#include "scheme/subsonic/poisson.h"

/* In one dimension two running sums solve it, up to a straight line that the far end fixes. */
void tw_potential_solve(const tw_grid *grid, const double *density, const double *doping,
                        double voltage, double g, double *bed)
{
    const tw_axis *x = &grid->axis[TW_X];
    const ptrdiff_t first = tw_cell(grid, 0, 0);
    double potential = 0, gradient = 0, length = 0;
    for (int i = 0; i < x->cells; i++) {
        const double width = tw_width(x, i);
        bed[first + i] = potential += gradient * width / 2;
        gradient -= (density[first + i] - doping[first + i]) * width;
        potential += gradient * width / 2;
        length += width;
    }
    const double tilt = (voltage - potential) / length;
    double distance = 0;
    for (int i = 0; i < x->cells; i++) {
        bed[first + i] = (bed[first + i] + tilt * (distance + tw_width(x, i) / 2)) / g;
        distance += tw_width(x, i);
    }
}
