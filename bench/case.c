/* Writes a benchmark case: a mound of water spreads over a wavy bed, which is wet or else dry. */
#include "example/synthetic.h"

#include <math.h>
#include <netcdf.h>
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

/* A low crosses the all-wet case in a minute, on cells of 100 m. */
static float weather_at(int variable, double x, double y, double time)
{
    const double east = (x - 200 - 10 * time) / 400, north = (y - 500) / 400;
    const double bell = exp(-east * east - north * north);
    return (float)(variable == 0   ? -60 * north * bell
                   : variable == 1 ? 60 * east * bell
                                   : 101325 - 100 * bell);
}

static bool write_weather(const char *path)
{
    enum { AXES = 3, LENGTH = 13 };
    static const char *const axes[] = {"time", "y", "x"}, *const names[] = {"u10", "v10", "msl"};
    static const double steps[] = {5, 100, 100}, firsts[] = {0, -100, -100};
    int file = 0, dimensions[AXES], variable = 0;
    if (nc_create(path, NC_NETCDF4, &file) != NC_NOERR)
        return false;
    bool is_written = true;
    double places[AXES][LENGTH];
    for (int axis = 0; axis < AXES && is_written; axis++) {
        for (int k = 0; k < LENGTH; k++)
            places[axis][k] = firsts[axis] + k * steps[axis];
        is_written =
            nc_def_dim(file, axes[axis], LENGTH, &dimensions[axis]) == NC_NOERR &&
            nc_def_var(file, axes[axis], NC_DOUBLE, 1, &dimensions[axis], &variable) == NC_NOERR &&
            nc_put_att_text(file, variable, "units", 1, axis == 0 ? "s" : "m") == NC_NOERR &&
            nc_put_var_double(file, variable, places[axis]) == NC_NOERR;
    }
    for (int part = 0; part < 3 && is_written; part++) {
        float values[LENGTH * LENGTH * LENGTH];
        for (int k = 0; k < LENGTH * LENGTH * LENGTH; k++)
            values[k] = weather_at(part, places[2][k % LENGTH], places[1][k / LENGTH % LENGTH],
                                   places[0][k / LENGTH / LENGTH]);
        is_written =
            nc_def_var(file, names[part], NC_FLOAT, AXES, dimensions, &variable) == NC_NOERR &&
            nc_put_var_float(file, variable, values) == NC_NOERR;
    }
    return nc_close(file) == NC_NOERR && is_written;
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
    thalweg_error error = {"give wet, stirred, river, dry, large or weather, and the path of a "
                           "file that can be written"};
    if (argc == 3 && strcmp(argv[1], "weather") == 0 && write_weather(argv[2]))
        return 0;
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
