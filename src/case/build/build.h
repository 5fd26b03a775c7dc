/* From a case to a model that is ready to step. */
#ifndef TW_CASE_BUILD_BUILD_H
#define TW_CASE_BUILD_BUILD_H

#include "case/setup.h"

/* Reads and checks all input, and tells the observer what it found. An output that is also an
 * input is refused. Call tw_setup_free() afterwards, even if this fails. */
thalweg_status tw_setup_load(tw_setup *setup, const thalweg_case *study,
                             const thalweg_observer *observer, thalweg_error *error);

/* The same for a model whose maps only go to a result, and so need no more digits than that has. */
thalweg_status tw_setup_load_for_result(tw_setup *setup, const thalweg_case *study,
                                        const thalweg_observer *observer, thalweg_error *error);

void tw_setup_free(tw_setup *setup);

/* Closes the files of the fields, under the NetCDF lock. They stay open only for a result on
 * subgrid terrain, which copies the pixels. */
void tw_setup_close_fields(tw_setup *setup);

#endif
