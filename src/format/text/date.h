/* Dates are seconds since 1970-01-01 00:00:00 UTC, in the proleptic Gregorian calendar. */
#ifndef TW_FORMAT_TEXT_DATE_H
#define TW_FORMAT_TEXT_DATE_H

#include "base/error.h"

/* A date as it is written. docs/inputs.md lists the forms. */
typedef struct {
    int year, month, day;
    bool may_swap;   /* day and month are ambiguous, as in 03/04/2024; read as day first */
    double clock;    /* seconds from midnight */
    double zone;     /* seconds ahead of UTC, or NaN if it is not given */
    char region[48]; /* such as America/New_York, or empty */
} tw_date_parts;

/* Whether TEXT starts like a date, and so is not meant as a number or a duration. */
bool tw_is_date(const char *text);

/* Parses the whole of TEXT, without checking that the day exists. */
bool tw_date_scan(const char *text, tw_date_parts *parts);

/* Turns PARTS into a date. False if there is no such day. If PARTS has no offset from UTC, the date
 * is left in local time. */
bool tw_date_join(tw_date_parts parts, bool is_month_first, double *date);

/* Reads h:mm[:ss], with any number of hours. */
bool tw_clock_parse(const char *text, double *seconds);

/* Reads Z, UTC, +01:00, UTC-5, or an unambiguous name such as CEST, as seconds ahead of UTC. */
bool tw_zone_parse(const char *text, double *zone);

/* Whether it has the form of a name in the IANA database, such as America/New_York. */
bool tw_is_region(const char *text);

/* "YYYY-MM-DD hh:mm:ss". */
typedef struct {
    char text[32];
} tw_date_label;

tw_date_label tw_date_text(double date);

/* The CF name of a calendar that is right from DATE on. */
const char *tw_date_calendar(double date);

#endif
