/* The way between the cells of two maps, whatever their CRS. A position counts cells from the
 * south-west corner, so cell i reaches from i to i + 1. */
#ifndef TW_FORMAT_GEO_TRANSFORM_H
#define TW_FORMAT_GEO_TRANSFORM_H

#include "format/geo/georeference.h"
#include "format/read_context.h"

#define TW_LONGITUDE_LATITUDE "EPSG:4326"

enum { TW_SOURCE_END, TW_TARGET_END };

typedef struct {
    tw_read_context *read_context;
    const tw_georef *maps[2];
    tw_affine place[2]; /* in each CRS, or both in metres if they share one */
    char *crs[2];       /* NULL if they do */
} tw_transform;

/* The maps must outlive it. Call tw_transform_close() afterwards, even if this fails. */
thalweg_status tw_transform_open(tw_transform *transform, const tw_georef *source,
                                 const tw_georef *target, tw_read_context *read_context,
                                 thalweg_error *error);
void tw_transform_close(tw_transform *transform);

/* Turns positions on the map at one END into positions on the other, or into NaN. */
thalweg_status tw_transform_carry(const tw_transform *transform, int end, int count, double *x,
                                  double *y, thalweg_error *error);

/* The least and greatest positions on the other map that a window at one END reaches. They are
 * infinite, and the wrong way round, if it has no image there. */
typedef struct {
    double least[2], most[2];
} tw_box;

thalweg_status tw_transform_reach(const tw_transform *transform, int end, tw_window window,
                                  tw_box *box, thalweg_error *error);

/* The cells of a grid that a box touches, and MARGIN more all round. It may hold none. */
tw_window tw_box_window(tw_box box, int margin, const tw_grid *grid);

/* The area of a cell of the source in cells of the target, about a position on the source. */
thalweg_status tw_transform_area(const tw_transform *transform, double x, double y, double *area,
                                 thalweg_error *error);

/* Makes a map whose positions are its coordinates, in units of METRES. It borrows the CRS. */
tw_georef tw_plane(const tw_crs *crs, double metres, bool is_geographic);

#endif
