/* The bound on the tilt of a cell's bed. Symbols and equation numbers are those of
 * docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_ROW_TILT_H
#define TW_SCHEME_STABLE_ROW_TILT_H

#include "scheme/friction.h"
#include "scheme/stable/row/precision.h"

/* A tilt of up to this share of the depth is allowed however little the surface falls. A tilt
 * follows the depth and the velocity, and a larger one would feed them back too strongly for a
 * river to settle. */
#define MOST_FREE_TILT 0.25F

/* A tilt may exceed the fall of the surface by this share of the depth, since a river that slows
 * down loses more head than its surface falls. */
#define TILT_MARGIN 0.125F

/* The tilt s of the bed (see friction.h), from the cell's loss of head:
 *
 *     s <- 2 s - clamp(s, -4 h, 4 h),    |s| <= max(h/4, f, min(f + h/8, 4 h))   (S12)
 *
 * f is the lesser fall of the surface at the cell's two faces; a tilt up to that makes no step
 * against the flow. Beside a missing cell the other face serves alone.
 *
 * Sheet flow loses far more than 4 h in a cell. Beyond that, the tilt grows twice as fast as the
 * loss and soon rests on its bound, since a tilt that followed so stiff a friction would
 * oscillate.
 *
 * DEPTHS and BEDS point at the cells, whose neighbours lie STEP away. */
TW_INLINE precises bounded_tilt(precises loss, precises h, const double *depths, const double *beds,
                                ptrdiff_t step)
{
    precises back = difference(beds - step, beds) + difference(depths - step, depths);
    precises forth = difference(beds, beds + step) + difference(depths, depths + step);
    const mask lacks_before = above(back, WALL_HEIGHT), lacks_after = below(forth, -WALL_HEIGHT);
    if (any(lacks_before | lacks_after)) {
        const precises first = choose(lacks_before, forth, back);
        forth = choose(lacks_after, back, forth);
        back = first;
    }
    const precises fall = choose(above(loss, 0), vmin(back, forth), -vmax(back, forth));
    const precises sheet = MOST_TILT * h, margin = vmin(vfma(h, TILT_MARGIN, fall), sheet);
    const precises most = vmax(vmax(fall, MOST_FREE_TILT * h), margin);
    const precises hastened = loss + (loss - vclamp(loss, -sheet, sheet));
    return vclamp(hastened, -most, most);
}

#endif
