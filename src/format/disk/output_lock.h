/* Keeps two commands from writing one output at a time. */
#ifndef TW_FORMAT_DISK_OUTPUT_LOCK_H
#define TW_FORMAT_DISK_OUTPUT_LOCK_H

#include "base/error.h"

/* Start with zeros. */
typedef struct {
    char *path; /* of the hidden file that bears the lock; NULL if none is held */
    int file;
} tw_output_lock;

/* Refuses an OUTPUT that another command holds. Where the file system has no locks, none is held.
 * The system releases the lock of a process that is killed. */
thalweg_status tw_output_lock_take(tw_output_lock *lock, const char *output, thalweg_error *error);
void tw_output_lock_release(tw_output_lock *lock);

#endif
