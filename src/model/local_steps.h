/* Local time steps: the few blocks with fast water take two steps while the rest take one. This
 * finds those blocks, and holds their water between the two. docs/schemes.md has the method. */
#ifndef TW_MODEL_LOCAL_STEPS_H
#define TW_MODEL_LOCAL_STEPS_H

#include "scheme/stage.h"

struct tw_model;

/* In blocks. */
typedef struct {
    size_t wet, fast, swept_twice;
    size_t fast_before; /* in the earlier tiles */
} tw_zone_counts;

/* Start with zeros, which stand for a model without local steps. */
typedef struct {
    tw_blocks *seeds;       /* for each row and column of tiles, within a rim */
    tw_zones *zones;        /* for each tile */
    tw_zone_counts *counts; /* for each tile */
    double *saved;          /* the fast blocks' water at the start of the step */
    double most_rate;       /* the greatest crossing rate that can take the whole step */
    long steps;             /* that were local, in this process */
} tw_local_steps;

/* The most memory that they take in one process. */
double tw_local_steps_bytes(const tw_grid *grid);

thalweg_status tw_local_steps_create(tw_local_steps *local, const tw_grid *grid,
                                     thalweg_error *error);
void tw_local_steps_free(tw_local_steps *local);

/* Finds the zones for a step of DT from the present state. Returns whether that step costs less
 * than covering its time with steps of GLOBAL_DT. */
bool tw_local_steps_plan(struct tw_model *model, double dt, double global_dt);

/* After the first half: moves the fast blocks' new water into the model's state. */
void tw_local_steps_enter_second_half(const struct tw_model *model);

/* After the second half: takes that back. */
void tw_local_steps_restore(const struct tw_model *model);

#endif
