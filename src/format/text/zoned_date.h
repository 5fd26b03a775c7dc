/* A date that a user gives, perhaps in the local time of a region. */
#ifndef TW_FORMAT_TEXT_ZONED_DATE_H
#define TW_FORMAT_TEXT_ZONED_DATE_H

#include "base/error.h"

/* One date on its own, which must not leave the order of day and month in doubt. */
thalweg_status tw_date_parse(const char *text, double *date, thalweg_error *error);

#endif
