/* Transforms positions between two georeferenced grids, whatever their CRSs. A position counts
 * cells from the south-west corner, so cell i reaches from i to i + 1. */
#ifndef TW_FORMAT_GEO_TRANSFORM_H
#define TW_FORMAT_GEO_TRANSFORM_H

#include "format/geo/georeference.h"
#include "format/read_context.h"

#define TW_LONGITUDE_LATITUDE "EPSG:4326"

enum { TW_SOURCE_END, TW_TARGET_END };

typedef struct {
    tw_read_context *read_context;
    const tw_georef *georefs[2];
    tw_affine place[2]; /* geotransforms: in each CRS's unit, or in metres if the CRS is shared */
    char *crs[2];       /* both NULL if the CRS is shared */
} tw_transform;

/* SOURCE and TARGET must outlive the transform. Call tw_transform_close() afterwards, even if this
 * fails. */
thalweg_status tw_transform_open(tw_transform *transform, const tw_georef *source,
                                 const tw_georef *target, tw_read_context *read_context,
                                 thalweg_error *error);
void tw_transform_close(tw_transform *transform);

/* Turns positions on the grid at END, TW_SOURCE_END or TW_TARGET_END, into positions on the other
 * grid, in place. One that cannot be transformed becomes NaN. */
thalweg_status tw_transform_carry(const tw_transform *transform, int end, int count, double *x,
                                  double *y, thalweg_error *error);

/* The bounding box, on the other grid, of a window on the grid at END. If no point of the window
 * can be transformed, `least` is +infinity and `most` is -infinity. */
typedef struct {
    double least[2], most[2];
} tw_box;

thalweg_status tw_transform_reach(const tw_transform *transform, int end, tw_window window,
                                  tw_box *box, thalweg_error *error);

/* The cells of a grid that a box touches, and MARGIN more all round. The window may be empty. */
tw_window tw_box_window(tw_box box, int margin, const tw_grid *grid);

/* The area of one source cell, counted in target cells, at position X, Y on the source. */
thalweg_status tw_transform_area(const tw_transform *transform, double x, double y, double *area,
                                 thalweg_error *error);

/* The longitude and latitude of a grid's middle, or NaN if its CRS has no place for that. */
thalweg_status tw_middle_in_degrees(const tw_georef *georef, tw_read_context *read_context,
                                    double degrees[2], thalweg_error *error);

/* Turns positions on a grid into the unit vectors that point north there, along its axes. Without a
 * CRS, north is along y. */
thalweg_status tw_find_north(const tw_georef *georef, tw_read_context *read_context, int count,
                             double *x, double *y, thalweg_error *error);

/* A georeference for transforming plain points: its positions equal its coordinates, whose unit is
 * METRES long. It borrows the CRS, so do not free it. */
tw_georef tw_plane(const tw_crs *crs, double metres, bool is_geographic);

#endif
