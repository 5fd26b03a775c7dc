/* Reads the features of an overlay from a vector file or a table, with their values. */
#ifndef TW_CASE_INPUTS_OVERLAY_FEATURES_H
#define TW_CASE_INPUTS_OVERLAY_FEATURES_H

#include "case/inputs/overlay.h"
#include "case/values.h"

typedef struct {
    const char *file;            /* FILE[:PART] */
    const tw_quantity *quantity; /* of the values */
    /* A number, ground+H, an attribute, or z. If it is NULL, an attribute with the quantity's name
     * is taken, or else Z. */
    const char *value;
} tw_feature_request;

/* Refuses a layer of which no feature covers a pixel, and warns of those that cover none. */
thalweg_status tw_overlay_read_features(tw_reading *reading, tw_feature_request request,
                                        const tw_overlay_pixels *pixels, tw_overlay *overlay,
                                        thalweg_error *error);

#endif
