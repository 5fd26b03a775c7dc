#include "terrain/subgrid/drawing.h"

#include "base/memory.h"
#include "base/simd.h"
#include "terrain/subgrid/barriers.h"

#include <stdlib.h>

static const double MOST_VELOCITY_FACTOR = 1.5;

thalweg_status tw_drawing_create(tw_drawing *drawing, const tw_chunk *chunk, thalweg_error *error)
{
    TW_TRY(TW_ALLOCATE(drawing->depths, tw_chunk_size(chunk), error));
    TW_TRY(TW_ALLOCATE(drawing->pools, tw_chunk_size(chunk), error));
    TW_TRY(TW_ALLOCATE(drawing->queue, tw_chunk_size(chunk), error));
    return TW_ALLOCATE(drawing->tilts, 2 * tw_window_cells(chunk->all), error);
}

void tw_drawing_free(tw_drawing *drawing)
{
    free(drawing->depths);
    free(drawing->pools);
    free(drawing->tilts);
    free(drawing->queue);
    *drawing = (tw_drawing){0};
}

typedef struct {
    const tw_drawing *drawing;
    const tw_chunk *chunk;
    const double *levels;
} painter;

/* That of the bed if the cell is dry. */
static double level_of(const painter *job, int i, int j)
{
    const double level = job->levels[tw_chunk_cell(job->chunk, i, j)];
    return isnan(level) ? tw_chunk_bed(job->chunk, i, j) : level;
}

/* The rise to the cell from the one before it, or NaN if no water stands over their sill. */
static double rise_to(const painter *job, int axis, int i, int j)
{
    const double sill = tw_chunk_sill(job->chunk, axis, i, j);
    if (sill == TW_MISSING_BED)
        return NAN;
    const double low = level_of(job, i - (axis == TW_X), j - (axis == TW_Y)),
                 high = level_of(job, i, j);
    return tw_max(low, high) > sill ? high - low : NAN;
}

/* The lesser of the rises on both sides, as in the scheme, and no more than the depth. */
static double tilt_of(const painter *job, int axis, int i, int j)
{
    const double before = rise_to(job, axis, i, j),
                 after = rise_to(job, axis, i + (axis == TW_X), j + (axis == TW_Y));
    const double depth = tw_max(0, level_of(job, i, j) - tw_chunk_bed(job->chunk, i, j));
    if (isnan(before) && isnan(after))
        return 0;
    const double least = before * after <= 0                          ? 0
                         : isnan(after) || fabs(before) < fabs(after) ? before
                                                                      : after;
    return tw_clamp(least, -depth, depth);
}

/* The surface of a cell's pool over any pixel. Beyond the cell it is level. */
static double surface_at(const painter *job, int cell, int column, int row)
{
    const tw_chunk *chunk = job->chunk;
    const int place[2] = {column, row},
              own[2] = {cell % chunk->all.count[TW_X], cell / chunk->all.count[TW_X]};
    double level = job->levels[cell];
    for (int axis = TW_X; axis <= TW_Y; axis++)
        level += job->drawing->tilts[2 * cell + axis] *
                 tw_clamp((place[axis] + 0.5) / chunk->pixels[axis] - own[axis] - 0.5, -0.5, 0.5);
    return level;
}

/* Ground behind a barrier may lie under the bed of a pool. It is left dry where that is by more
 * than the pool's depth, since water would fall away there. */
static bool can_hold(const painter *job, int cell, int pixel)
{
    const double bed = job->chunk->bed[job->chunk->low_pixel[cell]];
    return job->chunk->bed[pixel] >= bed - (job->levels[cell] - bed);
}

/* Only the cell's own level passes a barrier, and never the slope that is drawn on it. */
static int draw_cell(const painter *job, int i, int j, int queued)
{
    const tw_chunk *chunk = job->chunk;
    const tw_drawing *drawing = job->drawing;
    const int cell = tw_chunk_cell(chunk, i, j);
    const double level = job->levels[cell];
    for (int axis = TW_X; axis <= TW_Y; axis++)
        drawing->tilts[2 * cell + axis] = tilt_of(job, axis, i, j);
    const double *tilts = drawing->tilts + (ptrdiff_t)2 * cell;
    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p) {
        const double surface = level + tilts[TW_X] * ((a + 0.5) / chunk->pixels[TW_X] - 0.5) +
                               tilts[TW_Y] * ((b + 0.5) / chunk->pixels[TW_Y] - 0.5);
        const bool is_behind = chunk->joining[p] > chunk->bed[p];
        if (surface <= chunk->bed[p] ||
            (is_behind && (level <= chunk->joining[p] || !can_hold(job, cell, p))))
            continue;
        drawing->depths[p] = surface - chunk->bed[p];
        drawing->pools[p] = cell;
        drawing->queue[queued++] = p;
    }
    return queued;
}

