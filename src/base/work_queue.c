/* Locking, waiting and joining fail only on invalid objects, so their codes are not checked. */
#include "base/work_queue.h"

#include "base/memory.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct queued_task {
    tw_task_fn *task;
    void *payload;
    size_t bytes;
    struct queued_task *next;
} queued_task;

struct tw_work_queue {
    pthread_t thread;
    pthread_mutex_t mutex; /* guards all that follows */
    pthread_cond_t changed;
    queued_task *first, *last; /* the first stays in the queue while it is run */
    size_t room, bytes;
    bool is_closed;
    thalweg_status status;
    thalweg_error fault;
};

static void *run_tasks(void *context)
{
    tw_work_queue *queue = context;
    pthread_mutex_lock(&queue->mutex);
    while (queue->first || !queue->is_closed) {
        queued_task *job = queue->first;
        if (!job) {
            pthread_cond_wait(&queue->changed, &queue->mutex);
            continue;
        }
        thalweg_status status = queue->status;
        pthread_mutex_unlock(&queue->mutex);
        if (status == THALWEG_OK) /* no other thread reads `fault` while the status is OK */
            status = job->task(job->payload, &queue->fault);
        free(job->payload);
        pthread_mutex_lock(&queue->mutex);
        queue->status = status;
        queue->bytes -= job->bytes;
        queue->first = job->next;
        free(job);
        pthread_cond_broadcast(&queue->changed);
    }
    pthread_mutex_unlock(&queue->mutex);
    return NULL;
}

thalweg_status tw_work_queue_start(tw_work_queue **started, size_t room, thalweg_error *error)
{
    TW_TRY(TW_ALLOCATE(*started, 1, error));
    **started = (tw_work_queue){
        .mutex = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER, .room = room};
    const int code = pthread_create(&(*started)->thread, NULL, run_tasks, *started);
    if (code == 0)
        return THALWEG_OK;
    free(*started);
    *started = NULL;
    return TW_FAIL(error, "no thread could be started (%s); raise the limits of `ulimit -u -v`",
                   strerror(code));
}

/* Releases the mutex. */
static thalweg_status report(tw_work_queue *queue, thalweg_error *error)
{
    const thalweg_status status = queue->status;
    if (status != THALWEG_OK)
        *error = queue->fault;
    pthread_mutex_unlock(&queue->mutex);
    return status;
}

thalweg_status tw_work_queue_add(tw_work_queue *queue, tw_task_fn *task, void *payload,
                                 size_t bytes, thalweg_error *error)
{
    queued_task *job = queue ? malloc(sizeof *job) : NULL;
    if (!job) {
        const thalweg_status status = queue ? TW_OUT_OF_MEMORY(error) : task(payload, error);
        free(payload);
        return status;
    }
    *job = (queued_task){task, payload, bytes, NULL};
    pthread_mutex_lock(&queue->mutex);
    *(queue->first ? &queue->last->next : &queue->first) = job;
    queue->last = job;
    queue->bytes += bytes;
    pthread_cond_broadcast(&queue->changed);
    while (queue->bytes > queue->room)
        pthread_cond_wait(&queue->changed, &queue->mutex);
    return report(queue, error);
}

thalweg_status tw_work_queue_wait(tw_work_queue *queue, thalweg_error *error)
{
    if (!queue)
        return THALWEG_OK;
    pthread_mutex_lock(&queue->mutex);
    while (queue->first)
        pthread_cond_wait(&queue->changed, &queue->mutex);
    return report(queue, error);
}

thalweg_status tw_work_queue_stop(tw_work_queue *queue, thalweg_status so_far, thalweg_error *error)
{
    if (!queue)
        return so_far;
    pthread_mutex_lock(&queue->mutex);
    queue->is_closed = true;
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->mutex);
    pthread_join(queue->thread, NULL);
    if (so_far == THALWEG_OK && queue->status != THALWEG_OK) {
        so_far = queue->status;
        *error = queue->fault;
    }
    pthread_cond_destroy(&queue->changed);
    pthread_mutex_destroy(&queue->mutex);
    free(queue);
    return so_far;
}
