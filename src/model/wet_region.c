#include "model/wet_region.h"

#include "base/memory.h"

#include <limits.h>

static const tw_cell_box NOWHERE = {{INT_MAX / 2, INT_MAX / 2}, {INT_MIN / 2, INT_MIN / 2}};

static int lesser(int a, int b)
{
    return a < b ? a : b;
}

static int greater(int a, int b)
{
    return a > b ? a : b;
}

static bool is_empty(tw_cell_box box)
{
    return box.first[TW_X] >= box.end[TW_X] || box.first[TW_Y] >= box.end[TW_Y];
}

static tw_cell_box box_of(const tw_tile *tile)
{
    return (tw_cell_box){{tile->i, tile->j}, {tile->i + tile->width, tile->j + tile->height}};
}

/* Widens BOX round those cells of TILE that lie within REACH of OTHER. */
static void take_in(tw_cell_box *box, tw_cell_box other, int reach, const tw_tile *tile)
{
    const tw_cell_box whole = box_of(tile);
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        other.first[axis] = greater(other.first[axis] - reach, whole.first[axis]);
        other.end[axis] = lesser(other.end[axis] + reach, whole.end[axis]);
    }
    for (int axis = TW_X; axis <= TW_Y && !is_empty(other); axis++) {
        box->first[axis] = lesser(box->first[axis], other.first[axis]);
        box->end[axis] = greater(box->end[axis], other.end[axis]);
    }
}

static bool is_all(const tw_grid *grid, const double *field, tw_cell_box box, double value)
{
    for (int j = box.first[TW_Y]; j < box.end[TW_Y]; j++)
        for (int i = box.first[TW_X]; i < box.end[TW_X]; i++)
            if (field[tw_cell(grid, i, j)] != value)
                return false;
    return true;
}

/* Takes off the rows and columns at its rim that hold only VALUE. In a flood, it looks at four
 * cells. */
static tw_cell_box trim(const tw_grid *grid, const double *field, tw_cell_box box, double value)
{
    for (int side = TW_NORTH; side >= TW_WEST; side--) {
        const int axis = tw_side_axis(side);
        const bool is_far = tw_side_outward(side) > 0;
        for (; !is_empty(box); is_far ? box.end[axis]-- : box.first[axis]++) {
            tw_cell_box rim = box;
            rim.first[axis] = is_far ? box.end[axis] - 1 : box.first[axis];
            rim.end[axis] = rim.first[axis] + 1;
            if (!is_all(grid, field, rim, value))
                break;
        }
    }
    return is_empty(box) ? NOWHERE : box;
}

static void force(const tw_wet_region *wet_region, const tw_grid *grid, tw_tile cells)
{
    /* The last face along an axis is named after a cell beyond the grid. */
    cells.i = lesser(cells.i, grid->axis[TW_X].cells - 1);
    cells.j = lesser(cells.j, grid->axis[TW_Y].cells - 1);
    cells = tw_tile_in_strip(cells, grid);
    const tw_cell_box box = box_of(&cells);
    const int first = tw_first_row(grid);
    for (int row = (cells.j - first) / TW_TILE_HEIGHT;
         cells.height > 0 && first + row * TW_TILE_HEIGHT < box.end[TW_Y]; row++) {
        for (int column = cells.i / TW_TILE_WIDTH; column * TW_TILE_WIDTH < box.end[TW_X];
             column++) {
            const int number = row * wet_region->columns + column;
            take_in(&wet_region->tiles[number].forced, box, 0, &wet_region->layout[number]);
        }
    }
}

