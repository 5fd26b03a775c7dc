/* Reads the edits of the terrain, of every kind, and decides on which pixels they act. Those are
 * the terrain's own if they are finer than the model's cells, so that a cell gets its true share of
 * each feature. Otherwise they are the model's cells. */
#ifndef TW_CASE_BUILD_EDITS_H
#define TW_CASE_BUILD_EDITS_H

#include "case/build/field_input.h"
#include "case/setup.h"
#include "terrain/edit/layers.h"

/* Before the TERRAIN is read, which then goes through the edits if they act on its pixels. LAYERS
 * start as zeros, and must outlast that reading. Free them afterwards, even if this fails. */
thalweg_status tw_edits_load(tw_setup *setup, tw_field_input *terrain, tw_edit_layers *layers,
                             thalweg_error *error);

/* Once the model's bed is filled in: applies the edits that act on its cells. */
thalweg_status tw_edits_finish(const tw_setup *setup, const tw_field_input *terrain,
                               const tw_edit_layers *layers, thalweg_error *error);

#endif
