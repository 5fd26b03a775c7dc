/* Draws the time series of gauges or sections, one panel each, with any observations. */
#include "base/memory.h"
#include "base/path.h"
#include "format/table/table_file.h"
#include "format/table/time_series.h"
#include "format/text/date.h"
#include "plot/pictures.h"
#include "result/read/read_stations.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { USUAL_PANELS = 12, MOST_PANELS = 36 };
enum { TOP = 66, LEFT = 80, RIGHT = 22, BELOW = 66 };

typedef struct {
    const char *name;
    double *values;
    tw_time_series observed;
} station;

typedef struct {
    tw_plot_request *request;
    const char *field;
    tw_station_reader series;
    tw_clock_unit clock;
    station shown[MOST_PANELS];
    int count, columns;
    char *observed_path;
    tw_table table;
} chart;

static thalweg_status add_station(chart *work, size_t number, thalweg_error *error)
{
    if (work->count == MOST_PANELS)
        return TW_REFUSE(error, "--stations: they do not fit one picture; give at most %d",
                         MOST_PANELS);
    station *added = &work->shown[work->count++];
    added->name = work->series.names[number] ? work->series.names[number] : "";
    TW_TRY(TW_ALLOCATE(added->values, work->series.rows, error));
    return tw_station_reader_read(&work->series, number, added->values, error);
}

/* Adds the station at the start of *LIST, and moves past it. A name may itself hold commas, so the
 * longest that matches is taken. */
static thalweg_status add_named(chart *work, const char **list, thalweg_error *error)
{
    tw_list known = {""};
    size_t best = 0, longest = 0;
    for (size_t k = 0; k < work->series.stations; k++) {
        const char *name = work->series.names[k] ? work->series.names[k] : "";
        const size_t length = strlen(name);
        tw_list_add(&known, name);
        if (length > longest && strncmp(*list, name, length) == 0 && strchr(",", (*list)[length])) {
            best = k;
            longest = length;
        }
    }
    if (longest == 0)
        return TW_REFUSE(error, "--stations: there is no '%.*s'; choose from %s",
                         (int)strcspn(*list, ","), *list, known.text);
    *list += longest + strspn(*list + longest, ", ");
    return add_station(work, best, error);
}

static thalweg_status choose_stations(chart *work, thalweg_error *error)
{
    const char *list = work->request->given[TW_PLOT_STATIONS];
    for (size_t k = 0; !list && k < work->series.stations && k < USUAL_PANELS; k++)
        TW_TRY(add_station(work, k, error));
    if (!list && work->series.stations > USUAL_PANELS)
        tw_note(work->request->read_context.observer,
                "%d of %zu stations are drawn; --stations picks others", USUAL_PANELS,
                work->series.stations);
    while (list && *list)
        TW_TRY(add_named(work, &list, error));
    work->columns = work->count == 1 ? 1 : work->count <= 6 ? 2 : 3;
    return THALWEG_OK;
}

/* The column headed by the station's NAME, or by NAME_FIELD as in a run's own CSV; or -1. */
static int column_of(const chart *work, const char *name)
{
    tw_list plain = {""}, with_field = {""};
    tw_append(plain.text, sizeof plain.text, "%s", name);
    for (char *blank = plain.text; (blank = strchr(blank, ' '));)
        *blank = '_';
    tw_append(with_field.text, sizeof with_field.text, "%s_%s", plain.text, work->field);
    for (int column = 0; column < work->table.columns; column++) {
        const tw_heading heading = tw_table_heading(&work->table, column);
        if (strcasecmp(tw_table_cell(&work->table, TW_HEADER, column), name) == 0 ||
            strcasecmp(heading.name, plain.text) == 0 ||
            strcasecmp(heading.name, with_field.text) == 0)
            return column;
    }
    return -1;
}

static thalweg_status read_observed(chart *work, thalweg_error *error)
{
    tw_read_context *read_context = &work->request->read_context;
    TW_TRY(tw_format(&work->observed_path, error, "%s", work->request->given[TW_PLOT_OBSERVED]));
    const char *path = work->observed_path, *part = tw_path_split(work->observed_path);
    if (part && work->count > 1)
        return TW_REFUSE(
            error, "one column is for one station; pick that with --stations, or leave out ':%s'",
            part);
    TW_TRY(tw_table_read(&work->table, path, part, 0, read_context, error));
    const tw_quantity quantity = {work->field, work->field, "",      work->series.unit.text,
                                  false,       -INFINITY,   INFINITY};
    int matched = 0;
    for (station *each = work->shown; each < work->shown + work->count; each++) {
        const int column = part ? -1 : column_of(work, each->name);
        const tw_numeral number = tw_number_text(column + 1);
        if (column < 0 && work->count > 1)
            continue;
        TW_TRY(tw_time_series_read(&each->observed, &work->table, column < 0 ? part : number.text,
                                   &quantity, error));
        const tw_series *series = &each->observed.series;
        int within = 0;
        for (tw_row *row = series->rows; row < series->rows + series->count; row++) {
            row->at =
                (row->at - (series->is_dated ? work->series.start_date : 0)) / work->clock.seconds;
            within += row->at >= work->series.times[0] &&
                      row->at <= work->series.times[work->series.rows - 1];
        }
        if (within == 0)
            return TW_REFUSE(error,
                             "%s covers %s, and the run started at %s; give measurements from its "
                             "time, or run it with another --start",
                             path, tw_cover_text(each->observed.cover).text,
                             tw_date_text(work->series.start_date).text);
        tw_note(read_context->observer, "%s: %s, %s; %d rows within the run", each->name, path,
                each->observed.remarks.text, within);
        matched++;
    }
    return matched > 0 ? THALWEG_OK
                       : TW_REFUSE(error,
                                   "%s: no column is named after a station, such as %s; rename "
                                   "them, or pick one with --stations",
                                   path, work->shown[0].name);
}

