/* Removes the sidecar files that a GIS keeps beside a data set: overviews, statistics, masks and
 * journals. Left beside a new data set, they would go on showing the old one. */
#ifndef TW_FORMAT_DISK_SIDECARS_H
#define TW_FORMAT_DISK_SIDECARS_H

#include "base/error.h"

thalweg_status tw_sidecars_remove(const char *path, thalweg_error *error);

/* Whether OTHER is the file PATH, or a sidecar that would be removed with it. */
bool tw_output_replaces(const char *path, const char *other);

#endif
