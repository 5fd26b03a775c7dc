/* The OpenMP threads that share the tiles of a model.
 *
 * OpenMP's own barriers wait for every thread, and they spin while they wait. If another program
 * holds a core, each step then waits for a time slice. So the threads stay in one parallel region
 * for as long as the model lives. The caller waits only for items that are in hand, and a thread
 * that has waited a moment goes to sleep. */
#ifndef TW_PARALLEL_WORKERS_H
#define TW_PARALLEL_WORKERS_H

#include "base/error.h"

typedef struct tw_workers tw_workers;

/* No thread starts until there is work for it. */
thalweg_status tw_workers_create(tw_workers **workers, thalweg_error *error);
void tw_workers_free(tw_workers *workers);

/* IS_CALLER is true on the thread that called tw_workers_run(). */
typedef void tw_item_fn(const void *context, int item, bool is_caller);

/* Does the items from FIRST to before END, in any order, on up to THREADS threads. The caller is
 * one of them, and it does all if no other can be started. */
void tw_workers_run(tw_workers *workers, int threads, int first, int end, tw_item_fn *work,
                    const void *context);

#endif
