/* A roughness k that may vary with the depth h. Its inverse, to which the conveyance is
 * proportional, runs linearly from a shallow value at the depth h1 to the deep one at h2:
 *
 *     1/k = (1 + gain t)/deep,    t = clamp((h2 - h)/(h2 - h1), 0, 1) = clamp(intercept - slope h,
 * 0, 1)
 */
#ifndef TW_GRID_ROUGHNESS_H
#define TW_GRID_ROUGHNESS_H

#include "base/simd.h"

#include <stddef.h>

/* The last three are 0 if it does not vary. */
typedef struct {
    double deep, gain, intercept, slope;
} tw_roughness;

/* The depths may be NaN, and it is then constant. */
static inline tw_roughness tw_roughness_between(double shallow, double deep, double shallow_depth,
                                                double deep_depth)
{
    const double range = deep_depth - shallow_depth;
    if (!(range > 0 && shallow > 0))
        return (tw_roughness){.deep = deep};
    return (tw_roughness){deep, deep / shallow - 1, deep_depth / range, 1 / range};
}

static inline double tw_roughness_at(tw_roughness k, double h)
{
    return k.gain == 0 ? k.deep
                       : k.deep / (1 + k.gain * tw_clamp(k.intercept - k.slope * h, 0.0, 1.0));
}

/* Of all cells. */
typedef struct {
    double *field; /* of the deep roughness; NULL for the number */
    double everywhere;
    double *gain, *intercept, *slope; /* all NULL unless it varies with depth somewhere */
} tw_roughness_fields;

static inline tw_roughness tw_roughness_of(const tw_roughness_fields *all, ptrdiff_t cell)
{
    const double deep = all->field ? all->field[cell] : all->everywhere;
    return all->gain ? (tw_roughness){deep, all->gain[cell], all->intercept[cell], all->slope[cell]}
                     : (tw_roughness){.deep = deep};
}

#endif
