/* Turns the records of a stack, as they were found, into a sequence that covers each time once. */
#include "base/memory.h"
#include "format/gridded/stack.h"
#include "format/rain_unit.h"

#include <stdlib.h>

/* Sorts by end. Of records that end together, the shortest comes first. */
static int compare_maps(const void *first, const void *second)
{
    const tw_stacked_map *a = first, *b = second;
    if (a->period.end != b->period.end)
        return a->period.end < b->period.end ? -1 : 1;
    if (a->period.begin != b->period.begin)
        return a->period.begin > b->period.begin ? -1 : 1;
    return a->file != b->file ? a->file - b->file : a->index - b->index;
}

static bool has_length(const tw_stacked_map *map)
{
    return map->period.end > map->period.begin;
}

/* Gives the assumed interval to records that have only a time. An amount is for the interval before
 * its time, and a rate for that after it. Numbered files follow each other from the start of the
 * run. */
static thalweg_status apply_interval(tw_map_stack *stack, const tw_raster *first, bool is_amount,
                                     thalweg_error *error)
{
    double interval = 0, least = INFINITY;
    if (!tw_raster_assumed(first, TW_ASSUME_INTERVAL))
        return !stack->is_numbered
                   ? THALWEG_OK
                   : TW_RASTER_REFUSE(
                         first, error,
                         "the files have no dates; put one such as 20240927T0630 in each name, or "
                         "if they are numbered in order --assume '%s:interval=1h' or another "
                         "duration",
                         first->path);
    TW_TRY(tw_raster_locate(
        first,
        tw_interval_assumed(first->read_context, first->path, first->name.text, &interval, error),
        error));
    double step = INFINITY;
    for (int k = 0; k < stack->count; k++) {
        least = fmin(least, stack->maps[k].period.end);
        if (k > 0 && stack->maps[k].period.end > stack->maps[k - 1].period.end)
            step = fmin(step, stack->maps[k].period.end - stack->maps[k - 1].period.end);
    }
    for (tw_stacked_map *map = stack->maps; map < stack->maps + stack->count; map++) {
        const double time = map->period.end;
        const double begin = stack->is_numbered ? round((time - least) / step) * interval
                                                : time - (is_amount ? interval : 0);
        if (!has_length(map))
            map->period = (tw_period){begin, begin + interval};
    }
    return THALWEG_OK;
}

/* Keeps the records that do not overlap, or that accumulate from the same start, and inserts an
 * empty record in each gap. */
static thalweg_status tile(tw_map_stack *stack, const tw_raster *first, tw_stacked_map *kept,
                           int *count, thalweg_error *error)
{
    int dropped = 0;
    const tw_stacked_map *example = NULL;
    double origin = NAN, reached = -INFINITY;
    for (const tw_stacked_map *map = stack->maps; map < stack->maps + stack->count; map++) {
        const tw_period period = map->period;
        const bool runs_on = period.begin == origin && period.end > reached;
        if (runs_on && stack->has_means)
            return TW_RASTER_REFUSE(
                first, error,
                "its rates are means since one time; choose the amounts, as with %s:APCP",
                first->path);
        if (!has_length(map)) /* such as a forecast's total at step 0 */
            continue;
        if (period.begin < reached && !runs_on) {
            example = dropped++ == 0 ? map : example;
            continue;
        }
        if (*count > 0 && period.begin > reached)
            kept[(*count)++] =
                (tw_stacked_map){.file = -1, .period = {reached, period.begin}, .constant = NAN};
        kept[(*count)++] = (tw_stacked_map){map->file,
                                            map->index,
                                            {runs_on ? reached : period.begin, period.end},
                                            map->constant,
                                            runs_on};
        origin = period.begin;
        reached = period.end;
    }
    if (example)
        tw_note(first->read_context->observer,
                "warning: %s: %d of its maps overlap others in time, and are left out; the first "
                "is in %s",
                first->path, dropped, stack->files.paths[example->file]);
    return THALWEG_OK;
}

static thalweg_status keep_tiling(tw_map_stack *stack, const tw_raster *first, thalweg_error *error)
{
    tw_stacked_map *kept = NULL;
    int count = 0;
    TW_TRY(TW_ALLOCATE(kept, 2 * (size_t)stack->count, error));
    const thalweg_status status = tile(stack, first, kept, &count, error);
    free(stack->maps);
    stack->maps = kept;
    stack->count = count;
    return status;
}

static thalweg_status put_in_order(tw_map_stack *stack, const tw_raster *first, bool is_amount,
                                   tw_raster_times *times, thalweg_error *error)
{
    qsort(stack->maps, (size_t)stack->count, sizeof *stack->maps, compare_maps);
    TW_TRY(apply_interval(stack, first, is_amount, error));
    int periods = 0;
    for (int k = 0; k < stack->count; k++)
        periods += has_length(&stack->maps[k]);
    if (periods > 0 && periods < stack->count && !(stack->has_grib_periods && is_amount))
        return TW_RASTER_REFUSE(first, error,
                                "some of its maps have a period, and others only a time; name the "
                                "files of one product, with a pattern");
    for (const tw_stacked_map *map = stack->maps + 1; map < stack->maps + stack->count; map++)
        if (map->period.begin == map[-1].period.begin && map->period.end == map[-1].period.end &&
            !stack->has_grib_periods)
            return TW_REFUSE(error,
                             "%s: a map of it has the same time as one of %s; keep only one, or "
                             "choose with a pattern",
                             stack->files.paths[map->file], stack->files.paths[map[-1].file]);
    if (periods > 0)
        TW_TRY(keep_tiling(stack, first, error));
    *times = (tw_raster_times){
        .count = (size_t)stack->count, .is_dated = stack->is_dated, .calendar = stack->calendar};
    TW_TRY(TW_ALLOCATE(times->stamps, times->count, error));
    if (periods > 0)
        TW_TRY(TW_ALLOCATE(times->bounds, 2 * times->count, error));
    for (size_t k = 0; k < times->count; k++) {
        const tw_stacked_map *map = &stack->maps[k];
        times->stamps[k] = map->period.end;
        if (times->bounds) {
            times->bounds[2 * k] = map->period.begin;
            times->bounds[2 * k + 1] = map->period.end;
        }
    }
    return THALWEG_OK;
}

thalweg_status tw_map_stack_times(tw_map_stack *stack, tw_raster *first, bool is_amount,
                                  tw_raster_times *times, thalweg_error *error)
{
    if (stack->count > 0)
        return put_in_order(stack, first, is_amount, times, error);
    if (first->records > 1)
        TW_TRY(tw_raster_find_times(first, error));
    if (first->time_variable >= 0)
        return tw_raster_read_times(first, times, error);
    return first->records > 1
               ? TW_RASTER_REFUSE(first, error,
                                  "it has no times; add a coordinate variable with units such as "
                                  "'hours since 2024-09-27'")
               : THALWEG_OK;
}
