#include "format/gridded/gridded_rain.h"

#include "base/memory.h"
#include "format/gridded/grib.h"
#include "format/raster/open.h"

#include <stdlib.h>
#include <string.h>

static void share_areas(const tw_gridded_rain *maps)
{
    const tw_overlaps *overlaps = &maps->weights.overlaps;
    for (const tw_run *run = overlaps->runs; run < overlaps->runs + overlaps->count; run++)
        for (int i = run->first; i < run->end; i++)
            if (maps->bed[tw_cell(maps->grid, i, run->row)] != TW_MISSING_BED)
                maps->shared[run->owner] += run->share * tw_cell_area(maps->grid, i);
}

/* An amount without bounds belongs to the interval that ends at its time. The first interval is
 * taken to be as long as the second. */
static thalweg_status set_intervals(tw_gridded_rain *maps, double factor, thalweg_error *error)
{
    const tw_raster *raster = &maps->raster;
    const tw_raster_times *times = &maps->times;
    const size_t last = times->count - 1;
    const double *stamps = times->stamps, *bounds = times->bounds;
    const bool looks_back = maps->is_amount && !bounds;
    double first = last > 0 ? stamps[1] - stamps[0] : 0;
    if (!bounds && last == 0 && (looks_back || tw_raster_assumed(raster, TW_ASSUME_INTERVAL)))
        TW_TRY(tw_raster_locate(raster,
                                tw_interval_assumed(raster->read_context, raster->path,
                                                    raster->name.text, &first, error),
                                error));
    for (size_t k = 0; k <= last; k++) {
        double from = bounds ? bounds[2 * k] : stamps[k];
        if (looks_back)
            from = k > 0 ? stamps[k - 1] : stamps[0] - first;
        const double to = bounds ? bounds[2 * k + 1] : stamps[k];
        TW_TRY(tw_series_add(&maps->factors, from, maps->is_amount ? factor / (to - from) : factor,
                             error));
    }
    const double begin = maps->factors.rows[0].at;
    const double end = stamps[last] + (looks_back || last > 0 ? 0 : first);
    maps->last_interval = bounds || looks_back || last == 0 ? 0 : stamps[last] - stamps[last - 1];
    maps->cover = (tw_cover){times->is_dated, begin, bounds ? bounds[2 * last + 1] : end,
                             looks_back ? stamps[0] : begin};
    return THALWEG_OK;
}

/* For a single record without a time: a rate holds throughout, and an amount falls from the start
 * of the run. */
static thalweg_status set_lone_interval(tw_gridded_rain *maps, double factor, double span,
                                        thalweg_error *error)
{
    const tw_raster *raster = &maps->raster;
    maps->cover = (tw_cover){.begin = maps->is_amount ? 0 : -INFINITY, .end = INFINITY};
    if (maps->is_amount && span > 0 && !tw_raster_assumed(raster, TW_ASSUME_INTERVAL))
        maps->cover.end = span;
    else if (maps->is_amount)
        TW_TRY(tw_raster_locate(raster,
                                tw_interval_assumed(raster->read_context, raster->path,
                                                    raster->name.text, &maps->cover.end, error),
                                error));
    return tw_series_add(&maps->factors, 0, maps->is_amount ? factor / maps->cover.end : factor,
                         error);
}

static void enter_real_calendar(tw_gridded_rain *maps)
{
    tw_cover *cover = &maps->cover;
    if (maps->times.calendar == TW_GREGORIAN)
        return;
    maps->lead =
        tw_calendar_relabel(maps->times.calendar, TW_GREGORIAN, cover->begin) - cover->begin;
    for (int k = 0; k < maps->factors.count; k++)
        maps->factors.rows[k].at += maps->lead;
    *cover = (tw_cover){true, cover->begin + maps->lead, cover->end + maps->lead,
                        cover->first_stamp + maps->lead};
    TW_RASTER_REMARK(&maps->raster,
                     "in a model's calendar, whose dates hold at the start of the run");
}

