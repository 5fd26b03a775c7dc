/* One step on one tile of subgrid terrain. Rows stream from south to north through a ring of
 * buffers, and each passes through the steps of SUBGRID_SWEEP() in turn.
 *
 * A cell's outflows may be cut down, which its neighbours must know. So a tile also works out the
 * three cells round it, to the same bits as the tiles that hold them, and waits for none. */
#include "scheme/subgrid/kernel.h"

#include "scheme/subgrid/faces.h"
#include "scheme/subgrid/special.h"
#include "scheme/subgrid/tilt.h"
#include "scheme/subgrid/update.h"

enum { REACH = TW_HALO, RING = REACH + 2 };

/* Rows count from the tile's first. */
typedef struct {
    cell_row ring[RING];
    tw_blocks updated[TW_TILE_HEIGHT + 4 * REACH]; /* for each row, from 2 REACH before the first */
    int searched[2]; /* for each axis: no special face before this one is still to come */
    const tw_stage *stage;
    const tw_tile *tile;
    span real; /* the elements that hold cells of their own row, halo included */
    tw_sweep found;
} sweep;

TW_INLINE cell_row *row_at(sweep *work, int j)
{
    return &work->ring[(j + 2 * RING) % RING];
}

/* The blocks that are updated in any of the rows from FIRST to LAST. */
TW_INLINE tw_blocks blocks_of(const sweep *work, int first, int last)
{
    tw_blocks blocks = 0;
    UNROLLED
    for (int j = first; j <= last; j++)
        blocks |= work->updated[j + 2 * REACH];
    return blocks;
}

/* Takes the first run out of the set, and gives its elements and BEYOND more at each end. Each step
 * spoils one more of those, since it lacks their neighbours. */
TW_INLINE bool take_span(const sweep *work, tw_blocks *blocks, int beyond, span *cells)
{
    tw_block_run run = {0, 0};
    const bool is_left = tw_take_run(blocks, &run);
    const int end = run.end < work->tile->width ? run.end : work->tile->width;
    *cells = (span){MARGIN + run.first - (beyond > 0 ? FLOAT_LANES : 0), MARGIN + end + beyond};
    return is_left;
}

#define FOR_EACH_SPAN(cells, blocks, beyond) \
    for (tw_blocks left_ = (blocks); take_span(work, &left_, beyond, &(cells));)

TW_INLINE face_line line_of(sweep *work, int axis, int j)
{
    return (face_line){row_at(work, j - (axis == TW_Y)), row_at(work, j), axis, axis == TW_X};
}

/* The tile that has the cell above a face counts it, or else the one at that side of the grid. */
static bool counts_face(const sweep *work, int axis, int i, int j)
{
    const tw_tile *tile = work->tile;
    const tw_axis *axes = work->stage->grid->axis;
    i -= axis == TW_X && tile->i + i == axes[TW_X].cells;
    j -= axis == TW_Y && tile->j + j == axes[TW_Y].cells;
    return i >= 0 && i < tile->width && j >= 0 && j < tile->height;
}

/* The special faces of row J that bound the tile's cells or their neighbours. Those across a
 * periodic side are found SHIFT columns away. */
static tw_special_range find_special_faces(sweep *work, int axis, int j, int shift)
{
    const tw_stage *stage = work->stage;
    const int ny = stage->grid->axis[TW_Y].cells, row = work->tile->j + j;
    const bool wraps = stage->periodic[TW_Y] && (row < 0 || row >= ny + (axis == TW_Y));
    const tw_face first = {axis, work->tile->i + shift - 1, wraps ? (row + REACH * ny) % ny : row};
    const int count = work->tile->width + 2 + (axis == TW_X);
    if (stage->periodic[TW_X] || stage->periodic[TW_Y])
        return tw_special_faces_in_row(stage->special_faces, first, count);
    return tw_special_faces_next(stage->special_faces, &work->searched[axis], first, count);
}

/* Whether the face at element I bounds a cell of the BLOCKS, or a neighbour of one. */
static bool is_near(tw_blocks blocks, int axis, ptrdiff_t i)
{
    const tw_blocks padded = blocks << MARGIN / TW_BLOCK;
    return (padded >> (i - 1 - (axis == TW_X)) / TW_BLOCK | padded >> (i + 1) / TW_BLOCK) & 1;
}

