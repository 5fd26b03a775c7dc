/* The slope that a surface needs to stand against the wind and the air's pressure. A balanced
 * scheme tilts its cells by that, and by the slope of the Coriolis force, as it does for friction.
 */
#ifndef TW_SCHEME_DRIVE_SLOPE_H
#define TW_SCHEME_DRIVE_SLOPE_H

#include "grid/drive.h"
#include "scheme/vector.h"

/* In metres. On thinner water the wind's stress fades as the square of the depth. A slower fade
 * would leave a film a slope of its own, and blow runoff uphill. */
#define FULL_STRESS_DEPTH 0.25F

TW_INLINE floats within_band(const tw_drive_band *band, int axis, ptrdiff_t i)
{
    if (!band->south[axis])
        return (floats){0};
    const floats south = get_floats(band->south[axis] + i);
    return vfma(get_floats(band->south[axis] + band->to_north + i) - south, band->share[axis],
                south);
}

/* The slopes G of wind and pressure, over water of that DEPTH:
 *
 *     G = (tau h/max(h, 0.25 m)^2 - grad p)/(rho g) */
TW_INLINE void find_drive(floats slopes[2], const tw_drive_row *row, floats depth, ptrdiff_t i)
{
    const floats full = vmax(depth, FULL_STRESS_DEPTH), per_depth = depth / (full * full);
    for (int axis = TW_X; axis <= TW_Y; axis++)
        slopes[axis] = vfma(within_band(&row->stress, axis, i), per_depth,
                            within_band(&row->pressure, axis, i));
}

#endif
