#include "terrain/subgrid/chunk.h"

#include "base/memory.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

/* In pixels. The margin is how far runoff is followed, and how large a depression is seen whole. */
enum { CHUNK_LENGTH = 512, MARGIN = 64 };

/* In cells: the slope of a surface, and the water behind a barrier, each look at a neighbour. */
enum { LEAST_MARGIN = 3 };

enum { BATCH_CHUNKS = 16 };

int tw_chunk_length(const tw_chunking *chunking, int axis)
{
    return (CHUNK_LENGTH + chunking->pixels[axis] - 1) / chunking->pixels[axis];
}

tw_window tw_chunk_with_margin(const tw_chunking *chunking, tw_window own)
{
    tw_window all;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const int cells = chunking->cells[axis], usual = MARGIN / chunking->pixels[axis];
        const int margin = usual > LEAST_MARGIN ? usual : LEAST_MARGIN;
        const int beyond = chunking->is_periodic[axis] ? margin : 1;
        const int first = own.first[axis] - margin,
                  end = own.first[axis] + own.count[axis] + margin;
        all.first[axis] = first > -beyond ? first : -beyond;
        all.count[axis] = (end < cells + beyond ? end : cells + beyond) - all.first[axis];
    }
    return all;
}

double tw_chunking_bytes(const tw_chunking *chunking)
{
    enum { CHUNK_BYTES = 45, SIDE = CHUNK_LENGTH + 2 * MARGIN }; /* for each pixel */
    const double pixels = (double)chunking->cells[TW_X] * chunking->pixels[TW_X] *
                          chunking->cells[TW_Y] * chunking->pixels[TW_Y];
    const double threads = fmin(omp_get_max_threads(), BATCH_CHUNKS);
    return sizeof(double) * fmin(pixels, BATCH_CHUNKS * CHUNK_LENGTH * SIDE) +
           CHUNK_BYTES * fmin(pixels, threads * SIDE * SIDE);
}

tw_window tw_pixels_of_cells(tw_window cells, const int pixels[2])
{
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        cells.first[axis] *= pixels[axis];
        cells.count[axis] *= pixels[axis];
    }
    return cells;
}

/* The number of rectangles of a SIZE that cover CELLS along an axis. */
static int parts_along(tw_window cells, const int size[2], int axis)
{
    return (cells.count[axis] + size[axis] - 1) / size[axis];
}

static tw_window part_of(tw_window cells, const int size[2], int number)
{
    const int columns = parts_along(cells, size, TW_X);
    const tw_window part = {{cells.first[TW_X] + number % columns * size[TW_X],
                             cells.first[TW_Y] + number / columns * size[TW_Y]},
                            {size[TW_X], size[TW_Y]}};
    return tw_window_overlap(part, cells);
}

thalweg_status tw_for_each_batch(const tw_chunking *chunking, tw_window cells, tw_batch_fn *visit,
                                 void *context, thalweg_error *error)
{
    int size[2] = {tw_chunk_length(chunking, TW_X), tw_chunk_length(chunking, TW_Y)};
    const int across = parts_along(cells, size, TW_X),
              batches = (across + BATCH_CHUNKS - 1) / BATCH_CHUNKS;
    const int columns = (across + batches - 1) / batches;
    size[TW_X] *= columns;
    size[TW_Y] *= BATCH_CHUNKS / columns;
    for (int k = 0; k < parts_along(cells, size, TW_X) * parts_along(cells, size, TW_Y); k++)
        TW_TRY(visit(context, part_of(cells, size, k), error));
    return THALWEG_OK;
}

thalweg_status tw_for_each_chunk(const tw_chunking *chunking, tw_window cells, tw_chunk_fn *visit,
                                 const void *context, thalweg_error *error)
{
    const int size[2] = {tw_chunk_length(chunking, TW_X), tw_chunk_length(chunking, TW_Y)};
    const int count = parts_along(cells, size, TW_X) * parts_along(cells, size, TW_Y);
    thalweg_status status = THALWEG_OK;
#pragma omp parallel for schedule(dynamic) if (count > 1)
    for (int k = 0; k < count; k++) {
        thalweg_error own;
        const thalweg_status outcome = visit(context, part_of(cells, size, k), &own);
        if (outcome != THALWEG_OK) {
#pragma omp critical(tw_chunk_failure)
            {
                status = outcome;
                *error = own;
            }
        }
    }
    return status;
}

thalweg_status tw_pixel_layer_create(tw_pixel_layer *layer, tw_window window, thalweg_error *error)
{
    layer->window = window;
    TW_TRY(TW_ALLOCATE(layer->values, tw_window_cells(window), error));
    tw_prefer_huge_pages(layer->values, tw_window_cells(window) * sizeof *layer->values);
    for (size_t k = 0; k < tw_window_cells(window); k++)
        layer->values[k] = NAN;
    return THALWEG_OK;
}

thalweg_status tw_chunk_create(tw_chunk *chunk, tw_window own, tw_window all, const int pixels[2],
                               const tw_pixel_layer *bed, thalweg_error *error)
{
    const tw_window window = tw_pixels_of_cells(all, pixels);
    *chunk = (tw_chunk){own,
                        all,
                        {pixels[TW_X], pixels[TW_Y]},
                        .width = window.count[TW_X],
                        .height = window.count[TW_Y]};
    TW_TRY(TW_ALLOCATE(chunk->bed, tw_chunk_size(chunk), error));
    TW_TRY(TW_ALLOCATE(chunk->joining, tw_chunk_size(chunk), error));
    TW_TRY(TW_ALLOCATE(chunk->low_pixel, tw_window_cells(all), error));
    double *next = chunk->bed;
    TW_FOR_EACH_IN (window, i, j) {
        const double height = tw_pixel_value(bed, i, j);
        *next++ = isnan(height) ? TW_MISSING_BED : height;
    }
    return THALWEG_OK;
}

void tw_chunk_free(tw_chunk *chunk)
{
    free(chunk->bed);
    free(chunk->joining);
    free(chunk->low_pixel);
    *chunk = (tw_chunk){0};
}
