/* Writes a benchmark case: a mound of water spreads over a wavy bed, which is wet or else dry. */
#include "example/synthetic.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static double waves(double x, double y)
{
    return 0.5 * sin(2 * M_PI * x / 100) * cos(2 * M_PI * y / 130);
}

static tw_sample all_wet(double x, double y)
{
    const double level = hypot(x - 500, y - 500) < 150 ? 4 : 2;
    return (tw_sample){.bed = waves(x, y), .depth = level - waves(x, y)};
}

/* Most of the all-wet case is still. Here all of it moves. */
static tw_sample stirred(double x, double y)
{
    const double a = M_PI * x / 50, b = M_PI * y / 50;
    tw_sample cell = all_wet(x, y);
    cell.q[TW_X] = 3 * sin(a) * cos(b);
    cell.q[TW_Y] = -3 * cos(a) * sin(b);
    return cell;
}

static tw_sample river(double x, double y)
{
    (void)y;
    return (tw_sample){.bed = -0.005 * x, .depth = 1};
}

static tw_sample mostly_dry(double x, double y)
{
    const double bed = waves(x, y) + 1;
    return (tw_sample){.bed = bed, .depth = hypot(x - 500, y - 500) < 100 ? 6 - bed : 0};
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        int cells_along;
        tw_formula_fn *formula;
    } cases[] = {{"wet", 1000, all_wet},
                 {"stirred", 1000, stirred},
                 {"river", 200, river},
                 {"dry", 1000, mostly_dry},
                 {"large", 3163, all_wet}};
    thalweg_error error = {
        "give wet, stirred, river, dry or large, and the path of the file to write"};
    for (size_t k = 0; k < sizeof cases / sizeof *cases && argc == 3; k++) {
        const tw_grid grid = tw_grid_2d(cases[k].cells_along, cases[k].cells_along, 1, 1);
        if (strcmp(argv[1], cases[k].name) == 0 &&
            tw_synthetic_write(argv[2], "Benchmark", &grid, cases[k].formula, false, &error) ==
                THALWEG_OK)
            return 0;
    }
    (void)fprintf(stderr, "case: %s\n", error.message);
    return 1;
}