static void visit_special_faces(sweep *work, int axis, int j, tw_blocks blocks,
                                tw_special_range range, int shift, bool books)
{
    const tw_special_face *const all = work->stage->special_faces->all;
    special_place place = {work->stage, line_of(work, axis, j), .end = all + range.first};
    while (place.end < all + range.end) {
        place.first = place.end;
        while (place.end < all + range.end && place.end->face.i == place.first->face.i)
            place.end++;
        place.i = MARGIN + place.first->face.i - shift - work->tile->i;
        place.counts = shift == 0 && counts_face(work, axis, (int)place.i - MARGIN, j);
        if (!books && is_near(blocks, axis, place.i))
            solve_special_faces(&place);
        else if (books && place.counts)
            book_special_faces(&place);
    }
}

static void solve_special_row(sweep *work, int axis, int j, tw_blocks blocks)
{
    const int turns = work->stage->periodic[TW_X] ? 1 : 0;
    row_at(work, j)->special[axis] = (tw_special_range){0, 0};
    for (int turn = -turns; turn <= turns && blocks && work->stage->special_faces->count > 0;
         turn++) {
        const int shift = turn * work->stage->grid->axis[TW_X].cells;
        const tw_special_range range = find_special_faces(work, axis, j, shift);
        if (turn == 0)
            row_at(work, j)->special[axis] = range;
        if (range.first < range.end)
            visit_special_faces(work, axis, j, blocks, range, shift, false);
    }
}

/* The blocks round a special face are always swept. */
static void book_special_row(sweep *work, int axis, int j)
{
    const tw_special_range range = row_at(work, j)->special[axis];
    if (range.first < range.end)
        visit_special_faces(work, axis, j, 0, range, 0, true);
}

static __attribute__((noinline)) void load_row(sweep *work, int j)
{
    cell_row *row = row_at(work, j);
    row->origin = tw_cell(work->stage->grid, work->tile->i, work->tile->j + j) - MARGIN;
    row->has_rims = false;
    row->is_driven = tw_is_driven(work->stage);
    span cells;
    FOR_EACH_SPAN (cells, blocks_of(work, j - REACH, j + REACH), REACH) {
        load_levels(row, work->stage, cells, work->real);
        load_flows(row, work->stage, cells);
    }
    FOR_EACH_SPAN (cells, j > -REACH ? blocks_of(work, j - REACH, j + 2) : 0, REACH) {
        find_heads(line_of(work, TW_X, j), work->stage, cells);
        find_heads(line_of(work, TW_Y, j), work->stage, cells);
    }
}

static __attribute__((noinline)) void find_driven_tilts(sweep *work, int j, span cells)
{
    const tw_drive_row drive =
        tw_drive_row_at(work->stage->drive, work->tile->i - MARGIN, work->tile->j + j);
    find_tilts(row_at(work, j), row_at(work, j + 1), work->stage, &drive, cells);
}

static __attribute__((noinline)) void solve_row(sweep *work, int j)
{
    const int height = work->tile->height;
    const tw_blocks along_x = j >= -1 && j <= height ? blocks_of(work, j - 1, j + 1) : 0;
    const tw_blocks along_y = blocks_of(work, j - 2, j + 1);
    span cells;
    FOR_EACH_SPAN (cells, blocks_of(work, j - 2, j + 2), 2)
        if (row_at(work, j)->is_driven)
            find_driven_tilts(work, j, cells);
        else
            find_tilts(row_at(work, j), row_at(work, j + 1), work->stage, NULL, cells);
    FOR_EACH_SPAN (cells, along_x, 2)
        solve_faces(line_of(work, TW_X, j), work->stage, cells);
    FOR_EACH_SPAN (cells, along_y, 1)
        solve_faces(line_of(work, TW_Y, j), work->stage, cells);
    solve_special_row(work, TW_X, j, along_x);
    solve_special_row(work, TW_Y, j, along_y);
}

static __attribute__((noinline)) void bound_row(sweep *work, int j)
{
    span cells;
    FOR_EACH_SPAN (cells, blocks_of(work, j - 1, j + 1), 1)
        bound_outflows(row_at(work, j), row_at(work, j + 1), work->stage, cells);
}

