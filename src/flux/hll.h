/* The HLL flux: that of two_wave.h, with c = sqrt(g h) and the speeds
 *
 *     a = min(u_l - c_l, u_r - c_r),    b = max(u_l + c_l, u_r + c_r) */
#ifndef TW_FLUX_HLL_H
#define TW_FLUX_HLL_H

#include "flux/two_wave.h"

#include <math.h>

TW_INLINE tw_flux tw_hll(tw_flow left, tw_flow right, tw_real g)
{
    const tw_real c_left = tw_sqrt(g * left.h), c_right = tw_sqrt(g * right.h);
    return tw_two_wave_flux(left, right, tw_min(left.u - c_left, right.u - c_right),
                            tw_max(left.u + c_left, right.u + c_right), g);
}

#endif
