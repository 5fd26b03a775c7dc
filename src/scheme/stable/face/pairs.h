/* The faces that the kernel works on at one time, each as the pair of cells beside it. */
#ifndef TW_SCHEME_STABLE_FACE_PAIRS_H
#define TW_SCHEME_STABLE_FACE_PAIRS_H

#include "base/simd.h"

/* Small enough to stay in the first-level cache. The last batch of a row may have one more. */
enum { BATCH = 32, BATCH_ROOM = BATCH + 64 / sizeof(tw_real) };

/* The lower cell is on the left, and the bed steps up by dz. The manual writes the higher cell's
 * values with a prime. */
typedef struct {
    _Alignas(64) tw_real dz[BATCH_ROOM];
    tw_real h[BATCH_ROOM], u[BATCH_ROOM];
    tw_real high_h[BATCH_ROOM], high_u[BATCH_ROOM];
} pair_row;

/* Mass, and the normal momentum that each of the two cells sees. */
typedef struct {
    tw_real mass, low, high;
} shared_flux;

#endif
