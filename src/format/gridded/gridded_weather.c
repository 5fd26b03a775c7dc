#include "format/gridded/gridded_weather.h"

#include "base/memory.h"
#include "format/gridded/grib.h"
#include "format/gridded/wind_axes.h"
#include "format/raster/open.h"
#include "format/text/date.h"

#include <stdlib.h>
#include <string.h>

/* A file's only variable is taken whatever its name, and `u` may be any velocity. */
static thalweg_status check_meaning(const tw_raster *raster, const tw_quantity *quantity,
                                    thalweg_error *error)
{
    const bool is_wind = quantity != &tw_air_pressure_quantity;
    const tw_quantity *other = &tw_wind_quantities[quantity == tw_wind_quantities];
    tw_nc_word standard_name;
    tw_grib_message message;
    TW_TRY(tw_raster_word(raster, "standard_name", &standard_name, error));
    TW_TRY(tw_grib_describe(raster, &message, error));
    const char *name = raster->file ? raster->name.text : message.element.text;
    if (is_wind && (tw_is_among(name, other->names) || strstr(standard_name.text, "water") ||
                    tw_is_among(standard_name.text, other->standard_names)))
        return TW_RASTER_REFUSE(raster, error,
                                "this is not the %s; write FILE[:VARIABLE],FILE[:VARIABLE] for the "
                                "wind to the east and then that to the north",
                                quantity->setting);
    const char *level = raster->level.text;
    if (!raster->file && !tw_grib_is_at_surface(&message))
        level = message.level.text;
    if (!is_wind && (tw_is_among(name, "sp ps psfc pres_surface") ||
                     tw_is_among(standard_name.text, "surface_air_pressure")))
        level = "the ground";
    if (*level)
        tw_note(raster->read_context->observer, "warning: %s is at %s, but is taken as the %s",
                tw_raster_text(raster).text, level,
                is_wind ? "wind at 10 m" : "pressure at sea level");
    return THALWEG_OK;
}

thalweg_status tw_gridded_weather_open(tw_gridded_weather *maps, const char *path, const char *part,
                                       const tw_quantity *quantity, tw_read_context *read_context,
                                       thalweg_error *error)
{
    tw_weather_variable *added = &maps->variables[maps->count++];
    TW_TRY(tw_map_stack_open(&added->stack, &added->raster, path, part, quantity, read_context,
                             error));
    TW_TRY(tw_map_stack_times(&added->stack, &added->raster, false, &added->times, error));
    if (added->times.calendar != TW_GREGORIAN)
        return TW_RASTER_REFUSE(&added->raster, error,
                                "its dates are in a model's calendar; convert them to the standard "
                                "one, or --assume '%s:time=hours since DATE'",
                                path);
    added->raster.remarks[0] = '\0';
    return check_meaning(&added->raster, quantity, error);
}

static bool is_same_variable(const tw_weather_variable *a, const tw_weather_variable *b)
{
    const bool is_same_band =
        a->stack.count == 0 || b->stack.count == 0 || a->stack.maps->index == b->stack.maps->index;
    return strcmp(tw_raster_text(&a->raster).text, tw_raster_text(&b->raster).text) == 0 &&
           is_same_band;
}

static thalweg_status check_pair(const tw_weather_variable *east, const tw_weather_variable *north,
                                 thalweg_error *error)
{
    if (is_same_variable(east, north))
        return TW_RASTER_REFUSE(
            &east->raster, error,
            "the wind has two parts, and this is only one; write "
            "FILE[:VARIABLE],FILE[:VARIABLE] for those to the east and the north");
    const size_t count = east->times.count;
    const bool is_timed_alike = count == north->times.count &&
                                (count == 0 || memcmp(east->times.stamps, north->times.stamps,
                                                      count * sizeof(double)) == 0);
    if (!is_timed_alike || !tw_grids_match(&east->raster.georef.grid, &north->raster.georef.grid))
        return TW_RASTER_REFUSE(
            &north->raster, error, "its %s not those of %s; give both parts of one product",
            is_timed_alike ? "cells are" : "times are", tw_raster_text(&east->raster).text);
    return THALWEG_OK;
}

/* A mean over an interval holds at its middle, and covers all of it. */
static thalweg_status list_maps(tw_gridded_weather *maps, thalweg_error *error)
{
    const tw_weather_variable *first = maps->variables;
    const tw_raster_times *times = &first->times;
    const double *bounds = times->bounds;
    maps->cover = (tw_cover){.begin = -INFINITY, .end = INFINITY};
    if (times->count == 0)
        return tw_series_add(&maps->records, 0, 0, error);
    for (size_t k = 0; k < times->count; k++)
        if (first->stack.count == 0 || first->stack.maps[k].file >= 0)
            TW_TRY(tw_series_add(
                &maps->records, bounds ? (bounds[2 * k] + bounds[2 * k + 1]) / 2 : times->stamps[k],
                (double)k, error));
    const double begin = bounds ? bounds[0] : times->stamps[0];
    maps->cover =
        (tw_cover){times->is_dated, begin,
                   bounds ? bounds[2 * times->count - 1] : times->stamps[times->count - 1], begin};
    const tw_absences gaps = tw_find_absences(&maps->records, true);
    const double after = maps->records.rows[gaps.first].at;
    if (gaps.count > 0)
        tw_note(first->raster.read_context->observer,
                "warning: %s: its maps are %g s apart, but for %d gap%s, the first before %s; the "
                "weather runs straight across such gaps",
                first->raster.path, gaps.usual_step, gaps.count, gaps.count == 1 ? "" : "s",
                times->is_dated ? tw_date_text(after).text : tw_number_text(after).text);
    return THALWEG_OK;
}

