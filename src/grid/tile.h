/* Tiles are the units of parallel work. They depend on the grid alone, never on the threads. */
#ifndef TW_GRID_TILE_H
#define TW_GRID_TILE_H

#include "grid/grid.h"

#include <stdint.h>

/* A tile's row buffers fit the first-level cache, and its fields the second. */
enum { TW_TILE_WIDTH = 256, TW_TILE_HEIGHT = 32 };

/* A set of the blocks in one row of a tile: bit b stands for the cells from b TW_BLOCK on. */
typedef uint32_t tw_blocks;

typedef struct {
    int i, j; /* the south-west cell */
    int width, height;
    const tw_blocks *blocks; /* for each row, those to work on; NULL for all */
} tw_tile;

static inline tw_blocks tw_all_blocks(const tw_tile *tile)
{
    return ((tw_blocks)1 << (tile->width + TW_BLOCK - 1) / TW_BLOCK) - 1;
}

static inline tw_blocks tw_tile_blocks(const tw_tile *tile, int j)
{
    return tile->blocks ? tile->blocks[j - tile->j] : tw_all_blocks(tile);
}

/* With their neighbours. */
static inline tw_blocks tw_wider_blocks(tw_blocks blocks)
{
    return blocks | blocks << 1 | blocks >> 1;
}

/* The cells of some blocks that follow each other, from `first` to before `end`. */
typedef struct {
    int first, end;
} tw_block_run;

/* Takes the first run out of a set, whose top bit must be clear. Returns false if it is empty. */
static inline bool tw_take_run(tw_blocks *blocks, tw_block_run *run)
{
    if (*blocks == 0)
        return false;
    const tw_blocks carried = *blocks + (*blocks & -*blocks);
    *run = (tw_block_run){TW_BLOCK * __builtin_ctz(*blocks), TW_BLOCK * __builtin_ctz(carried)};
    *blocks &= carried;
    return true;
}

/* The tile with these BLOCKS for its rows, less the rows at either end that have none. */
static inline tw_tile tw_tile_of_blocks(tw_tile tile, const tw_blocks *blocks)
{
    while (tile.height > 0 && !blocks[tile.height - 1])
        tile.height--;
    for (tile.blocks = blocks; tile.height > 0 && !*tile.blocks; tile.blocks++) {
        tile.j++;
        tile.height--;
    }
    return tile;
}

int tw_tile_columns(const tw_grid *grid);

/* The rows of tiles in the whole grid. */
int tw_band_count(const tw_grid *grid);

/* Those of this rank. */
int tw_tile_count(const tw_grid *grid);

/* Fills TILES, which has room for tw_tile_count(). */
void tw_tiles_lay(const tw_grid *grid, tw_tile *tiles);

/* The part of a box that this rank holds, which may have no rows. */
tw_tile tw_tile_in_strip(tw_tile box, const tw_grid *grid);

#endif
