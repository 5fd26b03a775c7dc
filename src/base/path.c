#include "base/path.h"

#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

bool tw_path_exists(const char *path)
{
    struct stat file;
    return lstat(path, &file) == 0;
}

const char *tw_path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *tw_path_extension(const char *path)
{
    const char *dot = strrchr(tw_path_name(path), '.');
    return dot ? dot : path + strlen(path);
}

typedef struct {
    char text[4096];
} directory;

static directory directory_of(const char *path)
{
    directory parent = {""};
    tw_append(parent.text, sizeof parent.text, "%.*s.", (int)(tw_path_name(path) - path), path);
    return parent;
}

static bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool tw_paths_coincide(const char *a, const char *b)
{
    return same_file(a, b) || (strcmp(tw_path_name(a), tw_path_name(b)) == 0 &&
                               same_file(directory_of(a).text, directory_of(b).text));
}

bool tw_path_is_in(const char *path, const char *folder)
{
    return same_file(directory_of(path).text, folder);
}

size_t tw_path_length(const char *anchor, const char *text)
{
    enum { LONGEST_TRIED = 1024 };
    const size_t blanks = strspn(text, " ");
    const int prefix = text[blanks] == '/' ? 0 : (int)(tw_path_name(anchor) - anchor);
    size_t longest = 0;
    for (size_t length = blanks; text[length] && length < LONGEST_TRIED;) {
        length += 1 + strcspn(text + length + 1, ":,@=");
        directory path = {""};
        tw_append(path.text, sizeof path.text, "%.*s%.*s", prefix, anchor, (int)(length - blanks),
                  text + blanks);
        struct stat file;
        longest = stat(tw_trim(path.text), &file) == 0 && S_ISREG(file.st_mode) ? length : longest;
    }
    return longest;
}

const char *tw_path_split(char *path)
{
    char *colon = tw_path_exists(path) || tw_path_is_remote(path) ? NULL : strrchr(path, ':');
    if (!colon)
        return NULL;
    *colon = '\0';
    if (!strchr(colon + 1, '/') || tw_path_exists(path)) /* a variable in a group has slashes */
        return colon + 1;
    *colon = ':';
    return NULL;
}

tw_nested_part tw_part_split(const char *part)
{
    const char *mark = part ? strrchr(part, '!') : NULL;
    tw_nested_part nested = {"", mark ? mark + 1 : NULL};
    if (part)
        tw_append(nested.outer, sizeof nested.outer, "%.*s",
                  (int)(mark ? (size_t)(mark - part) : strlen(part)), part);
    return nested;
}

bool tw_path_is_remote(const char *path)
{
    return strstr(path, "://") || strstr(path, ":/vsi") ||
           strncmp(path, "/vsi", strlen("/vsi")) == 0;
}

thalweg_status tw_path_beside(const char *anchor, const char *path, char **resolved,
                              thalweg_error *error)
{
    const int prefix =
        path[0] == '/' || tw_path_is_remote(path) ? 0 : (int)(tw_path_name(anchor) - anchor);
    return tw_format(resolved, error, "%.*s%s", prefix, anchor, path);
}

void tw_path_turn_backslashes(char *path)
{
    for (char *mark = path; (mark = strchr(mark, '\\'));)
        *mark = '/';
}

thalweg_status tw_path_check_input(const char *path, thalweg_error *error)
{
    if (tw_path_is_remote(path))
        return TW_REFUSE(error, "%s: inputs must be local files; download it first", path);
    struct stat file;
    if (stat(path, &file) != 0 || access(path, R_OK) != 0)
        return TW_REFUSE(error, "%s: %s; check the path and its permissions", path,
                         strerror(errno));
    if (!S_ISREG(file.st_mode))
        return TW_REFUSE(error, "%s: not a regular file; give the path of a file", path);
    if (file.st_size == 0)
        return TW_REFUSE(error, "%s: the file is empty; copy or export it again", path);
    return THALWEG_OK;
}

thalweg_status tw_path_check_output(const char *path, bool may_replace, thalweg_error *error)
{
    if (tw_path_is_remote(path))
        return TW_REFUSE(error, "%s: outputs must be local files; give a path", path);
    struct stat file;
    const bool exists = stat(path, &file) == 0;
    if (exists && !S_ISREG(file.st_mode))
        return TW_REFUSE(error, "%s: not a regular file; give the path of a file", path);
    if (exists && !may_replace)
        return TW_REFUSE(error, "%s: the file exists; choose another name, or add --overwrite",
                         path);
    if ((!exists && errno == ENAMETOOLONG) ||
        access(exists ? path : directory_of(path).text, W_OK) != 0)
        return TW_REFUSE(error,
                         "%s: cannot be written (%s); make its directory, or choose "
                         "another path",
                         path, strerror(errno));
    return THALWEG_OK;
}

thalweg_status tw_path_clear(const char *path, thalweg_error *error)
{
    struct stat file;
    if (lstat(path, &file) == 0 && S_ISREG(file.st_mode) && unlink(path) != 0)
        return TW_REFUSE(error, "%s: cannot be replaced (%s); choose another path", path,
                         strerror(errno));
    return THALWEG_OK;
}

thalweg_status tw_path_make_directory(const char *path, thalweg_error *error)
{
    char *partial = NULL;
    TW_TRY(tw_format(&partial, error, "%s/", path));
    int fault = 0;
    for (char *slash = partial; !fault && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST)
            fault = errno;
        *slash = '/';
    }
    free(partial);
    if (fault)
        return TW_REFUSE(error, "%s: the directory cannot be made (%s); choose another", path,
                         strerror(fault));
    return THALWEG_OK;
}

thalweg_status tw_path_write_text(const char *path, const char *text, thalweg_error *error)
{
    FILE *file = fopen(path, "w");
    const bool written = file && fputs(text, file) != EOF;
    const bool closed = file && fclose(file) == 0;
    return written && closed ? THALWEG_OK : tw_path_explain_write(path, error);
}

const char *tw_path_write_advice(void)
{
    struct rlimit size;
    return getrlimit(RLIMIT_FSIZE, &size) == 0 && size.rlim_cur != RLIM_INFINITY
               ? "the size of a file is limited, so raise `ulimit -f`, or check the free space"
               : "check the free space and permissions";
}

thalweg_status tw_path_explain_write(const char *path, thalweg_error *error)
{
    const char *reason = strerror(errno);
    return TW_FAIL(error, "%s: cannot be written (%s); %s", path, reason, tw_path_write_advice());
}

size_t tw_path_peek(const char *path, char *start, size_t most)
{
    FILE *file = fopen(path, "rb");
    const size_t count = file ? fread(start, 1, most, file) : 0;
    if (file)
        (void)fclose(file); /* it was only read */
    return count;
}

bool tw_starts_as_netcdf(const char *start, size_t count)
{
    return count >= 4 &&
           (memcmp(start + 1, "HDF", 3) == 0 || (memcmp(start, "CDF", 3) == 0 && start[3] < '\t'));
}

bool tw_path_is_netcdf(const char *path)
{
    char start[4] = "";
    return tw_starts_as_netcdf(start, tw_path_peek(path, start, sizeof start));
}

bool tw_path_is_directory(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 && S_ISDIR(file.st_mode);
}
