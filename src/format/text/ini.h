/* Files of `key = value` lines, through inih. */
#ifndef TW_FORMAT_TEXT_INI_H
#define TW_FORMAT_TEXT_INI_H

#include "base/error.h"

/* Called for each entry. The file and the line number are put before its error messages. */
typedef thalweg_status tw_ini_entry_fn(void *context, const char *key, const char *value, int line,
                                       thalweg_error *error);

/* Section headings are allowed, and ignored. A comment starts with # or ;, at the start of a line
 * or after a space. Quote a value to keep those characters in it. */
thalweg_status tw_ini_read(const char *path, tw_ini_entry_fn *take, void *context,
                           thalweg_error *error);

#endif
