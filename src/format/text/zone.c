#include "format/text/zone.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"
#include "format/text/calendar.h"
#include "format/text/date.h"

#include <dirent.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { HOUR = 3600, HEADER_BYTES = 44, TYPE_BYTES = 6, LARGEST_FILE = 1 << 16 };

static double big_endian(const unsigned char *bytes, size_t size)
{
    double number = bytes[0] < 128 ? 0 : -1;
    for (size_t k = 0; k < size; k++)
        number = 256 * number + bytes[k];
    return number;
}

/* The counts in a header, in their order there. */
enum { UT_FLAGS, STANDARD_FLAGS, LEAPS, TIMES, TYPES, CHARACTERS, COUNTS };

/* The length of a header and its data block, whose times have WIDTH bytes; 0 if it is damaged. */
static size_t read_header(const unsigned char *bytes, size_t size, size_t width,
                          size_t counts[COUNTS])
{
    if (size < HEADER_BYTES || memcmp(bytes, "TZif", 4) != 0)
        return 0;
    for (size_t k = 0; k < COUNTS; k++)
        counts[k] = (size_t)fmin(LARGEST_FILE, fabs(big_endian(bytes + 20 + 4 * k, 4)));
    const size_t length = HEADER_BYTES + counts[TIMES] * (width + 1) + counts[TYPES] * TYPE_BYTES +
                          counts[CHARACTERS] + counts[LEAPS] * (width + 4) +
                          counts[STANDARD_FLAGS] + counts[UT_FLAGS];
    return length <= size && counts[TYPES] > 0 ? length : 0;
}

static int take_number(const char **cursor)
{
    int number = 0;
    for (int digits = 0; digits < 3 && **cursor >= '0' && **cursor <= '9'; digits++)
        number = 10 * number + *(*cursor)++ - '0';
    return number;
}

static bool take(const char **cursor, char mark)
{
    const bool is_there = **cursor == mark;
    *cursor += is_there;
    return is_there;
}

/* [+-]h[:mm[:ss]] */
static double take_duration(const char **cursor)
{
    const double sign = take(cursor, '-') ? -1 : 1;
    take(cursor, '+');
    double seconds = HOUR * take_number(cursor);
    for (int size = 60; size > 0 && take(cursor, ':'); size /= 60)
        seconds += size * take_number(cursor);
    return sign * seconds;
}

static void skip_name(const char **cursor)
{
    *cursor += **cursor == '<' ? strcspn(*cursor, ">") : strcspn(*cursor, "+-,\n" TW_DIGITS);
    take(cursor, '>');
}

static bool take_rule(const char **cursor, tw_zone_rule *rule)
{
    if (!take(cursor, ',') || !take(cursor, 'M'))
        return false;
    rule->month = take_number(cursor);
    rule->week = take(cursor, '.') ? take_number(cursor) : 0;
    rule->weekday = take(cursor, '.') ? take_number(cursor) : 0;
    rule->clock = take(cursor, '/') ? take_duration(cursor) : 2 * HOUR;
    return rule->month >= 1 && rule->month <= 12 && rule->week >= 1 && rule->week <= 5;
}

/* The footer is a POSIX rule such as EST5EDT,M3.2.0,M11.1.0, whose offsets count westwards. */
static void read_footer(tw_zone *zone, const char *text)
{
    if (!take(&text, '\n') || !*text || *text == '\n')
        return;
    skip_name(&text);
    zone->standard = -take_duration(&text);
    skip_name(&text);
    zone->summer = *text == ',' ? zone->standard + HOUR : -take_duration(&text);
    if (!take_rule(&text, &zone->starts) || !take_rule(&text, &zone->ends))
        zone->starts.month = zone->ends.month = 0;
}

