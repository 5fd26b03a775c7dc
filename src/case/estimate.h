/* The memory that a run needs. docs/performance.md gives the parts. */
#ifndef TW_CASE_ESTIMATE_H
#define TW_CASE_ESTIMATE_H

#include "case/setup.h"

/* At its peak, on this rank, as far as the inputs have been read. */
double tw_estimate_bytes(const tw_setup *setup);

/* Refuses a case that would not fit with so many MORE_FIELDS. */
thalweg_status tw_estimate_check(const tw_setup *setup, int more_fields, thalweg_error *error);

#endif
