/* When a run starts and ends, and whether its time series cover that span. */
#include "case/build/forcing.h"
#include "case/read_options.h"
#include "format/text/date.h"
#include "result/checkpoint.h"

/* The default start, or NaN if no file has dates. It is the latest beginning of a file that is not
 * after the earliest time stamp. So no row is dropped in silence, and a file that begins later is
 * refused. Only an interval that was assumed before a first stamp may be cut. */
static double start_of_forcing(const tw_setup *setup)
{
    double earliest = INFINITY, start = -INFINITY;
    for (int k = 0; k < setup->cover_count; k++)
        if (setup->covers[k].cover.is_dated)
            earliest = fmin(earliest, setup->covers[k].cover.first_stamp);
    for (int k = 0; k < setup->cover_count; k++)
        if (setup->covers[k].cover.is_dated && setup->covers[k].cover.begin <= earliest)
            start = fmax(start, setup->covers[k].cover.begin);
    return isfinite(start) ? ceil(start) : NAN;
}

static thalweg_status resume(tw_reading *reading, thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    tw_options *options = &setup->options;
    double start = 0;
    TW_TRY(tw_checkpoint_read(options->resume, &setup->model, &setup->read_context, &start, error));
    if (!isnan(options->start_date) && options->start_date != start)
        return TW_REFUSE(error, "%s: its run started at %s, and not at %s; leave the start out",
                         options->resume, tw_date_text(start).text,
                         tw_date_text(options->start_date).text);
    options->start_date = start;
    tw_note(setup->observer, "resume: %s, at t = %.10g s", options->resume, setup->model.time);
    return THALWEG_OK;
}

static thalweg_status check_cover(const tw_setup *setup, const tw_named_cover *file,
                                  thalweg_error *error)
{
    const tw_cover *cover = &file->cover;
    const double start = setup->options.start_date, origin = cover->is_dated ? start : 0;
    const double begin = cover->begin - origin, end = cover->end - origin;
    const double from = setup->model.time, to = fmax(from, setup->options.end), slack = 1e-12 * to;
    const bool is_rain = file->given->setting == TW_SETTING_OF(rain);
    if (begin <= from + slack && (end >= to - slack || (is_rain && end > 0)))
        return THALWEG_OK;
    const char *remedy = begin > from + slack ? "add earlier rows, or set a later --start"
                                              : "add a row at the end, or set an earlier --end";
    const bool is_of_maps =
        (file->given->setting == TW_SET_WIND && setup->gridded_wind.count > 0) ||
        (file->given->setting == TW_SET_PRESSURE && setup->gridded_pressure.count > 0);
    if (is_of_maps)
        remedy = "add maps, or change --start or --end";
    else if (is_rain && begin == end && setup->gridded_rain.factors.count > 0)
        remedy = "one map of a rate has no interval, so --assume FILE:interval=30min or another "
                 "duration";
    else if (is_rain && end < 0)
        remedy = "the rain is over before the run starts, so set an earlier --start";
    else if (begin > from + slack && !cover->is_dated)
        remedy =
            "its times count from the start of the run, so add a row at 0; or give their origin, "
            "as in --assume 'FILE:time=days since 1899-12-30' for a spreadsheet's dates";
    return tw_given_locate(
        file->given,
        TW_REFUSE(
            error, "%s covers %s, but the run needs %s; %s", file->path, tw_cover_text(*cover).text,
            tw_cover_text((tw_cover){cover->is_dated, origin + from, origin + to, 0}).text, remedy),
        error);
}

static void count_from_start(tw_series *series, void *start_date)
{
    for (int row = 0; row < series->count && series->is_dated && !series->is_borrowed; row++)
        series->rows[row].at -= *(const double *)start_date;
    series->is_dated = false;
}

thalweg_status tw_times_settle(tw_setup *setup, thalweg_error *error)
{
    tw_options *options = &setup->options;
    TW_TRY(tw_read_each(setup, TW_SET_RESUME, resume, error));
    if (isnan(options->start_date))
        options->start_date = start_of_forcing(setup);
    TW_TRY(tw_options_schedule(options, setup->study, error));
    if (options->end > 0 && options->end <= setup->model.time)
        return TW_CASE_REFUSE(setup->study, TW_SET_END, error,
                              "the checkpoint is already at %.10g s, and the end counts "
                              "from the original start; set a later one",
                              setup->model.time);
    tw_rain_align(setup);
    tw_physics_each_series(&setup->model.physics, count_from_start, &options->start_date);
    tw_waves_settle(setup);
    for (int k = 0; k < setup->cover_count; k++)
        TW_TRY(check_cover(setup, &setup->covers[k], error));
    return THALWEG_OK;
}

double tw_forcing_end(const tw_setup *setup)
{
    double end = INFINITY;
    for (const tw_named_cover *each = setup->covers;
         each && each < setup->covers + setup->cover_count; each++)
        end = fmin(end, each->cover.end - (each->cover.is_dated ? setup->options.start_date : 0));
    return end;
}
