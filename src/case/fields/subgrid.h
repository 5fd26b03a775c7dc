/* From the pixels of a case's terrain, roughness and first water to a subgrid model. */
#ifndef TW_CASE_FIELDS_SUBGRID_H
#define TW_CASE_FIELDS_SUBGRID_H

#include "case/setup.h"

/* Sets IS_DONE for each input that it has used. The others are for the caller to read on cells. */
thalweg_status tw_subgrid_load(tw_setup *setup, bool is_done[TW_QUANTITIES], thalweg_error *error);

#endif
