/* The water that a cell starts with, from depths or levels on its pixels. */
#ifndef TW_TERRAIN_SUBGRID_FIRST_WATER_H
#define TW_TERRAIN_SUBGRID_FIRST_WATER_H

#include "terrain/subgrid/chunk.h"
#include "terrain/subgrid/storage.h"

/* Per unit of the cell's area. Together they are what the pixels hold. */
typedef struct {
    double pool;
    double detained; /* behind barriers */
    bool is_level;   /* so that what is detained must stay where it is */
} tw_first_water;

/* WATER has levels if IS_LEVEL, and else depths. Water that is level on the pixels gets just that
 * level in the cell, so a lake is still. */
tw_first_water tw_first_water_of(const tw_chunk *chunk, int i, int j, const tw_storage *storage,
                                 const tw_pixel_layer *water, bool is_level);

#endif
