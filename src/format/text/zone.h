/* Time zones: fixed offsets, and the regions of the IANA database, with their summer times. The C
 * library has one zone for the whole process, so this reads the database's files itself (RFC
 * 8536). */
#ifndef TW_FORMAT_TEXT_ZONE_H
#define TW_FORMAT_TEXT_ZONE_H

#include "base/error.h"

/* The day on which clocks change each year, as in POSIX's M3.5.0/2. */
typedef struct {
    int month, week, weekday;
    double clock;
} tw_zone_rule;

/* Offsets are seconds ahead of UTC. A zeroed struct is UTC. */
typedef struct {
    struct {
        double date, offset;
    } * changes;
    int count;
    double first_offset;       /* before the first change */
    double standard, summer;   /* after the last */
    tw_zone_rule starts, ends; /* of summer time after the last change; months are 0 if none */
} tw_zone;

/* NAME is anything that tw_zone_parse() takes, or a region such as America/New_York. Free the zone
 * afterwards, even if this fails. */
thalweg_status tw_zone_find(tw_zone *zone, const char *name, thalweg_error *error);
void tw_zone_free(tw_zone *zone);

/* Decodes the bytes of a TZif file. False if they are not one. */
bool tw_zone_decode(tw_zone *zone, const unsigned char *bytes, size_t size);

/* The date in UTC at which the zone's clocks showed LOCAL; NaN if they skipped it. If they showed
 * it twice, the first is returned, unless that is not later than AFTER. */
double tw_zone_date(const tw_zone *zone, double local, double after);

#endif
