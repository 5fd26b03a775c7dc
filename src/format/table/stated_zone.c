#include "format/table/stated_zone.h"

#include "format/text/date.h"
#include "format/text/zone.h"

#include <string.h>

static bool is_known_region(const char *name)
{
    tw_zone zone = {0};
    thalweg_error ignored; /* it is then some other word */
    const bool is_known = tw_is_region(name) && tw_zone_find(&zone, name, &ignored) == THALWEG_OK;
    tw_zone_free(&zone);
    return is_known;
}

/* The first word of a line that names a time zone, or that implies one, such as "local". */
static tw_list zone_in(const char *line)
{
    static const char ends[] = " _()[],;\"\t\n";
    for (line += strspn(line, " #"); *line && *line != '\n'; line++) {
        tw_list word = {""};
        double offset = 0;
        const size_t length = strcspn(line, ends);
        tw_append(word.text, sizeof word.text, "%.*s", (int)length, line);
        const bool is_capitals =
            length > 0 && *line >= 'A' && !strpbrk(word.text, "abcdefghijklmnopqrstuvwxyz");
        tw_list region = {""};
        tw_append(region.text, sizeof region.text, "%.*s", (int)strcspn(line, " ()[],;\"\t\n"),
                  line);
        if (is_known_region(region.text))
            return region;
        if (tw_is_among(word.text, "local lst lst/ldt lst_ldt cst bst ist") ||
            (tw_zone_parse(word.text, &offset) &&
             (is_capitals || !tw_is_among(word.text, "west wet est z tu ut"))))
            return word;
        line += length - (length > 0);
    }
    return (tw_list){""};
}

tw_list tw_stated_zone(const tw_table *table, int date_column, int clock_column)
{
    const int columns[] = {clock_column, date_column};
    tw_list zone = {""};
    for (int k = 0; k < 2 && !*zone.text; k++) {
        if (columns[k] < 0)
            continue;
        /* Brackets may hold a date format instead of a zone: "date (yyyy-mm-dd)". */
        const tw_heading heading = tw_table_heading(table, columns[k]);
        if (*heading.unit && !heading.unit_is_guess && !tw_find_text(heading.unit, "yy") &&
            !tw_find_text(heading.unit, "h:m") && !tw_is_among(heading.unit, "h hhmm"))
            tw_append(zone.text, sizeof zone.text, "%s", heading.unit);
        else
            zone = zone_in(tw_table_cell(table, TW_HEADER, columns[k]));
    }
    if (!*zone.text)
        zone = tw_table_remark(table, "time zone");
    if (!*zone.text)
        zone = tw_table_remark(table, "timezone");
    const char *sentence = tw_find_text(table->preamble, "times ");
    return *zone.text || !sentence ? zone : zone_in(sentence);
}
