/* Which blocks of cells a stage has to sweep. Without rain, a cell stays empty unless it or a
 * neighbour holds water, so leaving the others out changes no bit of the result. */
#ifndef TW_MODEL_WET_REGION_H
#define TW_MODEL_WET_REGION_H

#include "model/physics.h"
#include "scheme/runge_kutta.h"

enum { TW_MOST_STATES = 1 + TW_MOST_STAGES };

/* The blocks in one row of a tile that hold water: anywhere, in their first cell, and in their
 * last. */
typedef struct {
    tw_blocks anywhere, first, last;
} tw_wet_blocks;

/* Start with zeros. Each array has an element for each row of each tile, within a rim of zeros. */
typedef struct {
    const tw_grid *grid;
    tw_blocks *valid;  /* with a cell that is not missing */
    tw_blocks *forced; /* where a boundary or a structure acts, wet or not, and beside that */
    tw_blocks *joined; /* beside a periodic side, or a cut between ranks */
    tw_blocks *swept;  /* in the step in hand, by any stage of any attempt; NULL to sweep all */
    tw_wet_blocks *wet[TW_MOST_STATES];   /* outside these and `forced`, that state is zero */
    const double *depths[TW_MOST_STATES]; /* they identify the states, which swap places */
} tw_wet_region;

/* Call it once `depths` is set. Without it, every cell is always swept. */
thalweg_status tw_wet_region_create(tw_wet_region *region, const tw_grid *grid,
                                    thalweg_error *error);
void tw_wet_region_free(tw_wet_region *region);

/* Call it once the physics has started. */
void tw_wet_region_start(const tw_wet_region *region, const tw_terrain *terrain,
                         const tw_physics *physics, const bool periodic[2]);

/* After any change of a state by other means than a stage. */
void tw_wet_region_forget(const tw_wet_region *region);

void tw_wet_region_open_step(const tw_wet_region *region);

/* The tile, with the blocks that the stage must sweep. It has no rows if there are none. Different
 * tiles may be planned and noted side by side. */
tw_tile tw_wet_region_plan(const tw_wet_region *region, const tw_tile *tile, const tw_stage *stage);

/* After that sweep: finds the water in its result. */
void tw_wet_region_note(const tw_wet_region *region, const tw_tile *tile, const tw_stage *stage);

/* The same for the blocks that the step in hand has swept. */
tw_tile tw_wet_region_swept(const tw_wet_region *region, const tw_tile *tile);

/* The rest are for local steps. */

/* Counts BLOCKS, which has an element for each row of the tile, among those that the step sweeps.
 */
void tw_wet_region_include(const tw_wet_region *region, const tw_tile *tile,
                           const tw_blocks *blocks);

tw_blocks tw_wet_region_forced(const tw_wet_region *region, const tw_tile *tile, int j);

/* In the tile's row J: at least those blocks that hold water, or have it next to them along x. */
tw_blocks tw_wet_region_near_water(const tw_wet_region *region, const tw_state *state,
                                   const tw_tile *tile, int j);

#endif
