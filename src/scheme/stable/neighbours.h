/* What hdr-stable computes for a cell from its two neighbours along one axis, before any face is
 * solved. Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_NEIGHBOURS_H
#define TW_SCHEME_STABLE_NEIGHBOURS_H

#include "base/simd.h"
#include "grid/grid.h"
#include "scheme/friction.h"

/* A tilt of up to this share of the depth is allowed however little the surface falls. A tilt
 * follows the depth and the velocity, and a larger one would feed them back too strongly for a
 * river to settle. */
#define MOST_FREE_TILT 0.25F

/* A tilt may exceed the fall of the surface by this share of the depth, since a river that slows
 * down loses more head than its surface falls. */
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

/* The tilt s of the bed (see friction.h), from the cell's loss of head:
 *
 *     s <- 2 s - clamp(s, -4 h, 4 h),    |s| <= max(h/4, f, min(f + h/8, 4 h))   (S12)
 *
 * f is the lesser fall of the surface at the cell's two faces; a tilt up to that makes no step
 * against the flow. Beside a missing cell the other face serves alone.
 *
 * Sheet flow loses far more than 4 h in a cell. Beyond that, the tilt grows twice as fast as the
 * loss and soon rests on its bound, since a tilt that followed so stiff a friction would
 * oscillate. */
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

/* dz + s in the shoaling (S1): the mean rise of the bed at the cell's two faces, plus its tilt.
 * Beside a missing cell the other face serves alone. */
TW_INLINE tw_real rise_over_cell(tw_real drop, neighbours near)
{
    const tw_real back = near.lacks_before ? 0 : near.bed.back;
    const tw_real forth = near.lacks_after ? 0 : near.bed.forth;
    const tw_real first = near.lacks_before ? forth : back,
                  second = near.lacks_after ? back : forth;
    return 0.5F * (first + second) + drop;
}

/* How far the cell lies in a pit, where its current is damped; see "Time step and dry cells". With
 * b the height of the lower neighbour over the cell's bed,
 *
 *     clamp(b/h - 1, 0, 1)
 *
 * A missing cell is no bank: it reflects, or it lets water through. */
TW_INLINE tw_real confinement(tw_real per_h, neighbours near)
{
    const tw_real before = near.lacks_before ? 0 : -near.bed.back;
    const tw_real after = near.lacks_after ? 0 : near.bed.forth;
    return tw_clamp(tw_min(before, after) * per_h - 1, 0, 1);
}

/* The height of a hydraulic jump in the cell. With d the change from the neighbour upstream to the
 * one downstream,
 *
 *     J = max(0, min(dh, d(h + z), v^2/g))                                       (S9) */
TW_INLINE tw_real jump_height(tw_real velocity, tw_real per_g, neighbours near)
{
    const tw_real deepening = near.depth.back + near.depth.forth;
    const tw_real rise = deepening + (near.bed.back + near.bed.forth);
    const tw_real heads = velocity * tw_abs(velocity) * per_g;
    return tw_max(
        0, tw_max(tw_min(tw_min(deepening, rise), heads), -tw_max(tw_max(deepening, rise), heads)));
}

#endif
