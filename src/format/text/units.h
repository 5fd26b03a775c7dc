/* Units of measure, through UDUNITS-2. */
#ifndef TW_FORMAT_TEXT_UNITS_H
#define TW_FORMAT_TEXT_UNITS_H

#include "base/error.h"

/* Start with zeros. The database of units is read when it is first needed. */
typedef struct {
    struct ut_system *system;
} tw_units;

void tw_units_free(tw_units *units);

/* Sets *factor to the size of unit FROM in unit TO. */
thalweg_status tw_units_factor(tw_units *units, const char *from, const char *to, double *factor,
                               thalweg_error *error);

/* Sets *date to the origin of a unit such as "hours since 1900-1-1". */
thalweg_status tw_units_origin(tw_units *units, const char *unit, double *date,
                               thalweg_error *error);

/* Reads a number with an optional unit, such as "90" or "2h", and gives it in unit TO. */
thalweg_status tw_units_quantity(tw_units *units, const char *text, const char *to, double *value,
                                 thalweg_error *error);

#endif
