/* The values of a field on the model's cells, with its overlays and its classes of land use. */
#ifndef TW_CASE_INPUTS_CELL_VALUES_H
#define TW_CASE_INPUTS_CELL_VALUES_H

#include "case/inputs/field_input.h"
#include "case/setup.h"

/* Both fill this rank's rows of a FIELD, with NaN where a value is missing. The first is a merge;
 * see team.h. It needs the model's bed if the input has a column of land use. */
thalweg_status tw_read_cells(const tw_setup *setup, tw_field_input *input, double *field,
                             thalweg_error *error);

/* For a terrain whose pixels are finer than the cells: the highest pixel that each touches. */
thalweg_status tw_read_highest_ground(const tw_setup *setup, double *field, thalweg_error *error);

#endif
