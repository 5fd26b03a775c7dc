#include "grid/cover.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* In pixels. Moved by this much, a line that was drawn along the pixels' edges or through their
 * centres lies on one side of them, whatever the rounding of its coordinates. */
static const double NUDGE[2] = {1.0e-6, 0.618e-6};

static double at(const tw_shape *shape, int point, int axis)
{
    return shape->points[point].at[axis] + NUDGE[axis];
}

/* A whole number, brought within the window along an axis. */
static int clip(const tw_window *window, int axis, double index)
{
    const double first = window->first[axis];
    return (int)fmax(first, fmin(first + window->count[axis], index));
}

static void visit(const tw_cover_job *job, int j, double first, double end)
{
    const int from = clip(&job->window, TW_X, first), to = clip(&job->window, TW_X, end);
    if (from < to)
        job->visit(job->context, j, from, to);
}

static int compare_doubles(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* A side of a ring. */
typedef struct {
    double xa, ya, xb, yb;
} side;

/* CROSSINGS has room for one on each of the SIDES. */
static void cover_area_row(const tw_cover_job *job, const side *sides, size_t count, int j,
                           double *crossings)
{
    const double y = j + 0.5;
    size_t found = 0;
    for (const side *s = sides; s < sides + count; s++)
        if ((s->ya > y) != (s->yb > y))
            crossings[found++] = s->xa + (y - s->ya) / (s->yb - s->ya) * (s->xb - s->xa);
    qsort(crossings, found, sizeof *crossings, compare_doubles);
    for (size_t k = 0; k + 1 < found; k += 2)
        visit(job, j, round(crossings[k]), round(crossings[k + 1]));
}

/* Counts the sides that reach into the rows of the window, and lists them unless SIDES is NULL. */
static size_t find_sides(const tw_window *window, const tw_shape *rings, int count, side *sides)
{
    const double south = window->first[TW_Y], north = south + window->count[TW_Y];
    size_t found = 0;
    for (const tw_shape *ring = rings; ring < rings + count; ring++) {
        for (int a = ring->count - 1, b = 0; b < ring->count; a = b++) {
            const double ya = at(ring, a, TW_Y), yb = at(ring, b, TW_Y);
            if ((ya < south && yb < south) || (ya > north && yb > north))
                continue;
            if (sides)
                sides[found] = (side){at(ring, a, TW_X), ya, at(ring, b, TW_X), yb};
            found++;
        }
    }
    return found;
}

thalweg_status tw_cover_area(const tw_cover_job *job, const tw_shape *rings, int count,
                             thalweg_error *error)
{
    const tw_window *window = &job->window;
    const size_t found = find_sides(window, rings, count, NULL);
    side *sides = NULL;
    double *crossings = NULL;
    TW_TRY(TW_ALLOCATE(sides, found, error));
    const thalweg_status status = TW_ALLOCATE(crossings, found, error);
    find_sides(window, rings, count, sides);
    for (int k = 0; k < window->count[TW_Y] && status == THALWEG_OK; k++)
        cover_area_row(job, sides, found, window->first[TW_Y] + k, crossings);
    free(sides);
    free(crossings);
    return status;
}

typedef struct {
    double start[2], along[2];
} segment;

/* The least and the greatest x of its part between two values of y. */
static void reach_between(const segment *line, double south, double north, double x[2])
{
    double shares[2] = {0, 1};
    for (int k = 0; k < 2 && line->along[TW_Y] != 0; k++)
        shares[k] = fmax(0, fmin(1, ((k ? north : south) - line->start[TW_Y]) / line->along[TW_Y]));
    const double a = line->start[TW_X] + shares[0] * line->along[TW_X],
                 b = line->start[TW_X] + shares[1] * line->along[TW_X];
    x[0] = fmin(a, b);
    x[1] = fmax(a, b);
}

static tw_nearest nearest_on(const segment *line, const double pixel[2], int i, int j)
{
    const double dx = line->along[TW_X] * pixel[TW_X], dy = line->along[TW_Y] * pixel[TW_Y];
    const double x = (i + 0.5 - line->start[TW_X]) * pixel[TW_X],
                 y = (j + 0.5 - line->start[TW_Y]) * pixel[TW_Y];
    const double length2 = dx * dx + dy * dy;
    const double share = length2 > 0 ? fmax(0, fmin(1, (x * dx + y * dy) / length2)) : 0;
    return (tw_nearest){share, hypot(x - share * dx, y - share * dy)};
}

static segment segment_of(const tw_shape *line, int a, int b)
{
    const double x = at(line, a, TW_X), y = at(line, a, TW_Y);
    return (segment){{x, y}, {at(line, b, TW_X) - x, at(line, b, TW_Y) - y}};
}

tw_nearest tw_nearest_on_segment(const tw_shape *ends, const double pixel[2], int i, int j)
{
    const segment line = segment_of(ends, 0, 1);
    return nearest_on(&line, pixel, i, j);
}

static void cover_segment(const tw_cover_job *job, const segment *line, double radius,
                          const double pixel[2])
{
    const tw_window *window = &job->window;
    const double south = line->start[TW_Y] + fmin(0, line->along[TW_Y]),
                 north = line->start[TW_Y] + fmax(0, line->along[TW_Y]);
    const double reach[] = {radius / pixel[TW_X], radius / pixel[TW_Y]};
    const int end_row = clip(window, TW_Y, floor(north + reach[TW_Y]) + 1);
    for (int j = clip(window, TW_Y, floor(south - reach[TW_Y])); j < end_row; j++) {
        double x[2];
        reach_between(line, j, j + 1, x);
        if (j >= floor(south) && j <= floor(north))
            visit(job, j, floor(x[0]), floor(x[1]) + 1);
        reach_between(line, j - reach[TW_Y], j + 1 + reach[TW_Y], x);
        const int end = clip(window, TW_X, floor(x[1] + reach[TW_X]) + 1);
        for (int i = clip(window, TW_X, floor(x[0] - reach[TW_X])); i < end && radius > 0; i++)
            if (nearest_on(line, pixel, i, j).distance <= radius)
                visit(job, j, i, i + 1);
    }
}

void tw_cover_line(const tw_cover_job *job, const tw_shape *line, double width,
                   const double pixel[2])
{
    for (int b = line->count > 1, a = 0; b < line->count; a = b++) {
        const segment part = segment_of(line, a, b);
        cover_segment(job, &part, width / 2, pixel);
    }
}
