/* Writes the files of one data set, such as a Shapefile. None replaces an old file until all are
 * complete. */
#ifndef TW_FORMAT_DISK_FILE_SET_H
#define TW_FORMAT_DISK_FILE_SET_H

#include "base/error.h"

#include <stdio.h>

/* Initialise `path` to that of the main file, and the rest to zero. */
typedef struct {
    const char *path;
    struct {
        char *path, *draft;
    } * files;
    int count;
} tw_file_set;

/* Sets *named to a new string: PATH with ENDING in place of its extension. If ENDING starts with
 * that extension, in any letter case, PATH's spelling of it is kept. */
thalweg_status tw_file_set_name(const char *path, const char *ending, char **named,
                                thalweg_error *error);

/* Adds a file to the set, and opens its draft for writing. */
thalweg_status tw_file_set_open(tw_file_set *set, const char *ending, FILE **stream,
                                thalweg_error *error);

/* Closes that stream. Returns SO_FAR, unless that is OK and a write has failed. */
thalweg_status tw_file_set_close(const tw_file_set *set, FILE *stream, thalweg_status so_far,
                                 thalweg_error *error);

/* Both, for a file whose BYTES are at hand. */
thalweg_status tw_file_set_store(tw_file_set *set, const char *ending, const void *bytes,
                                 size_t length, thalweg_error *error);

/* Renames all drafts into place, or removes them if SO_FAR is a failure. Frees the set. */
thalweg_status tw_file_set_settle(tw_file_set *set, thalweg_status so_far, thalweg_error *error);

#endif
