#include "grid/outline.h"

#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* Every ring runs east below some marked cell. Such a side is traced once. */
enum { UNTRACED = 1, TRACED };

enum { NO_SHELL_YET = -1 };

typedef struct {
    tw_outline *outline;
    unsigned char *marks;
    int width, height;
    int *regions; /* of each cell, counted from 1; 0 if it is not marked */
    int *shells;  /* of each region */
} tracer;

static int find_root(int *parents, int cell)
{
    while (parents[cell] - 1 != cell) {
        parents[cell] = parents[parents[cell] - 1];
        cell = parents[cell] - 1;
    }
    return cell;
}

static void join(int *parents, int a, int b)
{
    a = find_root(parents, a);
    b = find_root(parents, b);
    parents[a > b ? a : b] = 1 + (a > b ? b : a);
}

/* By union and find. Each cell first holds 1 + its parent, which never comes after it. */
static int number_regions(const tracer *job)
{
    const int cells = job->width * job->height;
    int count = 0;
    for (int cell = 0; cell < cells; cell++) {
        if (!job->marks[cell])
            continue;
        job->regions[cell] = cell + 1;
        if (cell % job->width > 0 && job->marks[cell - 1])
            join(job->regions, cell, cell - 1);
        if (cell >= job->width && job->marks[cell - job->width])
            join(job->regions, cell, cell - job->width);
    }
    for (int cell = 0; cell < cells; cell++) {
        const int parent = job->regions[cell] - 1;
        if (parent >= 0)
            job->regions[cell] = parent == cell ? ++count : job->regions[parent];
    }
    return count;
}

static int region_at(const tracer *job, int i, int j)
{
    return i >= 0 && j >= 0 && i < job->width && j < job->height ? job->regions[j * job->width + i]
                                                                 : 0;
}

/* Headings count quarter turns from east. This is the cell ahead on the left. */
static int region_ahead(const tracer *job, tw_corner at, int heading)
{
    return region_at(job, at.i - (heading == 1 || heading == 2), at.j - (heading >= 2));
}

/* Where two cells of a region meet at a corner only, the ring passes from one to the other. So it
 * follows one patch of what lies outside, and cannot come to that corner twice. */
static thalweg_status follow_ring(const tracer *job, tw_corner start, double *area,
                                  thalweg_error *error)
{
    static const tw_corner steps[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    tw_outline *outline = job->outline;
    const int region = region_at(job, start.i, start.j);
    tw_corner at = start;
    int heading = 0;
    do {
        if (heading == 0)
            job->marks[at.j * job->width + at.i] = TRACED;
        *area += (double)at.i * steps[heading].j;
        at = (tw_corner){at.i + steps[heading].i, at.j + steps[heading].j};
        const int right = (heading + 3) % 4;
        if (region_ahead(job, at, right) == region)
            heading = right;
        else if (region_ahead(job, at, heading) != region)
            heading = (heading + 1) % 4;
        else
            continue;
        TW_TRY(TW_MAKE_ROOM(outline->corners, outline->corner_count, error));
        outline->corners[outline->corner_count++] = at;
    } while (at.i != start.i || at.j != start.j || heading != 0);
    return THALWEG_OK;
}

/* The first ring that the scan meets in a region is its shell. */
static thalweg_status add_ring(const tracer *job, tw_corner start, double least_cells,
                               thalweg_error *error)
{
    tw_outline *outline = job->outline;
    int *shell = &job->shells[region_at(job, start.i, start.j) - 1];
    tw_ring ring = {.first = outline->corner_count, .next = -1};
    double area = 0;
    TW_TRY(follow_ring(job, start, &area, error));
    ring.count = outline->corner_count - ring.first;
    if (fabs(area) < least_cells) { /* and so is every ring inside it */
        outline->corner_count = ring.first;
        return THALWEG_OK;
    }
    if (*shell == NO_SHELL_YET) {
        TW_TRY(TW_MAKE_ROOM(outline->shells, outline->polygon_count, error));
        *shell = outline->shells[outline->polygon_count++] = outline->ring_count;
    } else {
        ring.next = outline->rings[*shell].next;
        outline->rings[*shell].next = outline->ring_count;
    }
    TW_TRY(TW_MAKE_ROOM(outline->rings, outline->ring_count, error));
    outline->rings[outline->ring_count++] = ring;
    outline->cells += area;
    return THALWEG_OK;
}

static thalweg_status trace(tracer *job, double least_cells, thalweg_error *error)
{
    TW_TRY(TW_ALLOCATE(job->regions, (size_t)job->width * (size_t)job->height, error));
    const int count = number_regions(job);
    TW_TRY(TW_ALLOCATE(job->shells, (size_t)count, error));
    for (int region = 0; region < count; region++)
        job->shells[region] = NO_SHELL_YET;
    for (int j = 0; j < job->height; j++)
        for (int i = 0; i < job->width; i++)
            if (job->marks[j * job->width + i] == UNTRACED && !region_at(job, i, j - 1))
                TW_TRY(add_ring(job, (tw_corner){i, j}, least_cells, error));
    return THALWEG_OK;
}

thalweg_status tw_outline_trace(tw_outline *outline, unsigned char *marks, const int size[2],
                                double least_cells, thalweg_error *error)
{
    *outline = (tw_outline){0};
    if ((double)size[TW_X] * size[TW_Y] >= INT_MAX)
        return TW_REFUSE(error, "an outline takes at most %d cells; crop the map", INT_MAX - 1);
    tracer job = {.outline = outline, .width = size[TW_X], .height = size[TW_Y]};
    job.marks = marks;
    const thalweg_status status = trace(&job, least_cells, error);
    free(job.regions);
    free(job.shells);
    return status;
}

void tw_outline_free(tw_outline *outline)
{
    free(outline->corners);
    free(outline->rings);
    free(outline->shells);
    *outline = (tw_outline){0};
}
