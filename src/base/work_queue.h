/* A thread that runs errands in the order that they were sent, while the sender goes on. */
#ifndef TW_BASE_WORK_QUEUE_H
#define TW_BASE_WORK_QUEUE_H

#include "base/error.h"

typedef struct tw_work_queue tw_work_queue;

typedef thalweg_status tw_task_fn(const void *payload, thalweg_error *error);

/* ROOM is the bytes that parcels may take before a sender has to wait. */
thalweg_status tw_work_queue_start(tw_work_queue **started, size_t room, thalweg_error *error);

/* Takes over PARCEL, and frees it. Once an errand has failed, no other is run, and this and the
 * next function return its fault. A NULL courier runs the errand at once. */
thalweg_status tw_work_queue_add(tw_work_queue *queue, tw_task_fn *task, void *payload,
                                 size_t bytes, thalweg_error *error);

/* Until all errands are done. */
thalweg_status tw_work_queue_wait(tw_work_queue *queue, thalweg_error *error);

/* Waits, and frees the courier. Passes on the status SO_FAR and its message, unless that is good
 * and an errand failed. */
thalweg_status tw_work_queue_stop(tw_work_queue *queue, thalweg_status so_far,
                                  thalweg_error *error);

#endif
