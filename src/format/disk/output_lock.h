/* Keeps two commands from writing the same output at once. */
#ifndef TW_FORMAT_DISK_OUTPUT_LOCK_H
#define TW_FORMAT_DISK_OUTPUT_LOCK_H

#include "base/error.h"

/* Initialise to zero. */
typedef struct {
    char *path; /* of the hidden lock file; NULL if no lock is held */
    int file;
} tw_output_lock;

/* Refuses an OUTPUT that another command has locked. If the file system has no locks, succeeds
 * without one. The system releases the lock of a process that is killed. */
thalweg_status tw_output_lock_take(tw_output_lock *lock, const char *output, thalweg_error *error);
void tw_output_lock_release(tw_output_lock *lock);

#endif
