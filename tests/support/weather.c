#include "support/weather.h"

#include <netcdf.h>

enum { TIME, Y, X, AXES };

#define ASSERT_NC(call) ck_assert_int_eq(call, NC_NOERR)

static int define(int file, const char *name, const char *unit, int rank, const int *dimensions)
{
    int variable = 0;
    ASSERT_NC(nc_def_var(file, name, NC_DOUBLE, rank, dimensions, &variable));
    ASSERT_NC(nc_put_att_text(file, variable, "units", strlen(unit), unit));
    return variable;
}

void write_weather(tw_grid grid, double size, double interval, weather_fn *formula)
{
    static const char *const names[] = {"time", "y", "x"};
    const size_t counts[] = {3,
                             (size_t)(grid.axis[TW_Y].cells * grid.axis[TW_Y].spacing / size) + 2,
                             (size_t)(grid.axis[TW_X].cells * grid.axis[TW_X].spacing / size) + 2};
    const double steps[] = {interval, size, size};
    int file = 0, dimensions[AXES];
    ASSERT_NC(nc_create("met.nc", NC_NETCDF4, &file));
    for (int axis = 0; axis < AXES; axis++) {
        ASSERT_NC(nc_def_dim(file, names[axis], counts[axis], &dimensions[axis]));
        const int variable =
            define(file, names[axis], axis == TIME ? "s" : "m", 1, &dimensions[axis]);
        for (size_t k = 0; k < counts[axis]; k++)
            ASSERT_NC(nc_put_var1_double(file, variable, &k, &(double){(double)k * steps[axis]}));
    }
    const size_t count = counts[TIME] * counts[Y] * counts[X];
    double *maps = calloc(3 * count, sizeof *maps);
    ck_assert_ptr_nonnull(maps);
    for (size_t k = 0; k < count; k++) {
        const size_t row = k / counts[X], record = row / counts[Y];
        const weather_sample air =
            formula((double)(k % counts[X]) * size, (double)(row % counts[Y]) * size,
                    (double)record * interval);
        maps[k] = air.u;
        maps[count + k] = air.v;
        maps[2 * count + k] = TW_STANDARD_PRESSURE - air.low;
    }
    ASSERT_NC(nc_put_var_double(file, define(file, "u10", "m s**-1", AXES, dimensions), maps));
    ASSERT_NC(
        nc_put_var_double(file, define(file, "v10", "m s**-1", AXES, dimensions), maps + count));
    ASSERT_NC(
        nc_put_var_double(file, define(file, "msl", "Pa", AXES, dimensions), maps + 2 * count));
    free(maps);
    ASSERT_NC(nc_close(file));
}