/* Ground behind a barrier takes the level of the nearest water that it touches. */
static void spread(const painter *job, int queued)
{
    const tw_chunk *chunk = job->chunk;
    const tw_drawing *drawing = job->drawing;
    for (int k = 0; k < queued; k++) {
        const int p = drawing->queue[k], cell = drawing->pools[p];
        int neighbours[4];
        const int count =
            job->levels[cell] > chunk->bed[p] ? tw_list_neighbours(chunk, p, neighbours) : 0;
        for (const int *next = neighbours; next < neighbours + count; next++) {
            if (drawing->pools[*next] >= 0 || chunk->joining[*next] == chunk->bed[*next])
                continue;
            const double depth = surface_at(job, cell, *next % chunk->width, *next / chunk->width) -
                                 chunk->bed[*next];
            if (depth > 0 && can_hold(job, cell, *next)) {
                drawing->depths[*next] = depth;
                drawing->pools[*next] = cell;
                drawing->queue[queued++] = *next;
            }
        }
    }
}

void tw_draw_pools(const tw_drawing *drawing, const tw_chunk *chunk, const double *levels)
{
    const painter job = {drawing, chunk, levels};
    int queued = 0;
    for (size_t p = 0; p < tw_chunk_size(chunk); p++) {
        drawing->depths[p] = 0;
        drawing->pools[p] = -1;
    }
    TW_FOR_EACH_IN (chunk->all, i, j)
        if (level_of(&job, i, j) > tw_chunk_bed(chunk, i, j))
            queued = draw_cell(&job, i, j, queued);
    spread(&job, queued);
}

/* Lists the patch round the pixel FIRST in the queue, and returns whether it is to stay. One that
 * reaches the chunk's border may go on beyond it. */
static bool trace_patch(const tw_drawing *drawing, const tw_chunk *chunk, int first,
                        bool keeps_ponds, bool *is_seen, int *size)
{
    bool stays = false;
    *size = 1;
    drawing->queue[0] = first;
    is_seen[first] = true;
    for (int k = 0; k < *size; k++) {
        const int p = drawing->queue[k];
        int neighbours[4];
        const int count = tw_list_neighbours(chunk, p, neighbours);
        stays |= count < 4 || (keeps_ponds && chunk->low_pixel[drawing->pools[p]] == p);
        for (const int *next = neighbours; next < neighbours + count; next++) {
            if (drawing->pools[*next] >= 0 && !is_seen[*next]) {
                is_seen[*next] = true;
                drawing->queue[(*size)++] = *next;
            }
        }
    }
    return stays || *size >= chunk->pixels[TW_X] * chunk->pixels[TW_Y];
}

thalweg_status tw_drop_small_patches(const tw_drawing *drawing, const tw_chunk *chunk,
                                     bool keeps_ponds, thalweg_error *error)
{
    bool *is_seen = NULL;
    TW_TRY(TW_ALLOCATE(is_seen, tw_chunk_size(chunk), error));
    for (int p = 0; p < (int)tw_chunk_size(chunk); p++) {
        int size = 0;
        if (drawing->pools[p] < 0 || is_seen[p] ||
            trace_patch(drawing, chunk, p, keeps_ponds, is_seen, &size))
            continue;
        for (int k = 0; k < size; k++) {
            drawing->depths[drawing->queue[k]] = 0;
            drawing->pools[drawing->queue[k]] = -1;
        }
    }
    free(is_seen);
    return THALWEG_OK;
}

/* sum h / sum h^p */
double tw_velocity_scale(const tw_drawing *drawing, const tw_chunk *chunk, int i, int j,
                         double depth_power)
{
    double volume = 0, conveyance = 0;
    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p) {
        if (drawing->pools[p] == tw_chunk_cell(chunk, i, j)) {
            volume += drawing->depths[p];
            conveyance += pow(drawing->depths[p], depth_power);
        }
    }
    return conveyance > 0 ? volume / conveyance : 0;
}

double tw_velocity_factor(double scale, double depth, double depth_power)
{
    return fmin(scale * pow(depth, depth_power - 1), MOST_VELOCITY_FACTOR);
}
