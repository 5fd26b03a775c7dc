/* The lock is on a separate file, since the output gets replaced, and HDF5 locks it too. */
#include "format/disk/output_lock.h"

#include "base/path.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum { HELD, BUSY, REMOVED_MEANWHILE, UNAVAILABLE } attempt;

static attempt try_lock(tw_output_lock *lock)
{
    lock->file = open(lock->path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (lock->file < 0 && errno == EACCES) /* the lock file may be another user's */
        lock->file = open(lock->path, O_RDONLY | O_CLOEXEC | O_NOFOLLOW);
    if (lock->file < 0)
        return UNAVAILABLE;
    struct stat held, named;
    attempt outcome = REMOVED_MEANWHILE;
    if (flock(lock->file, LOCK_EX | LOCK_NB) != 0)
        outcome = errno == EWOULDBLOCK ? BUSY : UNAVAILABLE;
    else if (fstat(lock->file, &held) == 0 && stat(lock->path, &named) == 0 &&
             held.st_ino == named.st_ino)
        return HELD;
    /* The file is empty, so neither call can lose anything. */
    if (outcome == UNAVAILABLE)
        (void)unlink(lock->path);
    (void)close(lock->file);
    return outcome;
}

thalweg_status tw_output_lock_take(tw_output_lock *lock, const char *output, thalweg_error *error)
{
    enum { MOST_ATTEMPTS = 10 };
    char *target = realpath(output, NULL);
    const char *path = target ? target : output, *name = tw_path_name(path);
    const thalweg_status status =
        tw_format(&lock->path, error, "%.*s.%s.thalweg-lock", (int)(name - path), path, name);
    free(target);
    TW_TRY(status);
    attempt outcome = REMOVED_MEANWHILE;
    for (int k = 0; k < MOST_ATTEMPTS && outcome == REMOVED_MEANWHILE; k++)
        outcome = try_lock(lock);
    if (outcome == HELD)
        return THALWEG_OK;
    free(lock->path);
    lock->path = NULL;
    if (outcome == BUSY)
        return TW_REFUSE(error,
                         "%s: another run is writing it; wait until that ends, or choose another "
                         "name",
                         output);
    return THALWEG_OK;
}

/* A lock file that is left behind locks nothing, so errors are ignored. */
void tw_output_lock_release(tw_output_lock *lock)
{
    if (!lock->path)
        return;
    (void)unlink(lock->path);
    (void)close(lock->file);
    free(lock->path);
    lock->path = NULL;
}
