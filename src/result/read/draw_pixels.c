#include "result/read/draw_pixels.h"

#include "base/memory.h"
#include "terrain/subgrid/barriers.h"
#include "terrain/subgrid/drawing.h"
#include "terrain/subgrid/runoff.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const tw_pixel_picture *picture;
    const tw_pixel_layer *ground, *out;
} batch_job;

typedef struct {
    const tw_pixel_picture *picture;
    const tw_pixel_layer *out;
    tw_chunk chunk;
    tw_drawing drawing;
    tw_drainage drainage;
    double *levels, *values, *scales; /* for each cell of the chunk */
    tw_runoff_weights *weights;       /* for each pixel of one cell */
} chunk_job;

static double value_at(const tw_pixel_picture *picture, const double *map, int i, int j)
{
    const int *cells = picture->chunking.cells;
    const bool is_inside = i >= 0 && i < cells[TW_X] && j >= 0 && j < cells[TW_Y];
    return is_inside ? map[(ptrdiff_t)j * cells[TW_X] + i] : NAN;
}

/* The result names each low pixel, since the outlines of channels may have chosen it. */
static void take_cells(const chunk_job *work)
{
    const tw_pixel_picture *picture = work->picture;
    const tw_chunk *chunk = &work->chunk;
    const int width = chunk->pixels[TW_X];
    TW_FOR_EACH_IN (chunk->all, i, j) {
        const int cell = tw_chunk_cell(chunk, i, j);
        const double number = value_at(picture, picture->low_pixels, i, j);
        int low = -1;
        if (number >= 0 && number < width * chunk->pixels[TW_Y])
            low = tw_chunk_corner(chunk, i, j) + (int)number / width * chunk->width +
                  (int)number % width;
        chunk->low_pixel[cell] = low >= 0 && chunk->bed[low] != TW_MISSING_BED ? low : -1;
        work->levels[cell] = value_at(picture, picture->levels, i, j);
        work->values[cell] = value_at(picture, picture->values, i, j);
    }
}

/* Runoff moves with the pool of its cell, and the water of a depression is at rest. */
static double pixel_value(const chunk_job *work, int cell, int p, double runoff, double sheet)
{
    const int pool = work->drawing.pools[p];
    const double bed = work->chunk.bed[p], depth = fmax(work->drawing.depths[p], runoff);
    const tw_pixel_rule rule = work->picture->rule;
    if (bed == TW_MISSING_BED)
        return NAN;
    switch (rule) {
    case TW_PIXEL_BED:
        return bed;
    case TW_PIXEL_DEPTH:
        return depth;
    case TW_PIXEL_LEVEL:
        return depth > 0 ? bed + depth : NAN;
    case TW_PIXEL_VELOCITY:
    case TW_PIXEL_DISCHARGE: {
        const int owner = pool >= 0 ? pool : cell;
        const double moving = pool >= 0 ? depth : sheet;
        return moving > 0
                   ? work->values[owner] * (rule == TW_PIXEL_DISCHARGE ? moving : 1) *
                         tw_velocity_factor(work->scales[owner], moving, work->picture->depth_power)
                   : 0;
    }
    case TW_PIXEL_OF_CELL:
        return work->values[cell];
    default:
        return depth > 0                 ? work->values[pool >= 0 ? pool : cell]
               : rule == TW_PIXEL_IF_WET ? NAN
                                         : 0;
    }
}

static void put_cell(const chunk_job *work, int i, int j)
{
    const tw_pixel_picture *picture = work->picture;
    const tw_chunk *chunk = &work->chunk;

    const bool has_runoff = work->drainage.filled != NULL;
    const double sheet = has_runoff ? value_at(picture, picture->sheets, i, j) : 0;
    const double depression = has_runoff ? value_at(picture, picture->depressions, i, j) : 0;
    if (has_runoff)
        tw_find_runoff_weights(chunk, &work->drainage, i, j, picture->depth_power, work->weights);
    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p) {
        const int column = i * chunk->pixels[TW_X] + a, row = j * chunk->pixels[TW_Y] + b;
        const tw_runoff_weights weights = work->weights[b * chunk->pixels[TW_X] + a];
        if (tw_window_has(work->out->window, column, row))
            *tw_pixel_at(work->out, column, row) = pixel_value(
                work, tw_chunk_cell(chunk, i, j), p, tw_runoff_depth(weights, sheet, depression),
                tw_runoff_depth(weights, sheet, 0));
    }
}

/* Without rain, a patch that is smaller than a cell comes from the drawing and not from the flow.
 */
static thalweg_status draw_water(chunk_job *work, thalweg_error *error)
{
    const tw_pixel_picture *picture = work->picture;
    const tw_chunk *chunk = &work->chunk;
    tw_find_joining_levels(chunk);
    tw_draw_pools(&work->drawing, chunk, work->levels);
    TW_TRY(picture->has_rain
               ? tw_drainage_find(&work->drainage, chunk, picture->pixel_size, error)
               : tw_drop_small_patches(&work->drawing, chunk, !picture->is_peak, error));
    if (picture->rule == TW_PIXEL_VELOCITY || picture->rule == TW_PIXEL_DISCHARGE)
        TW_FOR_EACH_IN (chunk->all, i, j)
            work->scales[tw_chunk_cell(chunk, i, j)] =
                tw_velocity_scale(&work->drawing, chunk, i, j, picture->depth_power);
    return THALWEG_OK;
}

static thalweg_status draw_chunk(chunk_job *work, tw_window own, const tw_pixel_layer *ground,
                                 thalweg_error *error)
{
    const tw_pixel_picture *picture = work->picture;
    const tw_chunking *chunking = &picture->chunking;
    const tw_window all = tw_chunk_with_margin(chunking, own);
    TW_TRY(tw_chunk_create(&work->chunk, own, all, chunking->pixels, ground, error));
    TW_TRY(tw_drawing_create(&work->drawing, &work->chunk, error));
    TW_TRY(TW_ALLOCATE(work->levels, tw_window_cells(all), error));
    TW_TRY(TW_ALLOCATE(work->values, tw_window_cells(all), error));
    TW_TRY(TW_ALLOCATE(work->scales, tw_window_cells(all), error));
    TW_TRY(TW_ALLOCATE(work->weights,
                       (size_t)chunking->pixels[TW_X] * (size_t)chunking->pixels[TW_Y], error));
    take_cells(work);
    if (picture->rule != TW_PIXEL_BED && picture->rule != TW_PIXEL_OF_CELL)
        TW_TRY(draw_water(work, error));
    TW_FOR_EACH_IN (own, i, j)
        put_cell(work, i, j);
    return THALWEG_OK;
}

static thalweg_status visit_chunk(const void *context, tw_window own, thalweg_error *error)
{
    const batch_job *job = context;
    chunk_job work = {job->picture, .out = job->out};
    const thalweg_status status = draw_chunk(&work, own, job->ground, error);
    tw_chunk_free(&work.chunk);
    tw_drawing_free(&work.drawing);
    tw_drainage_free(&work.drainage);
    free(work.levels);
    free(work.values);
    free(work.scales);
    free(work.weights);
    return status;
}

thalweg_status tw_draw_pixels(const tw_pixel_picture *picture, tw_window batch,
                              const tw_pixel_layer *ground, const tw_pixel_layer *out,
                              thalweg_error *error)
{
    return tw_for_each_chunk(&picture->chunking, batch, visit_chunk,
                             &(batch_job){picture, ground, out}, error);
}