double tw_gridded_rain_slip(const tw_gridded_rain *maps, double start)
{
    if (maps->times.calendar == TW_GREGORIAN || start == ceil(maps->cover.begin))
        return 0;
    return start - tw_calendar_relabel(TW_GREGORIAN, maps->times.calendar, start) - maps->lead;
}

static thalweg_status warn_of_times(tw_gridded_rain *maps, thalweg_error *error)
{
    const tw_raster *raster = &maps->raster;
    if (maps->is_amount) /* a temporary last row, so that the last interval is checked too */
        TW_TRY(tw_series_add(&maps->factors, maps->cover.end, 0, error));
    const tw_absences gaps = tw_find_absences(&maps->factors, maps->stack.count > 0);
    maps->factors.count -= maps->is_amount;
    tw_nc_word step_type;
    TW_TRY(tw_raster_word(raster, "GRIB_stepType", &step_type, error));
    if (gaps.count > 0 && !maps->times.bounds)
        tw_note(raster->read_context->observer,
                "warning: %s: its maps are %g s apart, but for %d gap%s, the first before record "
                "%d; %s",
                raster->path, gaps.usual_step, gaps.count, gaps.count == 1 ? "" : "s",
                gaps.first + !maps->is_amount,
                maps->is_amount ? "the next amount is spread over a gap"
                                : "the last rate holds through a gap");
    if (!maps->is_amount && !maps->times.bounds && tw_is_among(step_type.text, "avg"))
        tw_note(raster->read_context->observer,
                "warning: %s: GRIB's mean rates are for the step before their time, but hold here "
                "for the step after; give them time bounds",
                raster->path);
    return THALWEG_OK;
}

/* For rain without a unit. Records that come one to a file, or one to a day, are more often amounts
 * than rates. */
static thalweg_status doubt_unit(const tw_gridded_rain *maps, thalweg_error *error)
{
    const tw_raster *raster = &maps->raster;
    const bool is_daily = maps->times.count > 0 && tw_gridded_rain_interval(maps, 0) >= TW_DAY;
    tw_nc_word methods;
    TW_TRY(tw_raster_word(raster, "cell_methods", &methods, error));
    if (maps->stack.count > 0 && (is_daily || maps->stack.has_grib_periods))
        return TW_RASTER_REFUSE(raster, error,
                                "these maps have no unit; --assume '%s:unit=mm' or another",
                                raster->path);
    if (maps->stack.count == 0 && !is_daily && !strstr(methods.text, "sum"))
        return tw_raster_doubt_unit(raster, TW_RATE_UNIT, error);
    tw_note(raster->read_context->observer,
            "warning: %s: its maps have no unit, and are taken as rates in mm/h, but may be "
            "amounts; --assume '%s:unit=mm', or unit=mm/h",
            raster->path, raster->path);
    return THALWEG_OK;
}

/* A raster converted from GRIB takes the message's unit only if that is a rate, or if the period of
 * the amount is known. */
static thalweg_status find_unit(tw_gridded_rain *maps, const tw_grib_message *message,
                                tw_nc_word *unit, double *factor, thalweg_error *error)
{
    tw_raster *raster = &maps->raster;
    tw_units *units = &raster->read_context->units;
    TW_TRY(tw_raster_unit(raster, unit, error));
    thalweg_error ignored;
    if (!*unit->text && maps->stack.count > 0)
        *unit = maps->stack.unit;
    else if (!*unit->text &&
             tw_rain_unit(units, message->unit.text, factor, &maps->is_amount, &ignored) ==
                 THALWEG_OK &&
             (!maps->is_amount || message->span > 0 ||
              tw_raster_assumed(raster, TW_ASSUME_INTERVAL)))
        *unit = message->unit;
    return tw_raster_locate(
        raster, tw_rain_unit(units, unit->text, factor, &maps->is_amount, error), error);
}

