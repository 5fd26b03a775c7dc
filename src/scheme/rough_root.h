/* The inverse cube root of a vector of depths; scheme/friction.h has the method. */
#ifndef TW_SCHEME_ROUGH_ROOT_H
#define TW_SCHEME_ROUGH_ROOT_H

#include "scheme/friction.h"
#include "scheme/vector.h"

/* h^(-1/3) to 2e-6, by the first two steps of inverse_cube_root(). */
TW_INLINE floats rough_root(floats depth)
{
    const floats h = vmax(depth, (float)TW_DRY_DEPTH);
    const floats third = __builtin_convertvector((integers)h, floats) * (1.0F / 3);
    const floats r = (floats)(ROOT_GUESS_BITS - __builtin_convertvector(third, integers));
    const floats d = vfma(-(h * r), r * r, 1);
    const floats series =
        vfma(d * d, vfma(d, 35.0F / 243, 14.0F / 81), vfma(d, 2.0F / 9, 1.0F / 3));
    return vfma(r * d, series, r);
}

#endif
