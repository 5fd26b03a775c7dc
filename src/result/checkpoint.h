/* All that a run needs, beside its case, to go on to the same bits. docs/outputs.md describes the
 * format. */
#ifndef TW_RESULT_CHECKPOINT_H
#define TW_RESULT_CHECKPOINT_H

#include "format/geo/georeference.h"
#include "format/read_context.h"
#include "model/model.h"

/* Replaces any file at PATH atomically. Call tw_model_settle_maps() first. */
thalweg_status tw_checkpoint_write(const char *path, const tw_georef *georef, tw_model *model,
                                   double start_date, thalweg_error *error);

/* Into a model that has been started on the same terrain. */
thalweg_status tw_checkpoint_read(const char *path, tw_model *model, tw_read_context *read_context,
                                  double *start_date, thalweg_error *error);

#endif
