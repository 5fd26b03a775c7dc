#include "terrain/edit/feature_layer.h"

#include "base/memory.h"
#include "grid/cover.h"
#include "terrain/edit/interpolate.h"

#include <math.h>
#include <stdlib.h>

/* A window looks only at the features of its own bands, so time grows linearly with a layer. */
enum { BAND_ROWS = 64 };

void tw_feature_layer_free(tw_feature_layer *layer)
{
    free(layer->features);
    free(layer->parts);
    free(layer->points);
    free(layer->values);
    free(layer->band_starts);
    free(layer->listed);
    *layer = (tw_feature_layer){0};
}

thalweg_status tw_feature_layer_add(tw_feature_layer *layer, tw_layer_feature feature,
                                    thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(layer->features, layer->feature_count, error));
    feature.first_part = layer->part_count;
    layer->features[layer->feature_count++] = feature;
    return THALWEG_OK;
}

thalweg_status tw_feature_layer_add_part(tw_feature_layer *layer, const tw_shape *part,
                                         double **values, thalweg_error *error)
{
    for (int k = 0; k < part->count; k++) {
        TW_TRY(TW_MAKE_ROOM(layer->points, layer->point_count, error));
        TW_TRY(TW_MAKE_ROOM(layer->values, layer->point_count, error));
        layer->points[layer->point_count++] = part->points[k];
    }
    TW_TRY(TW_MAKE_ROOM(layer->parts, layer->part_count, error));
    layer->parts[layer->part_count++] = (tw_shape){.count = part->count};
    layer->features[layer->feature_count - 1].part_count++;
    *values = layer->values + layer->point_count - part->count;
    return THALWEG_OK;
}

static const double *values_of(const tw_feature_layer *layer, const tw_point *point)
{
    return layer->values + (point - layer->points);
}

static void measure(const tw_feature_layer *layer, tw_layer_feature *feature, tw_window grid)
{
    const tw_shape *first = &layer->parts[feature->first_part],
                   *last = first + feature->part_count - 1;
    const tw_point *const end = last->points + last->count;
    bool is_finite = true;
    for (const tw_point *point = first->points; point < end; point++) {
        is_finite &= isfinite(point->at[TW_X] + point->at[TW_Y]);
        feature->varies |= *values_of(layer, point) != *values_of(layer, first->points);
    }
    for (int axis = TW_X; axis <= TW_Y && is_finite; axis++) {
        const double margin = 1 + feature->width / 2 / layer->pixel[axis], size = grid.count[axis];
        double least = INFINITY, most = -INFINITY;
        for (const tw_point *point = first->points; point < end; point++) {
            least = fmin(least, point->at[axis]);
            most = fmax(most, point->at[axis]);
        }
        const int from = (int)fmax(0, fmin(size, floor(least - margin)));
        feature->reach.first[axis] = from;
        feature->reach.count[axis] = (int)fmax(0, fmin(size, ceil(most + margin))) - from;
    }
}

#define FOR_EACH_BAND(band, window)                                      \
    for (int(band) = (window).first[TW_Y] / BAND_ROWS;                   \
         tw_window_cells(window) > 0 &&                                  \
         (band)*BAND_ROWS < (window).first[TW_Y] + (window).count[TW_Y]; \
         (band)++)

thalweg_status tw_feature_layer_index(tw_feature_layer *layer, tw_window grid, thalweg_error *error)
{
    tw_point *next = layer->points;
    for (tw_shape *part = layer->parts; part < layer->parts + layer->part_count;
         next += part++->count)
        part->points = next;
    const size_t bands = (size_t)grid.count[TW_Y] / BAND_ROWS + 1;
    TW_TRY(TW_ALLOCATE(layer->band_starts, bands + 1, error));
    for (int k = 0; k < layer->feature_count; k++) {
        measure(layer, &layer->features[k], grid);
        FOR_EACH_BAND(band, layer->features[k].reach)
        layer->band_starts[band]++;
    }
    for (size_t band = 1; band <= bands; band++) /* each is now the end of its band */
        layer->band_starts[band] += layer->band_starts[band - 1];
    TW_TRY(TW_ALLOCATE(layer->listed, layer->band_starts[bands], error));
    for (int k = layer->feature_count - 1; k >= 0; k--)
        FOR_EACH_BAND(band, layer->features[k].reach)
    layer->listed[--layer->band_starts[band]] = k;
    return THALWEG_OK;
}

