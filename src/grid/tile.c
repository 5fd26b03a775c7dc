#include "grid/tile.h"

static int tiles_along(int cells, int size)
{
    return (cells + size - 1) / size;
}

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

int tw_tile_columns(const tw_grid *grid)
{
    return tiles_along(grid->axis[TW_X].cells, TW_TILE_WIDTH);
}

int tw_band_count(const tw_grid *grid)
{
    return tiles_along(grid->axis[TW_Y].cells, TW_TILE_HEIGHT);
}

int tw_tile_count(const tw_grid *grid)
{
    return tw_tile_columns(grid) * tiles_along(tw_strip_window(grid).count[TW_Y], TW_TILE_HEIGHT);
}

tw_tile tw_tile_in_strip(tw_tile box, const tw_grid *grid)
{
    const tw_window own =
        tw_window_in_strip((tw_window){{box.i, box.j}, {box.width, box.height}}, grid);
    box.j = own.first[TW_Y];
    box.height = own.count[TW_Y];
    return box;
}

void tw_tiles_lay(const tw_grid *grid, tw_tile *tiles)
{
    const int nx = grid->axis[TW_X].cells, ny = grid->axis[TW_Y].cells;
    const int columns = tw_tile_columns(grid), count = tw_tile_count(grid);
    for (int number = 0; number < count; number++) {
        const int i = number % columns * TW_TILE_WIDTH,
                  j = tw_first_row(grid) + number / columns * TW_TILE_HEIGHT;
        tiles[number] = (tw_tile){.i = i,
                                  .j = j,
                                  .width = smaller(TW_TILE_WIDTH, nx - i),
                                  .height = smaller(TW_TILE_HEIGHT, ny - j)};
    }
}
