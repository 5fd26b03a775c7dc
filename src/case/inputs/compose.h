/* Joins the fields of a case with its overlays and its table of land use. */
#ifndef TW_CASE_INPUTS_COMPOSE_H
#define TW_CASE_INPUTS_COMPOSE_H

#include "case/setup.h"

/* Gives each of the setup's inputs its overlays and its column of land use. A field that only they
 * give gets an input too. */
thalweg_status tw_inputs_compose(tw_setup *setup, thalweg_error *error);

#endif
