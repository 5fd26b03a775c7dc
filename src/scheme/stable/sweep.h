/* One stage of hdr-stable on one tile. Rows stream from south to north through a small ring of
 * buffers, so each field is read once and written once. Both tiles compute the face between them,
 * to the same bits, so neither waits for the other.
 *
 * Only the tile's blocks that touch water are swept. Any other block is dry, and so are the cells
 * beside it, so its faces pass nothing. Where such a block is read, it is cleared and not loaded.
 */
#ifndef TW_SCHEME_STABLE_SWEEP_H
#define TW_SCHEME_STABLE_SWEEP_H

#include "scheme/stable/edges.h"
#include "scheme/stable/face/faces.h"
#include "scheme/stable/row/jumps.h"
#include "scheme/stable/row/load.h"
#include "scheme/stable/slopes.h"
#include "scheme/stable/update.h"

/* The rows that are held at once: order + 1. A sweep looks at up to REACH rows beyond its tile. */
enum { MOST_ROWS = 3, REACH = 4 };

/* Rows count from the tile's first. Bit b of a set of blocks stands for the elements of a row from
 * b TW_BLOCK on. */
typedef struct {
    cell_row ring[MOST_ROWS];
    tw_blocks swept[TW_TILE_HEIGHT + 2 * REACH], loaded[TW_TILE_HEIGHT + 2 * REACH];
    stream_set streams[2];
    tw_sweep found;
    const tw_stage *stage;
    const tw_tile *tile;
    bool has_slopes;
} sweep;

static inline cell_row *row_at(sweep *work, int j)
{
    return &work->ring[work->has_slopes ? (j + MOST_ROWS) % MOST_ROWS : j & 1];
}

/* Takes the first run of blocks out of the set, and gives its elements. */
static inline bool take_span(tw_blocks *blocks, span *cells)
{
    tw_block_run run = {0, 0};
    const bool is_left = tw_take_run(blocks, &run);
    *cells = (span){run.first, run.end};
    return is_left;
}

static inline tw_blocks block_of(ptrdiff_t element)
{
    return (tw_blocks)1 << element / TW_BLOCK;
}

/* A row loads its swept blocks, and the cells of other tiles that lie near any. West of a side that
 * is not periodic there is nothing to load. */
static inline void plan_rows(sweep *work)
{
    const tw_tile *tile = work->tile;
    const int order = work->has_slopes ? 2 : 1, end = MARGIN + tile->width;
    tw_blocks *swept = work->swept + REACH, halo = 0;
    if (tile->i > 0 || work->stage->periodic[TW_X])
        halo = block_of(MARGIN - 1);
    if (block_of(end + order - 1) != block_of(end - 1))
        halo |= block_of(end + order - 1);
    const tw_blocks own = tw_all_blocks(tile) << MARGIN_BLOCKS;
    memset(work->swept, 0, sizeof work->swept);
    memset(work->loaded, 0, sizeof work->loaded);
    for (int j = 0; j < tile->height; j++)
        swept[j] = tw_tile_blocks(tile, tile->j + j) << MARGIN_BLOCKS;
    const int beyond = work->stage->grid->dimensions == 2 ? order : 0;
    for (int j = -beyond; j < tile->height + beyond; j++) {
        tw_blocks near = 0;
        for (int k = -order; k <= order; k++)
            near |= swept[j + k];
        const bool is_own = j >= 0 && j < tile->height;
        work->loaded[j + REACH] = swept[j] | (tw_wider_blocks(near) & (is_own ? halo : halo | own));
    }
}

/* Those of row J's swept blocks that the stage updates. The second half of a local step sweeps
 * more, for their faces with these. */
static inline tw_blocks updated_blocks(const sweep *work, int j)
{
    const tw_blocks swept = work->swept[j + REACH];
    if (!swept || !tw_is_second_half(work->stage))
        return swept;
    const int place = (work->tile->j + j) % TW_TILE_HEIGHT;
    return (work->stage->zones->fast[place] | work->stage->zones->buffer[place]) << MARGIN_BLOCKS;
}

