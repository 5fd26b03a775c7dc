/* Manning's n from a map of classes and a table. */
#ifndef TW_CASE_FIELDS_LAND_USE_H
#define TW_CASE_FIELDS_LAND_USE_H

#include "case/setup.h"

/* Reads the table into empty CLASSES, unless there is no map. Free them afterwards, even if this
 * fails. */
thalweg_status tw_land_use_read(tw_setup *setup, tw_series *classes, thalweg_error *error);

/* Turns the class in *VALUE into Manning's n. It is that of cell I, J of a GRID. */
thalweg_status tw_land_use_convert(const tw_setup *setup, const tw_series *classes,
                                   const tw_grid *grid, int i, int j, double *value,
                                   thalweg_error *error);

/* Tells the observer the range of what was converted. It is a merge; see team.h. */
void tw_land_use_describe(const tw_setup *setup, const tw_statistics *seen);

/* All three, for the classes in the model's roughness. */
thalweg_status tw_land_use_load(tw_setup *setup, thalweg_error *error);

#endif
