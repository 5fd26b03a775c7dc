/* The inputs that make a roughness vary with depth, from the table of land use. */
#ifndef TW_CASE_INPUTS_SHALLOW_ROUGHNESS_H
#define TW_CASE_INPUTS_SHALLOW_ROUGHNESS_H

#include "case/inputs/field_input.h"
#include "case/setup.h"

/* The shallow roughness, the depth up to which it holds, and that from which the deep one does. */
enum { TW_SHALLOW_INPUTS = 3 };

/* Returns false if no class has such a roughness. The INPUTS need no closing. */
bool tw_shallow_inputs(const tw_setup *setup, tw_field_input inputs[TW_SHALLOW_INPUTS]);

#endif
