#ifndef TW_CASE_FIELDS_FIELDS_H
#define TW_CASE_FIELDS_FIELDS_H

#include "case/fields/field_input.h"
#include "case/setup.h"

/* Fills a new model's bed, state and roughness, and tells the observer what each source held. */
thalweg_status tw_fields_load(tw_setup *setup, tw_field_input inputs[TW_QUANTITIES],
                              thalweg_error *error);

/* Warns of a 2D model without friction. Classes of land use must have been looked up. */
void tw_friction_review(const tw_setup *setup);

#endif
