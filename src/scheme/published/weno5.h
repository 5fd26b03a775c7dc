/* Fifth-order WENO reconstruction (Jiang and Shu 1996) from the means of five cells in a row. */
#ifndef TW_SCHEME_PUBLISHED_WENO5_H
#define TW_SCHEME_PUBLISHED_WENO5_H

enum { TW_WENO_STENCIL = 5 };

/* The value at the middle cell's low face, centre or high face: WHERE is -1, 0 or 1. */
double tw_weno5(const double mean[TW_WENO_STENCIL], int where);

#endif
