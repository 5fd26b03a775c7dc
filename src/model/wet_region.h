/* Which cells a stage has to sweep. Without rain, a cell stays empty unless it or a neighbour holds
 * water, so leaving the others out changes no bit of the result. */
#ifndef TW_MODEL_WET_REGION_H
#define TW_MODEL_WET_REGION_H

#include "model/physics.h"
#include "scheme/runge_kutta.h"

/* The cells from `first` to before `end`. */
typedef struct {
    int first[2], end[2];
} tw_cell_box;

enum { TW_MOST_STATES = 1 + TW_MOST_STAGES };

/* Each box lies in one tile. */
typedef struct {
    tw_cell_box valid;  /* round the cells that are not missing */
    tw_cell_box forced; /* round those where a boundary or a structure acts, wet or not */
    tw_cell_box swept;  /* in the step in hand, by any stage of any attempt */
    tw_cell_box wet[TW_MOST_STATES]; /* outside this and `forced`, that state is zero */
} tw_tile_region;

/* Start with zeros, and in the end free `tiles`. */
typedef struct {
    tw_tile_region *tiles; /* NULL if every cell is always swept */
    const tw_tile *layout;
    int count, columns;
    const double *depths[TW_MOST_STATES]; /* they identify the states, which swap places */
} tw_wet_region;

/* Call it once the members are set and the physics has started. */
void tw_wet_region_start(const tw_wet_region *wet_region, const tw_terrain *terrain,
                         const tw_physics *physics, const bool periodic[2]);

/* After any change of a state by other means than a stage. */
void tw_wet_region_forget(const tw_wet_region *wet_region);

void tw_wet_region_open_step(const tw_wet_region *wet_region);

/* The part of a tile that the stage must sweep, which may have no cells. It starts on a cache line.
 * Different tiles may be planned and noted side by side. */
tw_tile tw_wet_region_plan(const tw_wet_region *wet_region, int number, const tw_stage *stage);

/* After that sweep: finds the water in its result. */
void tw_wet_region_note(const tw_wet_region *wet_region, int number, const tw_stage *stage);

/* The part of a tile that the step in hand has swept. */
tw_tile tw_wet_region_swept(const tw_wet_region *wet_region, int number);

#endif