static void notice_span(void *covers, int j, int first, int end)
{
    (void)j;
    *(bool *)covers |= first < end;
}

thalweg_status tw_feature_covers_any(const tw_feature_layer *layer, const tw_layer_feature *feature,
                                     tw_window window, bool *covers, thalweg_error *error)
{
    const tw_shape *parts = layer->parts + feature->first_part;
    const tw_window near = tw_window_overlap(window, feature->reach);
    *covers = false;
    FOR_EACH_BAND(band, near)
    {
        const tw_window rows = {{near.first[TW_X], band * BAND_ROWS},
                                {near.count[TW_X], BAND_ROWS}};
        const tw_cover_job job = {tw_window_overlap(near, rows), notice_span, covers};
        if (feature->is_area)
            TW_TRY(tw_cover_area(&job, parts, feature->part_count, error));
        else
            tw_cover_line(&job, parts, feature->width, layer->pixel);
        if (*covers)
            break;
    }
    return THALWEG_OK;
}

double tw_feature_width(const tw_feature_layer *layer, const tw_layer_feature *feature)
{
    if (!feature->is_area)
        return feature->width;
    const double *pixel = layer->pixel;
    double area = 0, perimeter = 0;
    for (int part = 0; part < feature->part_count; part++) {
        const tw_shape *ring = &layer->parts[feature->first_part + part];
        area += (part == 0 ? 1 : -1) * fabs(tw_ring_area(ring)) * pixel[TW_X] * pixel[TW_Y];
        for (const tw_point *b = ring->points + 1; b < ring->points + ring->count; b++)
            perimeter += hypot((b->at[TW_X] - b[-1].at[TW_X]) * pixel[TW_X],
                               (b->at[TW_Y] - b[-1].at[TW_Y]) * pixel[TW_Y]);
    }
    const double square = perimeter * perimeter - 16 * area;
    return square > 0 ? (perimeter - sqrt(square)) / 4 : sqrt(area);
}

/* The last feature with varying values that covers a pixel, and for a line, its distance. */
typedef struct {
    const tw_layer_feature *feature;
    double distance;
} claim;

typedef struct {
    const tw_feature_layer *layer;
    tw_window window, band;
    const double *ground;
    double *values;
    claim *claims; /* for the band; NULL until they are needed */
    const tw_layer_feature *feature;
    tw_shape segment;
} canvas;

static claim *claim_at(const canvas *job, int i, int j)
{
    return &job->claims[tw_window_index(job->band, job->band.count[TW_X], i, j)];
}

/* The value at the nearest point of the segment in hand, or NaN if an earlier one is nearer. */
static double value_along_line(const canvas *job, int i, int j)
{
    const tw_nearest nearest = tw_nearest_on_segment(&job->segment, job->layer->pixel, i, j);
    const double *ends = values_of(job->layer, job->segment.points);
    claim *held = claim_at(job, i, j);
    if (held->feature == job->feature && held->distance <= nearest.distance)
        return NAN;
    *held = (claim){job->feature, nearest.distance};
    return ends[0] + nearest.share * (ends[1] - ends[0]);
}

static void put_value(const canvas *job, int i, int j, double value)
{
    const ptrdiff_t at = tw_window_index(job->window, job->window.count[TW_X], i, j);
    job->values[at] = job->feature->is_over_ground ? job->ground[at] + value : value;
}

/* A polygon whose values vary only claims its pixels here. */
static void fill_span(void *context, int j, int first, int end)
{
    const canvas *job = context;
    const tw_layer_feature *feature = job->feature;
    const double *given = values_of(job->layer, job->layer->parts[feature->first_part].points);
    for (int i = first; i < end; i++) {
        const double value = !feature->varies   ? *given
                             : feature->is_area ? NAN
                                                : value_along_line(job, i, j);
        if (!isnan(value))
            put_value(job, i, j, value);
        else if (feature->is_area)
            claim_at(job, i, j)->feature = feature;
    }
}

