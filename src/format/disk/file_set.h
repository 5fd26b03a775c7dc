/* The files of one data set, such as a Shapefile. None replaces an old one until all are whole. */
#ifndef TW_FORMAT_DISK_FILE_SET_H
#define TW_FORMAT_DISK_FILE_SET_H

#include "base/error.h"

#include <stdio.h>

/* Start with the path of the main file, and zeros. */
typedef struct {
    const char *path;
    struct {
        char *path, *draft;
    } * files;
    int count;
} tw_file_set;

/* Sets *named to a new string: PATH with ENDING in place of its own. If ENDING starts with that, in
 * any letter case, the case of PATH is kept. */
thalweg_status tw_file_set_name(const char *path, const char *ending, char **named,
                                thalweg_error *error);

/* Opens the draft of one more file. */
thalweg_status tw_file_set_open(tw_file_set *set, const char *ending, FILE **stream,
                                thalweg_error *error);

/* Closes that stream. Passes on the status SO_FAR, unless that is good and a write has failed. */
thalweg_status tw_file_set_close(const tw_file_set *set, FILE *stream, thalweg_status so_far,
                                 thalweg_error *error);

/* Puts all drafts in place, or removes them if SO_FAR is bad, and frees the set. */
thalweg_status tw_file_set_settle(tw_file_set *set, thalweg_status so_far, thalweg_error *error);

#endif
