#include "io/dated_name.h"

#include "base/text.h"
#include "io/calendar.h"
#include "io/path.h"

#include <math.h>
#include <string.h>

/* Reads two digits, after at most one of MARKS, and moves the cursor only if they are below LIMIT.
 */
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

static bool take_clock(const char **cursor, const char *marks, double *clock)
{
    int hour = 0, minute = 0, second = 0;
    if (!take_pair(cursor, marks, 25, &hour))
        return false;
    if (take_pair(cursor, "-_:h", 60, &minute))
        take_pair(cursor, "-_:", 60, &second);
    *clock = 3600.0 * hour + 60 * minute + second;
    return true;
}

static bool read_period(const char *text, tw_period *period)
{
    int century = 0;
    tw_day day = {0, 0, 0};
    if (!take_pair(&text, "", 23, &century) || century < 18 ||
        !take_pair(&text, "", 100, &day.year) || !take_pair(&text, "-_.", 13, &day.month) ||
        !take_pair(&text, "-_.", 32, &day.day))
        return false;
    day.year += 100 * century;
    if (!tw_calendar_has(TW_GREGORIAN, day))
        return false;
    double begin = 0, end = TW_DAY;
    text += strncmp(text, "-S", 2) == 0;
    if (take_clock(&text, "-_. TS", &begin)) {
        const bool has_end =
            strncmp(text++, "-E", 2) == 0 && take_clock(&text, "E", &end) && end > begin;
        end = has_end ? 60 * ceil(end / 60) : begin;
    } else if (strspn(text, TW_DIGITS) > 0) {
        return false;
    }
    const double midnight = tw_calendar_midnight(TW_GREGORIAN, day);
    *period = (tw_period){midnight + begin, midnight + end};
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
