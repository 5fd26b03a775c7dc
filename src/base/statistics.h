/* The range and the mean of values, of which NaN are missing. */
#ifndef TW_BASE_STATISTICS_H
#define TW_BASE_STATISTICS_H

#include "base/text.h"

#include <math.h>

typedef struct {
    double least, most, sum;
    size_t count, missing;
} tw_census;

#define TW_EMPTY_CENSUS ((tw_census){INFINITY, -INFINITY, 0, 0, 0})

static inline void tw_census_add(tw_census *census, double value)
{
    if (isnan(value)) {
        census->missing++;
        return;
    }
    census->least = value < census->least ? value : census->least;
    census->most = value > census->most ? value : census->most;
    census->sum += value;
    census->count++;
}

/* Such as "from 1 to 6 m, mean 3.2; 2 cells missing". UNIT may be NULL. */
tw_list tw_census_text(const tw_census *census, const char *unit);

#endif
