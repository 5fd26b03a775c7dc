#include "terrain/subgrid/drainage.h"

#include "base/memory.h"
#include "base/simd.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* On flatter ground, runoff makes its own slope. */
static const float LEAST_SLOPE = 0.01F;

/* How far a pixel has come. The chunk's border counts as OUTSIDE, so no neighbour is out of range.
 */
enum { UNSEEN, MISSING, OUTSIDE, REACHED, QUEUED };

typedef struct {
    const tw_chunk *chunk;
    const tw_drainage *drainage;
    int neighbours[4];
    unsigned char *states;
    unsigned char *ways; /* the neighbour that each pixel was reached from */
    int *sorted, *queue;
    float *outflows; /* of each cell, in pixels of catchment */
} routing;

static int mark_border(const routing *job, int p, int count)
{
    const bool spreads = job->states[p] == MISSING;
    job->states[p] = OUTSIDE;
    job->queue[count] = p;
    return count + (spreads ? 1 : 0);
}

static void mark_outside(const routing *job)
{
    const int width = job->chunk->width, size = (int)tw_chunk_size(job->chunk);
    int count = 0;
    for (int p = 0; p < size; p++) {
        job->drainage->filled[p] = (float)job->chunk->bed[p];
        job->states[p] = job->chunk->bed[p] == TW_MISSING_BED ? MISSING : UNSEEN;
    }
    for (int p = 0; p < width; p++)
        count = mark_border(job, size - 1 - p, mark_border(job, p, count));
    for (int p = width; p < size - width; p += width)
        count = mark_border(job, p + width - 1, mark_border(job, p, count));
    for (int k = 0; k < count; k++) {
        for (int way = 0; way < 4; way++) {
            const int next = job->queue[k] + job->neighbours[way];
            if (next >= 0 && next < size && job->states[next] == MISSING)
                count = mark_border(job, next, count);
        }
    }
}

/* Lists the pixels to be drained in the queue, and returns their number. */
static int mark_outlets(const routing *job)
{
    int count = 0;
    for (int p = 0; p < (int)tw_chunk_size(job->chunk); p++) {
        if (job->states[p] != UNSEEN)
            continue;
        job->queue[count++] = p;
        for (int way = 0; way < 4; way++) {
            if (job->states[p + job->neighbours[way]] == OUTSIDE) {
                job->states[p] = REACHED;
                job->ways[p] = (unsigned char)way;
                job->drainage->is_outlet[p] = true;
            }
        }
    }
    return count;
}

/* Its bits, changed so that they order as the numbers do. */
static uint32_t key_of(float height)
{
    uint32_t bits = 0;
    memcpy(&bits, &height, sizeof bits);
    return bits >> 31 ? ~bits : bits | 0x80000000U;
}

/* A radix sort by height, of the COUNT pixels in the queue. Its three passes end in `sorted`. */
static void sort_pixels(const routing *job, int count)
{
    enum { BITS = 11, DIGITS = 1 << BITS, PASSES = 3 };
    const float *heights = job->drainage->filled;
    int starts[PASSES][DIGITS + 1] = {{0}};
    for (int k = 0; k < count; k++)
        for (int pass = 0; pass < PASSES; pass++)
            starts[pass][(key_of(heights[job->queue[k]]) >> pass * BITS) % DIGITS + 1]++;
    for (int pass = 0; pass < PASSES; pass++) {
        const int *from = pass % 2 ? job->sorted : job->queue;
        int *to = pass % 2 ? job->queue : job->sorted;
        for (int digit = 0; digit < DIGITS; digit++)
            starts[pass][digit + 1] += starts[pass][digit];
        for (int k = 0; k < count; k++)
            to[starts[pass][(key_of(heights[from[k]]) >> pass * BITS) % DIGITS]++] = from[k];
    }
}

/* Lets a level rise from the outlets. A pixel that it has reached takes its turn by height, and
 * then floods all lower ground beside it. Returns the length of the queue, in which each pixel
 * comes after all those that it drains to. */
static int fill_depressions(const routing *job, int count)
{
    float *filled = job->drainage->filled;
    int end = 0;
    for (int turn = 0, done = 0; turn < count; turn++) {
        if (job->states[job->sorted[turn]] != REACHED)
            continue;
        job->queue[end++] = job->sorted[turn];
        for (; done < end; done++) {
            const int p = job->queue[done];
            job->states[p] = QUEUED;
            for (int way = 0; way < 4; way++) {
                const int next = p + job->neighbours[way];
                if (job->states[next] != UNSEEN)
                    continue;
                job->states[next] = REACHED;
                job->ways[next] = (unsigned char)(way ^ 1);
                if (filled[next] <= filled[p]) {
                    filled[next] = filled[p];
                    job->queue[end++] = next;
                }
            }
        }
    }
    return end;
}

