#include "format/disk/file_set.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"
#include "format/disk/draft.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

thalweg_status tw_file_set_name(const char *path, const char *ending, char **named,
                                thalweg_error *error)
{
    const char *own = tw_path_extension(path);
    const int kept = strncasecmp(ending, own, strlen(own)) == 0 ? (int)strlen(own) : 0;
    return tw_format(named, error, "%.*s%s", (int)(own - path) + kept, path, ending + kept);
}

thalweg_status tw_file_set_open(tw_file_set *set, const char *ending, FILE **stream,
                                thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(set->files, set->count, error));
    char **path = &set->files[set->count].path, **draft = &set->files[set->count].draft;
    *path = *draft = NULL;
    set->count++;
    TW_TRY(tw_file_set_name(set->path, ending, path, error));
    TW_TRY(tw_draft_name(*path, draft, error));
    *stream = fopen(*draft, "wb");
    return *stream ? THALWEG_OK : tw_path_explain_write(*path, error);
}

thalweg_status tw_file_set_close(const tw_file_set *set, FILE *stream, thalweg_status so_far,
                                 thalweg_error *error)
{
    const char *path = set->files[set->count - 1].path;
    const bool has_fault = ferror(stream) != 0;
    if ((fclose(stream) != 0 || has_fault) && so_far == THALWEG_OK)
        return tw_path_explain_write(path, error);
    return so_far == THALWEG_OK ? tw_draft_store(set->files[set->count - 1].draft, path, error)
                                : so_far;
}

thalweg_status tw_file_set_store(tw_file_set *set, const char *ending, const void *bytes,
                                 size_t length, thalweg_error *error)
{
    FILE *stream = NULL;
    TW_TRY(tw_file_set_open(set, ending, &stream, error));
    if (length > 0)
        (void)fwrite(bytes, length, 1, stream); /* closing checks for a write error */
    return tw_file_set_close(set, stream, THALWEG_OK, error);
}

thalweg_status tw_file_set_settle(tw_file_set *set, thalweg_status so_far, thalweg_error *error)
{
    for (int k = 0; k < set->count; k++) {
        if (set->files[k].draft)
            so_far = tw_draft_settle(set->files[k].draft, set->files[k].path, so_far, error);
        free(set->files[k].draft);
        free(set->files[k].path);
    }
    free(set->files);
    *set = (tw_file_set){0};
    return so_far;
}
