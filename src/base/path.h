/* Paths and files, whatever their format: names, checks, and simple reads and writes. */
#ifndef TW_BASE_PATH_H
#define TW_BASE_PATH_H

#include "base/error.h"

bool tw_path_exists(const char *path);

/* Whether both name one file, through any links. The file need not exist yet. */
bool tw_paths_coincide(const char *a, const char *b);

/* Whether the file is in that folder. */
bool tw_path_is_in(const char *path, const char *folder);

/* The length of the longest start of TEXT that names an existing file, relative to the file ANCHOR,
 * and that ends before one of :,@= or at the end of TEXT; or 0. Those characters separate the
 * values of a setting, but a file's name may hold them too. */
size_t tw_path_length(const char *anchor, const char *text);

/* What follows the last slash. */
const char *tw_path_name(const char *path);

/* The last dot of the file's name and what follows it, or else the empty end of PATH. */
const char *tw_path_extension(const char *path);

/* Splits FILE:PART in place and returns the part. Returns NULL if there is none, or if the whole of
 * PATH names a file. */
const char *tw_path_split(char *path);

/* A PART of the form OUTER!INNER first names a sheet, or a member of an archive. */
typedef struct {
    char outer[256];
    const char *inner; /* or NULL */
} tw_nested_part;

/* PART may be NULL. */
tw_nested_part tw_part_split(const char *part);

/* Whether it is a URL, or one of GDAL's virtual paths such as /vsis3/. */
bool tw_path_is_remote(const char *path);

/* Sets *resolved to a new string: PATH, taken relative to the directory of the file ANCHOR. */
thalweg_status tw_path_beside(const char *anchor, const char *path, char **resolved,
                              thalweg_error *error);

/* Turns backslashes into slashes, in place. NetCDF reads them so, and the checks on a path must see
 * the same file. */
void tw_path_turn_backslashes(char *path);

/* Accepts a local, regular, readable file that is not empty. */
thalweg_status tw_path_check_input(const char *path, thalweg_error *error);

/* Accepts a path at which a regular file can be made, or replaced if that is allowed. */
thalweg_status tw_path_check_output(const char *path, bool may_replace, thalweg_error *error);

/* Removes any regular file at PATH, so that a viewer which has it open does not block a new one. */
thalweg_status tw_path_clear(const char *path, thalweg_error *error);

/* Makes a directory and its parents, unless they exist. */
thalweg_status tw_path_make_directory(const char *path, thalweg_error *error);

thalweg_status tw_path_write_text(const char *path, const char *text, thalweg_error *error);

/* Reads up to MOST bytes from the start of the file, and returns how many. */
size_t tw_path_peek(const char *path, char *start, size_t most);

/* Whether the file, or the COUNT bytes at START, begin with a signature of NetCDF. */
bool tw_path_is_netcdf(const char *path);
bool tw_starts_as_netcdf(const char *start, size_t count);

bool tw_path_is_directory(const char *path);

/* Advice to put in the message of a failed write. */
const char *tw_path_write_advice(void);

/* Turns errno into a message. Always returns THALWEG_FAILED. */
thalweg_status tw_path_explain_write(const char *path, thalweg_error *error);

#endif
