/* The time loop of a case, with all that it writes on the way. */
#ifndef TW_CASE_RUN_LOOP_H
#define TW_CASE_RUN_LOOP_H

#include "case/setup.h"
#include "result/summary.h"

/* A run that stops early still records its last good state and its running maps. */
thalweg_status tw_simulate(tw_setup *setup, tw_outcome *outcome, thalweg_error *error);

#endif
