/* From the features of a layer to values on a window of pixels. */
#ifndef TW_TERRAIN_EDIT_RASTERISE_H
#define TW_TERRAIN_EDIT_RASTERISE_H

#include "terrain/edit/feature_layer.h"

/* Fills the VALUES of a window, with NaN where no feature lies. Where features overlap, the later
 * counts. GROUND has the same pixels, and may be NULL unless a feature is over the ground. */
thalweg_status tw_rasterise(const tw_feature_layer *layer, tw_window window, const double *ground,
                            double *values, thalweg_error *error);

#endif
