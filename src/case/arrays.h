/* Grids and fields that a program gives from its memory. */
#ifndef TW_CASE_ARRAYS_H
#define TW_CASE_ARRAYS_H

#include "case/case.h"
#include "grid/grid.h"

/* For a case that was made from a grid. */
thalweg_status tw_given_grid(const thalweg_case *study, bool is_subgrid, tw_grid *grid,
                             thalweg_error *error);

/* Refuses values beyond the quantity's range, but not NaN. */
thalweg_status tw_array_check(const tw_quantity *quantity, const double *values, size_t count,
                              thalweg_error *error);

/* Refuses a COUNT that is not the number of cells. */
thalweg_status tw_array_fits(const tw_grid *grid, const char *name, size_t count,
                             thalweg_error *error);

thalweg_status tw_array_read(const tw_given *given, const tw_grid *grid, double *field,
                             thalweg_error *error);

#endif
