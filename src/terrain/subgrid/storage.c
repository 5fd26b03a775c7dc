#include "terrain/subgrid/storage.h"

#include <math.h>

tw_storage tw_storage_of(const tw_subgrid *subgrid, ptrdiff_t cell, double bed)
{
    tw_storage storage = {bed, .share = {1}};
    if (!subgrid->blocks || bed == TW_MISSING_BED)
        return storage;
    const tw_table_block *block = tw_block_of(subgrid, cell);
    for (int m = 0; m < TW_CELL_TERRACES; m++) {
        storage.height[m] = tw_terrace_height(block->height, m, tw_lane_of(cell));
        storage.share[m] = block->share[m][tw_lane_of(cell)];
    }
    return storage;
}

/* Over the terraces that are wet, with heights z and shares w: d = (V + sum w z) / sum w. */
tw_surface tw_surface_of_volume(const tw_storage *storage, double volume)
{
    double wet = storage->share[0], filled = volume;
    for (int m = 1; m < TW_CELL_TERRACES && storage->height[m] * wet < filled; m++) {
        wet += storage->share[m];
        filled += (double)storage->share[m] * storage->height[m];
    }
    return (tw_surface){filled / wet, wet};
}

double tw_volume_of_level(const tw_storage *storage, double level)
{
    double volume = 0;
    for (int m = 0; m < TW_CELL_TERRACES; m++)
        volume += storage->share[m] * fmax(0, (level - storage->bed) - storage->height[m]);
    return volume;
}
