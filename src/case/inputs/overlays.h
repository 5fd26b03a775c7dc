/* The overlays of a case, from its settings. */
#ifndef TW_CASE_INPUTS_OVERLAYS_H
#define TW_CASE_INPUTS_OVERLAYS_H

#include "case/inputs/overlay.h"
#include "case/setup.h"

typedef struct tw_overlays {
    tw_overlay_pixels pixels;
    tw_overlay *all; /* in the order in which they act */
    int count;
} tw_overlays;

#define TW_FOR_EACH_OVERLAY(each, overlays)          \
    for (const tw_overlay *(each) = (overlays)->all; \
         (each) && (each) < (overlays)->all + (overlays)->count; (each)++)

/* Sets setup->overlays. TARGET has the pixels of subgrid terrain, or else the cells. */
thalweg_status tw_overlays_load(tw_setup *setup, const tw_georef *target, thalweg_error *error);

/* OVERLAYS may be NULL. */
void tw_overlays_free(tw_overlays *overlays);

/* The first on that QUANTITY, or NULL. */
const tw_overlay *tw_overlays_find(const tw_overlays *overlays, const tw_quantity *quantity);

#endif
