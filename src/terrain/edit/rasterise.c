#include "terrain/edit/rasterise.h"

#include "base/memory.h"
#include "grid/cover.h"
#include "terrain/edit/interpolate.h"

#include <math.h>
#include <stdlib.h>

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
    const double *ends = tw_values_from(job->layer, job->segment.points);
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
    const double *given = tw_values_from(job->layer, job->layer->parts[feature->first_part].points);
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
                               tw_values_from(job->layer, rings->points), job->layer->pixel,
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
    for (int i = near.first[TW_X] / TW_BAND_ROWS * TW_BAND_ROWS;
         job->feature->varies && i < near.first[TW_X] + near.count[TW_X]; i += TW_BAND_ROWS)
        fill_square(job, i, near.first[TW_Y] / TW_BAND_ROWS * TW_BAND_ROWS, TW_BAND_ROWS);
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
    TW_FOR_EACH_BAND (band, window) {
        canvas job = {layer, window, tw_window_in_band(window, band), ground, .values = values};
        for (size_t k = layer->band_starts[band];
             k < layer->band_starts[band + 1] && status == THALWEG_OK; k++) {
            job.feature = &layer->features[layer->listed[k]];
            status = fill_feature(&job, error);
        }
        free(job.claims);
    }
    return status;
}
