/* How the volume in one cell relates to its level. Volumes are per unit of the cell's area. */
#ifndef TW_TERRAIN_SUBGRID_STORAGE_H
#define TW_TERRAIN_SUBGRID_STORAGE_H

#include "terrain/subgrid/tables.h"

/* It is a copy, so any rank can keep it. A flat cell is one terrace. */
typedef struct {
    double bed;
    float height[TW_CELL_TERRACES], share[TW_CELL_TERRACES];
} tw_storage;

/* For a cell that this rank holds, whose lowest ground is at BED. */
tw_storage tw_storage_of(const tw_subgrid *subgrid, ptrdiff_t cell, double bed);

/* The water that lies under one level. */
typedef struct {
    double depth; /* over the bed */
    double wet_share;
} tw_surface;

tw_surface tw_surface_of_volume(const tw_storage *storage, double volume);

static inline double tw_level_of_volume(const tw_storage *storage, double volume)
{
    return storage->bed + tw_surface_of_volume(storage, volume).depth;
}

double tw_volume_of_level(const tw_storage *storage, double level);

#endif
