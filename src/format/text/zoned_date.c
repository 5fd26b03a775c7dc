#include "format/text/zoned_date.h"

#include "format/text/date.h"
#include "format/text/zone.h"

#include <math.h>

static thalweg_status leave_local_time(const char *region, double *date, thalweg_error *error)
{
    tw_zone zone;
    const double local = *date;
    const thalweg_status status = tw_zone_find(&zone, region, error);
    *date = tw_zone_date(&zone, local, -INFINITY);
    tw_zone_free(&zone);
    if (status == THALWEG_OK && isnan(*date))
        return TW_REFUSE(error, "clocks in %s skipped %s; give another time", region,
                         tw_date_text(local).text);
    return status;
}

thalweg_status tw_date_parse(const char *text, double *date, thalweg_error *error)
{
    tw_date_parts parts;
    const bool is_read = tw_date_scan(text, &parts);
    if (is_read && parts.may_swap && parts.day != parts.month && parts.day <= 12 &&
        parts.month <= 12)
        return TW_REFUSE(
            error, "in '%s' the day or the month may come first; write it like 2024-09-27", text);
    if (is_read && tw_date_join(parts, parts.month > 12, date))
        return *parts.region && isnan(parts.zone) ? leave_local_time(parts.region, date, error)
                                                  : THALWEG_OK;
    return TW_REFUSE(
        error, "'%s' is not a valid date; write it like 2024-09-27 or 2024-09-27T06:30:00", text);
}
