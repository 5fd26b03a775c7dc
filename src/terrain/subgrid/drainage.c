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
    float half_per_size[2];
    unsigned char *states;
    unsigned char *ways; /* the neighbour that each pixel was reached from */
    int *sorted, *queue;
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

/* A pixel shares its flow among its lower neighbours by their slopes. One that has none sends it
 * the way that the level came. */
typedef struct {
    float slopes[4], sum;
    bool is_flat;
} descent;

TW_INLINE descent descent_of(const routing *job, int p)
{
    const float *filled = job->drainage->filled + p;
    descent down = {.sum = 0};
#pragma GCC unroll 4
    for (int way = 0; way < 4; way++) {
        const float fall = *filled - filled[job->neighbours[way]];
        down.slopes[way] = (fall + fabsf(fall)) * job->half_per_size[way / 2]; /* with no branch */
        down.sum += down.slopes[way];
    }
    down.is_flat = !(down.sum > 0);
    if (down.is_flat) {
        down.sum = 1;
#pragma GCC unroll 4
        for (int way = 0; way < 4; way++)
            down.slopes[way] = way == job->ways[p] ? 1 : 0;
    }
    return down;
}

static void gather_catchments(const routing *job, int count)
{
    float *catchment = job->drainage->catchment;
    for (int k = count - 1; k >= 0; k--) {
        const int p = job->queue[k];
        const descent down = descent_of(job, p);
        const float per_slope = ++catchment[p] / down.sum;
#pragma GCC unroll 4
        for (int way = 0; way < 4; way++)
            catchment[p + job->neighbours[way]] += per_slope * down.slopes[way];
    }
}

/* Under a unit rate of rain, a pixel of that WIDTH has the unit discharge catchment x width, spread
 * over the ways down. That is scaled by the rain on a cell over what leaves the cell. */
static void find_conveyances(const routing *job, int i, int j, float width)
{
    const tw_chunk *chunk = job->chunk;
    const tw_drainage *drainage = job->drainage;
    float outflow = 0;
    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p) {
        if (job->states[p] != QUEUED)
            continue;
        const descent down = descent_of(job, p);
        const bool leaves[4] = {a == 0, a + 1 == chunk->pixels[TW_X], b == 0,
                                b + 1 == chunk->pixels[TW_Y]};
        float squares = 0, leaving = 0;
#pragma GCC unroll 4
        for (int way = 0; way < 4; way++) {
            squares += down.slopes[way] * down.slopes[way];
            leaving += leaves[way] ? down.slopes[way] : 0;
        }
        const float per_slope = drainage->catchment[p] / down.sum, slope = sqrtf(squares);
        outflow += per_slope * (down.is_flat && drainage->is_outlet[p] ? 1 : leaving);
        if (drainage->filled[p] == (float)chunk->bed[p])
            drainage->conveyance[p] =
                per_slope * width * slope /
                sqrtf(down.is_flat ? LEAST_SLOPE : tw_max(slope, LEAST_SLOPE));
    }
    const float scale =
        outflow > 0 ? (float)(chunk->pixels[TW_X] * chunk->pixels[TW_Y]) / outflow : 0;
    TW_FOR_EACH_PIXEL (chunk, i, j, a, b, p)
        drainage->conveyance[p] *= scale;
}

static void route(const routing *job, const double size[2])
{
    mark_outside(job);
    const int count = mark_outlets(job);
    sort_pixels(job, count);
    gather_catchments(job, fill_depressions(job, count));
    TW_FOR_EACH_IN (job->chunk->own, i, j)
        find_conveyances(job, i, j, (float)sqrt(size[TW_X] * size[TW_Y]));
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
    return TW_ALLOCATE(job->queue, size + 1, error);
}

thalweg_status tw_drainage_find(tw_drainage *drainage, const tw_chunk *chunk, const double size[2],
                                thalweg_error *error)
{
    *drainage = (tw_drainage){0};
    routing job = {chunk,
                   drainage,
                   {-1, 1, -chunk->width, chunk->width},
                   .half_per_size = {(float)(0.5 / size[TW_X]), (float)(0.5 / size[TW_Y])}};
    const thalweg_status status = allocate(&job, drainage, error);
    if (status == THALWEG_OK)
        route(&job, size);
    free(job.states);
    free(job.ways);
    free(job.sorted);
    free(job.queue);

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
