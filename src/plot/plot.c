/* Chooses the kind of picture that suits a result file, and draws it or a series of frames. */
#include "base/memory.h"
#include "base/path.h"
#include "format/netcdf/open.h"
#include "plot/pictures.h"
#include "result/read/read_stations.h"
#include "result/result.h"

#include <ctype.h>
#include <stdlib.h>

/* A larger grid is thinned to this many cells along an axis, since more would not show. */
enum { MOST_ALONG = 4000 };

typedef struct {
    tw_plot_request request;
    tw_ncfile file;
    tw_map_reader layers;
    tw_map_view view;
    tw_scene scene;
    const tw_scene_kind *kind;
    size_t first, end; /* the range of records to draw */
    char *path;
} job;

tw_range tw_shown_range(const tw_plot_request *request, tw_range found, double margin)
{
    return request->given[TW_PLOT_RANGE] ? request->range : tw_range_padded(found, margin);
}

static thalweg_status name_frame(job *work, size_t record, thalweg_error *error)
{
    const char *output = work->request.output, *ending = tw_path_extension(output);
    free(work->path);
    work->path = NULL;
    if (!work->request.given[TW_PLOT_FRAMES])
        return tw_format(&work->path, error, "%s", output);
    const int digits = (int)fmax(4, ceil(log10((double)work->end)));
    return tw_format(&work->path, error, "%.*s_%0*zu%s", (int)(ending - output), output, digits,
                     record, ending);
}

/* Such as " 1 h 10 min". */
static void append_duration(tw_list *title, double seconds)
{
    static const tw_clock_unit units[] = {{"d", 86400}, {"h", 3600}, {"min", 60}};
    double rest = seconds < 120 ? seconds : round(1000 * seconds) / 1000;
    for (size_t k = 0; k < TW_COUNT(units) && seconds >= 120; k++) {
        if (rest >= units[k].seconds)
            tw_append(title->text, sizeof title->text, " %.0f %s", floor(rest / units[k].seconds),
                      units[k].name);
        rest = fmod(rest, units[k].seconds);
    }
    if (rest != 0 || seconds == 0)
        tw_append(title->text, sizeof title->text, " %.5g s", rest);
}

static thalweg_status save_frame(job *work, size_t record, thalweg_error *error)
{
    const tw_scene *scene = &work->scene;
    double time = NAN;
    TW_TRY(tw_map_reader_time(&work->layers, record, &time, error));
    tw_list title = {""};
    tw_append(title.text, sizeof title.text, "%s",
              scene->field ? scene->label.long_name.text : "profile");
    title.text[0] = (char)toupper((unsigned char)title.text[0]);
    if (scene->label.has_times) {
        tw_append(title.text, sizeof title.text, " at");
        append_duration(&title, time);
    }
    TW_TRY(name_frame(work, record, error));
    return tw_canvas_save(&work->request, work->path, scene->height, title.text, work->kind->draw,
                          scene, error);
}

static thalweg_status choose_records(job *work, thalweg_error *error)
{
    TW_TRY(tw_map_reader_find_record(&work->layers, work->request.time, &work->first, error));
    work->end = work->first + 1;
    if (work->request.given[TW_PLOT_FRAMES])
        work->first = 0;
    for (size_t record = work->first; record < work->end; record++) {
        TW_TRY(name_frame(work, record, error));
        TW_TRY(tw_plot_check_output(&work->request, work->path, error));
    }
    return THALWEG_OK;
}

static thalweg_status plot_records(job *work, thalweg_error *error)
{
    tw_plot_request *request = &work->request;
    tw_scene *scene = &work->scene;
    TW_TRY(
        tw_map_reader_open(&work->layers, &work->file, MOST_ALONG, &request->read_context, error));
    TW_TRY(tw_map_view_open(&work->view, &work->layers, MOST_ALONG, error));
    const bool is_map = work->layers.clock.georef.grid.dimensions == 2;
    TW_TRY(tw_plot_forbid(request, is_map ? TW_PLOT_STATIONS : TW_PLOT_THRESHOLD, TW_PLOT_OBSERVED,
                          is_map ? "a map" : "a profile", error));
    TW_TRY(choose_records(work, error));
    work->kind = is_map ? &tw_map_scene : &tw_profile_scene;
    *scene = (tw_scene){.request = request,
                        .layers = &work->layers,
                        .view = &work->view,
                        .field = request->given[TW_PLOT_FIELD],
                        .range = TW_EMPTY_RANGE};
    for (size_t k = 0; k < TW_COUNT(scene->values); k++)
        TW_TRY(TW_ALLOCATE(scene->values[k], tw_map_view_size(&work->view), error));
    TW_TRY(work->kind->start(scene, error));
    for (size_t record = work->first; record < work->end; record++)
        TW_TRY(work->kind->read(scene, record, error));
    if (!scene->label.has_times)
        TW_TRY(
            tw_plot_forbid(request, TW_PLOT_TIME, TW_PLOT_FRAMES, "a field without times", error));
    for (size_t record = work->first; record < work->end; record++) {
        if (work->end - work->first > 1)
            TW_TRY(work->kind->read(scene, record, error));
        TW_TRY(save_frame(work, record, error));
    }
    if (request->given[TW_PLOT_FRAMES])
        tw_note(request->read_context.observer, "%zu frames, of which the last is %s", work->end,
                work->path);
    else
        tw_note(request->read_context.observer, "%s: %s", work->path,
                scene->field ? scene->field : "profile");
    return THALWEG_OK;
}

thalweg_status thalweg_plot(const char *result, const char *output, const char *const *options,
                            const thalweg_observer *observer, thalweg_error *error)
{
    job work = {0};
    thalweg_status status =
        tw_plot_request_read(&work.request, result, output, options, observer, error);
    if (status == THALWEG_OK)
        status = tw_nc_open(&work.file, work.request.input, error);
    if (status == THALWEG_OK)
        status = tw_result_warn_if_unfinished(&work.file, observer, error);
    if (status == THALWEG_OK)
        status = tw_is_gauged(&work.file) ? tw_plot_hydrographs(&work.request, &work.file, error)
                                          : plot_records(&work, error);
    for (size_t k = 0; k < TW_COUNT(work.scene.values); k++)
        free(work.scene.values[k]);
    cairo_surface_destroy(work.scene.image);
    free(work.path);
    tw_map_view_close(&work.view);
    tw_map_reader_close(&work.layers);
    status = tw_nc_close(&work.file, status, error);
    tw_plot_request_free(&work.request);
    return status;
}
