/* Removes the sidecar files that a GIS keeps beside a data set: overviews, statistics, masks and
 * journals. Left beside a new data set, they would go on showing the old one. */
#ifndef TW_FORMAT_DISK_SIDECARS_H
#define TW_FORMAT_DISK_SIDECARS_H

#include "base/error.h"

thalweg_status tw_sidecars_remove(const char *path, thalweg_error *error);

/* Refuses an INPUT that is the file OUTPUT, or a sidecar that would be removed with it. */
thalweg_status tw_protect_input(const char *output, const char *input, thalweg_error *error);

#endif
