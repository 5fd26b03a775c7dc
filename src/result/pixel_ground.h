/* The terrain's pixels, which a subgrid result holds in a group of their own. So it can be drawn
 * without the files that it was run from. */
#ifndef TW_RESULT_PIXEL_GROUND_H
#define TW_RESULT_PIXEL_GROUND_H

#include "result/map_file.h"

#define TW_PIXEL_GROUP "subgrid"
#define TW_PIXEL_GROUND "ground"
#define TW_PIXELS_PER_CELL "pixels_per_cell"

typedef struct {
    const tw_georef *georef; /* NULL if the terrain is not subgrid */
    int per_cell[2];
    /* Sets *VALUES to a new array for a WINDOW, even if it fails. It takes the NetCDF lock. */
    thalweg_status (*read)(const void *source, tw_window window, double **values,
                           thalweg_error *error);
    const void *source;
} tw_pixel_ground;

/* Both are for the rank that has the file. GROUP must last as long as the RESULT's queue. */
thalweg_status tw_pixel_ground_define(const tw_pixel_ground *ground, const tw_map_file *result,
                                      tw_map_file *group, int *variable, thalweg_error *error);
thalweg_status tw_pixel_ground_put(const tw_pixel_ground *ground, const tw_map_file *group,
                                   int variable, thalweg_error *error);

#endif