/* Shares a pixel's flow among its lower neighbours by their slopes, or else sends it the way that
 * the level came. Its conveyance is left as that for a unit rate of rain. */
static void route_pixel(const routing *job, int p, const float per_size[2], float width)
{
    const tw_chunk *chunk = job->chunk;
    const tw_drainage *drainage = job->drainage;
    const float flow = ++drainage->catchment[p];
    float slopes[4], sum = 0, squares = 0;
    for (int way = 0; way < 4; way++) {
        const float fall = drainage->filled[p] - drainage->filled[p + job->neighbours[way]];
        slopes[way] = tw_max(0.0F, fall) * per_size[way / 2];
        sum += slopes[way];
        squares += slopes[way] * slopes[way];
    }
    const float slope = sqrtf(squares), spread = sum > 0 ? slope / sum : 1;
    if (!(sum > 0))
        sum = slopes[job->ways[p]] = 1;
    const int column = p % chunk->width, row = p / chunk->width;
    const int a = column % chunk->pixels[TW_X], b = row % chunk->pixels[TW_Y];
    const bool leaves[4] = {a == 0, a + 1 == chunk->pixels[TW_X], b == 0,
                            b + 1 == chunk->pixels[TW_Y]};
    const float per_slope = flow / sum;
    float outflow = 0;
    for (int way = 0; way < 4; way++) {
        const int next = p + job->neighbours[way];
        drainage->catchment[next] += per_slope * slopes[way];
        outflow += leaves[way] || job->states[next] == OUTSIDE ? per_slope * slopes[way] : 0;
    }
    job->outflows[row / chunk->pixels[TW_Y] * chunk->all.count[TW_X] +
                  column / chunk->pixels[TW_X]] += outflow;
    if (drainage->filled[p] == (float)chunk->bed[p])
        drainage->conveyance[p] = flow * width * spread / sqrtf(tw_max(slope, LEAST_SLOPE));
}

static void route(const routing *job, const double size[2])
{
    const tw_chunk *chunk = job->chunk;
    const float per_size[2] = {(float)(1 / size[TW_X]), (float)(1 / size[TW_Y])};
    const float width = (float)sqrt(size[TW_X] * size[TW_Y]);
    mark_outside(job);
    const int count = mark_outlets(job);
    sort_pixels(job, count);
    for (int k = fill_depressions(job, count) - 1; k >= 0; k--)
        route_pixel(job, job->queue[k], per_size, width);
    TW_FOR_EACH_IN (chunk->own, i, j) {
        const float outflow = job->outflows[tw_chunk_cell(chunk, i, j)];
        const float pixels = (float)(chunk->pixels[TW_X] * chunk->pixels[TW_Y]);
        const float scale = outflow > 0 ? pixels / outflow : 0;
        TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p)
            job->drainage->conveyance[p] *= scale;
    }
}

static thalweg_status allocate(routing *job, tw_drainage *drainage, thalweg_error *error)
{
    const size_t size = tw_chunk_size(job->chunk);
    TW_TRY(TW_ALLOCATE(drainage->filled, size, error));
    TW_TRY(TW_ALLOCATE(drainage->catchment, size, error));
    TW_TRY(TW_ALLOCATE(drainage->conveyance, size, error));
    TW_TRY(TW_ALLOCATE(drainage->is_outlet, size, error));
    TW_TRY(TW_ALLOCATE(job->states, size, error));
    TW_TRY(TW_ALLOCATE(job->ways, size, error));
    TW_TRY(TW_ALLOCATE(job->sorted, size, error));
    TW_TRY(TW_ALLOCATE(job->queue, size + 1, error));
    return TW_ALLOCATE(job->outflows, tw_window_cells(job->chunk->all), error);
}

thalweg_status tw_drainage_find(tw_drainage *drainage, const tw_chunk *chunk, const double size[2],
                                thalweg_error *error)
{
    *drainage = (tw_drainage){0};
    routing job = {chunk, drainage, .neighbours = {-1, 1, -chunk->width, chunk->width}};
    const thalweg_status status = allocate(&job, drainage, error);
    if (status == THALWEG_OK)
        route(&job, size);
    free(job.states);
    free(job.ways);
    free(job.sorted);
    free(job.queue);
    free(job.outflows);
    return status;
}

void tw_drainage_free(tw_drainage *drainage)
{
    free(drainage->filled);
    free(drainage->catchment);
    free(drainage->conveyance);
    free(drainage->is_outlet);
    *drainage = (tw_drainage){0};
}

double tw_depression_depth(const tw_drainage *drainage, const tw_chunk *chunk, int pixel)
{
    const double bed = chunk->bed[pixel];
    return tw_min(drainage->filled[pixel] - (float)bed, chunk->joining[pixel] - bed);
}
