/* Finds the banks in a terrain's pixels that the means of plain cells lose. */
#ifndef TW_CASE_FIELDS_BANKS_H
#define TW_CASE_FIELDS_BANKS_H

#include "case/setup.h"

/* Once the structures are placed: warns of those that no weir stands on. It is a merge; see
 * team.h. */
thalweg_status tw_warn_of_lost_banks(const tw_setup *setup, thalweg_error *error);

#endif
