/* Writes the layout of a model as a GeoPackage. */
#ifndef TW_CASE_RUN_LAYOUT_FILE_H
#define TW_CASE_RUN_LAYOUT_FILE_H

#include "case/setup.h"

/* All ranks call it, and the first writes. */
thalweg_status tw_layout_write(tw_setup *setup, const char *path, thalweg_error *error);

#endif
