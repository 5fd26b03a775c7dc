#include "format/disk/draft.h"

#include "base/path.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

thalweg_status tw_draft_name(const char *path, char **draft, thalweg_error *error)
{
    *draft = NULL;
    for (int number = 1; !*draft || tw_path_exists(*draft); number++) {
        free(*draft);
        TW_TRY(tw_format(draft, error, "%s.part%d", path, number));
    }
    return THALWEG_OK;
}

/* Creates a draft and removes it again: permission bits do not tell all, least of all for root. */
thalweg_status tw_draft_check(const char *path, thalweg_error *error)
{
    char *draft = NULL;
    TW_TRY(tw_draft_name(path, &draft, error));
    const int file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    const bool is_made = file >= 0 && close(file) == 0 && unlink(draft) == 0;
    const int fault = errno;
    free(draft);
    if (!is_made && fault != EEXIST)
        return TW_REFUSE(error,
                         "%s: its draft cannot be made beside it (%s); choose a shorter name, or "
                         "a directory that can be written",
                         path, strerror(fault));
    return THALWEG_OK;
}

static bool copy_content(FILE *from, FILE *to)
{
    char block[1 << 16];
    while (!feof(from)) {
        const size_t count = fread(block, 1, sizeof block, from);
        if (ferror(from) || fwrite(block, 1, count, to) != count)
            return false;
    }
    return true;
}

thalweg_status tw_draft_copy(const char *draft, const char *path, thalweg_error *error)
{
    FILE *from = fopen(path, "rb"), *to = from ? fopen(draft, "wbx") : NULL;
    thalweg_status status =
        to && copy_content(from, to) ? THALWEG_OK : tw_path_explain_write(draft, error);
    if (to && fclose(to) != 0 && status == THALWEG_OK)
        status = tw_path_explain_write(draft, error);
    if (from)
        (void)fclose(from); /* it was only read */
    return status;
}

thalweg_status tw_draft_store(const char *draft, const char *path, thalweg_error *error)
{
    const int file = open(draft, O_WRONLY | O_CLOEXEC);
    const bool is_stored = file >= 0 && fsync(file) == 0;
    return file >= 0 && close(file) == 0 && is_stored ? THALWEG_OK
                                                      : tw_path_explain_write(path, error);
}

thalweg_status tw_draft_settle(const char *draft, const char *path, thalweg_status so_far,
                               thalweg_error *error)
{
    if (so_far == THALWEG_OK)
        so_far = tw_draft_store(draft, path, error);
    if (so_far == THALWEG_OK && rename(draft, path) != 0)
        so_far = tw_path_explain_write(path, error);
    if (so_far != THALWEG_OK)
        (void)unlink(draft); /* the first fault is the one to report */
    return so_far;
}
