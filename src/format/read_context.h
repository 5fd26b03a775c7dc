/* The read context holds what all readers of files share: the loaded libraries, the user's
 * assumptions about the inputs, and the list of files read. */
#ifndef TW_FORMAT_READ_CONTEXT_H
#define TW_FORMAT_READ_CONTEXT_H

#include "format/gdal/gis.h"
#include "format/text/units.h"

/* The keys of the setting `assume`. docs/inputs.md gives their values. */
typedef enum {
    TW_ASSUME_UNIT,
    TW_ASSUME_POSITIVE,
    TW_ASSUME_MISSING,
    TW_ASSUME_CRS,
    TW_ASSUME_TIME,
    TW_ASSUME_INTERVAL,
    TW_ASSUME_TOTALS,
    TW_ASSUME_DATES,
    TW_ASSUME_ZONE,
    TW_ASSUME_DECIMAL,
    TW_ASSUME_ENCODING,
    TW_ASSUME_DIRECTION,
    TW_ASSUME_AXES,
    TW_ASSUME_KEYS
} tw_assumption_key;

typedef struct {
    char *text;       /* a copy of the setting, which name and value point into */
    char *path;       /* NULL if it is for all files */
    const char *name; /* the file's name as the user wrote it */
    const char *part; /* NULL if it is for the whole file */
    const char *value;
    tw_assumption_key key;
    bool is_used;
} tw_assumption;

/* Initialise to zero, and optionally set the observer. */
typedef struct tw_read_context {
    const thalweg_observer *observer;
    tw_units units;
    tw_gis *gis;
    tw_assumption *assumptions;
    char **files;
    int assumption_count, file_count;
} tw_read_context;

void tw_read_context_free(tw_read_context *read_context);

/* Loads GDAL, unless it is loaded already. PURPOSE starts the message if it is unavailable. */
thalweg_status tw_read_context_need_gis(tw_read_context *read_context, const char *purpose,
                                        thalweg_error *error);

/* Lists a file that was read, so that no output replaces it. */
thalweg_status tw_read_context_list_file(tw_read_context *read_context, const char *path,
                                         thalweg_error *error);

/* Adds an assumption. TEXT is [FILE[:PART]:]KEY=VALUE, with FILE relative to the folder of the file
 * ANCHOR. */
thalweg_status tw_read_context_assume(tw_read_context *read_context, const char *text,
                                      const char *anchor, thalweg_error *error);

/* The value last assumed for KEY of a file, or of its variable or column PART, which may be NULL.
 * Returns NULL if there is none. */
const char *tw_assumed(tw_read_context *read_context, const char *path, const char *part,
                       tw_assumption_key key);

/* Warns of assumptions that no reader asked for. */
void tw_read_context_review(const tw_read_context *read_context);

#endif