static thalweg_status read_times(tw_gridded_rain *maps, thalweg_error *error)
{
    tw_raster *raster = &maps->raster;
    tw_nc_word unit;
    tw_grib_message message;
    double factor = 1;
    TW_TRY(tw_grib_describe(raster, &message, error));
    TW_TRY(find_unit(maps, &message, &unit, &factor, error));
    maps->marks_gaps_negative = message.marks_gaps_negative;
    tw_nc_word standard_name;
    TW_TRY(tw_raster_word(raster, "standard_name", &standard_name, error));
    if (!*unit.text && *standard_name.text)
        return TW_RASTER_REFUSE(
            raster, error,
            "it is a %s without a unit; --assume '%s:unit=kg m-2 s-1', unit=mm or another",
            standard_name.text, raster->path);
    raster->remarks[0] = '\0';
    TW_RASTER_REMARK(raster, "%s %s",
                     *unit.text ? maps->is_amount ? "amounts in" : "in" : "with no unit, taken as",
                     *unit.text ? unit.text : "mm/h");
    TW_TRY(tw_map_stack_times(&maps->stack, raster, maps->is_amount, &maps->times, error));
    TW_TRY(maps->times.count > 0 ? set_intervals(maps, factor, error)
                                 : set_lone_interval(maps, factor, message.span, error));
    if (!*unit.text)
        TW_TRY(doubt_unit(maps, error));
    if (maps->times.is_atomic)
        TW_RASTER_REMARK(
            raster,
            "its dates are in TAI, which leads UTC by up to 37 s, and are taken as they stand");
    TW_TRY(warn_of_times(maps, error));
    if (maps->is_amount)
        maps->totals = tw_totals_assumed(raster->read_context, raster->path, raster->name.text);
    if (maps->is_amount && !maps->stack.has_grib_periods)
        TW_TRY(tw_gridded_rain_audit(maps, factor, error));
    tw_rain_survey first = {.heaviest = 1};
    if (maps->cover.is_dated && maps->cover.begin < maps->cover.first_stamp)
        TW_TRY(tw_gridded_rain_survey(maps, 0, &first, error));
    if (first.heaviest == 0) /* a dry first amount only marks the start */
        maps->cover.begin = maps->cover.first_stamp;
    enter_real_calendar(maps);
    return THALWEG_OK;
}

thalweg_status tw_gridded_rain_open(tw_gridded_rain *maps, const char *path, const char *part,
                                    tw_read_context *read_context, thalweg_error *error)
{
    return tw_map_stack_open(&maps->stack, &maps->raster, path, part, &tw_rain_quantity,
                             read_context, error);
}

thalweg_status tw_gridded_rain_start(tw_gridded_rain *maps, const tw_georef *georef,
                                     const tw_crs *usual_crs, const double *bed,
                                     thalweg_error *error)
{
    maps->grid = &georef->grid;
    maps->bed = bed;
    TW_TRY(tw_area_weights_find(&maps->weights, &maps->raster, georef, usual_crs, error));
    TW_TRY(TW_ALLOCATE(maps->values, tw_window_cells(maps->weights.window), error));
    TW_TRY(TW_ALLOCATE(maps->earlier, tw_window_cells(maps->weights.window), error));
    TW_TRY(TW_ALLOCATE(maps->shared, tw_window_cells(maps->weights.window), error));
    share_areas(maps);
    return read_times(maps, error);
}

/* Each cell of the window has its stored number, its rate and its area, and for amounts perhaps the
 * previous record's value. */
double tw_gridded_rain_bytes(const tw_gridded_rain *maps)
{
    if (!maps->raster.path)
        return 0;
    const double cells = (double)tw_window_cells(maps->weights.window);
    return cells * sizeof(double) * (3 + maps->is_amount) +
           (double)maps->weights.overlaps.count * sizeof(tw_run) +
           tw_raster_cache_bytes(&maps->raster, cells);
}

void tw_gridded_rain_close(tw_gridded_rain *maps)
{
    tw_raster_close(&maps->raster);
    tw_map_stack_close(&maps->stack);
    tw_raster_times_free(&maps->times);
    tw_series_free(&maps->factors);
    free(maps->weights.overlaps.runs);
    free(maps->values);
    free(maps->earlier);
    free(maps->shared);
    *maps = (tw_gridded_rain){0};
}
