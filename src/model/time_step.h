#ifndef TW_MODEL_TIME_STEP_H
#define TW_MODEL_TIME_STEP_H

#include "model/model.h"

/* See tw_kernels. It is infinite for a state that is not valid. */
double tw_crossing_rate(const tw_model *model, const tw_tile *tile, const tw_state *state);

/* The same, from the RATE that a kernel has found for water on even cells. */
double tw_amend_rate(const tw_model *model, const tw_tile *tile, const tw_state *state,
                     double rate);

#endif