thalweg_status tw_gridded_weather_start(tw_gridded_weather *maps, const tw_georef *georef,
                                        const tw_crs *usual_crs, thalweg_error *error)
{
    tw_raster *first = &maps->variables->raster;
    maps->held = -1;
    if (georef->grid.dimensions == 1)
        return TW_RASTER_REFUSE(first, error, "a channel has no place on a map; give a table");
    if (maps->count == 2)
        TW_TRY(check_pair(&maps->variables[0], &maps->variables[1], error));
    TW_TRY(list_maps(maps, error));
    TW_TRY(tw_node_places_find(&maps->places, first, georef, usual_crs, error));
    const size_t cells = tw_window_cells(maps->places.footprint.window);
    for (int k = 0; k < maps->count; k++)
        TW_TRY(TW_ALLOCATE(maps->variables[k].values, cells, error));
    if (maps->count == 1)
        return THALWEG_OK;
    TW_TRY(TW_ALLOCATE(maps->norths, cells, error));
    return tw_wind_axes_find(maps->norths, first, &maps->places, georef, error);
}

void tw_gridded_weather_close(tw_gridded_weather *maps)
{
    for (tw_weather_variable *each = maps->variables; each < maps->variables + maps->count;
         each++) {
        tw_raster_close(&each->raster);
        tw_map_stack_close(&each->stack);
        tw_raster_times_free(&each->times);
        free(each->values);
    }
    tw_node_places_free(&maps->places);
    tw_series_free(&maps->records);
    free(maps->norths);
    maps->norths = NULL;
    maps->count = 0;
}

double tw_gridded_weather_bytes(const tw_gridded_weather *maps)
{
    const double cells = (double)tw_window_cells(maps->places.footprint.window);
    double bytes = (double)tw_lattice_nodes(&maps->places.lattice) * sizeof(tw_point);
    for (int k = 0; k < maps->count; k++)
        bytes +=
            cells * 4 * sizeof(double) + tw_raster_cache_bytes(&maps->variables[k].raster, cells);
    return bytes;
}

static thalweg_status read_variable(tw_gridded_weather *maps, tw_weather_variable *variable,
                                    int record, thalweg_error *error)
{
    const tw_window window = maps->places.footprint.window;
    TW_TRY(tw_map_stack_read(&variable->stack, &variable->raster, record, variable->stack.quantity,
                             window, variable->values, error));
    TW_FOR_EACH_IN (window, i, j) {
        const ptrdiff_t cell = tw_window_index(window, window.count[TW_X], i, j);
        if (maps->places.is_used[cell] && isnan(variable->values[cell]))
            return TW_RASTER_REFUSE(
                &variable->raster, error,
                "record %d has no value at %s, which is over the model or beside "
                "it; fill its gaps, or remove that record",
                record + 1, tw_georef_place(&variable->raster.georef, i, j).text);
    }
    return THALWEG_OK;
}

static thalweg_status hold(tw_gridded_weather *maps, int map, thalweg_error *error)
{
    if (maps->held == map)
        return THALWEG_OK;
    maps->held = -1;
    for (int k = 0; k < maps->count; k++)
        TW_TRY(read_variable(maps, &maps->variables[k], (int)maps->records.rows[map].value, error));
    double *x = maps->variables[TW_X].values, *y = maps->variables[TW_Y].values;
    for (size_t cell = 0; maps->norths && cell < tw_window_cells(maps->places.footprint.window);
         cell++) {
        const tw_point wind = tw_turned_wind(maps->norths[cell], x[cell], y[cell]);
        x[cell] = wind.at[TW_X];
        y[cell] = wind.at[TW_Y];
    }
    maps->held = map;
    return THALWEG_OK;
}

thalweg_status tw_gridded_weather_survey(tw_gridded_weather *maps, int map, tw_statistics *seen,
                                         thalweg_error *error)
{
    TW_TRY(hold(maps, map, error));
    const double *first = maps->variables[0].values, *second = maps->variables[1].values;
    for (size_t cell = 0; cell < tw_window_cells(maps->places.footprint.window); cell++)
        if (maps->places.is_used[cell])
            tw_statistics_add(seen, second ? hypot(first[cell], second[cell]) : first[cell]);
    return THALWEG_OK;
}

thalweg_status tw_gridded_weather_read(tw_gridded_weather *maps, int map, int axis, double *nodes,
                                       thalweg_error *error)
{
    TW_TRY(hold(maps, map, error));
    tw_node_places_sample(&maps->places, maps->variables[axis].values, nodes);
    return THALWEG_OK;
}
