/* The bed inside a cell, for schemes that need it. It is the method's exact bed if there is one,
 * and otherwise is rebuilt so that the scheme's own quadrature gives the cell's value back. */
#ifndef TW_SCHEME_PUBLISHED_BED_H
#define TW_SCHEME_PUBLISHED_BED_H

#include "scheme/published/stencil_row.h"

/* The values at the faces are the cell's own, so the bed may jump there. */
typedef struct {
    double low, high;
    double gauss[3]; /* the middle one is at the centre */
    double crest;    /* the highest bed in the cell */
} tw_cell_bed;

/* By WENO, from cells i - 2 to i + 2. Flat if any of them is missing or dry. */
tw_cell_bed tw_cell_bed_of(const tw_stencil_row *row, int i);

/* A continuous bed, from cells i - 2 to i + 2, at PLACE widths from the centre of cell I. POINTS is
 * the size of the quadrature. */
double tw_continuous_bed(const tw_stencil_row *row, int i, double place, int points);

#endif