static tw_polygon_value value_at(const canvas *job, int i, int j)
{
    const tw_shape *rings = job->layer->parts + job->feature->first_part;
    return tw_value_in_polygon(rings, job->feature->part_count,
                               values_of(job->layer, rings->points), job->layer->pixel,
                               (tw_point){{i + 0.5, j + 0.5}});
}

static bool has_claims(const canvas *job, tw_window pixels)
{
    TW_FOR_EACH_IN (pixels, i, j)
        if (claim_at(job, i, j)->feature == job->feature)
            return true;
    return false;
}

/* Fills the claimed pixels of the square of that SIZE whose corner is I, J. Each value costs a pass
 * over all vertices, so a square that is far from the sides is bilinear between its corners. */
/* NOLINTNEXTLINE(misc-no-recursion): the squares halve. */
static void fill_square(const canvas *job, int i, int j, int size)
{
    const double least_distance = 4 * size * fmax(job->layer->pixel[TW_X], job->layer->pixel[TW_Y]);
    const tw_window pixels = tw_window_overlap(job->band, (tw_window){{i, j}, {size, size}});
    if (!has_claims(job, pixels))
        return;
    const tw_polygon_value first = size == 2 ? (tw_polygon_value){0} : value_at(job, i, j);
    if (size == 1) {
        put_value(job, i, j, first.value);
    } else if (first.distance < least_distance) {
        for (int k = 0; k < 4; k++)
            fill_square(job, i + k % 2 * size / 2, j + k / 2 * size / 2, size / 2);
    } else {
        const double east = value_at(job, i + size, j).value,
                     north = value_at(job, i, j + size).value,
                     far = value_at(job, i + size, j + size).value;
        TW_FOR_EACH_IN (pixels, a, b) {
            const double x = (double)(a - i) / size, y = (double)(b - j) / size;
            put_value(job, a, b,
                      (1 - y) * ((1 - x) * first.value + x * east) +
                          y * ((1 - x) * north + x * far));
        }
    }
}

/* The squares lie on a lattice that no window changes. */
static thalweg_status fill_surface(const canvas *job, const tw_cover_job *cover,
                                   thalweg_error *error)
{
    const tw_window near = cover->window;
    TW_TRY(tw_cover_area(cover, job->layer->parts + job->feature->first_part,
                         job->feature->part_count, error));
    for (int i = near.first[TW_X] / BAND_ROWS * BAND_ROWS;
         job->feature->varies && i < near.first[TW_X] + near.count[TW_X]; i += BAND_ROWS)
        fill_square(job, i, near.first[TW_Y] / BAND_ROWS * BAND_ROWS, BAND_ROWS);
    return THALWEG_OK;
}

static thalweg_status fill_feature(canvas *job, thalweg_error *error)
{
    const tw_layer_feature *feature = job->feature;
    const tw_shape *parts = job->layer->parts + feature->first_part;
    const tw_cover_job cover = {tw_window_overlap(job->band, feature->reach), fill_span, job};
    if (tw_window_cells(cover.window) == 0)
        return THALWEG_OK;
    if (feature->varies && !job->claims)
        TW_TRY(TW_ALLOCATE(job->claims, tw_window_cells(job->band), error));
    if (feature->is_area)
        return fill_surface(job, &cover, error);
    for (int b = parts->count > 1, a = 0; b < parts->count; a = b++) {
        job->segment = (tw_shape){parts->points + a, 1 + b - a};
        tw_cover_line(&cover, &job->segment, feature->width, job->layer->pixel);
    }
    return THALWEG_OK;
}

thalweg_status tw_rasterise(const tw_feature_layer *layer, tw_window window, const double *ground,
                            double *values, thalweg_error *error)
{
    thalweg_status status = THALWEG_OK;
    tw_window_fill(window, values, window.count[TW_X], NAN);
    FOR_EACH_BAND(band, window)
    {
        const tw_window rows = {{window.first[TW_X], band * BAND_ROWS},
                                {window.count[TW_X], BAND_ROWS}};
        canvas job = {layer, window, tw_window_overlap(window, rows), ground, .values = values};
        for (size_t k = layer->band_starts[band];
             k < layer->band_starts[band + 1] && status == THALWEG_OK; k++) {
            job.feature = &layer->features[layer->listed[k]];
            status = fill_feature(&job, error);
        }
        free(job.claims);
    }
    return status;
}
