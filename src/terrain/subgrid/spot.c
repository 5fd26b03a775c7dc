#include "terrain/subgrid/spot.h"

#include "base/memory.h"
#include "terrain/subgrid/barriers.h"

#include <stdlib.h>

thalweg_status tw_spot_create(tw_spot *spot, int column, int row, const int pixels[2],
                              const tw_pixel_layer *bed, const tw_pixel_layer *channels,
                              thalweg_error *error)
{
    const int i = column / pixels[TW_X], j = row / pixels[TW_Y];
    *spot = (tw_spot){0};
    TW_TRY(tw_chunk_create(&spot->chunk, (tw_window){{i, j}, {1, 1}}, tw_spot_window(i, j), pixels,
                           bed, error));
    spot->pixel = tw_chunk_corner(&spot->chunk, i, j) + row % pixels[TW_Y] * spot->chunk.width +
                  column % pixels[TW_X];
    tw_find_low_pixels(&spot->chunk, channels);
    tw_find_joining_levels(&spot->chunk);
    return tw_drawing_create(&spot->drawing, &spot->chunk, error);
}

void tw_spot_free(tw_spot *spot)
{
    tw_chunk_free(&spot->chunk);
    tw_drawing_free(&spot->drawing);
}

typedef struct {
    tw_chunk chunk;
    tw_drainage drainage;
    tw_runoff_weights *weights;
} weighing;

static thalweg_status weigh(weighing *work, tw_spot *spot, const double size[2], double depth_power,
                            thalweg_error *error)
{
    const tw_chunk *near = &spot->chunk;
    const int *pixels = near->pixels, i = near->own.first[TW_X], j = near->own.first[TW_Y];
    tw_find_low_pixels(&work->chunk, &(tw_pixel_layer){0});
    tw_find_joining_levels(&work->chunk);
    TW_TRY(tw_drainage_find(&work->drainage, &work->chunk, size, error));
    TW_TRY(TW_ALLOCATE(work->weights, (size_t)pixels[TW_X] * (size_t)pixels[TW_Y], error));
    tw_find_runoff_weights(&work->chunk, &work->drainage, i, j, depth_power, work->weights);
    const int place = spot->pixel - tw_chunk_corner(near, i, j);
    spot->weights = work->weights[place / near->width * pixels[TW_X] + place % near->width];
    return THALWEG_OK;
}

thalweg_status tw_spot_weigh_runoff(tw_spot *spot, tw_window all, const tw_pixel_layer *bed,
                                    const double size[2], double depth_power, thalweg_error *error)
{
    weighing work = {0};
    thalweg_status status =
        tw_chunk_create(&work.chunk, spot->chunk.own, all, spot->chunk.pixels, bed, error);
    if (status == THALWEG_OK)
        status = weigh(&work, spot, size, depth_power, error);
    tw_chunk_free(&work.chunk);
    tw_drainage_free(&work.drainage);
    free(work.weights);
    return status;
}

/* Floods from the pixel, lowest ground first, until that meets ground that is behind no barrier.
 * The drawing lends its arrays. */
void tw_spot_find_pool(const tw_spot *spot, int cell[2])
{
    const tw_chunk *chunk = &spot->chunk;
    int *shore = spot->drawing.queue, *is_seen = spot->drawing.pools, count = 0, p = spot->pixel;
    for (size_t k = 0; k < tw_chunk_size(chunk); k++)
        is_seen[k] = chunk->bed[k] == TW_MISSING_BED;
    is_seen[p] = true;
    while (chunk->joining[p] > chunk->bed[p]) {
        int neighbours[4], lowest = 0;
        for (int k = tw_list_neighbours(chunk, p, neighbours) - 1; k >= 0; k--) {
            if (!is_seen[neighbours[k]])
                shore[count++] = neighbours[k];
            is_seen[neighbours[k]] = true;
        }
        if (count == 0) {
            p = spot->pixel;
            break;
        }
        for (int k = 1; k < count; k++)
            lowest = chunk->bed[shore[k]] < chunk->bed[shore[lowest]] ? k : lowest;
        p = shore[lowest];
        shore[lowest] = shore[--count];
    }
    cell[TW_X] = chunk->all.first[TW_X] + p % chunk->width / chunk->pixels[TW_X];
    cell[TW_Y] = chunk->all.first[TW_Y] + p / chunk->width / chunk->pixels[TW_Y];
}
