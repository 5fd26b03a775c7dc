#include "terrain/edit/layers.h"

#include "base/memory.h"
#include "grid/cover.h"

#include <stdlib.h>
#include <string.h>

void tw_edit_layers_free(tw_edit_layers *layers)
{
    for (int k = 0; k < layers->count; k++) {
        const tw_edit_layer *layer = &layers->all[k];
        for (int part = 0; part < layer->part_count; part++)
            free(layer->parts[part].points);
        free(layer->parts);
        free(layer->features);
    }
    free(layers->all);
    *layers = (tw_edit_layers){0};
}

static thalweg_status cover(const tw_edit_layers *layers, const tw_edit_layer *layer,
                            const tw_edit_feature *feature, const tw_cover_job *job,
                            thalweg_error *error)
{
    const tw_shape *parts = layer->parts + feature->first_part;
    if (feature->is_area)
        return tw_cover_area(job, parts, feature->part_count, error);
    for (int k = 0; k < feature->part_count; k++)
        tw_cover_line(job, &parts[k], feature->width, layers->pixel);
    return THALWEG_OK;
}

static void notice_span(void *has_pixel, int j, int first, int end)
{
    (void)j;
    *(bool *)has_pixel |= first < end;
}

thalweg_status tw_edit_count_idle(const tw_edit_layers *layers, const tw_edit_layer *layer,
                                  tw_window window, int *count, thalweg_error *error)
{
    *count = 0;
    for (int k = 0; k < layer->feature_count; k++) {
        bool has_pixel = false;
        TW_TRY(cover(layers, layer, &layer->features[k],
                     &(tw_cover_job){window, notice_span, &has_pixel}, error));
        *count += !has_pixel;
    }
    return THALWEG_OK;
}

typedef struct {
    tw_window window;
    double *beds;
    ptrdiff_t stride;
    bool *is_done; /* for each pixel of the window, in the layer in hand */
    const tw_edit_kind *kind;
    double value;
} editing;

static void edit_span(void *context, int j, int first, int end)
{
    const editing *job = context;
    const ptrdiff_t row = j - job->window.first[TW_Y];
    double *beds = job->beds + row * job->stride;
    bool *is_done = job->is_done + row * job->window.count[TW_X];
    for (int i = first - job->window.first[TW_X]; i < end - job->window.first[TW_X]; i++) {
        if (!is_done[i] && beds[i] < TW_MISSING_BED) /* which NaN is not either */
            beds[i] = job->kind->apply(beds[i], job->value);
        is_done[i] = true;
    }
}

static thalweg_status apply_layers(const tw_edit_layers *layers, editing *job, thalweg_error *error)
{
    for (const tw_edit_layer *layer = layers->all; layer < layers->all + layers->count; layer++) {
        memset(job->is_done, 0, tw_window_cells(job->window) * sizeof *job->is_done);
        job->kind = layer->kind;
        for (int k = layer->feature_count - 1; k >= 0; k--) {
            job->value = layer->features[k].value;
            TW_TRY(cover(layers, layer, &layer->features[k],
                         &(tw_cover_job){job->window, edit_span, job}, error));
        }
    }
    return THALWEG_OK;
}

thalweg_status tw_edit_window(const tw_edit_layers *layers, tw_window window, double *beds,
                              ptrdiff_t stride, thalweg_error *error)
{
    if (layers->count == 0)
        return THALWEG_OK;
    editing job = {.window = window, .stride = stride};
    job.beds = beds;
    TW_TRY(TW_ALLOCATE(job.is_done, tw_window_cells(window), error));
    const thalweg_status status = apply_layers(layers, &job, error);
    free(job.is_done);
    return status;
}
