/* What orders 2 and 3 of hdr need to know of earlier states, which they keep in a tw_history.
 *
 * Its field holds each cell's rate of change over the last step, and 1 before the first:
 *
 *     C_theta |W^n - W^(n-1)|/dt,    W = (h, q)
 *
 * The mean of two cells' rates is C in (6.1) of Berthon and Michel-Dansac (2024). The history's
 * numbers hold a tw_curvature for each axis. */
#ifndef TW_SCHEME_PUBLISHED_HDR_DETECTOR_H
#define TW_SCHEME_PUBLISHED_HDR_DETECTOR_H

#include "scheme/scheme.h"

/* The largest second differences of the initial state along an axis, leaving out jumps and kinks:
 * alpha dx^2 for tw_third_order_offsets(). Height serves both depth and bed. A wave turns curvature
 * in height into curvature in q, so that of q is at least |u| + c times as much. */
typedef struct {
    double height, q, v;
} tw_curvature;

extern const tw_history_kind tw_hdr_detector;

tw_curvature tw_curvature_along(const tw_history *history, int axis);

#endif