void tw_wet_region_start(const tw_wet_region *wet_region, const tw_terrain *terrain,
                         const tw_physics *physics, const bool periodic[2])
{
    const tw_grid *grid = &terrain->grid;
    if (!wet_region->tiles)
        return;
    for (int number = 0; number < wet_region->count; number++)
        wet_region->tiles[number] = (tw_tile_region){
            .valid = trim(grid, terrain->bed, box_of(&wet_region->layout[number]), TW_MISSING_BED),
            .forced = NOWHERE};
    const tw_boundaries *boundaries = &physics->boundaries;
    for (int k = 0; k < boundaries->first_face[TW_SIDES]; k++) {
        const tw_boundary_face *face = &boundaries->faces[k];
        if (face->owner >= 0 && boundaries->all[face->owner].term >= 0 &&
            !tw_ground_is_missing(face->inner.ground))
            force(wet_region, grid, (tw_tile){face->i, face->j, 1, 1, false});
    }
    const int nx = grid->axis[TW_X].cells, ny = grid->axis[TW_Y].cells;
    const tw_tile sides[TW_SIDES] = {{0, 0, 1, ny, false},
                                     {nx - 1, 0, 1, ny, false},
                                     {0, tw_first_row(grid), nx, 1, false},
                                     {0, tw_end_row(grid) - 1, nx, 1, false}};
    /* Water can cross a periodic side, or a cut between ranks, from cells that are not tracked
     * here. So the cells along those are always swept. */
    const bool is_cut[TW_SIDES] = {
        [TW_SOUTH] = grid->rows_below > 0, [TW_NORTH] = grid->rows_above > 0};
    for (tw_side side = TW_WEST; side < TW_SIDES; side++)
        if (periodic[tw_side_axis(side)] || is_cut[side])
            force(wet_region, grid, sides[side]);
    for (const tw_special_face *special = physics->special_faces.all;
         special && special < physics->special_faces.all + physics->special_faces.count; special++)
        force(wet_region, grid, (tw_tile){special->face.i, special->face.j, 1, 1, false});
    for (int k = 0; k < 2 * physics->structures.count; k++) {
        const tw_structure *structure = &physics->structures.all[k / 2];
        if (structure->kind->exchange && structure->ends[k % 2].count > 0)
            force(wet_region, grid, structure->ends[k % 2].box);
    }
}

void tw_wet_region_forget(const tw_wet_region *wet_region)
{
    for (int number = 0; number < wet_region->count && wet_region->tiles; number++)
        for (int state = 0; state < TW_MOST_STATES; state++)
            wet_region->tiles[number].wet[state] = box_of(&wet_region->layout[number]);
}

void tw_wet_region_open_step(const tw_wet_region *wet_region)
{
    for (int number = 0; number < wet_region->count && wet_region->tiles; number++)
        wet_region->tiles[number].swept = NOWHERE;
}

static int index_of(const tw_wet_region *wet_region, const tw_state *state)
{
    int index = 0;
    while (wet_region->depths[index] != state->h)
        index++;
    return index;
}

/* Dry cells are swept too where the stage's output may hold older water, or where the soil may hold
 * water from a failed attempt. */
tw_tile tw_wet_region_plan(const tw_wet_region *wet_region, int number, const tw_stage *stage)
{
    const tw_tile *tile = &wet_region->layout[number];
    if (!wet_region->tiles)
        return *tile;
    tw_tile_region *own = &wet_region->tiles[number];
    const int from = index_of(wet_region, &stage->from), columns = wet_region->columns;
    const int near[] = {number, number - 1, number + 1, number - columns, number + columns};
    for (size_t k = 0; k < TW_COUNT(near); k++) {
        if (near[k] < 0 || near[k] >= wet_region->count)
            continue;
        take_in(&own->swept, wet_region->tiles[near[k]].wet[from], 1, tile);
        take_in(&own->swept, wet_region->tiles[near[k]].forced, 1, tile);
    }
    take_in(&own->swept, own->wet[index_of(wet_region, &stage->to)], 0, tile);
    if (stage->sources->wet_dry_cells)
        take_in(&own->swept, own->valid, 0, tile);
    return tw_wet_region_swept(wet_region, number);
}

void tw_wet_region_note(const tw_wet_region *wet_region, int number, const tw_stage *stage)
{
    if (wet_region->tiles) {
        tw_tile_region *own = &wet_region->tiles[number];
        own->wet[index_of(wet_region, &stage->to)] = trim(stage->grid, stage->to.h, own->swept, 0);
    }
}

tw_tile tw_wet_region_swept(const tw_wet_region *wet_region, int number)
{
    const tw_tile *tile = &wet_region->layout[number];
    if (!wet_region->tiles)
        return *tile;
    const tw_cell_box box = wet_region->tiles[number].swept;
    if (is_empty(box))
        return (tw_tile){tile->i, tile->j, 0, 0, false};
    const int first = box.first[TW_X] / TW_CACHE_LINE_CELLS * TW_CACHE_LINE_CELLS;
    const int end = lesser((box.end[TW_X] + TW_CACHE_LINE_CELLS - 1) / TW_CACHE_LINE_CELLS *
                               TW_CACHE_LINE_CELLS,
                           tile->i + tile->width);
    return (tw_tile){first, box.first[TW_Y], end - first, box.end[TW_Y] - box.first[TW_Y],
                     tile->meets_missing};
}
