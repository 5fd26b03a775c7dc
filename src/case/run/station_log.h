/* The records of gauges and sections. Their times fall within steps, so they never change a run. */
#ifndef TW_CASE_RUN_STATION_LOG_H
#define TW_CASE_RUN_STATION_LOG_H

#include "case/build/build.h"

typedef struct {
    const tw_setup *setup;
    tw_station_files files[TW_STATION_KINDS];
    double *values;
    double last, next; /* times of rows */
} tw_gauging;

/* Call tw_gauging_close() afterwards, even if this fails. */
thalweg_status tw_gauging_open(tw_gauging *gauging, const tw_setup *setup, thalweg_error *error);

/* After each step: writes the rows that fall within it, and one at its end if it IS_LAST. */
thalweg_status tw_gauging_follow(tw_gauging *gauging, bool is_last, thalweg_error *error);

thalweg_status tw_gauging_flush(const tw_gauging *gauging, thalweg_error *error);

/* Passes on the status SO_FAR and its message, unless that is good and closing fails. */
thalweg_status tw_gauging_close(tw_gauging *gauging, thalweg_status so_far, thalweg_error *error);

#endif
