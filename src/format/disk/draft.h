/* A file that is written under another name, and takes the place of the last only once whole. */
#ifndef TW_FORMAT_DISK_DRAFT_H
#define TW_FORMAT_DISK_DRAFT_H

#include "base/error.h"

/* Sets *draft to a new string: a name beside PATH that no file has. */
thalweg_status tw_draft_name(const char *path, char **draft, thalweg_error *error);

/* Refuses a PATH beside which no draft can be made. */
thalweg_status tw_draft_check(const char *path, thalweg_error *error);

/* Starts a draft as a copy of PATH. */
thalweg_status tw_draft_copy(const char *draft, const char *path, thalweg_error *error);

/* Waits until the draft of PATH is on the disk, which may only then prove full. */
thalweg_status tw_draft_store(const char *draft, const char *path, thalweg_error *error);

/* Stores a finished draft and puts it in the place of PATH, or removes it if SO_FAR is bad. */
thalweg_status tw_draft_settle(const char *draft, const char *path, thalweg_status so_far,
                               thalweg_error *error);

#endif
