/* Reads the edits of the terrain, of every kind, and decides on which pixels they act. Those are
 * the terrain's own if they are finer than the model's cells, so that a cell gets its true share of
 * each feature. Otherwise they are the model's cells. */
#ifndef TW_CASE_FIELDS_EDITS_H
#define TW_CASE_FIELDS_EDITS_H

#include "case/fields/field_input.h"
#include "case/setup.h"
#include "terrain/edit/layers.h"

/* Before the TERRAIN is read onto GEOREF, which has a subgrid model's pixels, or else the cells. It
 * then goes through the edits if they act on its pixels. LAYERS
 * start as zeros, and must outlast that reading. Free them afterwards, even if this fails. */
thalweg_status tw_edits_load(tw_setup *setup, const tw_georef *georef, tw_field_input *terrain,
                             tw_edit_layers *layers, thalweg_error *error);

/* Once the model's bed is filled in: applies the edits that act on its cells. */
thalweg_status tw_edits_finish(const tw_setup *setup, const tw_field_input *terrain,
                               const tw_edit_layers *layers, thalweg_error *error);

/* The same for the outlines of channels, as edits that set the pixels of GEOREF to 1. */
thalweg_status tw_channels_load(tw_setup *setup, const tw_georef *georef, tw_edit_layers *layers,
                                thalweg_error *error);

#endif