/* Gives row J its place in the ring, with zeros in the blocks that are read but not loaded. */
static inline cell_row *open_row(sweep *work, int j)
{
    const tw_stage *stage = work->stage;
    const tw_blocks *loaded = &work->loaded[j + REACH];
    cell_row *row = row_at(work, j);
    row->origin = tw_cell(stage->grid, work->tile->i, work->tile->j + j) - MARGIN;
    row->z = stage->bed + row->origin;
    row->q[TW_X] = stage->from.q[TW_X] + row->origin;
    row->q[TW_Y] = stage->from.q[TW_Y] + row->origin;
    const tw_blocks read = tw_wider_blocks(loaded[0]) | loaded[-1] | loaded[1];
    const tw_blocks stale = row->used & read & ~loaded[0];
    span cells;
    for (tw_blocks left = stale; take_span(&left, &cells);)
        FOR_EACH_VECTOR (i, cells, TW_BLOCK)
            clear_block(row, i, work->has_slopes);
    row->used = (row->used & ~stale) | loaded[0];
    return row;
}

/* Loads row J with its jumps. The southernmost row has none along y. */
static inline void load_row(sweep *work, int j, bool has_south)
{
    const tw_stage *stage = work->stage;
    cell_row *row = open_row(work, j);
    span cells;
    for (tw_blocks left = work->loaded[j + REACH]; take_span(&left, &cells);) {
        if (row->is_driven)
            load_driven_cells(row, stage, work->tile->i - MARGIN, work->tile->j + j, cells);
        else
            load_cells(row, stage, cells, false);
        find_jumps(x_faces_of(row), stage, cells);
        if (has_south)
            find_jumps(y_faces_between(row_at(work, j - 1), row), stage, cells);
        survey_axis(row, TW_X, jumps_along(TW_X, row, row), stage, cells);
    }
}

static inline void reconstruct_row(sweep *work, int j)
{
    span cells;
    for (tw_blocks left = work->loaded[j + REACH]; take_span(&left, &cells);)
        reconstruct(row_at(work, j - 1), row_at(work, j), row_at(work, j + 1), work->stage, cells,
                    work->tile->i + (int)cells.first - MARGIN, work->tile->j + j);
}

static __attribute__((noinline)) void solve_line(const sweep *work, face_line line, span faces)
{
    const stream_set *streams = &work->streams[line.axis];
    if (work->has_slopes)
        solve_faces(line, faces, work->stage->method, true, streams);
    else
        solve_faces(line, faces, work->stage->method, false, streams);
}

static inline span within_tile(const sweep *work, span cells)
{
    const ptrdiff_t end = MARGIN + work->tile->width;
    return (span){cells.first, cells.end < end ? cells.end : end};
}

/* Solves the faces between rows J - 1 and J. */
static inline void solve_y_faces(sweep *work, int j)
{
    const tw_stage *stage = work->stage;
    const tw_tile *tile = work->tile;
    const face_line line = y_faces_between(row_at(work, j - 1), row_at(work, j));
    const int place = tile->j + j;
    const tw_side side = place == 0 ? TW_SOUTH : TW_NORTH;
    const bool is_side = (place == 0 || place == stage->grid->axis[TW_Y].cells) &&
                         !stage->periodic[TW_Y] && !stage->is_walled[side];
    span faces;
    const tw_blocks swept = work->swept[j - (j == tile->height) + REACH];
    const tw_blocks needed = updated_blocks(work, j - 1) | updated_blocks(work, j);
    for (tw_blocks left = swept & needed; take_span(&left, &faces);) {
        solve_line(work, line, faces);
        for (ptrdiff_t i = faces.first; is_side && i < within_tile(work, faces).end; i++)
            impose_side(line, i, stage, side, tile->i + (int)i - MARGIN);
    }
    if (stage->special_faces->count > 0)
        visit_special_faces(line, stage, tile, place);
}

static inline void solve_x_faces(sweep *work, int j)
{
    const tw_stage *stage = work->stage;
    const tw_tile *tile = work->tile;
    const face_line line = x_faces_of(row_at(work, j));
    const ptrdiff_t last = MARGIN + tile->width;
    const tw_blocks updated = updated_blocks(work, j), needed = updated | updated << 1;
    span faces;
    for (tw_blocks left = work->swept[j + REACH] & needed; take_span(&left, &faces);) {
        faces.end += faces.end == last;
        solve_line(work, line, faces);
        if (stage->periodic[TW_X])
            continue;
        if (faces.first == MARGIN && tile->i == 0)
            impose_side(line, MARGIN, stage, TW_WEST, tile->j + j);
        if (faces.end > last && tile->i + tile->width == stage->grid->axis[TW_X].cells)
            impose_side(line, last, stage, TW_EAST, tile->j + j);
    }
    if (stage->special_faces->count > 0)
        visit_special_faces(line, stage, tile, tile->j + j);
}

