#include "format/text/calendar.h"

#include "base/text.h"

#include <math.h>

tw_calendar tw_calendar_find(const char *name)
{
    static const char *const names[TW_CALENDARS] = {
        "standard gregorian proleptic_gregorian utc tai", "julian", "noleap no_leap 365_day",
        "all_leap 366_day", "360_day"};
    tw_calendar calendar = TW_GREGORIAN;
    while (*name && calendar < TW_CALENDARS && !tw_is_among(name, names[calendar]))
        calendar++;
    return calendar;
}

/* Years are counted from March, which puts the leap day last. */
static double count_days(tw_calendar calendar, tw_day day)
{
    const double years = day.year - (day.month <= 2);
    const int months = (day.month + 9) % 12, days_in_months = (153 * months + 2) / 5;
    if (calendar == TW_360_DAYS)
        return 360 * years + 30 * months + day.day;
    const double leap_days = calendar == TW_NO_LEAP    ? 0
                             : calendar == TW_ALL_LEAP ? years
                             : calendar == TW_JULIAN
                                 ? floor(years / 4)
                                 : floor(years / 4) - floor(years / 100) + floor(years / 400);
    return 365 * years + leap_days + days_in_months + day.day;
}

double tw_calendar_midnight(tw_calendar calendar, tw_day day)
{
    return (count_days(calendar, day) - count_days(calendar, (tw_day){1970, 1, 1})) * TW_DAY;
}

static tw_day next_month(tw_day day)
{
    return (tw_day){day.year + day.month / 12, day.month % 12 + 1, 1};
}

bool tw_calendar_has(tw_calendar calendar, tw_day day)
{
    return day.month >= 1 && day.month <= 12 && day.day >= 1 &&
           count_days(calendar, day) < count_days(calendar, next_month(day));
}

tw_day tw_calendar_day(tw_calendar calendar, double seconds)
{
    const double usual_year = tw_calendar_midnight(calendar, (tw_day){2370, 1, 1}) / 400;
    tw_day day = {1970 + (int)floor(seconds / usual_year) - 1, 1, 1};
    while (tw_calendar_midnight(calendar, next_month(day)) <= seconds)
        day = next_month(day);
    day.day += (int)((seconds - tw_calendar_midnight(calendar, day)) / TW_DAY);
    return day;
}

double tw_calendar_relabel(tw_calendar from, tw_calendar to, double seconds)
{
    const tw_day day = tw_calendar_day(from, seconds);
    return seconds + (tw_calendar_midnight(to, day) - tw_calendar_midnight(from, day));
}

/* From the IERS's Bulletin C: the month that began after each leap second, as YYYYMM. */
double tw_leap_second(int number)
{
    static const int months[] = {197207, 197301, 197401, 197501, 197601, 197701, 197801,
                                 197901, 198001, 198107, 198207, 198307, 198507, 198801,
                                 199001, 199101, 199207, 199307, 199407, 199601, 199707,
                                 199901, 200601, 200901, 201207, 201507, 201701};
    if (number >= (int)(sizeof months / sizeof *months))
        return INFINITY;
    return tw_calendar_midnight(TW_GREGORIAN,
                                (tw_day){months[number] / 100, months[number] % 100, 1});
}
