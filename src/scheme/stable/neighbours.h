/* What a cell learns from its two neighbours along one axis, before any face is solved. */
#ifndef TW_SCHEME_STABLE_NEIGHBOURS_H
#define TW_SCHEME_STABLE_NEIGHBOURS_H

#include "base/simd.h"
#include "grid/grid.h"
#include "scheme/friction.h"

/* In depths: the largest tilt where the surface does not fall as steeply. A tilt follows the depth
 * and the velocity, and a larger one would feed them back too strongly for a river to settle. */
#define MOST_FREE_TILT 0.25F

/* In depths. A river that slows down loses more head than its surface falls. */
#define TILT_MARGIN 0.125F

/* The jumps at the cell's low face and at its high one. */
typedef struct {
    tw_real back, forth;
} jumps;

typedef struct {
    jumps bed, depth;
    bool lacks_before, lacks_after;
} neighbours;

/* H and Z point at the cell, and its neighbours lie STEP away. */
TW_INLINE neighbours neighbours_of(const double *h, const double *z, ptrdiff_t step)
{
    return (neighbours){{(tw_real)(z[0] - z[-step]), (tw_real)(z[step] - z[0])},
                        {(tw_real)(h[0] - h[-step]), (tw_real)(h[step] - h[0])},
                        z[-step] == TW_MISSING_BED,
                        z[step] == TW_MISSING_BED};
}

TW_INLINE tw_real most_tilt(tw_real fall, tw_real h)
{
    return tw_max(tw_max(fall, MOST_FREE_TILT * h), tw_min(fall + TILT_MARGIN * h, MOST_TILT * h));
}

/* Friction's tilt (see friction.h) goes up to about the lesser fall of the surface at the cell's
 * two faces, which raises no step against the flow. Beside a missing cell one face has to serve.
 *
 * A sheet of rain loses many depths of head in a cell. Its tilt gets to the fall twice as fast as
 * friction does, since a tilt that followed so stiff a friction would oscillate. */
TW_INLINE tw_real bounded_tilt(tw_real head_loss, tw_real h, neighbours near)
{
    const tw_real back = -(near.bed.back + near.depth.back);
    const tw_real forth = -(near.bed.forth + near.depth.forth);
    const tw_real first = near.lacks_before ? forth : back,
                  second = near.lacks_after ? back : forth;
    const tw_real fall = head_loss > 0 ? tw_min(first, second) : -tw_max(first, second);
    const tw_real most = most_tilt(fall, h);
    return tw_clamp(head_loss + (head_loss - tilt(head_loss, h)), -most, most);
}

/* The rise of the tilted bed over the cell. Beside a missing cell it is one-sided. */
TW_INLINE tw_real rise_over_cell(tw_real drop, neighbours near)
{
    const tw_real back = near.lacks_before ? 0 : near.bed.back;
    const tw_real forth = near.lacks_after ? 0 : near.bed.forth;
    const tw_real first = near.lacks_before ? forth : back,
                  second = near.lacks_after ? back : forth;
    return 0.5F * (first + second) + drop;
}

/* From 0 to 1, as the lower of the two banks goes from the surface to one depth above it. A missing
 * cell is no bank: it reflects, or it lets water through. */
TW_INLINE tw_real confinement(tw_real per_h, neighbours near)
{
    const tw_real before = near.lacks_before ? 0 : -near.bed.back;
    const tw_real after = near.lacks_after ? 0 : near.bed.forth;
    return tw_clamp(tw_min(before, after) * per_h - 1, 0, 1);
}

/* The height of a hydraulic jump in the cell: how far both depth and surface rise downstream, up to
 * twice the velocity head. */
TW_INLINE tw_real jump_height(tw_real velocity, tw_real per_g, neighbours near)
{
    const tw_real deepening = near.depth.back + near.depth.forth;
    const tw_real rise = deepening + (near.bed.back + near.bed.forth);
    const tw_real heads = velocity * tw_abs(velocity) * per_g;
    return tw_max(
        0, tw_max(tw_min(tw_min(deepening, rise), heads), -tw_max(tw_max(deepening, rise), heads)));
}

#endif
