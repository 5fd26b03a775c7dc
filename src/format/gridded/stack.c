/* Lists the records in a stack's files. stack_times.c puts them in order. */
#include "format/gridded/stack.h"

#include "base/memory.h"
#include "base/path.h"
#include "format/gridded/grib.h"
#include "format/gridded/grib1.h"
#include "format/raster/open.h"

#include <stdlib.h>
#include <string.h>

static thalweg_status needs_stack(const tw_raster *raster, bool *is_needed, thalweg_error *error)
{
    tw_grib_message message;
    TW_TRY(tw_grib_describe(raster, &message, error));
    *is_needed = !isnan(message.time) && (strcmp(raster->band.format, "GRIB") == 0 ||
                                          (raster->band.bands > 1 && !*raster->name.text));
    return THALWEG_OK;
}

static thalweg_status open_file(tw_map_stack *stack, int file, thalweg_error *error)
{
    if (stack->open.path && stack->open_file == file)
        return THALWEG_OK;
    tw_raster_close(&stack->open);
    stack->open_file = file;
    return tw_raster_open_bands(&stack->open, stack->files.paths[file], stack->part,
                                stack->quantity, stack->read_context, error);
}

static thalweg_status choose_band(tw_raster *raster, int band, thalweg_error *error)
{
    const tw_gis *gis = raster->read_context->gis;
    return tw_raster_locate(raster, gis->choose_band(gis, &raster->band, band, error), error);
}

static thalweg_status seek(tw_map_stack *stack, const tw_stacked_map *map, thalweg_error *error)
{
    tw_raster *raster = &stack->open;
    TW_TRY(open_file(stack, map->file, error));
    if (!raster->file)
        return choose_band(raster, map->index, error);
    if (raster->time_position >= 0)
        raster->start[raster->time_position] = (size_t)map->index;
    return THALWEG_OK;
}

/* The first record sets the unit, and whether times are dates. All others must agree. */
static thalweg_status add_map(tw_map_stack *stack, int index, tw_period period, bool is_dated,
                              const tw_nc_word *unstated_unit, thalweg_error *error)
{
    const tw_raster *raster = &stack->open;
    tw_nc_word unit;
    TW_TRY(tw_raster_unit(raster, &unit, error));
    if (!*unit.text && unstated_unit)
        unit = *unstated_unit;
    if (stack->count == 0) {
        stack->unit = unit;
        stack->is_dated = is_dated;
    }
    if (strcmp(unit.text, stack->unit.text) != 0)
        return TW_RASTER_REFUSE(raster, error,
                                "its unit is '%s', and that of %s is '%s'; name the files of one "
                                "product, with a pattern",
                                unit.text, stack->files.paths[stack->maps[0].file],
                                stack->unit.text);
    if (is_dated != stack->is_dated)
        return TW_RASTER_REFUSE(
            raster, error,
            "it has %s date, and %s has %s; name the files of one product, with a pattern",
            is_dated ? "a" : "no", stack->files.paths[stack->maps[0].file],
            is_dated ? "none" : "one");
    TW_TRY(TW_MAKE_ROOM(stack->maps, stack->count, error));
    stack->maps[stack->count++] = (tw_stacked_map){stack->open_file, index, period, NAN, false};
    return THALWEG_OK;
}

static thalweg_status add_by_name(tw_map_stack *stack, int index, thalweg_error *error)
{
    const char *name = tw_path_name(stack->open.path);
    tw_period period = {tw_name_number(name), tw_name_number(name)};
    const bool is_dated = tw_name_period(name, &period);
    if (isnan(period.end) || stack->open.records > 1)
        return TW_RASTER_REFUSE(&stack->open, error,
                                "it has no time; put a date such as 20240927T0630 in its name, or "
                                "leave it out with a pattern");
    stack->is_numbered |= !is_dated;
    return add_map(stack, index, period, is_dated, NULL, error);
}