/* Takes BLOCKS of row J through the fluxes of STAGE. Then, unless FINISH is NULL, they take the
 * source terms and friction of that, and give the crossing rate for the next step. */
static inline void update_blocks(sweep *work, int j, tw_blocks blocks, const tw_stage *stage,
                                 const tw_stage *finish)
{
    const cell_row *row = row_at(work, j), *north = row_at(work, j + 1);
    floats rates = {0};
    for (span cells; take_span(&blocks, &cells);) {
        cells = within_tile(work, cells);
        const ptrdiff_t first = row->origin + cells.first;
        const int width = (int)(cells.end - cells.first);
        update_cells(stage, row, north, cells, work->has_slopes);
        if (finish)
            finish_row(finish, first, width);
        if (stage->is_first)
            tw_running_maps_add_row(stage->running_maps, &stage->from, first, width);
        if (finish)
            rates =
                note_rates(rates, stage->grid, &stage->to, stage->method->gravity, first, width);
    }
    if (work->found.crossing_rate >= 0 && any(above(rates, (float)work->found.crossing_rate))) {
        work->found.crossing_rate = greatest_rate(rates);
        work->found.fastest =
            (tw_tile){work->tile->i, work->tile->j + j, work->tile->width, 1, NULL};
    }
}

/* Completes the stage for row J while it is in the cache. */
static inline void update_row(sweep *work, int j)
{
    const tw_stage *stage = work->stage, *whole = stage->whole;
    cell_row *row = row_at(work, j);
    span cells;
    for (tw_blocks left = work->loaded[j + REACH]; take_span(&left, &cells);)
        survey_axis(row, TW_Y, jumps_along(TW_Y, row, row_at(work, j + 1)), stage, cells);
    solve_x_faces(work, j);
    const tw_blocks swept = work->swept[j + REACH];
    if (!whole) {
        update_blocks(work, j, swept, stage, stage);
        return;
    }
    const int place = (work->tile->j + j) % TW_TILE_HEIGHT;
    const tw_blocks fast = stage->zones->fast[place] << MARGIN_BLOCKS;
    const tw_blocks buffer = stage->zones->buffer[place] << MARGIN_BLOCKS;
    update_blocks(work, j, swept & fast, stage, stage);
    update_blocks(work, j, swept & buffer, stage, stage->is_first ? NULL : whole);
    if (stage->is_first)
        update_blocks(work, j, swept & ~(fast | buffer), whole, whole);
}

/* A 1D grid is one row, with no fluxes along y. */
static inline void sweep_channel(sweep *work)
{
    span cells;
    for (tw_blocks left = work->loaded[REACH]; take_span(&left, &cells);) {
        clear_faces(row_at(work, 0), TW_Y, cells);
        clear_faces(row_at(work, 1), TW_Y, cells);
    }
    load_row(work, 0, false);
    if (work->has_slopes)
        reconstruct_row(work, 0);
    update_row(work, 0);
}

/* The faces south of row j wait for the slopes of that row, and those for the row north of it. */
static inline void sweep_rows(sweep *work)
{
    const int order = work->has_slopes ? 2 : 1;
    for (int j = 1 - 2 * order; j <= work->tile->height; j++) {
        load_row(work, j + order - 1, j > 1 - 2 * order);
        if (work->has_slopes && j >= -1)
            reconstruct_row(work, j);
        if (j >= 0)
            solve_y_faces(work, j);
        if (j >= 1)
            update_row(work, j - 1);
    }
}

static inline tw_sweep sweep_tile(const tw_stage *stage, const tw_tile *tile)
{
    sweep work;
    work.stage = stage;
    work.tile = tile;
    work.has_slopes = stage->method->order == 2;
    work.found = (tw_sweep){0};
    for (int k = 0; k < MOST_ROWS; k++) {
        work.ring[k].used = ~(tw_blocks)0;
        work.ring[k].is_driven = tw_is_driven(stage);
    }
    plan_rows(&work);
    plan_streams(work.streams, stage);
    if (stage->grid->dimensions == 1)
        sweep_channel(&work);
    else
        sweep_rows(&work);
    return work.found;
}

#endif
