/* The steady flows of Goutal and Maurel (1997), over a bump 0.2 m high at x = 10 in [0, 25]. */
#ifndef TW_EXACT_BUMP_H
#define TW_EXACT_BUMP_H

#include "grid/sample.h"

/* z = max(0, 0.2 - 0.05 (x - 10)^2) */
double tw_bump_bed(double x);

/* q = 4.42 under a level of 2 m. */
tw_sample tw_bump_subcritical(double x, double g);

/* q = 1.53, critical at the crest. */
tw_sample tw_bump_transcritical(double x, double g);

/* q = 0.18, critical at the crest, with a jump back to a level of 0.33 m. */
tw_sample tw_bump_shock(double x, double g);
double tw_bump_shock_position(double g);

#endif