static thalweg_status add_records(tw_map_stack *stack, thalweg_error *error)
{
    tw_raster *raster = &stack->open;
    TW_TRY(tw_raster_find_times(raster, error));
    if (raster->time_variable < 0)
        return add_by_name(stack, 0, error);
    tw_raster_times times;
    thalweg_status status = tw_raster_read_times(raster, &times, error);
    stack->calendar = times.calendar;
    for (size_t k = 0; k < times.count && status == THALWEG_OK; k++)
        status = add_map(stack, (int)k,
                         times.bounds ? (tw_period){times.bounds[2 * k], times.bounds[2 * k + 1]}
                                      : (tw_period){times.stamps[k], times.stamps[k]},
                         times.is_dated, NULL, error);
    tw_raster_times_free(&times);
    return status;
}

static const char *wanted_element(const tw_map_stack *stack)
{
    return *stack->open.name.text ? NULL : stack->open.source.part;
}

static thalweg_status describe_band(tw_raster *raster, int band, tw_grib_message *message,
                                    thalweg_error *error)
{
    TW_TRY(choose_band(raster, band, error));
    return tw_grib_describe(raster, message, error);
}

/* Among the bands FIRST to LAST, finds the claim of the element that the user named, or of the
 * likeliest to be the quantity, or of the only one. */
static thalweg_status find_best_claim(tw_map_stack *stack, int first, int last, int *best,
                                      thalweg_error *error)
{
    tw_raster *raster = &stack->open;
    const char *wanted = wanted_element(stack);
    tw_list elements = {""};
    int kinds = 0;
    for (int band = first; band <= last; band++) {
        tw_grib_message message;
        TW_TRY(describe_band(raster, band, &message, error));
        if (!strstr(elements.text, message.element.text)) {
            tw_list_add(&elements, message.element.text);
            kinds++;
        }
        const int claim = tw_grib_claim(&message, stack->quantity, wanted);
        *best = claim > *best && !isnan(message.time) ? claim : *best;
    }
    if (*best == 0 && (wanted || kinds > 1))
        return TW_RASTER_REFUSE(
            raster, error, "%s%s; choose from %s, with %s:ELEMENT",
            wanted ? "it has no such element" : "none of its elements is known as ",
            wanted ? "" : stack->quantity->setting, elements.text, raster->path);
    return THALWEG_OK;
}

static thalweg_status add_messages(tw_map_stack *stack, int first, int last,
                                   const tw_grib1_index *index, thalweg_error *error)
{
    tw_raster *raster = &stack->open;
    const bool is_indexed = index->messages && index->count == raster->band.bands;
    int best = 0;
    TW_TRY(find_best_claim(stack, first, last, &best, error));
    for (int band = first; band <= last; band++) {
        tw_grib_message message;
        TW_TRY(describe_band(raster, band, &message, error));
        if (tw_grib_claim(&message, stack->quantity, wanted_element(stack)) != best ||
            isnan(message.time))
            continue;
        message.span = is_indexed ? index->messages[band - 1].span : message.span;
        stack->has_grib_periods |= message.span > 0;
        stack->has_means |= message.is_mean;
        TW_TRY(add_map(stack, band, (tw_period){message.time - message.span, message.time}, true,
                       &message.unit, error));
        stack->maps[stack->count - 1].constant =
            is_indexed ? index->messages[band - 1].constant : NAN;
    }
    return THALWEG_OK;
}

static thalweg_status add_grib(tw_map_stack *stack, int first, int last, thalweg_error *error)
{
    const tw_raster *raster = &stack->open;
    tw_grib1_index index = {0};
    thalweg_status status =
        strcmp(raster->band.format, "GRIB") == 0
            ? tw_grib1_index_read(&index, raster->path, raster->source.content, error)
            : THALWEG_OK;
    if (status == THALWEG_OK)
        status = add_messages(stack, first, last, &index, error);
    free(index.messages);
    return status;
}

