#include "terrain/edit/feature_layer.h"

#include "base/memory.h"
#include "grid/cover.h"
#include "terrain/edit/interpolate.h"

#include <math.h>
#include <stdlib.h>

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

static void measure(const tw_feature_layer *layer, tw_layer_feature *feature, tw_window grid)
{
    const tw_shape *first = &layer->parts[feature->first_part],
                   *last = first + feature->part_count - 1;
    const tw_point *const end = last->points + last->count;
    bool is_finite = true;
    for (const tw_point *point = first->points; point < end; point++) {
        is_finite &= isfinite(point->at[TW_X] + point->at[TW_Y]);
        feature->varies |= *tw_values_from(layer, point) != *tw_values_from(layer, first->points);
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

thalweg_status tw_feature_layer_index(tw_feature_layer *layer, tw_window grid, thalweg_error *error)
{
    tw_point *next = layer->points;
    for (tw_shape *part = layer->parts; part < layer->parts + layer->part_count;
         next += part++->count)
        part->points = next;
    const size_t bands = (size_t)grid.count[TW_Y] / TW_BAND_ROWS + 1;
    TW_TRY(TW_ALLOCATE(layer->band_starts, bands + 1, error));
    for (int k = 0; k < layer->feature_count; k++) {
        measure(layer, &layer->features[k], grid);
        TW_FOR_EACH_BAND (band, layer->features[k].reach)
            layer->band_starts[band]++;
    }
    for (size_t band = 1; band <= bands; band++) /* each is now the end of its band */
        layer->band_starts[band] += layer->band_starts[band - 1];
    TW_TRY(TW_ALLOCATE(layer->listed, layer->band_starts[bands], error));
    for (int k = layer->feature_count - 1; k >= 0; k--)
        TW_FOR_EACH_BAND (band, layer->features[k].reach)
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
    TW_FOR_EACH_BAND (band, near) {
        const tw_cover_job job = {tw_window_in_band(near, band), notice_span, covers};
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
