/* Roe's (1981) flux. For two equations it is the two-wave flux at the speeds u -+ c of his mean
 * state,
 *
 *     u = (sqrt(h_l) u_l + sqrt(h_r) u_r) / (sqrt(h_l) + sqrt(h_r)),   c = sqrt(g (h_l + h_r)/2)
 *
 * The speeds are widened in two cases. A rarefaction through the sonic point takes its outer speed,
 * or it would stand as a jump. And the waves enclose u_l and u_r, or the depth between them could
 * be negative. */
#ifndef TW_FLUX_ROE_H
#define TW_FLUX_ROE_H

#include "flux/two_wave.h"

#include <math.h>

/* The speed of the wave on the left. MEAN, OUTER and INNER are u - c of Roe's state, of the left
 * side and of the right side. The wave on the right is its mirror image. */
TW_INLINE tw_real tw_roe_speed(tw_real mean, tw_real u, tw_real outer, tw_real inner)
{
    const bool is_sonic = tw_max(outer, -inner) < 0;
    return tw_min(mean, is_sonic ? outer : u);
}

TW_INLINE tw_flux tw_roe(tw_flow left, tw_flow right, tw_real g)
{
    const tw_real c_left = tw_sqrt(g * left.h), c_right = tw_sqrt(g * right.h);
    const tw_real u = (c_left * left.u + c_right * right.u) / tw_max(c_left + c_right, TW_TINY);
    const tw_real c = tw_sqrt(0.5F * g * (left.h + right.h));
    return tw_two_wave_flux(
        left, right, tw_roe_speed(u - c, left.u, left.u - c_left, right.u - c_right),
        -tw_roe_speed(-u - c, -right.u, -right.u - c_right, -left.u - c_left), g);
}

#endif
