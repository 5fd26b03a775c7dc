/* What the high orders of hdr keep of earlier states.
 *
 * The field of the history is each cell's part of C in (6.1) of Berthon and Michel-Dansac (2024).
 * It is the detector's constant times |dW/dt| over the last step, and 1 before the first. Its
 * numbers are a tw_curvature for each axis. */
#ifndef TW_SCHEME_PUBLISHED_HDR_DETECTOR_H
#define TW_SCHEME_PUBLISHED_HDR_DETECTOR_H

#include "scheme/scheme.h"

/* The largest second differences of the initial state along an axis, jumps and kinks apart.
 * Height covers depth and bed. Waves turn its curvature into that of q, so that counts too. */
typedef struct {
    double height, q, v;
} tw_curvature;

extern const tw_history_kind tw_hdr_detector;

tw_curvature tw_curvature_along(const tw_history *history, int axis);

#endif
