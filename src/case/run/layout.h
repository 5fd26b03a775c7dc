/* The layout of a model: the faces and cells on which its boundaries, structures, sources and
 * stations have landed, as layers for a GIS. */
#ifndef TW_CASE_RUN_LAYOUT_H
#define TW_CASE_RUN_LAYOUT_H

#include "case/setup.h"

enum { TW_LAYOUT_LAYERS = 7 };

/* Start with zeros. */
typedef struct {
    tw_gis_table layers[TW_LAYOUT_LAYERS];
    tw_point *points; /* that their rows point into */
} tw_layout;

/* PLACE turns columns and rows into coordinates. It is a merge; see team.h. The layout borrows the
 * setup's names. Call tw_layout_free() afterwards, even if this fails. */
thalweg_status tw_layout_make(tw_layout *layout, const tw_setup *setup, tw_affine place,
                              thalweg_error *error);
void tw_layout_free(tw_layout *layout);

#endif
