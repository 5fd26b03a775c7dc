/* What the high orders of hdr need to know of earlier states. */
#ifndef TW_SCHEME_HDR_DETECTOR_H
#define TW_SCHEME_HDR_DETECTOR_H

#include "grid/tile.h"

/* The largest second differences of the initial state along an axis, jumps and kinks apart.
 * Height covers depth and bed. Waves turn its curvature into that of q, so that counts too. */
typedef struct {
    double height, q, v;
} tw_curvature;

typedef struct {
    /* A field: each cell's part of C in (6.1) of Berthon and Michel-Dansac (2024). It is the
     * detector's constant times |dW/dt| over the last step, and 1 before the first. */
    double *change_rate;
    tw_curvature curvature[2];
} tw_hdr_detector;

/* The halos of BED and STATE must be filled. */
void tw_hdr_detector_start(tw_hdr_detector *history, const tw_grid *grid, const double *bed,
                           const tw_state *state, double g);

/* SCALE is the detector's constant over the step's length. */
void tw_hdr_detector_record(const tw_hdr_detector *history, const tw_grid *grid,
                            const tw_tile *tile, const tw_state *before, const tw_state *after,
                            double scale);

#endif
