#include "base/bracket.h"

#include <math.h>

enum { MOST_ITERATIONS = 100 };

/* Regula falsi with the Illinois rule: the value at an end that is kept twice in a row is halved,
 * so that both ends converge. */
double tw_bracketed_root(tw_rising_fn *function, const void *context, double low, double high,
                         double tolerance)
{
    double below = function(low, context);
    if (below >= 0)
        return low;
    double above = function(high, context), x = high, last = 0;
    for (int i = 0; i < MOST_ITERATIONS && above > 0 && high - low > tolerance; i++) {
        x = low + (high - low) * (below / (below - above));
        if (!(x > low && x < high))
            return fmin(fmax(x, low), high);
        const double value = function(x, context);
        if (value < 0) {
            above /= last < 0 ? 2 : 1;
            low = x;
            below = value;
        } else {
            below /= last > 0 ? 2 : 1;
            high = x;
            above = value;
        }
        last = value;
    }
    return x;
}
