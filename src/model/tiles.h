/* Shares the tiles of a stage among the threads.
 *
 * Results cannot depend on the threads or the ranks: each cell is written by one tile, and what the
 * tiles report is gathered in their order. */
#ifndef TW_MODEL_TILES_H
#define TW_MODEL_TILES_H

#include "model/model.h"

/* Of this rank's tiles. */
typedef struct {
    double rate;      /* the new state's crossing rate */
    tw_tile fastest;  /* the cells that have it */
    ptrdiff_t broken; /* a cell in which the scheme broke down, or 0 */
} tw_stage_report;

static inline void tw_consider_rate(tw_stage_report *report, const tw_tile *tile, double rate)
{
    if (rate > report->rate) {
        report->rate = rate;
        report->fastest = *tile;
    }
}

tw_stage_report tw_sweep_tiles(const tw_model *model, const tw_stage *stage);

/* The same for the present state, without a stage. */
tw_stage_report tw_rate_tiles(const tw_model *model);

#endif
