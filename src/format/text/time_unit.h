/* CF's units of time, such as "hours since 1900-01-01", in any of its calendars. */
#ifndef TW_FORMAT_TEXT_TIME_UNIT_H
#define TW_FORMAT_TEXT_TIME_UNIT_H

#include "format/text/calendar.h"
#include "format/text/units.h"

typedef struct {
    double seconds;
    bool is_dated;                       /* else the unit has no origin */
    bool counts_leap_seconds, is_atomic; /* CF's calendars utc and tai */
    tw_calendar calendar;
    double origin; /* in seconds of that calendar */
} tw_time_unit;

/* CALENDAR is empty for the standard one. */
thalweg_status tw_time_unit_parse(tw_time_unit *unit, const char *text, const char *calendar,
                                  tw_units *units, thalweg_error *error);

/* The time that NUMBER stands for, to the millisecond. */
double tw_time_unit_apply(const tw_time_unit *unit, double number);

/* Whether a GAP in seconds between two intervals counts as none. An hour may be written as ending
 * at 00:59 or 00:59:59. */
bool tw_bounds_meet(double gap);

/* Rounds a time, since a fraction of a day is seldom exact. */
double tw_to_millisecond(double seconds);

#endif
