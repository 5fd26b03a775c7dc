/* Locking, waiting and joining fail only on objects that are not valid, so their codes are not
 * looked at. */
#include "base/work_queue.h"

#include "base/memory.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct order {
    tw_errand_fn *errand;
    void *parcel;
    size_t bytes;
    struct order *next;
} order;

struct tw_courier {
    pthread_t thread;
    pthread_mutex_t mutex; /* guards all that follows */
    pthread_cond_t changed;
    order *first, *last; /* the first stays in the queue while it is run */
    size_t room, bytes;
    bool is_dismissed;
    thalweg_status status;
    thalweg_error fault;
};

static void *run_errands(void *context)
{
    tw_courier *courier = context;
    pthread_mutex_lock(&courier->mutex);
    while (courier->first || !courier->is_dismissed) {
        order *job = courier->first;
        if (!job) {
            pthread_cond_wait(&courier->changed, &courier->mutex);
            continue;
        }
        thalweg_status status = courier->status;
        pthread_mutex_unlock(&courier->mutex);
        if (status == THALWEG_OK) /* so nobody reads the fault yet */
            status = job->errand(job->parcel, &courier->fault);
        free(job->parcel);
        pthread_mutex_lock(&courier->mutex);
        courier->status = status;
        courier->bytes -= job->bytes;
        courier->first = job->next;
        free(job);
        pthread_cond_broadcast(&courier->changed);
    }
    pthread_mutex_unlock(&courier->mutex);
    return NULL;
}

thalweg_status tw_courier_start(tw_courier **started, size_t room, thalweg_error *error)
{
    TW_TRY(TW_ALLOCATE(*started, 1, error));
    **started = (tw_courier){
        .mutex = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER, .room = room};
    const int code = pthread_create(&(*started)->thread, NULL, run_errands, *started);
    if (code == 0)
        return THALWEG_OK;
    free(*started);
    *started = NULL;
    return TW_FAIL(error, "no thread could be started (%s); raise the limits of `ulimit -u -v`",
                   strerror(code));
}

/* Releases the mutex. */
static thalweg_status report(tw_courier *courier, thalweg_error *error)
{
    const thalweg_status status = courier->status;
    if (status != THALWEG_OK)
        *error = courier->fault;
    pthread_mutex_unlock(&courier->mutex);
    return status;
}

thalweg_status tw_courier_send(tw_courier *courier, tw_errand_fn *errand, void *parcel,
                               size_t bytes, thalweg_error *error)
{
    order *job = courier ? malloc(sizeof *job) : NULL;
    if (!job) {
        const thalweg_status status = courier ? TW_OUT_OF_MEMORY(error) : errand(parcel, error);
        free(parcel);
        return status;
    }
    *job = (order){errand, parcel, bytes, NULL};
    pthread_mutex_lock(&courier->mutex);
    *(courier->first ? &courier->last->next : &courier->first) = job;
    courier->last = job;
    courier->bytes += bytes;
    pthread_cond_broadcast(&courier->changed);
    while (courier->bytes > courier->room)
        pthread_cond_wait(&courier->changed, &courier->mutex);
    return report(courier, error);
}

thalweg_status tw_courier_wait(tw_courier *courier, thalweg_error *error)
{
    if (!courier)
        return THALWEG_OK;
    pthread_mutex_lock(&courier->mutex);
    while (courier->first)
        pthread_cond_wait(&courier->changed, &courier->mutex);
    return report(courier, error);
}

thalweg_status tw_courier_stop(tw_courier *courier, thalweg_status so_far, thalweg_error *error)
{
    if (!courier)
        return so_far;
    pthread_mutex_lock(&courier->mutex);
    courier->is_dismissed = true;
    pthread_cond_broadcast(&courier->changed);
    pthread_mutex_unlock(&courier->mutex);
    pthread_join(courier->thread, NULL);
    if (so_far == THALWEG_OK && courier->status != THALWEG_OK) {
        so_far = courier->status;
        *error = courier->fault;
    }
    pthread_cond_destroy(&courier->changed);
    pthread_mutex_destroy(&courier->mutex);
    free(courier);
    return so_far;
}
