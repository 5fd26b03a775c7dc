/* From the text of the settings to tw_options. */
#ifndef TW_CASE_READ_OPTIONS_H
#define TW_CASE_READ_OPTIONS_H

#include "case/case.h"
#include "case/options.h"
#include "format/text/units.h"

/* Call tw_options_free() afterwards, even if this fails. */
thalweg_status tw_options_read(tw_options *options, const thalweg_case *study, tw_units *units,
                               thalweg_error *error);

/* Once the start date is known, or known to be lacking: works out the end and the intervals. */
thalweg_status tw_options_schedule(tw_options *options, const thalweg_case *study,
                                   thalweg_error *error);

/* The value of `fields`, or its default for the equations. */
const char *tw_options_maps(const tw_options *options, const thalweg_case *study);

#endif
