#include "terrain/subgrid/build.h"

#include "base/memory.h"
#include "terrain/subgrid/barriers.h"
#include "terrain/subgrid/dams.h"
#include "terrain/subgrid/first_water.h"
#include "terrain/subgrid/tabulate.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const tw_subgrid_job *job;
    tw_chunk chunk;
    tw_drainage drainage;
    double *dam_heights;
} chunk_job;

static thalweg_status add_rim(tw_subgrid *subgrid, const tw_rim *rim, thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(subgrid->rims, subgrid->rim_count, error));
    subgrid->rims[subgrid->rim_count++] = *rim;
    return THALWEG_OK;
}

static thalweg_status add_rims(const tw_subgrid_job *job, const tw_tabulation *pixels, int i, int j,
                               thalweg_error *error)
{
    const int *cells = job->chunking->cells;
    const bool is_on[TW_SIDES] = {i == 0, i + 1 == cells[TW_X], j == 0, j + 1 == cells[TW_Y]};
    thalweg_status status = THALWEG_OK;
    for (tw_side side = TW_WEST; side < TW_SIDES && status == THALWEG_OK; side++) {
        tw_rim rim;
        if ((is_on[side] || job->has_inner_rims) && tw_tabulate_rim(pixels, i, j, side, &rim)) {
#pragma omp critical(tw_rims)
            status = add_rim(job->subgrid, &rim, error);
        }
    }
    return status;
}

/* Still water behind a barrier stays there, as in a depression. */
static void pour_first_water(const chunk_job *work, int i, int j, ptrdiff_t cell)
{
    const tw_subgrid_job *job = work->job;
    const tw_storage storage = tw_storage_of(job->subgrid, cell, job->beds[cell]);
    const tw_first_water water =
        tw_first_water_of(&work->chunk, i, j, &storage, &job->water, job->water_is_level);
    job->state->h[cell] = water.pool + water.detained;
    job->state->detained[cell] = water.detained;
    float *depression = &tw_block_of(job->subgrid, cell)->depression[tw_lane_of(cell)];
    if (water.is_level)
        *depression = fmaxf(*depression, (float)water.detained);
}

static thalweg_status fill_cells(const chunk_job *work, thalweg_error *error)
{
    const tw_subgrid_job *job = work->job;
    const tw_chunk *chunk = &work->chunk;
    const tw_subgrid *subgrid = job->subgrid;
    const tw_tabulation pixels = {chunk, &work->drainage, &job->roughness,
                                  subgrid->shallow ? job->shallow : NULL, job->depth_power};
    const tw_window own = tw_window_in_strip(chunk->own, job->grid);
    TW_FOR_EACH_IN (own, i, j) {
        const int low = chunk->low_pixel[tw_chunk_cell(chunk, i, j)],
                  place = low - tw_chunk_corner(chunk, i, j);
        if (low < 0)
            continue;
        const ptrdiff_t cell = tw_cell(job->grid, i, j);
        const int number = place / chunk->width * chunk->pixels[TW_X] + place % chunk->width;
        int valid = 0;
        TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p)
            valid += chunk->bed[p] != TW_MISSING_BED;
        job->beds[cell] = chunk->bed[low];
        subgrid->cover[cell] = (float)valid / (float)(chunk->pixels[TW_X] * chunk->pixels[TW_Y]);
        subgrid->low_pixel[cell] = (float)number;
        subgrid->dam_height[cell] = (float)work->dam_heights[tw_chunk_cell(chunk, i, j)];
        tw_tabulate_cell(&pixels, i, j, subgrid, cell);
        TW_TRY(add_rims(job, &pixels, i, j, error));
        if (job->state)
            pour_first_water(work, i, j, cell);
    }
    return THALWEG_OK;
}

static thalweg_status build_chunk(chunk_job *work, tw_window own, thalweg_error *error)
{
    const tw_subgrid_job *job = work->job;
    const int *pixels = job->chunking->pixels;
    const tw_axis *axes = job->grid->axis;
    const double size[2] = {axes[TW_X].spacing / pixels[TW_X], axes[TW_Y].spacing / pixels[TW_Y]};
    TW_TRY(tw_chunk_create(&work->chunk, own, tw_chunk_with_margin(job->chunking, own), pixels,
                           &job->bed, error));
    tw_find_low_pixels(&work->chunk, &job->channels);
    tw_find_joining_levels(&work->chunk);
    TW_TRY(tw_drainage_find(&work->drainage, &work->chunk, size, error));
    TW_TRY(TW_ALLOCATE(work->dam_heights, tw_window_cells(work->chunk.all), error));
    TW_TRY(tw_find_dams(&work->chunk, &work->drainage, &job->channels, work->dam_heights, error));
    return fill_cells(work, error);
}

static thalweg_status visit_chunk(const void *context, tw_window own, thalweg_error *error)
{
    chunk_job work = {.job = context};
    if (tw_window_cells(tw_window_in_strip(own, work.job->grid)) == 0)
        return THALWEG_OK;
    const thalweg_status status = build_chunk(&work, own, error);
    tw_chunk_free(&work.chunk);
    tw_drainage_free(&work.drainage);
    free(work.dam_heights);
    return status;
}

thalweg_status tw_subgrid_build(const tw_subgrid_job *job, tw_window batch, thalweg_error *error)
{
    return tw_for_each_chunk(job->chunking, batch, visit_chunk, job, error);
}
