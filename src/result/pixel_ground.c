#include "result/pixel_ground.h"

#include "base/memory.h"

#include <stdlib.h>

/* About so many pixels are read at once. */
enum { BAND_PIXELS = 1 << 22 };

thalweg_status tw_pixel_ground_define(const tw_pixel_ground *ground, const tw_map_file *result,
                                      tw_map_file *group, int *variable, thalweg_error *error)
{
    static const tw_label label = {TW_PIXEL_GROUND, "elevation of the terrain's pixels", "m", NULL};
    TW_TRY(tw_map_file_add_group(result, TW_PIXEL_GROUP, ground->georef, group, error));
    TW_NC(
        nc_put_att_int(group->file.id, NC_GLOBAL, TW_PIXELS_PER_CELL, NC_INT, 2, ground->per_cell),
        &group->file, error);
    return tw_map_file_define_map(group, &label, TW_PUT_ONCE, variable, error);
}

thalweg_status tw_pixel_ground_put(const tw_pixel_ground *ground, const tw_map_file *group,
                                   int variable, thalweg_error *error)
{
    const tw_window all = tw_grid_window(&ground->georef->grid);
    const int rows = (BAND_PIXELS / all.count[TW_X] / TW_CHUNK_ROWS + 1) * TW_CHUNK_ROWS;
    thalweg_status status = THALWEG_OK;
    for (int first = 0; first < all.count[TW_Y] && status == THALWEG_OK; first += rows) {
        const tw_window band =
            tw_window_overlap((tw_window){{0, first}, {all.count[TW_X], rows}}, all);
        double *values = NULL;
        status = ground->read(ground->source, band, &values, error);
        if (status == THALWEG_OK)
            status = tw_map_file_put_rows(group, variable, band, values, error);
        free(values);
    }
    return status;
}
