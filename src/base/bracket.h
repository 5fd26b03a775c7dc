/* A root finder for the time loop. Unlike GSL's, it needs no memory and may run in any thread. */
#ifndef TW_BASE_BRACKET_H
#define TW_BASE_BRACKET_H

typedef double tw_rising_fn(double x, const void *context);

/* Where a rising function passes zero, to within TOLERANCE. Gives LOW or HIGH if that lies beyond
 * them. */
double tw_bracketed_root(tw_rising_fn *function, const void *context, double low, double high,
                         double tolerance);

#endif
