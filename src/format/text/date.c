#include "format/text/date.h"

#include "base/memory.h"
#include "base/text.h"
#include "format/text/calendar.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum { MINUTE = 60, HOUR = 60 * MINUTE };

/* Each of these reads at *CURSOR, and moves it only on success. */

static bool take_mark(const char **cursor, const char *marks)
{
    const bool is_there = **cursor && strchr(marks, **cursor);
    *cursor += is_there;
    return is_there;
}

static bool take_digits(const char **cursor, size_t least, size_t most, int *number)
{
    const size_t found = strspn(*cursor, TW_DIGITS), count = found < most ? found : most;
    if (count < least)
        return false;
    *number = 0;
    for (size_t k = 0; k < count; k++)
        *number = 10 * *number + (*(*cursor)++ - '0');
    return true;
}

static bool take_word(const char **cursor, const char *word)
{
    const size_t length = strspn(*cursor, LETTERS);
    const bool is_there = length == strlen(word) && strncasecmp(*cursor, word, length) == 0;
    *cursor += is_there ? length : 0;
    return is_there;
}

static void skip(const char **cursor, const char *marks)
{
    *cursor += strspn(*cursor, marks);
}

static bool take_month(const char **cursor, int *month)
{
    static const char *const names[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};
    const size_t length = strspn(*cursor, LETTERS);
    for (int k = 0; k < (int)TW_COUNT(names) && length >= 3; k++) {
        if (strncasecmp(*cursor, names[k], length) == 0) {
            *month = k + 1;
            *cursor += length;
            return true;
        }
    }
    return false;
}

/* In FORM, Y, M and D stand for the year, month and day, m and d for a month and a day of exactly
 * two digits, and N for a month's name. A / matches one of "-/.", and a space any run of
 * separators. */
static bool take_day(const char **cursor, const char *form, tw_date_parts *parts)
{
    const char *text = *cursor;
    for (bool is_read = true; *form; form++) {
        if (*form == ' ')
            skip(&text, " -/.,");
        else if (*form == '/')
            is_read = take_mark(&text, "-/.") &&
                      (text[-1] != '.' || *text != ' ' || take_mark(&text, " "));
        else if (*form == 'Y')
            is_read = take_digits(&text, 4, 4, &parts->year);
        else if (*form == 'N')
            is_read = take_month(&text, &parts->month);
        else
            is_read = take_digits(&text, strchr("md", *form) ? 2 : 1, 2,
                                  strchr("Mm", *form) ? &parts->month : &parts->day);
        if (!is_read)
            return false;
    }
    *cursor = text;
    return true;
}

/* COLON is ":", or "" for the compact form hhmmss. */
static bool take_clock(const char **cursor, const char *colon, size_t hour_digits, double *clock)
{
    const char *text = *cursor;
    int hour = 0, minute = 0, second = 0;
    if (!take_digits(&text, *colon ? 1 : 2, hour_digits, &hour))
        return false;
    const bool has_minute =
        (!*colon || take_mark(&text, colon)) && take_digits(&text, 2, 2, &minute);
    const bool has_second =
        has_minute && (!*colon || take_mark(&text, colon)) && take_digits(&text, 2, 2, &second);
    if (*colon && (!has_minute || text[-1] == ':'))
        return false;
    *clock = (double)hour * HOUR + minute * MINUTE + second;
    const char *fraction = text;
    if (has_second && take_mark(&fraction, ".,")) {
        double place = 1;
        for (int digit = 0; take_digits(&fraction, 1, 1, &digit); text = fraction)
            *clock += digit * (place /= 10);
    }
    *cursor = text;
    return minute < 60 && second < 60;
}

static bool take_half_day(const char **cursor, double *clock)
{
    const double noon = 12 * HOUR;
    skip(cursor, " \t");
    const bool is_afternoon = take_word(cursor, "pm");
    if (!is_afternoon && !take_word(cursor, "am"))
        return *clock <= 2 * noon;
    const bool is_valid = *clock >= HOUR && *clock < noon + HOUR;
    *clock = fmod(*clock, noon) + (is_afternoon ? noon : 0);
    return is_valid;
}

/* CST, AST, BST and IST are left out, since each names several zones. */
static const struct {
    const char *names;
    int hours;
} zones[] = {{"HST", -10},        {"AKST", -9},         {"PST AKDT", -8}, {"MST PDT", -7},
             {"MDT", -6},         {"EST CDT", -5},      {"EDT", -4},      {"WET TU UT", 0},
             {"CET WEST MEZ", 1}, {"CEST EET MESZ", 2}, {"EEST", 3},      {"AWST", 8},
             {"JST KST", 9},      {"AEST", 10},         {"AEDT", 11},     {"NZST", 12},
             {"NZDT", 13}};

