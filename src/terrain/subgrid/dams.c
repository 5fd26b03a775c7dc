#include "terrain/subgrid/dams.h"

#include "base/memory.h"
#include "base/simd.h"
#include "terrain/subgrid/barriers.h"

#include <stdlib.h>

/* A watercourse drains at least this many cells. */
enum { LEAST_CATCHMENT = 4 };

/* A stream is lost if this share of the ground that it would cover, within so many cells, is in no
 * pool. The second finds a long stream that is only narrowed. The land at the toe of a dyke is open
 * on one side, and so mostly stays below both. */
static const struct {
    int reach;
    double share;
} LOSSES[] = {{3, 0.75}, {12, 0.12}};

typedef struct {
    double sills[2];
    int next; /* in the queue; 0 if the cell is not in it, and -1 for the last */
} node;

typedef struct {
    const tw_chunk *chunk;
    const tw_drainage *drainage;
    const tw_pixel_layer *channels;
    double *spills; /* the lowest level at which each cell's water gets away */
    node *nodes;
    int head, tail; /* these and `next` count from 1 */
} search;

static float least_catchment(const tw_chunk *chunk)
{
    return (float)(LEAST_CATCHMENT * chunk->pixels[TW_X] * chunk->pixels[TW_Y]);
}

static bool is_watercourse(const search *job, int i, int j, bool must_leave)
{
    const tw_chunk *chunk = job->chunk;
    const float least = least_catchment(chunk);
    float flow = 0;
    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p)
        if (must_leave ? job->drainage->is_outlet[p] : chunk->joining[p] == chunk->bed[p])
            flow = tw_max(flow, job->drainage->catchment[p]);
    return flow >= (must_leave ? least / 2 : least);
}

static void lower(search *job, int cell, double level)
{
    if (!(level < job->spills[cell]))
        return;
    job->spills[cell] = level;
    if (job->nodes[cell].next != 0)
        return;
    job->nodes[cell].next = -1;
    *(job->head > 0 ? &job->nodes[job->tail - 1].next : &job->head) = cell + 1;
    job->tail = cell + 1;
}

/* Only the outlets of watercourses count. Any other could be the inlet of the dammed stream. */
static void find_spill_levels(search *job)
{
    const tw_chunk *chunk = job->chunk;
    const int steps[2] = {1, chunk->all.count[TW_X]}, count = (int)tw_window_cells(chunk->all);
    TW_FOR_EACH_IN (chunk->all, i, j) {
        const int cell = tw_chunk_cell(chunk, i, j);
        job->spills[cell] = TW_MISSING_BED;
        for (int axis = TW_X; axis <= TW_Y; axis++)
            job->nodes[cell].sills[axis] = tw_chunk_sill(chunk, axis, i, j);
        if (is_watercourse(job, i, j, true))
            lower(job, cell, tw_chunk_bed(chunk, i, j));
    }
    while (job->head > 0) {
        const int cell = job->head - 1;
        job->head = job->nodes[cell].next;
        job->nodes[cell].next = 0;
        for (int axis = TW_X; axis <= TW_Y; axis++) {
            const int below = cell - steps[axis], above = cell + steps[axis];
            if (below >= 0)
                lower(job, below, tw_max(job->spills[cell], job->nodes[cell].sills[axis]));
            if (above < count)
                lower(job, above, tw_max(job->spills[cell], job->nodes[above].sills[axis]));
        }
    }
}

/* How far a pixel of a watercourse lies below the level at which it joins its cell's pool. */
static double hidden_depth(const search *job, int p)
{
    const tw_chunk *chunk = job->chunk;
    const bool counts = job->drainage->catchment[p] >= least_catchment(chunk) &&
                        chunk->joining[p] != TW_MISSING_BED;
    return counts ? chunk->joining[p] - job->drainage->filled[p] : 0;
}

/* Floods the ground round the pixel FIRST to the height of the least dam. IS_SEEN is left clear. */
static double hidden_share(const search *job, int first, int reach, int *queue, bool *is_seen)
{
    const tw_chunk *chunk = job->chunk;
    const double level = job->drainage->filled[first] + TW_LEAST_DAM;
    int count = 1, hidden = 0;
    queue[0] = first;
    is_seen[first] = true;
    for (int steps = 0, k = 0; steps < reach * chunk->pixels[TW_X]; steps++) {
        for (const int end = count; k < end; k++) {
            int neighbours[4];
            for (int m = tw_list_neighbours(chunk, queue[k], neighbours) - 1; m >= 0; m--) {
                if (!is_seen[neighbours[m]] && chunk->bed[neighbours[m]] < level) {
                    is_seen[neighbours[m]] = true;
                    queue[count++] = neighbours[m];
                }
            }
        }
    }
    for (int k = 0; k < count; k++) {
        hidden += chunk->joining[queue[k]] > level;
        is_seen[queue[k]] = false;
    }
    return (double)hidden / count;
}

/* Where a stream is outside the pools, no spill level shows that it is dammed. In a cell with an
 * outline, the user has chosen the stream that counts. */
static void add_lost_streams(const search *job, int *queue, bool *is_seen, double *heights)
{
    const tw_chunk *chunk = job->chunk;
    TW_FOR_EACH_IN (chunk->own, i, j) {
        double *height = &heights[tw_chunk_cell(chunk, i, j)], most = tw_max(*height, TW_LEAST_DAM);
        int deepest = -1;
        bool is_outlined = false;
        TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p) {
            is_outlined |= tw_chunk_value(chunk, job->channels, i, j, a, b) > 0;
            if (hidden_depth(job, p) > most) {
                most = hidden_depth(job, p);
                deepest = p;
            }
        }
        for (size_t k = 0; k < TW_COUNT(LOSSES) && deepest >= 0 && !is_outlined && *height < most;
             k++)
            if (hidden_share(job, deepest, LOSSES[k].reach, queue, is_seen) > LOSSES[k].share)
                *height = most;
    }
}

static thalweg_status find_lost_streams(const search *job, double *heights, thalweg_error *error)
{
    int *queue = NULL;
    bool *is_seen = NULL;
    TW_TRY(TW_ALLOCATE(queue, tw_chunk_size(job->chunk), error));
    const thalweg_status status = TW_ALLOCATE(is_seen, tw_chunk_size(job->chunk), error);
    if (status == THALWEG_OK)
        add_lost_streams(job, queue, is_seen, heights);
    free(queue);
    free(is_seen);
    return status;
}

thalweg_status tw_find_dams(const tw_chunk *chunk, const tw_drainage *drainage,
                            const tw_pixel_layer *channels, double *heights, thalweg_error *error)
{
    search job = {chunk, drainage, channels, .spills = heights};
    TW_TRY(TW_ALLOCATE(job.nodes, tw_window_cells(chunk->all), error));
    find_spill_levels(&job);
    free(job.nodes);
    TW_FOR_EACH_IN (chunk->all, i, j) {
        const int cell = tw_chunk_cell(chunk, i, j), low = chunk->low_pixel[cell];
        const bool counts = heights[cell] < TW_MISSING_BED && is_watercourse(&job, i, j, false);
        heights[cell] = counts ? tw_max(0.0F, (float)heights[cell] - drainage->filled[low]) : 0;
    }
    return find_lost_streams(&job, heights, error);
}
