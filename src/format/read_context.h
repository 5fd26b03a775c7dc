/* What all readers of files share: libraries, the user's word on doubts, and the files read. */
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
    TW_ASSUME_KEYS
} tw_assumption_key;

typedef struct {
    char *text;       /* as it was given, and then cut up */
    char *path;       /* NULL if it is for all files */
    const char *name; /* the file as it was written */
    const char *part; /* NULL if it is for the whole file */
    const char *value;
    tw_assumption_key key;
    bool is_used;
} tw_assumption;

/* Start with zeros, and perhaps an observer. */
typedef struct tw_read_context {
    const thalweg_observer *observer;
    tw_units units;
    tw_gis *gis;
    tw_assumption *assumptions;
    char **files;
    int assumption_count, file_count;
} tw_read_context;

void tw_read_context_free(tw_read_context *read_context);

/* Loads GDAL, unless it is loaded. PURPOSE starts the message if it is lacking. */
thalweg_status tw_read_context_need_gis(tw_read_context *read_context, const char *purpose,
                                        thalweg_error *error);

/* Lists a file that was read, so that no output replaces it. */
thalweg_status tw_read_context_list_file(tw_read_context *read_context, const char *path,
                                         thalweg_error *error);

/* TEXT is [FILE[:PART]:]KEY=VALUE, with FILE relative to the file ANCHOR. */
thalweg_status tw_read_context_assume(tw_read_context *read_context, const char *text,
                                      const char *anchor, thalweg_error *error);

/* The last value given for a file, or for its variable or column PART; else NULL. PART may be NULL.
 */
const char *tw_assumed(tw_read_context *read_context, const char *path, const char *part,
                       tw_assumption_key key);

/* Warns of assumptions that no reader asked for. */
void tw_read_context_review(const tw_read_context *read_context);

#endif
