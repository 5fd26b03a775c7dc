/* A draft is an output file written under a temporary name. It replaces the real file only once it
 * is complete. */
#ifndef TW_FORMAT_DISK_DRAFT_H
#define TW_FORMAT_DISK_DRAFT_H

#include "base/error.h"

/* Sets *draft to a new string: an unused name in the folder of PATH. */
thalweg_status tw_draft_name(const char *path, char **draft, thalweg_error *error);

/* Refuses PATH if no draft can be created in its folder. */
thalweg_status tw_draft_check(const char *path, thalweg_error *error);

/* Starts a draft as a copy of PATH. */
thalweg_status tw_draft_copy(const char *draft, const char *path, thalweg_error *error);

/* Flushes the draft of PATH to the disk. A full disk may show only at this point. */
thalweg_status tw_draft_store(const char *draft, const char *path, thalweg_error *error);

/* Flushes a finished draft and renames it to PATH, or removes it if SO_FAR is a failure. */
thalweg_status tw_draft_settle(const char *draft, const char *path, thalweg_status so_far,
                               thalweg_error *error);

#endif
