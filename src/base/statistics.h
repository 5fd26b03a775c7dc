/* The range and the mean of a set of values. NaN counts as missing. */
#ifndef TW_BASE_STATISTICS_H
#define TW_BASE_STATISTICS_H

#include "base/text.h"

#include <math.h>

typedef struct {
    double least, most, sum;
    size_t count, missing;
} tw_statistics;

#define TW_EMPTY_STATISTICS ((tw_statistics){INFINITY, -INFINITY, 0, 0, 0})

static inline void tw_statistics_add(tw_statistics *statistics, double value)
{
    if (isnan(value)) {
        statistics->missing++;
        return;
    }
    statistics->least = value < statistics->least ? value : statistics->least;
    statistics->most = value > statistics->most ? value : statistics->most;
    statistics->sum += value;
    statistics->count++;
}

/* Such as "from 1 to 6 m, mean 3.2; 2 cells missing". UNIT may be NULL. */
tw_list tw_statistics_text(const tw_statistics *statistics, const char *unit);

#endif
