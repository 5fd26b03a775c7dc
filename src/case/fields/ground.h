/* The terrain's own pixels round points of a line, with their overlays. Every rank reads them. */
#ifndef TW_CASE_FIELDS_GROUND_H
#define TW_CASE_FIELDS_GROUND_H

#include "case/setup.h"

/* It keeps the last window that it read. Start with the setup and zeros, and in the end free
 * `beds`. */
typedef struct {
    const tw_setup *setup;
    tw_window window;
    double *beds;
} tw_ground_sampler;

/* A tw_ground_fn. It takes at least the pixels that meet at the place. */
thalweg_status tw_sample_ground(void *sampler, tw_point place, double radius, double *level,
                                thalweg_error *error);

/* The radius in which to look for the top of a bank, unless one is given. */
double tw_usual_search_radius(const tw_setup *setup);

#endif
