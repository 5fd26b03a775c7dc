/* What a picture is asked to show. */
#ifndef TW_PLOT_REQUEST_H
#define TW_PLOT_REQUEST_H

#include "format/read_context.h"

enum {
    TW_PLOT_FIELD,
    TW_PLOT_TIME,
    TW_PLOT_FRAMES,
    TW_PLOT_RANGE,
    TW_PLOT_THRESHOLD,
    TW_PLOT_STATIONS,
    TW_PLOT_OBSERVED,
    TW_PLOT_ASSUME,
    TW_PLOT_TITLE,
    TW_PLOT_WIDTH,
    TW_PLOT_OVERWRITE,
    TW_PLOT_OPTIONS
};

typedef struct {
    double least, most;
} tw_range;

typedef struct {
    char *input;
    const char *output;
    const char *given[TW_PLOT_OPTIONS]; /* the options' values; NULL if not given */
    double time, threshold;             /* NaN unless given, as is the range */
    tw_range range;
    int width;
    bool is_svg;
    tw_read_context read_context;
} tw_plot_request;

/* Call tw_plot_request_free() afterwards, even if this fails. */
thalweg_status tw_plot_request_read(tw_plot_request *request, const char *result,
                                    const char *output, const char *const *options,
                                    const thalweg_observer *observer, thalweg_error *error);
void tw_plot_request_free(tw_plot_request *request);

/* Refuses the options from FIRST to LAST, which do not apply to this KIND of picture. */
thalweg_status tw_plot_forbid(const tw_plot_request *request, int first, int last, const char *kind,
                              thalweg_error *error);

/* Refuses a path that is an input, or that exists and may not be overwritten. */
thalweg_status tw_plot_check_output(const tw_plot_request *request, const char *path,
                                    thalweg_error *error);

#endif
