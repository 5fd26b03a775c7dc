/* A grid with its place on the Earth: what an output takes over from the terrain's file. */
#ifndef TW_FORMAT_GEO_GEOREFERENCE_H
#define TW_FORMAT_GEO_GEOREFERENCE_H

#include "format/gdal/gis.h"
#include "format/geo/crs.h"

typedef struct {
    tw_grid grid;
    /* Ascending, and as the file has them, so that programs which match coordinates exactly can
     * lay a result over its input. NULL where tw_centre() serves. */
    double *centres[2];
    double *widths;  /* of an uneven channel, and else NULL */
    tw_nc_word unit; /* of the coordinates; empty means metres */
    tw_crs crs;

    /* Only an input's map can be one of these. */
    bool is_geographic; /* in degrees */
    bool is_rotated;    /* so `rotation` places it, and the grid gives only the cells' size */
    bool
        is_curvilinear; /* each cell has its own longitude and latitude, and the grid only counts */
    tw_affine rotation;
} tw_georef;

void tw_georef_free(tw_georef *georef);

/* The length of the unit of the coordinates. */
static inline double tw_georef_metres(const tw_georef *georef)
{
    return georef->grid.axis[TW_X].spacing / georef->grid.axis[TW_X].map_step;
}

bool tw_georef_is_in_feet(const tw_georef *georef);

/* Sets that length and its name, and keeps the coordinates. For even grids. */
void tw_georef_set_unit(tw_georef *georef, double metres);

/* From columns and rows to map coordinates, multiplied by SCALE. */
tw_affine tw_georef_affine(const tw_georef *georef, double scale);

/* The same in the unit of its CRS, or else in metres. */
tw_affine tw_georef_crs_affine(const tw_georef *georef);

/* GDAL goes by the unit of the CRS, so outputs have their coordinates in that if it is stated. This
 * is the factor to it from the map's own, and then its name. */
double tw_georef_output_scale(const tw_georef *georef);
tw_nc_word tw_georef_output_unit(const tw_georef *georef);

/* A cell's position for messages. */
tw_place tw_georef_place(const tw_georef *georef, int i, int j);

/* Whether both have the same cells in the same places, to a hundredth of a cell. */
bool tw_grids_match(const tw_grid *a, const tw_grid *b);

/* Such as "342 x 195 cells of 2 x 2 m, the first at x = 424521, y = 564757". */
typedef struct {
    char text[192];
} tw_grid_label;

tw_grid_label tw_grid_text(const tw_grid *grid);
tw_grid_label tw_georef_text(const tw_georef *georef);

#endif
