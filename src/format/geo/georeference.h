/* A georeference is a grid with its CRS. An output takes its own from the terrain's file. */
#ifndef TW_FORMAT_GEO_GEOREFERENCE_H
#define TW_FORMAT_GEO_GEOREFERENCE_H

#include "format/gdal/gis.h"
#include "format/geo/crs.h"

typedef struct {
    tw_grid grid;
    /* Cell centres, ascending, with the file's exact values, so that programs which match
     * coordinates exactly can overlay a result on its input. NULL where tw_centre() is enough. */
    double *centres[2];
    double *widths;  /* of an uneven channel, and else NULL */
    tw_nc_word unit; /* of the coordinates; empty means metres */
    tw_crs crs;

    /* These three can be true only of an input, never of the model's grid. */
    bool is_geographic;  /* in degrees */
    bool is_rotated;     /* `rotation` places it, and the grid gives only the cells' size */
    bool is_curvilinear; /* each cell has its own lon and lat; the grid gives only counts */
    tw_affine rotation;
} tw_georef;

void tw_georef_free(tw_georef *georef);

/* The unit of the coordinates, in metres. */
static inline double tw_georef_metres(const tw_georef *georef)
{
    return georef->grid.axis[TW_X].spacing / georef->grid.axis[TW_X].map_step;
}

bool tw_georef_is_in_feet(const tw_georef *georef);

/* Sets that unit and its name, and leaves the coordinates as they are. For evenly spaced grids. */
void tw_georef_set_unit(tw_georef *georef, double metres);

/* The geotransform from columns and rows to coordinates, multiplied by SCALE. */
tw_affine tw_georef_affine(const tw_georef *georef, double scale);

/* The same in the unit of the CRS, or in metres if that states none. */
tw_affine tw_georef_crs_affine(const tw_georef *georef);

/* GDAL takes coordinates to be in the unit of the CRS, so outputs use that unit if it is stated.
 * These give the factor from the georeference's own unit to the output's, and the name of the
 * latter. */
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