static double greatest_rate(floats rates)
{
    float fastest = 0;
    for (int lane = 0; lane < FLOAT_LANES; lane++)
        fastest = tw_max(fastest, rates[lane]);
    return fastest;
}

static __attribute__((noinline)) void update_row(sweep *work, int j)
{
    const tw_stage *stage = work->stage;
    const tw_tile *tile = work->tile;
    const cell_row *row = row_at(work, j);
    const neighbours rows = {row_at(work, j - 1), row, row_at(work, j + 1)};
    const tw_blocks blocks = blocks_of(work, j, j);
    book_special_row(work, TW_X, j);
    book_special_row(work, TW_Y, j);
    if (tile->j + j + 1 == stage->grid->axis[TW_Y].cells)
        book_special_row(work, TW_Y, j + 1);
    pending_row pending;
    floats rates = {0};
    span cells;
    FOR_EACH_SPAN (cells, blocks, 0) {
        const ptrdiff_t first = row->origin + cells.first;
        const int width = (int)(cells.end - cells.first);
        tw_running_maps_add_row(stage->running_maps, &stage->from, first, width);
        move_water(&pending, rows, stage, cells);
        tw_source_terms_apply(stage->sources, stage, first, width, row->wet_share + cells.first);
        if (stage->sources->rotation != 0)
            turn_impulses(&pending, stage, cells);
        measure_pools(&pending, row, stage, cells);
        rates = vmax(rates, accelerate(&pending, row, stage, cells));
    }
    if (any(above(rates, (float)work->found.crossing_rate)))
        work->found =
            (tw_sweep){greatest_rate(rates), 0, {tile->i, tile->j + j, tile->width, 1, NULL}};
}

tw_sweep SUBGRID_SWEEP(const tw_stage *stage, const tw_tile *tile)
{
    sweep work;
    work.stage = stage;
    work.tile = tile;
    work.found = (tw_sweep){0};
    work.searched[TW_X] = work.searched[TW_Y] = 0;
    memset(work.updated, 0, sizeof work.updated);
    for (int j = 0; j < tile->height; j++)
        work.updated[j + 2 * REACH] = tw_tile_blocks(tile, tile->j + j);
    const int halo = stage->periodic[TW_X] ? REACH : 0;
    work.real = (span){MARGIN - (tile->i > 0 ? REACH : halo),
                       MARGIN + stage->grid->axis[TW_X].cells - tile->i + halo};
    for (int j = -REACH; j < tile->height + REACH; j++) {
        load_row(&work, j);
        if (j - 1 >= -2)
            solve_row(&work, j - 1);
        if (j - 2 >= -1)
            bound_row(&work, j - 2);
        if (j - 3 >= 0)
            update_row(&work, j - 3);
    }
    if (work.found.crossing_rate >= WILD_RATE)
        work.found.crossing_rate = -1;
    return work.found;
}

double SUBGRID_RATE(const tw_terrain *terrain, const tw_tile *tile, const tw_state *state,
                    double gravity)
{
    const step_sizes sizes = sizes_in(&terrain->grid, 0, gravity);
    floats fastest = {0};
    const span cells = {tile->i, tile->i + tile->width};
    const span vectors = {cells.first / FLOAT_LANES * FLOAT_LANES, cells.end};
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        FOR_EACH_VECTOR (i, vectors) {
            const ptrdiff_t cell = tw_cell(&terrain->grid, (int)i, j);
            const floats h = get_floats(state->h + cell), per_h = 1 / vmax(h, DRY_DEPTH);
            if (!any(~equal(h, 0) & lanes_within(i, cells)))
                continue;
            const tables own = tables_at(&terrain->subgrid, cell);
            const floats pool = as_floats(pools_at(state, cell));
            floats wet_share;
            fill_floats(own.block, own.lane, pool, &wet_share);
            const floats u[2] = {get_floats(state->q[TW_X] + cell) * per_h,
                                 get_floats(state->q[TW_Y] + cell) * per_h};
            const floats rates = rates_of(&sizes, h, pool / wet_share, u);
            fastest = vmax(fastest, only_if(lanes_within(i, cells), rates));
        }
    }
    return greatest_rate(fastest) < WILD_RATE ? greatest_rate(fastest) : -1;
}
