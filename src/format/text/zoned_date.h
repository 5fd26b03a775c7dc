/* A date that a user gives, perhaps in the local time of a region. */
#ifndef TW_FORMAT_TEXT_ZONED_DATE_H
#define TW_FORMAT_TEXT_ZONED_DATE_H

#include "base/error.h"

/* Parses a single date. Refuses one whose order of day and month is ambiguous. */
thalweg_status tw_date_parse(const char *text, double *date, thalweg_error *error);

#endif
