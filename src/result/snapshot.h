#ifndef TW_RESULT_SNAPSHOT_H
#define TW_RESULT_SNAPSHOT_H

#include "model/model.h"
#include "result/map_file.h"

/* Writes a model's present state without a time axis, in double precision, as input that `run`
 * reads. EXTRA is a further field, or NULL. */
thalweg_status tw_snapshot_write(const char *path, const tw_georef *georef, const char *title,
                                 const tw_model *model, const tw_layer *extra,
                                 thalweg_error *error);

#endif
