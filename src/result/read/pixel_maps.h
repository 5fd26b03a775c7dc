/* The maps of a subgrid result, drawn on the terrain's pixels. docs/subgrid.md has the rules. */
#ifndef TW_RESULT_READ_PIXEL_MAPS_H
#define TW_RESULT_READ_PIXEL_MAPS_H

#include "result/read/draw_pixels.h"
#include "result/read/read_maps.h"

/* Start with zeros. It must stay where it is while it is open. */
typedef struct {
    bool is_subgrid; /* else nothing more is set */
    tw_ncfile group;
    tw_raster ground; /* whose georeference is that of the pixels */
    tw_map_reader cells;
    tw_pixel_picture picture;
} tw_pixel_maps;

/* For any NetCDF file. Call tw_pixel_maps_close() afterwards, even if this fails. */
thalweg_status tw_pixel_maps_open(tw_pixel_maps *maps, const tw_ncfile *file,
                                  tw_read_context *read_context, thalweg_error *error);
void tw_pixel_maps_close(tw_pixel_maps *maps);

/* Whether the map of that name varies within a cell. Of any other, a pixel gets its cell's value.
 */
bool tw_pixel_maps_draw(const tw_pixel_maps *maps, const char *name);

/* Picks the map that is read next. LABEL may be NULL. */
thalweg_status tw_pixel_maps_choose(tw_pixel_maps *maps, const char *name, size_t record,
                                    tw_layer_label *label, thalweg_error *error);

/* Rows are read in bands of this many, counted from the south. */
int tw_pixel_maps_band_rows(const tw_pixel_maps *maps);

/* Fills VALUES with the band that starts at the row FIRST. The last may be cut short. */
thalweg_status tw_pixel_maps_read(tw_pixel_maps *maps, int first, double *values,
                                  thalweg_error *error);

#endif
