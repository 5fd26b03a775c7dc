#include "terrain/subgrid/dams.h"

#include "base/memory.h"
#include "base/simd.h"
#include "terrain/subgrid/barriers.h"

#include <stdlib.h>

/* A watercourse drains at least this many cells. */
enum { LEAST_CATCHMENT = 4 };

typedef struct {
    double sills[2];
    int next; /* in the queue; 0 if the cell is not in it, and -1 for the last */
} node;

typedef struct {
    const tw_chunk *chunk;
    const tw_drainage *drainage;
    double *spills; /* the lowest level at which each cell's water gets away */
    node *nodes;
    int head, tail; /* these and `next` count from 1 */
} search;

static bool is_watercourse(const search *job, int i, int j, bool must_leave)
{
    const tw_chunk *chunk = job->chunk;
    const float least = (float)(LEAST_CATCHMENT * chunk->pixels[TW_X] * chunk->pixels[TW_Y]);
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

thalweg_status tw_find_dams(const tw_chunk *chunk, const tw_drainage *drainage, double *heights,
                            thalweg_error *error)
{
    search job = {chunk, drainage, .spills = heights};
    TW_TRY(TW_ALLOCATE(job.nodes, tw_window_cells(chunk->all), error));
    find_spill_levels(&job);
    free(job.nodes);
    TW_FOR_EACH_IN (chunk->all, i, j) {
        const int cell = tw_chunk_cell(chunk, i, j), low = chunk->low_pixel[cell];
        const bool counts = heights[cell] < TW_MISSING_BED && is_watercourse(&job, i, j, false);
        heights[cell] = counts ? tw_max(0.0F, (float)heights[cell] - drainage->filled[low]) : 0;
    }
    return THALWEG_OK;
}
