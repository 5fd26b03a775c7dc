/* Input rasters made from a formula, for examples and benchmarks. */
#ifndef TW_EXAMPLE_SYNTHETIC_H
#define TW_EXAMPLE_SYNTHETIC_H

#include "grid/grid.h"
#include "grid/sample.h"

/* Writes the formula's values at the cell centres as z, h, qx, qy and manning. The last three are
 * left out where they are zero throughout. With AS_DOPING, the depth is written as the doping,
 * alone. */
thalweg_status tw_synthetic_write(const char *path, const char *title, const tw_grid *grid,
                                  tw_formula_fn *formula, bool as_doping, thalweg_error *error);

#endif
