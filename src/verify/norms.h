/* Norms of the difference between two fields. */
#ifndef TW_VERIFY_NORMS_H
#define TW_VERIFY_NORMS_H

#include "grid/grid.h"

/* With e the difference and dA a cell's area, or its length in a channel:
 *
 *     l1 = sum |e| dA,    l2 = sqrt(sum e^2 dA),    largest = max |e| */
typedef struct {
    double l1, l2, largest;
    size_t compared, unmatched; /* cells that have a value in both fields, and in only one */
} tw_norms;

/* Whether FINE covers the same ground as COARSE, with a whole number of cells to each of its
 * cells. */
bool tw_grid_refines(const tw_grid *fine, const tw_grid *coarse);

/* The fine field is averaged over each coarse cell. NaN marks a missing value, and spreads to the
 * average. */
tw_norms tw_difference(const tw_grid *coarse, const double *coarse_field, const tw_grid *fine,
                       const double *fine_field);

#endif
