#include "format/gridded/area_weights.h"

#include "format/gridded/footprint.h"
#include "format/raster/regrid.h"

thalweg_status tw_area_weights_find(tw_area_weights *weights, tw_raster *raster,
                                    const tw_georef *georef, const tw_crs *usual_crs,
                                    thalweg_error *error)
{
    tw_footprint footprint;
    thalweg_status status = tw_footprint_find(&footprint, raster, georef, usual_crs, error);
    *weights = (tw_area_weights){.window = footprint.window};
    for (int owner = 0; status == THALWEG_OK && owner < (int)tw_window_cells(weights->window);
         owner++) {
        tw_point corners[4];
        tw_footprint_cell(&footprint, owner, corners);
        status = tw_overlaps_add(&weights->overlaps, &georef->grid, corners, owner, error);
    }
    tw_footprint_free(&footprint);
    TW_TRY(status);
    return tw_team_any(georef->grid.team, weights->overlaps.count > 0)
               ? THALWEG_OK
               : tw_refuse_elsewhere(raster, georef, error);
}
