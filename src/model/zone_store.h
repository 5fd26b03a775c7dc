/* The memory of local time steps: the zones, the seeds that they grow from, and saved water. */
#ifndef TW_MODEL_ZONE_STORE_H
#define TW_MODEL_ZONE_STORE_H

#include "scheme/stage.h"

/* A seed is a block with a fast cell in it or next to it along x, or with a boundary or a
 * structure. The zones reach this many rows from it. The buffer is two cells thick, since a face
 * reads that far, and so its outer faces have the same flux in both halves. */
enum { TW_FAST_ROWS = 1, TW_BUFFER_ROWS = TW_FAST_ROWS + 2, TW_SWEPT_ROWS = TW_BUFFER_ROWS + 1 };

enum { TW_SAVED_PER_BLOCK = 3 * TW_BLOCK };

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
} tw_zone_store;

/* The most fast blocks that there is room for, in all ranks together. */
double tw_most_fast_blocks(const tw_grid *grid);

/* The most memory that a store takes in one process. */
double tw_zone_store_bytes(const tw_grid *grid);

thalweg_status tw_zone_store_create(tw_zone_store *store, const tw_grid *grid,
                                    thalweg_error *error);
void tw_zone_store_free(tw_zone_store *store);

static inline size_t tw_seeds_per_row(const tw_grid *grid)
{
    return (size_t)tw_tile_columns(grid) + 2;
}

/* The seeds of row J, in the tile that holds column I. */
static inline tw_blocks *tw_seeds_at(const tw_zone_store *store, const tw_grid *grid, int i, int j)
{
    const size_t row = (size_t)j + TW_SWEPT_ROWS - (size_t)tw_first_row(grid);
    return store->seeds + row * tw_seeds_per_row(grid) + i / TW_TILE_WIDTH + 1;
}

#endif