static double panel_height(const chart *work)
{
    return work->columns == 1 ? 360 : work->columns == 2 ? 220 : 160;
}

static void draw_station(cairo_t *pen, const chart *work, int index)
{
    const station *shown = &work->shown[index];
    const tw_series *observed = &shown->observed.series;
    const double *times = work->series.times, pitch = (double)TW_CANVAS_WIDTH / work->columns;
    const size_t rows = work->series.rows;
    const int column = index % work->columns, line = index / work->columns;
    tw_panel panel = {column * pitch + LEFT,
                      TOP + line * (panel_height(work) + BELOW),
                      pitch - LEFT - RIGHT,
                      panel_height(work),
                      tw_range_padded((tw_range){times[0], times[rows - 1]}, 0),
                      TW_EMPTY_RANGE};
    tw_range_add(&panel.y, shown->values, rows);
    if (panel.y.least > panel.y.most)
        tw_draw_text(pen, panel.left + panel.width / 2, panel.top + panel.height / 2, 0.5,
                     "dry throughout");
    for (int k = 0; k < observed->count; k++)
        if (observed->rows[k].at >= panel.x.least && observed->rows[k].at <= panel.x.most)
            tw_range_add(&panel.y, &observed->rows[k].value, 1);
    panel.y = tw_shown_range(work->request, panel.y, 0.06);

    tw_clip_to(pen, &panel);
    tw_use_colour(pen, tw_water_ink);
    cairo_set_line_width(pen, 1.6);
    tw_trace(pen, &panel, times, shown->values, rows);
    cairo_stroke(pen);
    tw_use_colour(pen, tw_contrast_ink);
    for (int k = 0; k < observed->count; k++)
        if (observed->rows[k].at >= panel.x.least && observed->rows[k].at <= panel.x.most)
            tw_draw_dot(pen, tw_panel_x(&panel, observed->rows[k].at),
                        tw_panel_y(&panel, observed->rows[k].value));
    cairo_restore(pen);
    tw_draw_text(pen, panel.left, panel.top - 10, 0, shown->name);
    tw_draw_axes(pen, &panel, tw_caption("time", work->clock.name).text,
                 tw_caption(work->field, work->series.unit.text).text);
}

static void draw(cairo_t *pen, const void *subject)
{
    const chart *work = subject;
    for (int index = 0; index < work->count; index++)
        draw_station(pen, work, index);
    if (!work->observed_path)
        return;
    cairo_set_line_width(pen, 1.6);
    tw_use_colour(pen, tw_water_ink);
    const double next = tw_draw_key(pen, TW_CANVAS_WIDTH - 220, TOP - 22, false, "computed");
    tw_use_colour(pen, tw_contrast_ink);
    tw_draw_key(pen, next - 12, TOP - 22, true, "observed");
}

static thalweg_status plot(chart *work, const tw_ncfile *file, thalweg_error *error)
{
    tw_plot_request *request = work->request;
    TW_TRY(tw_plot_forbid(request, TW_PLOT_TIME, TW_PLOT_FRAMES, "hydrographs", error));
    TW_TRY(tw_plot_forbid(request, TW_PLOT_THRESHOLD, TW_PLOT_THRESHOLD, "hydrographs", error));
    tw_ncfile group = *file;
    if (!(work->field = request->given[TW_PLOT_FIELD]))
        work->field = tw_nc_find_variable(&group, "discharge") >= 0 ? "discharge" : "level";
    TW_TRY(tw_station_reader_open(&work->series, file, work->field, &request->read_context.units,
                                  error));
    work->clock = tw_clock_unit_for(work->series.times[work->series.rows - 1]);
    for (size_t row = 0; row < work->series.rows; row++)
        work->series.times[row] /= work->clock.seconds;
    TW_TRY(choose_stations(work, error));
    if (request->given[TW_PLOT_OBSERVED])
        TW_TRY(tw_error_locate(read_observed(work, error), error, "--observed"));
    TW_TRY(tw_plot_check_output(request, request->output, error));

    tw_list title = {""};
    tw_append(title.text, sizeof title.text, "%c%s", toupper((unsigned char)*work->field),
              work->field + 1);
    if (work->series.start_date != 0)
        tw_append(title.text, sizeof title.text, " from %s UTC",
                  tw_date_text(work->series.start_date).text);
    const int lines = (work->count + work->columns - 1) / work->columns;
    TW_TRY(tw_canvas_save(request, request->output, TOP + lines * (panel_height(work) + BELOW) - 16,
                          title.text, draw, work, error));
    tw_note(request->read_context.observer, "%s: %s at %d station%s", request->output, work->field,
            work->count, work->count == 1 ? "" : "s");
    return THALWEG_OK;
}

thalweg_status tw_plot_hydrographs(tw_plot_request *request, const tw_ncfile *file,
                                   thalweg_error *error)
{
    chart work = {.request = request};
    const thalweg_status status = plot(&work, file, error);
    for (int k = 0; k < work.count; k++) {
        free(work.shown[k].values);
        tw_series_free(&work.shown[k].observed.series);
    }
    tw_table_free(&work.table);
    free(work.observed_path);
    tw_station_reader_close(&work.series);
    return status;
}
