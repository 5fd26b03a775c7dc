/* Friction, balanced against the bed slope.
 *
 * Each cell's bed is tilted by the cell's own head loss, and the tilt's pull is added back as a
 * source. The faces then see a frictionless flow. In a steady state the source cancels the real
 * friction, which is applied implicitly afterwards. */
#ifndef TW_SCHEME_FRICTION_H
#define TW_SCHEME_FRICTION_H

#include "base/simd.h"
#include "grid/grid.h"
#include "terrain/terrain.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* The largest tilt of a river, over its depth. Water that loses more in a cell is sheet flow. */
#define MOST_TILT 4.0F

enum { ROOT_GUESS_BITS = 0x54a2328d };

/* x^(-1/3) comes in three steps. Dividing the exponent by
 * three gives a guess r within 4%. Then x^(-1/3) = r (1 - d)^(-1/3) with d = 1 - x r^3, and the
 * binomial series is applied twice: first in single precision, where twice as many lanes fit. */
TW_INLINE float guess_root(float x)
{
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits = ROOT_GUESS_BITS - (int32_t)((float)bits * (1.0F / 3));
    float guess;
    memcpy(&guess, &bits, sizeof guess);
    return guess;
}

TW_INLINE float improve_root(float x, float r)
{
    const float d = 1 - (x * r) * (r * r);
    return r + (r * d) * ((1.0F / 3 + d * (2.0F / 9)) + (d * d) * (14.0F / 81));
}

TW_INLINE tw_real polish_root(tw_real x, tw_real r)
{
    const tw_real d = 1 - (x * r) * (r * r);
    return r + (r * d) * ((tw_real)1 / 3 + d * ((tw_real)2 / 9));
}

/* To 1e-13 in double, for x within the range of float. */
TW_INLINE tw_real inverse_cube_root(tw_real x)
{
    return polish_root(x, improve_root((float)x, guess_root((float)x)));
}

/* The friction slope is this times the velocity: k^2 |U| / h^(4/3) under Manning's law, and else
 * k^2 |U| / h. ROOT is h^(-1/3). */
TW_INLINE tw_real slope_per_velocity(tw_real roughness, tw_real speed, tw_real root,
                                     tw_friction_law law)
{
    const tw_real root2 = root * root;
    return (roughness * roughness) * speed * (root2 * (law == TW_MANNING_LAW ? root2 : root));
}

TW_INLINE tw_real tilt(tw_real head_loss, tw_real h)
{
    return tw_clamp(head_loss, -MOST_TILT * h, MOST_TILT * h);
}

/* The velocity of uniform flow at the depth H, for a unit slope and roughness: h^(p - 1). */
TW_INLINE tw_real tw_unit_velocity(tw_real h, tw_friction_law law)
{
    return law == TW_MANNING_LAW ? h * inverse_cube_root(h) : tw_sqrt(h);
}

/* The velocity over a terrace, as a share of its subgrid cell's, if both have one friction slope.
 * EASE is the cell's velocity at a unit slope. The bound keeps a thin, smooth terrace from racing.
 */
TW_INLINE tw_real tw_velocity_share(tw_real h, tw_real roughness, tw_real ease, tw_friction_law law)
{
    return tw_min(tw_unit_velocity(h, law) / (roughness * ease), (tw_real)1.5);
}

#endif
