/* A value that varies with time, or a discharge that varies with the level. */
#ifndef TW_BASE_SERIES_H
#define TW_BASE_SERIES_H

#include "base/error.h"

typedef struct {
    double at, value;
} tw_row;

/* A zeroed series is 0 throughout. Beyond its ends a series keeps its end values. */
typedef struct {
    tw_row *rows; /* `at` increases */
    int count;
    bool is_stepped;  /* a value holds until the next row; else it is linear between rows */
    bool is_dated;    /* its times are dates, not yet counted from the run's start */
    bool is_borrowed; /* its rows belong to another series */
} tw_series;

thalweg_status tw_series_add(tw_series *series, double at, double value, thalweg_error *error);
/* Makes the series a constant. A failure leaves it as it was. */
thalweg_status tw_series_hold(tw_series *series, double value, thalweg_error *error);

void tw_series_free(tw_series *series);

/* The last row at or before AT, or else the first. */
int tw_series_row(const tw_series *series, double at);

double tw_series_at(const tw_series *series, double at);

/* The mean over a time step. No row may lie inside the step. */
double tw_series_mean(const tw_series *series, double time, double dt);

/* The time of the first row after TIME, or infinity. */
double tw_series_next(const tw_series *series, double time);

/* Whether it keeps one value from TIME until END. */
bool tw_series_is_level(const tw_series *series, double time, double end);

#endif
