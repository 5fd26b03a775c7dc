/* The files that a GIS keeps beside a data set: overviews, statistics, masks and journals. Beside a
 * new one they would go on showing the old. */
#ifndef TW_FORMAT_DISK_SIDECARS_H
#define TW_FORMAT_DISK_SIDECARS_H

#include "base/error.h"

thalweg_status tw_sidecars_remove(const char *path, thalweg_error *error);

/* Whether OTHER is the file PATH, or would be removed with it. */
bool tw_output_replaces(const char *path, const char *other);

#endif
