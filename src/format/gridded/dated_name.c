#include "format/gridded/dated_name.h"

#include "base/path.h"
#include "base/text.h"
#include "format/text/calendar.h"

#include <math.h>
#include <string.h>

/* Reads two digits, after at most one character of MARKS. Moves the cursor only if their value is
 * below LIMIT. */
static bool take_pair(const char **cursor, const char *marks, int limit, int *number)
{
    const char *text = *cursor + (**cursor && strchr(marks, **cursor));
    const size_t digits = strspn(text, TW_DIGITS);
    const int pair = digits >= 2 ? 10 * (text[0] - '0') + text[1] - '0' : limit;
    /* 01h is a duration, as in Stage IV's names. */
    if (pair >= limit || digits % 2 == 1 ||
        (text != *cursor && digits == 2 && (text[2] == 'h' || text[2] == 'H') &&
         strspn(text + 3, TW_DIGITS) == 0))
        return false;
    *number = pair;
    *cursor = text + 2;
    return true;
}

/* Reads a time of day. Its parts are either all run together (063000) or all separated
 * (06-30-00). */
static bool take_clock(const char **cursor, const char *marks, double *clock)
{
    int hour = 0, minute = 0, second = 0;
    const char *start = *cursor + (**cursor && strchr(marks, **cursor));
    if (strspn(start, TW_DIGITS) > 6 || !take_pair(cursor, marks, 25, &hour))
        return false;
    const bool is_compact = strspn(*cursor, TW_DIGITS) > 0;
    const bool has_minute = (is_compact || (**cursor && strspn(*cursor + 1, TW_DIGITS) == 2)) &&
                            take_pair(cursor, "-_:h", 60, &minute);
    if (has_minute && (is_compact || (**cursor && strspn(*cursor + 1, TW_DIGITS) == 2)))
        take_pair(cursor, is_compact ? "" : "-_:", 60, &second);
    *clock = 3600.0 * hour + 60 * minute + second;
    return true;
}

/* A date without a time of day stands for the whole day. */
static bool take_date(const char **cursor, tw_period *period)
{
    const char *text = *cursor;
    int century = 0;
    tw_day day = {0, 0, 0};
    if (!take_pair(&text, "", 23, &century) || century < 18 ||
        !take_pair(&text, "", 100, &day.year) || !take_pair(&text, "-_.", 13, &day.month) ||
        !take_pair(&text, "-_.", 32, &day.day))
        return false;
    day.year += 100 * century;
    double clock = 0, zone = 0;
    text += strncmp(text, "-S", 2) == 0;
    const bool has_clock = take_clock(&text, "-_. TS", &clock);
    if (!tw_calendar_has(TW_GREGORIAN, day) || strspn(text, TW_DIGITS) > 0)
        return false;
    if (has_clock && *text == '+' && strcspn(text, ":") == 3)
        take_clock(&text, "+", &zone);
    const double date = tw_calendar_midnight(TW_GREGORIAN, day) + clock - zone;
    *period = (tw_period){date, date + (has_clock ? 0 : TW_DAY)};
    *cursor = text + (*text == 'Z');
    return true;
}

/* Reads a date and an optional end, which is a whole date, or a time of day as in -E005959 or
 * _0100. */
static bool read_period(const char *text, tw_period *period)
{
    if (!take_date(&text, period))
        return false;
    const char *next = text + strspn(text, "-_toE");
    const bool is_moment = period->end == period->begin;
    const double midnight = floor(period->begin / TW_DAY) * TW_DAY;
    tw_period last = {0, 0};
    double clock = 0;
    if (next > text && take_date(&next, &last))
        period->end = fmax(period->end, last.end);
    else if (next > text && is_moment && strspn(next, TW_DIGITS) >= 4 &&
             take_clock(&next, "", &clock) && midnight + clock > period->begin)
        period->end = midnight + 60 * ceil(clock / 60);
    return true;
}

bool tw_name_period(const char *name, tw_period *period)
{
    for (name += strcspn(name, TW_DIGITS); *name; name += strcspn(name, TW_DIGITS)) {
        if (read_period(name, period))
            return true;
        name += strspn(name, TW_DIGITS);
    }
    return false;
}

double tw_name_number(const char *name)
{
    double number = NAN;
    for (const char *at = name, *end = tw_path_extension(name); at < end; at++)
        if (*at >= '0' && *at <= '9')
            number = (at > name && strchr(TW_DIGITS, at[-1]) ? 10 * number : 0) + (*at - '0');
    return number;
}
