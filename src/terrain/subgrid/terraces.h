/* Merges the heights of many pixels into a few terraces. */
#ifndef TW_TERRAIN_SUBGRID_TERRACES_H
#define TW_TERRAIN_SUBGRID_TERRACES_H

#include <stdint.h>

/* The height is over the lowest. The other members are sums over its pixels; see tables.h. */
typedef struct {
    double height, share, conveyance, sheet;
    /* What shallow water adds to the conveyance; the sum of the sizes of that; and the two depths
     * of grid/roughness.h, each times that size. */
    double added, weight, shallow_depth, deep_depth;
} tw_terrace;

enum { TW_HEIGHT_BINS = 64 };

/* Pixels are first put into bins, which spares sorting them. */
typedef struct {
    tw_terrace bins[TW_HEIGHT_BINS];
    uint64_t used; /* a bit for each bin */
    double per_height;
} tw_histogram;

void tw_histogram_start(tw_histogram *histogram, double highest);
void tw_histogram_add(tw_histogram *histogram, tw_terrace pixel);

/* Fills COUNT TERRACES, from the lowest up. That one keeps its height. Those that are not needed
 * have no share. */
void tw_histogram_merge(tw_histogram *histogram, tw_terrace *terraces, int count);

#endif
