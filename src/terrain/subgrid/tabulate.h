/* From the pixels of a chunk to the tables of its cells. */
#ifndef TW_TERRAIN_SUBGRID_TABULATE_H
#define TW_TERRAIN_SUBGRID_TABULATE_H

#include "terrain/subgrid/drainage.h"
#include "terrain/subgrid/tables.h"

typedef struct {
    const tw_chunk *chunk; /* with its joining levels */
    const tw_drainage *drainage;
    const tw_pixel_layer *roughness;
    double depth_power; /* of the law of friction */
} tw_tabulation;

/* Fills one LANE of a BLOCK from cell I, J, which is not missing. */
void tw_tabulate_cell(const tw_tabulation *job, int i, int j, tw_table_block *block, int lane);

/* Returns false if that side of the cell has no rim. */
bool tw_tabulate_rim(const tw_tabulation *job, int i, int j, tw_side side, tw_rim *rim);

#endif
