#ifndef TW_CASE_FIELDS_FIELDS_H
#define TW_CASE_FIELDS_FIELDS_H

#include "case/setup.h"

/* Fills a new model's bed, state and roughness, and tells the observer what each source held. */
thalweg_status tw_fields_load(tw_setup *setup, thalweg_error *error);

/* Warns of a 2D model without friction. */
void tw_friction_review(const tw_setup *setup);

#endif
