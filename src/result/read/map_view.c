#include "result/read/map_view.h"

#include "base/memory.h"

#include <stdlib.h>

thalweg_status tw_map_view_open(tw_map_view *view, const tw_map_reader *cells, int most_along,
                                thalweg_error *error)
{
    view->cells = cells;
    TW_TRY(tw_pixel_maps_open(&view->pixels, cells->file, cells->read_context, error));
    view->georef = view->pixels.is_subgrid ? &view->pixels.ground.georef : &cells->clock.georef;
    view->step = tw_thin_to_fit(&view->georef->grid, most_along, view->count);
    return THALWEG_OK;
}

void tw_map_view_close(tw_map_view *view)
{
    tw_pixel_maps_close(&view->pixels);
}

static thalweg_status read_pixels(tw_map_view *view, double *band, double *values,
                                  thalweg_error *error)
{
    const tw_window all = tw_grid_window(&view->georef->grid);
    const int nx = all.count[TW_X], rows = tw_pixel_maps_band_rows(&view->pixels);
    for (int first = 0; first < all.count[TW_Y]; first += rows) {
        TW_TRY(tw_pixel_maps_read(&view->pixels, first, band, error));
        values = tw_thin_band(band, tw_window_overlap((tw_window){{0, first}, {nx, rows}}, all),
                              view->step, values);
    }
    return THALWEG_OK;
}

thalweg_status tw_map_view_read(tw_map_view *view, const char *name, size_t record, double *values,
                                tw_layer_label *label, thalweg_error *error)
{
    if (!view->pixels.is_subgrid)
        return tw_map_reader_read(view->cells, name, record, values, label, error);
    TW_TRY(tw_pixel_maps_choose(&view->pixels, name, record, label, error));
    double *band = NULL;
    TW_TRY(TW_ALLOCATE(band,
                       (size_t)view->georef->grid.axis[TW_X].cells *
                           (size_t)tw_pixel_maps_band_rows(&view->pixels),
                       error));
    const thalweg_status status = read_pixels(view, band, values, error);
    free(band);
    return status;
}
