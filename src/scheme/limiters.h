/* Limited polynomials on a stencil of three cells. BACK and FORTH are the differences from the
 * cell before and to the cell after. */
#ifndef TW_SCHEME_LIMITERS_H
#define TW_SCHEME_LIMITERS_H

#include "base/simd.h"

#include <math.h>

/* A polynomial's values at the cell's two faces, less its mean. */
typedef struct {
    double low, high;
} tw_offsets;

/* Zero unless both have the same sign, and else the lesser. */
static inline double tw_minmod(double a, double b)
{
    return tw_clamp(a, tw_min(0, b), tw_max(0, b));
}

static inline tw_offsets tw_minmod_offsets(double back, double forth)
{
    const double slope = tw_minmod(back, forth);
    return (tw_offsets){-slope / 2, slope / 2};
}

/* H3L of Schmidtmann, Seibold and Torrilhon (2016). Half of it is the offset at the face towards
 * FORTH. With s = sgn(forth), and H3 = (back + 2 forth)/3 for the unlimited parabola,
 *
 *     H3L = s max(0, min(s H3, max(-s back, min(2 s back, 1.5 |forth|)))) */
static inline double tw_third_order_limiter(double back, double forth)
{
    const double sign = forth < 0 ? -1 : 1, parabola = sign * (back + 2 * forth) / 3;
    const double most = tw_max(-sign * back, tw_min(2 * sign * back, 1.5 * fabs(forth)));
    return forth == 0 ? 0 : sign * tw_max(0, tw_min(parabola, most));
}

/* Their combined limiter. CURVATURE is their alpha dx^2, the largest second difference of smooth
 * data. It takes the unlimited H3 at a smooth extremum, which is where
 *
 *     back^2 + forth^2 < 5/2 (alpha dx^2)^2 */
static inline tw_offsets tw_third_order_offsets(double back, double forth, double curvature)
{
    if (back * back + forth * forth < 2.5 * curvature * curvature)
        return (tw_offsets){-(forth + 2 * back) / 6, (back + 2 * forth) / 6};
    return (tw_offsets){tw_third_order_limiter(-forth, -back) / 2,
                        tw_third_order_limiter(back, forth) / 2};
}

/* Berthon (2005) splits the cell into thirds: the two face values, and a middle one that keeps the
 * mean. The offsets are scaled down until none of the three is negative:
 *
 *     mean + low,    mean - (low + high),    mean + high */
static inline tw_offsets tw_positive_offsets(tw_offsets offsets, double mean)
{
    const double deepest_dip =
        tw_max(tw_max(-offsets.low, -offsets.high), offsets.low + offsets.high);
    const double share = deepest_dip > mean ? mean / deepest_dip : 1;
    return (tw_offsets){share * offsets.low, share * offsets.high};
}

#endif
