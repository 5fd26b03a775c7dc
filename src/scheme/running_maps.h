/* How a sweep keeps the running maps, such as the greatest depth. The first stage of a step hands
 * each row of the step's starting state to every accumulator, while that row is in the cache.
 *
 * Rows without water may be left out. A step that is repeated hands over the same state again, and
 * so does the writing of a result. An accumulator must allow for both. */
#ifndef TW_SCHEME_RUNNING_MAPS_H
#define TW_SCHEME_RUNNING_MAPS_H

#include "grid/fields.h"
#include "scheme/method.h"

typedef struct {
    const tw_method *method;
    double time;
    /* How much longer the state is now known to hold. It is the length of the step at first, and
     * negative when a step is repeated at a shorter length. */
    double seconds;
} tw_moment;

/* WIDTH cells from FIRST on. */
typedef struct {
    const tw_moment *now;
    const tw_state *state;
    void *const *fields; /* the accumulator's own */
    ptrdiff_t first;
    int width;
} tw_running_row;

typedef void tw_accumulate_fn(const tw_running_row *row);

enum { TW_MOST_ACCUMULATORS = 16 };

typedef struct {
    struct {
        tw_accumulate_fn *add_row;
        void *fields[TW_MOST_OWN_FIELDS];
    } all[TW_MOST_ACCUMULATORS];
    int count;
    tw_moment now;
} tw_running_maps;

static inline void tw_running_maps_add_row(const tw_running_maps *maps, const tw_state *state,
                                           ptrdiff_t first, int width)
{
    for (int k = 0; k < maps->count; k++)
        maps->all[k].add_row(
            &(tw_running_row){&maps->now, state, maps->all[k].fields, first, width});
}

#endif
