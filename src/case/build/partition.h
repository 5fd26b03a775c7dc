/* Shares a case's grid among the ranks. */
#ifndef TW_CASE_BUILD_PARTITION_H
#define TW_CASE_BUILD_PARTITION_H

#include "case/inputs/field_input.h"
#include "case/setup.h"

/* Once the map is chosen: cuts it so that the ranks have like numbers of valid cells. */
thalweg_status tw_setup_partition(tw_setup *setup, tw_field_input inputs[], thalweg_error *error);

#endif
