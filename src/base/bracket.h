/* A root finder for the time loop. Unlike GSL's, it needs no memory and may run in any thread. */
#ifndef TW_BASE_BRACKET_H
#define TW_BASE_BRACKET_H

typedef double tw_rising_fn(double x, const void *context);

/* The root of an increasing function between LOW and HIGH, to within TOLERANCE. If the root lies
 * outside, returns the nearer of the two. */
double tw_bracketed_root(tw_rising_fn *function, const void *context, double low, double high,
                         double tolerance);

#endif
