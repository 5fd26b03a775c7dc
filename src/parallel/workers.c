/* Locking, waiting and joining fail only on invalid objects, so their codes are not checked. */
#include "parallel/workers.h"

#include "base/memory.h"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_SHARES = 256, CACHE_LINE = 64 };

/* In seconds: about one tile's sweep, and a few times what it takes to wake a thread. */
static const double PATIENCE = 200e-6;

/* Each thread starts on its own share of the items, whose memory is nearest to it and in its
 * caches, and then helps with the others. */
typedef struct {
    atomic_int next;
    int end;
    char padding[CACHE_LINE]; /* so that no two shares are in one line */
} share;

/* Threads that sleep until a condition holds. */
typedef struct {
    pthread_cond_t changed;
    atomic_int sleepers;
} waiting_room;

struct tw_workers {
    int threads; /* with the caller; 0 unless `host` runs */
    pthread_t host;
    pid_t process; /* a child of a fork has no host */
    pthread_mutex_t mutex;
    waiting_room for_round, for_helpers;
    atomic_uint round;
    atomic_bool is_open, is_ending;
    atomic_int helpers; /* that may be reading what follows */
    tw_item_fn *work;
    const void *context;
    share shares[MOST_SHARES];
};

typedef bool condition_fn(tw_workers *workers, unsigned round);

static bool has_new_round(tw_workers *workers, unsigned round)
{
    return workers->round != round;
}

static bool has_no_helpers(tw_workers *workers, unsigned round)
{
    (void)round;
    return workers->helpers == 0;
}

/* A helper offers its core to any other program while it waits. The caller keeps its own, since all
 * would wait for its return. */
static void wait_until(condition_fn *holds, tw_workers *workers, unsigned round, waiting_room *room)
{
    const double deadline = omp_get_wtime() + PATIENCE;
    while (omp_get_wtime() < deadline) {
        if (holds(workers, round))
            return;
        if (room == &workers->for_round)
            sched_yield();
    }
    pthread_mutex_lock(&workers->mutex);
    room->sleepers++;
    while (!holds(workers, round))
        pthread_cond_wait(&room->changed, &workers->mutex);
    room->sleepers--;
    pthread_mutex_unlock(&workers->mutex);
}

static void wake(tw_workers *workers, waiting_room *room)
{
    if (room->sleepers == 0)
        return;
    pthread_mutex_lock(&workers->mutex);
    pthread_mutex_unlock(&workers->mutex);
    pthread_cond_broadcast(&room->changed);
}

static int share_count(const tw_workers *workers)
{
    return workers->threads < MOST_SHARES ? workers->threads : MOST_SHARES;
}

static void take_items(tw_workers *workers, int thread)
{
    for (int k = 0; k < share_count(workers); k++) {
        share *part = &workers->shares[(thread + k) % share_count(workers)];
        for (int item = part->next++; item < part->end; item = part->next++)
            workers->work(workers->context, item, thread == 0);
    }
}

/* A helper counts itself before it looks whether the round is open, and the caller closes the round
 * before it looks at that count. So a helper that comes late touches nothing. */
static void help(tw_workers *workers, int thread)
{
    for (unsigned round = workers->round; !workers->is_ending; round = workers->round) {
        workers->helpers++;
        if (workers->is_open)
            take_items(workers, thread);
        if (--workers->helpers == 0)
            wake(workers, &workers->for_helpers);
        wait_until(has_new_round, workers, round, &workers->for_round);
    }
}

/* The host is thread 0 of the region, and idles at its end while the caller works in its place. So
 * OMP_PROC_BIND gives the helpers the cores that they would have in a region of the caller's. */
static void *host_helpers(void *context)
{
    tw_workers *workers = context;
#pragma omp parallel num_threads(workers->threads)
    if (omp_get_thread_num() > 0)
        help(workers, omp_get_thread_num());
    return NULL;
}

static void stop(tw_workers *workers)
{
    if (workers->threads > 0) {
        workers->is_ending = true;
        workers->round++;
        wake(workers, &workers->for_round);
        pthread_join(workers->host, NULL);
    }
    workers->threads = 0;
    workers->is_ending = false;
}

static bool start(tw_workers *workers, int threads)
{
    if (workers->threads != threads) {
        stop(workers);
        workers->threads = threads;
        if (pthread_create(&workers->host, NULL, host_helpers, workers) != 0)
            workers->threads = 0;
    }
    return workers->threads > 0;
}

thalweg_status tw_workers_create(tw_workers **workers, thalweg_error *error)
{
    TW_TRY(TW_ALLOCATE(*workers, 1, error));
    **workers = (tw_workers){.process = getpid(),
                             .mutex = PTHREAD_MUTEX_INITIALIZER,
                             .for_round.changed = PTHREAD_COND_INITIALIZER,
                             .for_helpers.changed = PTHREAD_COND_INITIALIZER};
    return THALWEG_OK;
}

void tw_workers_free(tw_workers *workers)
{
    if (workers && workers->process == getpid())
        stop(workers);
    free(workers);
}

void tw_workers_run(tw_workers *workers, int threads, int first, int end, tw_item_fn *work,
                    const void *context)
{
    if (threads < 2 || end - first < 2 || workers->process != getpid() ||
        !start(workers, threads)) {
        for (int item = first; item < end; item++)
            work(context, item, true);
        return;
    }
    workers->work = work;
    workers->context = context;
    const int count = share_count(workers);
    for (int k = 0; k < count; k++) {
        workers->shares[k].next = k > 0 ? workers->shares[k - 1].end : first;
        workers->shares[k].end = first + (int)((long long)(end - first) * (k + 1) / count);
    }
    workers->is_open = true;
    workers->round++;
    wake(workers, &workers->for_round);
    take_items(workers, 0);
    workers->is_open = false;
    wait_until(has_no_helpers, workers, 0, &workers->for_helpers);
}
