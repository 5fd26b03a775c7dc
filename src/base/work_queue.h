/* A work queue: one thread runs tasks in the order that they were added, while the caller goes
 * on. */
#ifndef TW_BASE_WORK_QUEUE_H
#define TW_BASE_WORK_QUEUE_H

#include "base/error.h"

typedef struct tw_work_queue tw_work_queue;

typedef thalweg_status tw_task_fn(const void *payload, thalweg_error *error);

/* ROOM is how many bytes the queued payloads may take before tw_work_queue_add() blocks. */
thalweg_status tw_work_queue_start(tw_work_queue **started, size_t room, thalweg_error *error);

/* Takes ownership of PAYLOAD, and frees it. Once a task has failed, no other is run, and this
 * function and tw_work_queue_wait() return its error. If QUEUE is NULL, the task is run at once. */
thalweg_status tw_work_queue_add(tw_work_queue *queue, tw_task_fn *task, void *payload,
                                 size_t bytes, thalweg_error *error);

/* Waits until all tasks are done. */
thalweg_status tw_work_queue_wait(tw_work_queue *queue, thalweg_error *error);

/* Waits for all tasks, and frees the queue. Returns SO_FAR and keeps its message, unless that is OK
 * and a task failed. */
thalweg_status tw_work_queue_stop(tw_work_queue *queue, thalweg_status so_far,
                                  thalweg_error *error);

#endif
