/* The calendars of CF 4.4.1. Each counts seconds from its own 1970-01-01. */
#ifndef TW_FORMAT_TEXT_CALENDAR_H
#define TW_FORMAT_TEXT_CALENDAR_H

#include <stdbool.h>

enum { TW_DAY = 86400 };

/* A limit on dates, in seconds. Every four-digit year is within it, and fill values are not. */
#define TW_LATEST_DATE 3e11

/* The Gregorian one is proleptic. */
typedef enum {
    TW_GREGORIAN,
    TW_JULIAN,
    TW_NO_LEAP,
    TW_ALL_LEAP,
    TW_360_DAYS,
    TW_CALENDARS
} tw_calendar;

typedef struct {
    int year, month, day;
} tw_day;

/* TW_CALENDARS if NAME is not a calendar. */
tw_calendar tw_calendar_find(const char *name);

bool tw_calendar_has(tw_calendar calendar, tw_day day);

/* A day beyond the end of its month runs on into the next. */
double tw_calendar_midnight(tw_calendar calendar, tw_day day);

tw_day tw_calendar_day(tw_calendar calendar, double seconds);

/* The time in calendar TO that has the same written date and time as SECONDS has in calendar
 * FROM. */
double tw_calendar_relabel(tw_calendar from, tw_calendar to, double seconds);

/* The date at which leap second NUMBER, counted from 0, ended; infinity after the last one. */
double tw_leap_second(int number);

#endif
