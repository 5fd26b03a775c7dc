#include "format/geo/wkt.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

tw_wkt_part tw_wkt_horizontal(const char *wkt)
{
    const tw_wkt_part whole = {wkt, (int)strlen(wkt)};
    const char *name = strncmp(wkt, "COMP", 4) == 0 ? strchr(wkt, '"') : NULL;
    const char *start = name ? strchr(name + 1, '"') : NULL;
    if (!start)
        return whole;
    start += 1 + strspn(start + 1, ", \t\r\n");
    bool is_quoted = false;
    int depth = 0;
    for (const char *at = start; *at; at++) {
        is_quoted ^= *at == '"';
        depth += !is_quoted && *at == '[';
        if (!is_quoted && *at == ']' && --depth == 0)
            return (tw_wkt_part){start, (int)(at + 1 - start)};
    }
    return whole;
}

static const char *vertical_part(const char *wkt)
{
    const char *part = strstr(wkt, "VERT");
    return part ? part : "";
}

static double number_after_name(const char *name)
{
    const char *comma = name ? strchr(name, ',') : NULL;
    double number = NAN;
    return comma && tw_number_scan(comma + 1, &number) ? number : NAN;
}

double tw_wkt_vertical_unit(const char *wkt)
{
    const double metres = number_after_name(strstr(vertical_part(wkt), "UNIT["));
    return metres > 0 ? metres : 0;
}

/* ESRI's dialect has a Direction of -1 in place of an axis that points down. */
bool tw_wkt_counts_down(const char *wkt)
{
    const char *part = vertical_part(wkt);
    return tw_find_text(part, ",down") || tw_find_text(part, ", down") ||
           number_after_name(tw_find_text(part, "\"Direction\"")) < 0;
}
