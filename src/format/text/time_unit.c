#include "format/text/time_unit.h"

#include "base/text.h"
#include "format/text/date.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Reads Y-M-D, Y-M or Y, with or without leading zeros, and returns what follows; or NULL. */
static const char *take_day(const char *text, tw_day *day)
{
    int parts[3] = {0, 1, 1};
    for (int k = 0; k < 3 && (k == 0 || *text == '-'); k++) {
        text += k > 0;
        const size_t digits = strspn(text, TW_DIGITS);
        if (digits < 1 || digits > 4)
            return NULL;
        parts[k] = (int)strtol(text, NULL, 10);
        text += digits;
    }
    *day = (tw_day){parts[0], parts[1], parts[2]};
    return text;
}

/* Cuts any zone off a time of day, and returns its offset. UDUNITS would lose the sign of
 * -00:30. */
static double take_zone(char *clock)
{
    double zone = 0;
    char *offset = strpbrk(clock, "+-"), *word = strrchr(clock, ' ');
    char *start = word && tw_zone_parse(word + 1, &zone) && (!offset || word < offset) ? word
                  : offset && tw_zone_parse(offset, &zone)                             ? offset
                                                                                       : NULL;
    if (!start)
        return 0;
    *start = '\0';
    return zone;
}

/* The date is parsed here, since UDUNITS knows only the standard calendar. UDUNITS gets only the
 * time of day. */
static thalweg_status read_origin(tw_time_unit *unit, const char *text, bool is_standard,
                                  tw_units *units, thalweg_error *error)
{
    tw_day day;
    const char *clock = take_day(text + strspn(text, " "), &day);
    const bool is_julian =
        is_standard && clock && 10000 * day.year + 100 * day.month + day.day < 15821015;
    const tw_calendar calendar = is_julian ? TW_JULIAN : unit->calendar;
    if (!clock || !tw_calendar_has(calendar, day) || (*clock && !strchr(" T", *clock)))
        return THALWEG_BAD_INPUT;
    char time[96] = "", rest[128] = "";
    tw_append(time, sizeof time, "%s", clock);
    const double zone = take_zone(time);
    tw_append(rest, sizeof rest, "seconds since 1970-01-01%s%s",
              *time && strspn(time + 1, "+-") ? " 00:00" : "", time);
    TW_TRY(tw_units_origin(units, rest, &unit->origin, error));
    unit->origin -= zone;
    const bool is_time_of_day = fabs(unit->origin) <= 2 * TW_DAY;
    const int julian_lag = 13; /* days by which the Julian calendar lagged in 1970 */
    unit->origin += tw_calendar_midnight(calendar, day) + (is_julian ? julian_lag * TW_DAY : 0);
    return is_time_of_day ? THALWEG_OK : THALWEG_BAD_INPUT;
}

thalweg_status tw_time_unit_parse(tw_time_unit *unit, const char *text, const char *calendar,
                                  tw_units *units, thalweg_error *error)
{
    static const char since[] = " since ";
    const char *link = tw_find_text(text, since);
    *unit = (tw_time_unit){.seconds = 1,
                           .is_dated = link != NULL,
                           .counts_leap_seconds = link && tw_is_among(calendar, "utc"),
                           .is_atomic = link && tw_is_among(calendar, "tai"),
                           .calendar = tw_calendar_find(calendar)};
    if (unit->calendar == TW_CALENDARS)
        return TW_REFUSE(
            error,
            "the calendar '%s' is not one of CF's; set it to standard, noleap, 360_day or another",
            calendar);
    char step[64] = "";
    tw_append(step, sizeof step, "%.*s", (int)(link ? (size_t)(link - text) : strlen(text)), text);
    if (strstr(text, " as %"))
        return TW_REFUSE(
            error,
            "its times are written as dates ('%s'); count them from one, as `cdo -r copy` does",
            text);
    if (tw_is_among(step, "month months") && unit->calendar == TW_360_DAYS)
        unit->seconds = 30 * TW_DAY;
    else if (tw_is_among(step, "month months year years"))
        return TW_REFUSE(error, "%s have no fixed length; count the times in days", step);
    else if (strcmp(step, "seconds") != 0)
        TW_TRY(tw_units_factor(units, step, "s", &unit->seconds, error));
    const bool is_standard = !*calendar || tw_is_among(calendar, "standard gregorian");
    const thalweg_status status =
        link ? read_origin(unit, link + strlen(since), is_standard, units, error) : THALWEG_OK;
    if (status == THALWEG_BAD_INPUT)
        return TW_REFUSE(error,
                         "'%s' is not a unit of time; write it like 'hours since 2024-09-27 06:00'",
                         text);
    return status;
}

double tw_time_unit_apply(const tw_time_unit *unit, double number)
{
    double time = number * unit->seconds + unit->origin;
    for (int k = 0; unit->counts_leap_seconds && isfinite(tw_leap_second(k)); k++) {
        const double leap = tw_leap_second(k);
        time += leap <= unit->origin ? time < leap : -(time >= leap + 1);
    }
    return tw_to_millisecond(time);
}

bool tw_bounds_meet(double gap)
{
    return (gap >= 0 && gap <= 1) || gap == 60;
}

double tw_to_millisecond(double seconds)
{
    return round(seconds * 1e3) / 1e3;
}
