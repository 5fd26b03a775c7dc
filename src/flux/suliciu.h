/* The Suliciu relaxation flux, with the speeds of Bouchut (2004) that keep depths positive and
 * allow a dry side. Three waves, at u_l - s_l, u_m and u_r + s_r, separate four constant states.
 * With the impedances z = h s, the two in the middle have
 *
 *     u_m  = (z_l u_l + z_r u_r + p_l - p_r)/(z_l + z_r)
 *     p_m  = (z_r p_l + z_l p_r + z_l z_r (u_l - u_r))/(z_l + z_r)
 *     h*_l = z_l/(s_l + u_m - u_l),    h*_r = z_r/(s_r + u_r - u_m)
 *
 * The flux is (h u, h u^2 + p) of the state that lies on the face. */
#ifndef TW_FLUX_SULICIU_H
#define TW_FLUX_SULICIU_H

#include "flux/flux.h"

#include <math.h>

/*     s = c + (gamma + 1)/2 max(0, (p' - p)/impedance' + u_l - u_r),   with ' for the other side */
TW_INLINE tw_real tw_suliciu_speed(tw_real celerity, tw_real excess_pressure, tw_real impedance,
                                   tw_real closing, tw_real gamma)
{
    return celerity +
           (gamma + 1) / 2 * tw_max(0, excess_pressure / tw_max(impedance, TW_TINY) + closing);
}

TW_INLINE tw_flux tw_suliciu_of_fluids(tw_fluid left, tw_fluid right, tw_real gamma)
{
    /* A dry side has no velocity of its own. */
    const tw_real u_left = left.h > 0 ? left.u : right.u, u_right = right.h > 0 ? right.u : left.u;
    const tw_real p_left = left.p, p_right = right.p;
    const tw_real closing = u_left - u_right, excess = tw_abs(p_right - p_left);

    /* The shallower side's speed comes first, since the deeper one's depends on it. */
    const tw_real shallow = tw_min(left.h, right.h), deep = tw_max(left.h, right.h);
    const tw_real c_shallow = tw_min(left.c, right.c), c_deep = tw_max(left.c, right.c);
    const tw_real s_shallow = tw_suliciu_speed(c_shallow, excess, deep * c_deep, closing, gamma);
    const tw_real s_deep = tw_suliciu_speed(c_deep, -excess, shallow * s_shallow, closing, gamma);
    const tw_real s_left = left.h < right.h ? s_shallow : s_deep;
    const tw_real s_right = right.h < left.h ? s_shallow : s_deep;

    const tw_real z_left = left.h * s_left, z_right = right.h * s_right;
    const tw_real per_sum = 1 / tw_max(z_left + z_right, TW_TINY);
    const tw_real u_middle = ((z_left * u_left + z_right * u_right) + (p_left - p_right)) * per_sum;
    /* Written about the mean, so that still water feels its own pressure to the last bit. */
    const tw_real p_middle =
        0.5F * (p_left + p_right) +
        (0.5F * (z_right - z_left) * (p_left - p_right) + z_left * z_right * closing) * per_sum;

    /* The face lies on the upwind side of the middle wave, which is mirrored to be the left. */
    const bool from_left = u_middle >= 0;
    const tw_real h = from_left ? left.h : right.h, u = from_left ? u_left : -u_right;
    const tw_real s = from_left ? s_left : s_right, p = from_left ? p_left : p_right;
    const tw_real speed = tw_abs(u_middle), h_middle = h * s / tw_max(s + (speed - u), TW_TINY);
    const tw_real mass = u >= s ? h * u : h_middle * speed;
    return (tw_flux){from_left ? mass : -mass,
                     mass * (u >= s ? u : speed) + (u >= s ? p : p_middle)};
}

TW_INLINE tw_flux tw_suliciu(tw_flow left, tw_flow right, tw_real g)
{
    return tw_suliciu_of_fluids(tw_water(left, g), tw_water(right, g), 2);
}

#endif
