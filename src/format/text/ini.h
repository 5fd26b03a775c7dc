/* Files of `key = value` lines, through inih. */
#ifndef TW_FORMAT_TEXT_INI_H
#define TW_FORMAT_TEXT_INI_H

#include "base/error.h"

/* Takes one entry. Its errors get the file and line put before them. */
typedef thalweg_status tw_ini_entry_fn(void *context, const char *key, const char *value, int line,
                                       thalweg_error *error);

/* Sections are only headings. Comments start with # or ;, first on a line or after a blank.
 * Quotes round a value keep such marks in it. */
thalweg_status tw_ini_read(const char *path, tw_ini_entry_fn *take, void *context,
                           thalweg_error *error);

#endif