static thalweg_status add_bands(tw_map_stack *stack, thalweg_error *error)
{
    tw_raster *raster = &stack->open;
    tw_grib_message message;
    double band = 1;
    const bool is_chosen = tw_number_parse(raster->name.text, &band);
    TW_TRY(tw_grib_describe(raster, &message, error));
    if (!isnan(message.time))
        return add_grib(stack, (int)band, is_chosen ? (int)band : raster->band.bands, error);
    if (!is_chosen && (raster->band.bands > 1 || raster->source.part))
        return TW_RASTER_REFUSE(raster, error,
                                "it has %d band%s; choose one by its number, after a colon",
                                raster->band.bands, raster->band.bands == 1 ? "" : "s");
    return add_by_name(stack, (int)band, error);
}

/* All files must be on the grid of FIRST. Selects the band of FIRST that holds the quantity. */
static thalweg_status list_records(tw_map_stack *stack, tw_raster *first, thalweg_error *error)
{
    for (int file = 0; file < stack->files.count; file++) {
        const tw_raster *raster = &stack->open;
        TW_TRY(open_file(stack, file, error));
        if (!tw_grids_match(&raster->georef.grid, &first->georef.grid) ||
            !tw_crs_agree(&raster->georef.crs, &first->georef.crs))
            return TW_RASTER_REFUSE(raster, error,
                                    "its grid (%s) or its CRS is not that of %s (%s); name the "
                                    "files of one product, with a pattern",
                                    tw_georef_text(&raster->georef).text, first->path,
                                    tw_georef_text(&first->georef).text);
        TW_TRY(raster->file ? add_records(stack, error) : add_bands(stack, error));
    }
    if (stack->count == 0)
        return TW_RASTER_REFUSE(first, error,
                                "none of its maps has a time; give a file that holds %s",
                                stack->quantity->setting);
    return first->file || stack->maps[0].file > 0 ? THALWEG_OK
                                                  : choose_band(first, stack->maps[0].index, error);
}

thalweg_status tw_map_stack_open(tw_map_stack *stack, tw_raster *first, const char *path,
                                 const char *part, const tw_quantity *quantity,
                                 tw_read_context *read_context, thalweg_error *error)
{
    bool is_stack = tw_names_many_files(path);
    *stack = (tw_map_stack){.part = part, .quantity = quantity, .read_context = read_context};
    TW_TRY(tw_file_list_make(&stack->files, path, error));
    TW_TRY(tw_raster_open_bands(first, stack->files.paths[0], part, quantity, read_context, error));
    if (!is_stack)
        TW_TRY(needs_stack(first, &is_stack, error));
    if (is_stack) {
        TW_TRY(list_records(stack, first, error));
        free(first->path);
        return tw_format(&first->path, error, "%s", path);
    }
    if (first->file || *first->name.text || (first->band.bands == 1 && !first->source.part))
        return THALWEG_OK;
    tw_raster_close(first); /* reopen it strictly, to get the message that a band must be chosen */
    return tw_raster_open_path(first, path, part, quantity, read_context, error);
}

thalweg_status tw_map_stack_read(tw_map_stack *stack, tw_raster *first, int record,
                                 const tw_quantity *wanted, tw_window window, double *values,
                                 thalweg_error *error)
{
    const ptrdiff_t stride = window.count[TW_X];
    if (stack->count == 0) {
        if (first->time_position >= 0)
            first->start[first->time_position] = (size_t)record;
        return tw_raster_read_window(first, wanted, window, values, stride, error);
    }
    const tw_stacked_map *map = &stack->maps[record];
    if (map->file < 0) {
        tw_window_fill(window, values, stride, NAN);
        return THALWEG_OK;
    }
    TW_TRY(seek(stack, map, error));
    TW_TRY(tw_raster_read_window(&stack->open, wanted, window, values, stride, error));
    for (size_t cell = 0; cell < tw_window_cells(window) && !isnan(map->constant); cell++)
        values[cell] = isnan(values[cell]) ? NAN : map->constant;
    return THALWEG_OK;
}

void tw_map_stack_close(tw_map_stack *stack)
{
    tw_raster_close(&stack->open);
    tw_file_list_free(&stack->files);
    free(stack->maps);
    *stack = (tw_map_stack){0};
}
