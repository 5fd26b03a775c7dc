/* The subgrid scheme as plain scalar code in doubles, with no tiles, buffers or short cuts. It
 * reads the model's tables, and has no boundaries but walls and periodic sides, and no source
 * terms. The formulas are those of docs/subgrid.md. */
#ifndef TESTS_REFERENCE_SUBGRID_H
#define TESTS_REFERENCE_SUBGRID_H

#include "model/model.h"

typedef struct {
    double h, detained, u[2], exchange_rate;
} reference_pool;

/* The cells after a step of DT from the state FROM, by rows. The caller frees them. */
reference_pool *reference_subgrid_step(const tw_model *model, const tw_state *from, double dt);

#endif