/* Skips the first data block, which has 32-bit times, and reads the second. */
bool tw_zone_decode(tw_zone *zone, const unsigned char *bytes, size_t size)
{
    size_t counts[COUNTS];
    *zone = (tw_zone){0};
    const size_t old = read_header(bytes, size, 4, counts);
    const size_t length = old > 0 ? read_header(bytes + old, size - old, 8, counts) : 0;
    if (length == 0 || !(zone->changes = tw_zeroed(counts[TIMES], sizeof *zone->changes)))
        return false;
    const unsigned char *times = bytes + old + HEADER_BYTES, *kinds = times + 8 * counts[TIMES],
                        *types = kinds + counts[TIMES];
    zone->first_offset = zone->standard = big_endian(types, 4);
    for (size_t k = 0; k < counts[TIMES]; k++, zone->count++) {
        if (kinds[k] >= counts[TYPES])
            return false;
        zone->changes[k].date = big_endian(times + 8 * k, 8);
        zone->changes[k].offset = zone->standard =
            big_endian(types + (size_t)TYPE_BYTES * kinds[k], 4);
    }
    char footer[128] = "";
    const size_t rest = size - old - length;
    memcpy(footer, bytes + old + length, rest < sizeof footer ? rest : sizeof footer - 1);
    read_footer(zone, footer);
    return true;
}

/* Appends each part of NAME to PATH as the database spells it, since headings come in any case. */
static void append_as_spelt(char *path, size_t size, const char *name)
{
    for (size_t length = 0; *name; name += length + (name[length] == '/')) {
        length = strcspn(name, "/");
        DIR *folder = opendir(path);
        const struct dirent *entry = NULL;
        while (folder && (entry = readdir(folder)) &&
               (strlen(entry->d_name) != length || strncasecmp(entry->d_name, name, length) != 0))
            continue;
        tw_append(path, size, "/%.*s", (int)length, entry ? entry->d_name : name);
        if (folder)
            (void)closedir(folder); /* it was only read */
    }
}

thalweg_status tw_zone_find(tw_zone *zone, const char *name, thalweg_error *error)
{
    *zone = (tw_zone){0};
    if (tw_zone_parse(name, &zone->standard))
        return THALWEG_OK;
    const char *folder = getenv("TZDIR");
    char path[1024] = "", *bytes = NULL;
    tw_append(path, sizeof path, "%s", folder && *folder ? folder : "/usr/share/zoneinfo");
    if (tw_is_region(name))
        append_as_spelt(path, sizeof path, name);
    TW_TRY(TW_ALLOCATE(bytes, LARGEST_FILE, error));
    const size_t size = tw_is_region(name) ? tw_path_peek(path, bytes, LARGEST_FILE) : 0;
    const bool is_found = tw_zone_decode(zone, (const unsigned char *)bytes, size);
    free(bytes);
    if (!is_found)
        return TW_REFUSE(
            error,
            "'%s' is not a zone; give its offset from UTC, like +01:00, or a name like "
            "America/New_York, which needs the package tzdata",
            name);
    return THALWEG_OK;
}

void tw_zone_free(tw_zone *zone)
{
    free(zone->changes);
    *zone = (tw_zone){0};
}

/* When a rule takes effect in YEAR, in local time. Week 5 is the month's last, and 1970 began on a
 * Thursday. */
static double time_of(tw_zone_rule rule, int year)
{
    tw_day day = {year, rule.month, 1};
    const long first_weekday =
        (lround(tw_calendar_midnight(TW_GREGORIAN, day) / TW_DAY) % 7 + 11) % 7;
    day.day += (int)((rule.weekday + 7 - first_weekday) % 7) + 7 * (rule.week - 1);
    day.day -= tw_calendar_has(TW_GREGORIAN, day) ? 0 : 7;
    return tw_calendar_midnight(TW_GREGORIAN, day) + rule.clock;
}

static double offset_at(const tw_zone *zone, double date)
{
    int low = -1, high = zone->count;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(zone->changes[middle].date <= date ? &low : &high) = middle;
    }
    if (high < zone->count)
        return low < 0 ? zone->first_offset : zone->changes[low].offset;
    if (zone->starts.month == 0 || !(fabs(date) < TW_LATEST_DATE))
        return zone->standard;
    const int year = tw_calendar_day(TW_GREGORIAN, date).year;
    const double start = time_of(zone->starts, year) - zone->standard,
                 end = time_of(zone->ends, year) - zone->summer;
    const bool is_summer = start < end ? date >= start && date < end : date >= start || date < end;
    return is_summer ? zone->summer : zone->standard;
}

double tw_zone_date(const tw_zone *zone, double local, double after)
{
    const double before = offset_at(zone, local - TW_DAY), later = offset_at(zone, local + TW_DAY);
    const bool may_be_before = offset_at(zone, local - before) == before,
               may_be_later = offset_at(zone, local - later) == later;
    if (may_be_before && (local - before > after || !may_be_later))
        return local - before;
    return may_be_later ? local - later : NAN;
}
