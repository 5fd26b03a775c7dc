/* Reads the time from the name of a file that holds one record. */
#ifndef TW_FORMAT_GRIDDED_DATED_NAME_H
#define TW_FORMAT_GRIDDED_DATED_NAME_H

#include <stdbool.h>

/* Dates in UTC. They are equal unless the name gives a period: a whole day, or a start and an
 * end. */
typedef struct {
    double begin, end;
} tw_period;

/* Finds the first date with the year first, as in 20210713-0630 or 2021.07.13T06. */
bool tw_name_period(const char *name, tw_period *period);

/* The last number before the name's extension, or NaN. */
double tw_name_number(const char *name);

#endif
