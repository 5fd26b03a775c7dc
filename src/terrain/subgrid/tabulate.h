/* From the pixels of a chunk to the tables of its cells. */
#ifndef TW_TERRAIN_SUBGRID_TABULATE_H
#define TW_TERRAIN_SUBGRID_TABULATE_H

#include "terrain/subgrid/drainage.h"
#include "terrain/subgrid/tables.h"

typedef struct {
    const tw_chunk *chunk; /* with its joining levels */
    const tw_drainage *drainage;
    const tw_pixel_layer *roughness;
    const tw_pixel_layer *shallow; /* the three of tw_subgrid_job, or NULL */
    double depth_power;            /* of the law of friction */
} tw_tabulation;

/* Fills the tables of cell I, J, which is not missing. CELL is its index. */
void tw_tabulate_cell(const tw_tabulation *job, int i, int j, const tw_subgrid *subgrid,
                      ptrdiff_t cell);

/* Returns false if that side of the cell has no rim. */
bool tw_tabulate_rim(const tw_tabulation *job, int i, int j, tw_side side, tw_rim *rim);

#endif