bool tw_zone_parse(const char *text, double *zone)
{
    for (size_t k = 0; k < TW_COUNT(zones); k++) {
        if (tw_is_among(text, zones[k].names)) {
            *zone = zones[k].hours * HOUR;
            return true;
        }
    }
    const bool is_named =
        take_word(&text, "utc") || take_word(&text, "gmt") || take_word(&text, "z");
    skip(&text, " ");
    const int sign = *text == '-' ? -1 : 1;
    int hours = 0, minutes = 0;
    if (take_mark(&text, "+-") ? !take_digits(&text, 1, 2, &hours) : !is_named)
        return false;
    if ((take_mark(&text, ":") || *text) && !take_digits(&text, 2, 2, &minutes))
        return false;
    *zone = sign * (hours * HOUR + minutes * MINUTE);
    return !*text && hours <= 14 && minutes < 60;
}

bool tw_is_region(const char *text)
{
    const size_t area = strspn(text, LETTERS);
    return area >= 2 && text[area] == '/' && strspn(text + area + 1, LETTERS) >= 3 &&
           !text[strspn(text, LETTERS TW_DIGITS "/_+-")] &&
           strlen(text) < sizeof((tw_date_parts *)NULL)->region && !tw_is_among(text, "lst/ldt");
}

/* An offset, a region, or both as in -05:00[America/New_York]. */
static bool read_zone(const char *text, tw_date_parts *parts)
{
    char offset[24] = "", region[sizeof parts->region + 1] = "";
    const size_t length = tw_is_region(text) ? 0 : strcspn(text, "[");
    const char *name = text + length + (text[length] == '[');
    tw_append(offset, sizeof offset, "%.*s", (int)length, text);
    tw_append(region, sizeof region, "%.*s", (int)strcspn(name, "]"), name);
    if (*name && !tw_is_region(region) && !tw_is_among(region, "utc"))
        return false;
    tw_append(parts->region, sizeof parts->region, "%s", region);
    return length == 0 ? *region != '\0'
                       : length < sizeof offset && tw_zone_parse(offset, &parts->zone);
}

bool tw_clock_parse(const char *text, double *seconds)
{
    return take_clock(&text, ":", 6, seconds) && !*text;
}

bool tw_date_scan(const char *text, tw_date_parts *parts)
{
    enum { UNORDERED, COMPACT };
    static const char *const forms[] = {
        [UNORDERED] = "D/M/Y", [COMPACT] = "Ymd", "Y/M/D", "D N Y", "N D Y", "Y N D"};
    *parts = (tw_date_parts){.zone = NAN};
    size_t form = 0;
    while (!take_day(&text, forms[form], parts))
        if (++form == TW_COUNT(forms))
            return false;
    parts->may_swap = form == UNORDERED;
    if (!*text)
        return true;
    if (!take_mark(&text, "T_,. \t") && form != COMPACT)
        return false;
    skip(&text, " \t");
    const char *colon = text[strspn(text, TW_DIGITS)] == ':' ? ":" : "";
    if (strspn(text, TW_DIGITS) > 0 &&
        !(take_clock(&text, colon, 2, &parts->clock) && take_half_day(&text, &parts->clock)))
        return false;
    return !*text || read_zone(text, parts);
}

bool tw_is_date(const char *text)
{
    static const char *const starts[] = {"Y/M/D", "D/M/d", "D N d", "N D d"};
    tw_date_parts parts;
    for (size_t k = 0; k < TW_COUNT(starts); k++) {
        const char *cursor = text;
        /* 1.234.567 is a number with thousands marks. */
        if (take_day(&cursor, starts[k], &parts) && !(k == 1 && strspn(cursor, TW_DIGITS) == 1))
            return true;
    }
    const size_t digits = strspn(text, TW_DIGITS);
    return (digits == 4 && text[digits] == '-') ||
           (digits == 8 && (text[digits] == 'T' || text[digits] == ' '));
}

bool tw_date_join(tw_date_parts parts, bool is_month_first, double *date)
{
    const bool swaps = parts.may_swap && is_month_first;
    const tw_day day = {parts.year, swaps ? parts.day : parts.month,
                        swaps ? parts.month : parts.day};
    if (day.year < 1 || !tw_calendar_has(TW_GREGORIAN, day))
        return false;
    *date = tw_calendar_midnight(TW_GREGORIAN, day) + parts.clock -
            (isnan(parts.zone) ? 0 : parts.zone);
    return true;
}

tw_date_label tw_date_text(double date)
{
    tw_date_label label = {""};
    if (!(fabs(date) < TW_LATEST_DATE))
        return (tw_date_label){"beyond the calendar"};
    const tw_day day = tw_calendar_day(TW_GREGORIAN, date);
    const int clock = (int)(date - tw_calendar_midnight(TW_GREGORIAN, day));
    tw_append(label.text, sizeof label.text, "%04d-%02d-%02d %02d:%02d:%02d", day.year, day.month,
              day.day, clock / HOUR, clock % HOUR / MINUTE, clock % MINUTE);
    return label;
}

/* CF's standard calendar, which every viewer knows, is Julian before 1582-10-15. */
const char *tw_date_calendar(double date)
{
    return date >= tw_calendar_midnight(TW_GREGORIAN, (tw_day){1582, 10, 15})
               ? "standard"
               : "proleptic_gregorian";
}
