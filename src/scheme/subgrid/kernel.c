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
    const tw_stage *stage;
    const tw_tile *tile;
    span real; /* the elements that hold cells of their own row, halo included */
    tw_sweep found;
} sweep;

static cell_row *row_at(sweep *work, int j)
{
    return &work->ring[(j + 2 * RING) % RING];
}

/* The blocks that are updated in any of the rows from FIRST to LAST. */
static tw_blocks blocks_of(const sweep *work, int first, int last)
{
    const tw_tile *tile = work->tile;
    tw_blocks blocks = 0;
    for (int j = first > 0 ? first : 0; j <= last && j < tile->height; j++)
        blocks |= tw_tile_blocks(tile, tile->j + j);
    return blocks;
}

/* Takes the first run out of the set, and gives its elements and BEYOND more at each end. Each step
 * spoils one more of those, since it lacks their neighbours. */
static bool take_span(const sweep *work, tw_blocks *blocks, int beyond, span *cells)
{
    tw_block_run run = {0, 0};
    const bool is_left = tw_take_run(blocks, &run);
    const int end = run.end < work->tile->width ? run.end : work->tile->width;
    *cells = (span){MARGIN + run.first - (beyond > 0 ? FLOAT_LANES : 0), MARGIN + end + beyond};
    return is_left;
}

#define FOR_EACH_SPAN(cells, blocks, beyond) \
    for (tw_blocks left_ = (blocks); take_span(work, &left_, beyond, &(cells));)

static face_line line_of(sweep *work, int axis, int j)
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

/* Visits the special faces of row J that bound CELLS or their neighbours. Those across a periodic
 * side are found SHIFT columns away. */
static void visit_shifted(sweep *work, int axis, int j, span cells, int shift, bool books)
{
    const tw_stage *stage = work->stage;
    const int ny = stage->grid->axis[TW_Y].cells, row = work->tile->j + j;
    const bool is_beyond = row < 0 || row >= ny + (axis == TW_Y);
    const int origin = work->tile->i - MARGIN + shift;
    const tw_face first = {axis, origin + (int)cells.first - 1,
                           is_beyond && stage->periodic[TW_Y] ? (row + REACH * ny) % ny : row};
    const tw_special_range range = tw_special_faces_in_row(
        stage->special_faces, first, (int)(cells.end - cells.first) + 2 + (axis == TW_X));
    const tw_special_face *const end = stage->special_faces->all + range.end;
    special_place place = {stage, line_of(work, axis, j),
                           .end = stage->special_faces->all + range.first};
    while (place.end < end) {
        place.first = place.end;
        while (place.end < end && place.end->face.i == place.first->face.i)
            place.end++;
        place.i = place.first->face.i - origin;
        place.counts = shift == 0 && counts_face(work, axis, (int)place.i - MARGIN, j);
        if (!books)
            solve_special_faces(&place);
        else if (place.counts)
            book_special_faces(&place);
    }
}

static void visit_special_faces(sweep *work, int axis, int j, tw_blocks blocks, bool books)
{
    const tw_stage *stage = work->stage;
    const int turns = stage->periodic[TW_X] ? 1 : 0;
    span cells;
    if (stage->special_faces->count > 0)
        FOR_EACH_SPAN (cells, blocks, 0)
            for (int turn = -turns; turn <= turns; turn++)
                visit_shifted(work, axis, j, cells, turn * stage->grid->axis[TW_X].cells, books);
}

static __attribute__((noinline)) void load_row(sweep *work, int j)
{
    cell_row *row = row_at(work, j);
    row->origin = tw_cell(work->stage->grid, work->tile->i, work->tile->j + j) - MARGIN;
    row->has_rims = false;
    span cells;
    FOR_EACH_SPAN (cells, blocks_of(work, j - REACH, j + REACH), REACH)
        load_cells(row, work->stage, cells, work->real);
    FOR_EACH_SPAN (cells, j > -REACH ? blocks_of(work, j - REACH, j + 2) : 0, REACH) {
        find_heads(line_of(work, TW_X, j), work->stage, cells);
        find_heads(line_of(work, TW_Y, j), work->stage, cells);
    }
}

static __attribute__((noinline)) void solve_row(sweep *work, int j)
{
    const int height = work->tile->height;
    const tw_blocks along_x = j >= -1 && j <= height ? blocks_of(work, j - 1, j + 1) : 0;
    const tw_blocks along_y = blocks_of(work, j - 2, j + 1);
    span cells;
    FOR_EACH_SPAN (cells, blocks_of(work, j - 2, j + 2), 2)
        find_tilts(row_at(work, j), row_at(work, j + 1), work->stage->grid, cells);
    FOR_EACH_SPAN (cells, along_x, 2)
        solve_faces(line_of(work, TW_X, j), work->stage, cells);
    FOR_EACH_SPAN (cells, along_y, 1)
        solve_faces(line_of(work, TW_Y, j), work->stage, cells);
    visit_special_faces(work, TW_X, j, along_x, false);
    visit_special_faces(work, TW_Y, j, along_y, false);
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
    visit_special_faces(work, TW_X, j, blocks, true);
    visit_special_faces(work, TW_Y, j, blocks, true);
    if (tile->j + j + 1 == stage->grid->axis[TW_Y].cells)
        visit_special_faces(work, TW_Y, j + 1, blocks, true);
    pending_row pending;
    floats rates = {0};
    span cells;
    FOR_EACH_SPAN (cells, blocks, 0) {
        const ptrdiff_t first = row->origin + cells.first;
        const int width = (int)(cells.end - cells.first);
        tw_running_maps_add_row(stage->running_maps, &stage->from, first, width);
        move_water(&pending, rows, stage, cells);
        tw_source_terms_apply(stage->sources, stage, first, width, row->wet_share + cells.first);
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
    floats fastest = {0};
    const span cells = {tile->i, tile->i + tile->width};
    const span vectors = {cells.first / FLOAT_LANES * FLOAT_LANES, cells.end};
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        FOR_EACH_VECTOR (i, vectors) {
            const ptrdiff_t cell = tw_cell(&terrain->grid, (int)i, j);
            const floats h = get_floats(state->h + cell), per_h = 1 / vmax(h, DRY_DEPTH);
            if (!any(~equal(h, 0) & lanes_within(i, cells)))
                continue;
            const double_pair pools = pools_at(state, cell);
            const floats wet_share =
                surface_of(tables_at(&terrain->subgrid, cell), pools).wet_share;
            const floats u[2] = {get_floats(state->q[TW_X] + cell) * per_h,
                                 get_floats(state->q[TW_Y] + cell) * per_h};
            const floats rates =
                rates_of(&terrain->grid, (float)gravity, h, as_floats(pools) / wet_share, u);
            fastest = vmax(fastest, only_if(lanes_within(i, cells), rates));
        }
    }
    return greatest_rate(fastest) < WILD_RATE ? greatest_rate(fastest) : -1;
}
