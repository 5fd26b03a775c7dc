/* The grid format of GMT before version 4: all values along one dimension, from the top row down,
 * with separate variables for the ranges and the numbers of cells. */
#include "base/text.h"
#include "format/raster/layout.h"

#include <math.h>

enum { X_RANGE, Y_RANGE, COUNTS, PAIRS };

static const char *const names[PAIRS] = {"x_range", "y_range", "dimension"};

/* 0 unless the variable exists and has one dimension. */
static size_t length_of(const tw_ncfile *file, int variable)
{
    int rank = 0, dimension = 0;
    size_t length = 0;
    return nc_inq_varndims(file->id, variable, &rank) == NC_NOERR && rank == 1 &&
                   nc_inq_vardimid(file->id, variable, &dimension) == NC_NOERR &&
                   nc_inq_dimlen(file->id, dimension, &length) == NC_NOERR
               ? length
               : 0;
}

bool tw_is_old_gmt(const tw_raster *raster)
{
    for (int k = 0, variable = 0; k < PAIRS; k++)
        if (nc_inq_varid(raster->file->id, names[k], &variable) != NC_NOERR ||
            length_of(raster->file, variable) != 2)
            return false;
    return length_of(raster->file, raster->variable) > 0;
}

thalweg_status tw_gmt_layout(tw_raster *raster, thalweg_error *error)
{
    const tw_ncfile *file = raster->file;
    double pairs[PAIRS][2], metres = 1;
    int variables[PAIRS];
    for (int k = 0; k < PAIRS; k++) {
        TW_NC(nc_inq_varid(file->id, names[k], &variables[k]), file, error);
        TW_NC(nc_get_var_double(file->id, variables[k], pairs[k]), file, error);
    }
    tw_nc_word unit;
    tw_nc_numbers node_offset;
    TW_TRY(tw_nc_get_word(file, variables[X_RANGE], "units", &unit, error));
    TW_TRY(tw_nc_get_numbers(file, raster->variable, "node_offset", &node_offset, error));
    const char *stated = tw_find_text(unit.text, "longitude")      ? "degrees"
                         : tw_is_among(unit.text, "x user_x_unit") ? ""
                                                                   : unit.text;
    TW_TRY(tw_raster_take_map_unit(raster, stated, &metres, error));
    const double *counts = pairs[COUNTS];
    for (int axis = TW_X; axis <= TW_Y; axis++)
        if (!(counts[axis] >= 2 && counts[axis] <= TW_MOST_CELLS_ALONG) ||
            counts[axis] != floor(counts[axis]) ||
            counts[TW_X] * counts[TW_Y] != (double)length_of(file, raster->variable))
            return TW_RASTER_REFUSE(raster, error,
                                    "its length is not that which the variable dimension gives; "
                                    "convert it again with `gmt grdconvert`");
    /* The ranges reach the outer edges if node_offset is 1, and else the outer centres. */
    const bool reaches_edges = node_offset.value[0] == 1;
    raster->georef.grid.dimensions = 2;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const double *range = pairs[axis],
                     step = (range[1] - range[0]) / (counts[axis] - !reaches_edges);
        raster->georef.grid.axis[axis] = (tw_axis){(int)counts[axis],
                                                   step * metres,
                                                   range[0] + (reaches_edges ? step / 2 : 0),
                                                   step,
                                                   NULL,
                                                   NULL};
        raster->position[axis] = -1;
    }
    raster->reversed[TW_Y] = true;
    return THALWEG_OK;
}
