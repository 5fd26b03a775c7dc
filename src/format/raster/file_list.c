#include "format/raster/file_list.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"
#include "format/raster/unpack.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

bool tw_names_many_files(const char *path)
{
    return tw_path_is_directory(path) ||
           (!tw_path_exists(path) && !tw_path_is_remote(path) && strpbrk(path, "*?["));
}

static thalweg_status add_path(tw_file_list *list, const char *path, thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(list->paths, list->count, error));
    return tw_format(&list->paths[list->count++], error, "%s", path);
}

/* Makes a glob for the files in FOLDER, with any wildcards in the folder's own name escaped. */
static thalweg_status make_pattern(const char *folder, char **pattern, thalweg_error *error)
{
    TW_TRY(TW_ALLOCATE(*pattern, 2 * strlen(folder) + sizeof "/*", error));
    char *end = *pattern;
    for (; *folder; *end++ = *folder++)
        if (strchr("*?[\\", *folder))
            *end++ = '\\';
    stpcpy(end, end > *pattern && end[-1] == '/' ? "*" : "/*");
    return THALWEG_OK;
}

static thalweg_status add_matches(tw_file_list *list, const char *pattern, thalweg_error *error)
{
    glob_t found;
    const int code = glob(pattern, 0, NULL, &found);
    thalweg_status status = code == GLOB_NOSPACE ? TW_OUT_OF_MEMORY(error) : THALWEG_OK;
    for (size_t k = 0; code == 0 && k < found.gl_pathc && status == THALWEG_OK; k++)
        if (!tw_path_is_directory(found.gl_pathv[k]) && tw_is_raster_file(found.gl_pathv[k]))
            status = add_path(list, found.gl_pathv[k], error);
    globfree(&found);
    return status;
}

thalweg_status tw_file_list_make(tw_file_list *list, const char *path, thalweg_error *error)
{
    *list = (tw_file_list){0};
    if (!tw_names_many_files(path))
        return add_path(list, path, error);
    char *pattern = NULL;
    thalweg_status status =
        tw_path_is_directory(path) ? make_pattern(path, &pattern, error) : THALWEG_OK;
    if (status == THALWEG_OK)
        status = add_matches(list, pattern ? pattern : path, error);
    free(pattern);
    if (status == THALWEG_OK && list->count == 0)
        return TW_REFUSE(error,
                         "%s: there is no raster there; check the path, or give the path of a file",
                         path);
    return status;
}

void tw_file_list_free(tw_file_list *list)
{
    for (int k = 0; k < list->count; k++)
        free(list->paths[k]);
    free(list->paths);
    *list = (tw_file_list){0};
}
