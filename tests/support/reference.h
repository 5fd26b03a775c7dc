/* hdr-stable as plain scalar code, which follows docs/schemes.md and shares none with the kernel.
 * It has the HLL flux and Manning's law, between walls or periodic sides. */
#ifndef TESTS_REFERENCE_H
#define TESTS_REFERENCE_H

#include "grid/grid.h"
#include "grid/sample.h"

typedef struct {
    tw_grid grid;
    bool periodic[2];
    int order;
    double cfl;
    bool is_rougher_when_shallow; /* 1/n falls linearly to a third, from 0.5 m deep to 0.01 m */
} reference_setup;

/* CELLS run row by row from the south-west, with no halo. This is the largest
 * (|u| + c)/dx + (|v| + c)/dy among them. */
double reference_rate(const reference_setup *setup, const tw_sample *cells);

/* RATE is the one that DT was chosen from. If the step must be repeated at half the length, this
 * returns false and leaves CELLS of no use. */
bool reference_step(const reference_setup *setup, tw_sample *cells, double dt, double rate);

#endif
