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
    return perimeter > 0 ? 2 * area / perimeter : INFINITY;
}

/* The segment whose value a pixel has so far, where that varies along a line. */
typedef struct {
    const tw_layer_feature *feature;
    double distance;
} claim;

typedef struct {
    const tw_feature_layer *layer;
    tw_window window, band;
    const double *ground;
    double *values;
    claim *claims; /* for the band; NULL until a line needs them */
    const tw_layer_feature *feature;
    tw_shape segment;
} canvas;

/* The value at the nearest point of the segment in hand, or NaN if an earlier one is nearer. */
static double value_along_line(const canvas *job, int i, int j)
{
    const tw_nearest nearest = tw_nearest_on_segment(&job->segment, job->layer->pixel, i, j);
    const double *ends = values_of(job->layer, job->segment.points);
    claim *held = &job->claims[tw_window_index(job->band, job->band.count[TW_X], i, j)];
    if (held->feature == job->feature && held->distance <= nearest.distance)
        return NAN;
    *held = (claim){job->feature, nearest.distance};
    return ends[0] + nearest.share * (ends[1] - ends[0]);
}

static void fill_span(void *context, int j, int first, int end)
{
    const canvas *job = context;
    const tw_layer_feature *feature = job->feature;
    const tw_shape *parts = job->layer->parts + feature->first_part;
    const double *given = values_of(job->layer, parts->points);
    for (int i = first; i < end; i++) {
        const ptrdiff_t at = tw_window_index(job->window, job->window.count[TW_X], i, j);
        const double value =
            !feature->varies ? *given
            : feature->is_area
                ? tw_value_in_polygon(parts, feature->part_count, given, job->layer->pixel,
                                      (tw_point){{i + 0.5, j + 0.5}})
                : value_along_line(job, i, j);
        if (!isnan(value))
            job->values[at] = feature->is_over_ground ? job->ground[at] + value : value;
    }
}

static thalweg_status fill_feature(canvas *job, thalweg_error *error)
{
    const tw_layer_feature *feature = job->feature;
    const tw_shape *parts = job->layer->parts + feature->first_part;
    const tw_cover_job cover = {tw_window_overlap(job->band, feature->reach), fill_span, job};
    if (tw_window_cells(cover.window) == 0)
        return THALWEG_OK;
    if (feature->is_area)
        return tw_cover_area(&cover, parts, feature->part_count, error);
    if (feature->varies && !job->claims)
        TW_TRY(TW_ALLOCATE(job->claims, tw_window_cells(job->band), error));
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
