#include "model/zone_store.h"

#include "base/memory.h"

#include <stdlib.h>

/* Of all blocks. It bounds the memory. */
static const double MOST_FAST_SHARE = 1.0 / 6;

double tw_most_fast_blocks(const tw_grid *grid)
{
    return MOST_FAST_SHARE * grid->axis[TW_X].cells * grid->axis[TW_Y].cells / TW_BLOCK;
}

static size_t own_blocks(const tw_grid *grid)
{
    return tw_field_length(grid) / TW_BLOCK;
}

double tw_zone_store_bytes(const tw_grid *grid)
{
    return MOST_FAST_SHARE * (double)own_blocks(grid) * TW_SAVED_PER_BLOCK * sizeof(double);
}

/* One rank may hold all fast blocks. What it does not write takes no memory. */
thalweg_status tw_zone_store_create(tw_zone_store *store, const tw_grid *grid, thalweg_error *error)
{
    const size_t rows = (size_t)(tw_end_row(grid) - tw_first_row(grid)) + (size_t)2 * TW_SWEPT_ROWS;
    const size_t blocks = tw_at_most((size_t)tw_most_fast_blocks(grid), own_blocks(grid));
    TW_TRY(TW_ALLOCATE(store->seeds, rows * tw_seeds_per_row(grid), error));
    TW_TRY(TW_ALLOCATE(store->zones, (size_t)tw_tile_count(grid), error));
    TW_TRY(TW_ALLOCATE(store->counts, (size_t)tw_tile_count(grid), error));
    return TW_ALLOCATE(store->saved, blocks * TW_SAVED_PER_BLOCK, error);
}

void tw_zone_store_free(tw_zone_store *store)
{
    free(store->seeds);
    free(store->zones);
    free(store->counts);
    free(store->saved);
    *store = (tw_zone_store){0};
}
