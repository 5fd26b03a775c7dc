/* Adds time series to a NetCDF-4 file after it is closed. NetCDF keeps every variable of a file
 * open, at 40 kB or more each, so these are written one at a time, directly through HDF5. */
#ifndef TW_RESULT_LATE_SERIES_H
#define TW_RESULT_LATE_SERIES_H

#include "result/map_file.h"

/* Gives the next series, or after the last a label whose name is NULL. LABEL and VALUES are valid
 * until the next call. */
typedef thalweg_status tw_next_series_fn(void *context, tw_label *label, const double **values,
                                         thalweg_error *error);

typedef struct {
    int time_dimension; /* its id in NetCDF; its name is `time` */
    int format;         /* the `thalweg_format` that the file will then have */
    size_t records;
    tw_next_series_fn *next;
    void *context;
} tw_late_series;

/* False in a build without HDF5. */
bool tw_can_add_late_series(void);

/* A failure may leave the file damaged, so PATH should be a draft. */
thalweg_status tw_add_late_series(const char *path, const tw_late_series *series,
                                  thalweg_error *error);

#endif
