/* Gives each term in the tables of a finished result its own variables too. */
#ifndef TW_RESULT_NAMED_TERMS_H
#define TW_RESULT_NAMED_TERMS_H

#include "result/budget_variables.h"

/* The result at PATH must be closed, and have a record. The work is done in a copy, so a fault or a
 * kill leaves the result as it was. */
thalweg_status tw_name_tabled_terms(const tw_result_budget *stored, const tw_budget *budget,
                                    const char *path, size_t records, thalweg_error *error);

#endif
