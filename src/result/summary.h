/* The summary of a run, as JSON. */
#ifndef TW_RESULT_SUMMARY_H
#define TW_RESULT_SUMMARY_H

#include "model/model.h"

typedef struct {
    const char *status;
    bool is_steady; /* so the run ended early */
    double wall_seconds, solver_seconds;
    double volume, volume_error, peak_bytes; /* at the end, over all ranks */
    tw_traffic traffic;                      /* of time stepping, on the busiest rank */
    ptrdiff_t limiting_cell;                 /* the cell that bounded the most steps */
    long limited_steps;
} tw_outcome;

thalweg_status tw_summary_write(const char *path, const tw_model *model, const tw_outcome *outcome,
                                thalweg_error *error);

#endif
