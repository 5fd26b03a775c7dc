/* The values of source terms that are FIELDs: from the setting's text, overlays and land use.
 * TEXT is NULL where the setting leaves a value out. */
#ifndef TW_CASE_BUILD_SOURCE_FIELDS_H
#define TW_CASE_BUILD_SOURCE_FIELDS_H

#include "case/values.h"

bool tw_source_field_varies(const tw_reading *reading, const tw_parameter_spec *spec,
                            const char *text);

/* For one that varies. FIELD gets it in metres and seconds. */
thalweg_status tw_source_field_read(const tw_reading *reading, const char *text,
                                    const tw_parameter_spec *spec, tw_source_value *value,
                                    thalweg_error *error);

/* Once the term of that NUMBER is read: refuses an overlay of a value that only another law has. */
thalweg_status tw_source_check_overlays(const tw_setup *setup, int number, thalweg_error *error);

#endif
