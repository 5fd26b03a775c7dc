/* The wind and the air's pressure of an embedded model, as a value for each cell. */
#include "api/handle.h"
#include "case/arrays.h"

/* Over the valid cells. */
static thalweg_status survey(const tw_model *water, const tw_quantity *quantity,
                             const double *values, tw_statistics *seen, thalweg_error *error)
{
    const tw_grid *grid = &water->grid;
    const tw_window all = tw_grid_window(grid);
    *seen = TW_EMPTY_STATISTICS;
    TW_FOR_EACH_IN (all, i, j) {
        const double value = *values++;
        if (!tw_terrain_has(&water->terrain, tw_cell(grid, i, j)))
            continue;
        if (!(value >= quantity->least && value <= quantity->most))
            return TW_REFUSE(error, "%s: %s: %g is out of range; give %g to %g %s",
                             tw_grid_place(grid, i, j).text, quantity->setting, value,
                             quantity->least, quantity->most, quantity->unit);
        tw_statistics_add(seen, value);
    }
    return THALWEG_OK;
}

/* Each corner gets the mean of the valid cells round it, or else FALLBACK. */
static void fill_corners(const tw_model *water, const double *values, double fallback,
                         double *nodes)
{
    const tw_window cells = tw_grid_window(&water->grid);
    const tw_window corners = {{0, 0}, {cells.count[TW_X] + 1, cells.count[TW_Y] + 1}};
    TW_FOR_EACH_IN (corners, i, j) {
        const tw_window round = tw_window_overlap(cells, (tw_window){{i - 1, j - 1}, {2, 2}});
        tw_statistics seen = TW_EMPTY_STATISTICS;
        TW_FOR_EACH_IN (round, column, row)
            if (tw_terrain_has(&water->terrain, tw_cell(&water->grid, column, row)))
                tw_statistics_add(&seen,
                                  values[tw_window_index(cells, cells.count[TW_X], column, row)]);
        *nodes++ = seen.count > 0 ? seen.sum / (double)seen.count : fallback;
    }
}

/* Weather that is even is held as one number, which is cheaper. */
static thalweg_status hold(tw_model *water, tw_weather_id first, const tw_quantity *quantities,
                           const double *const values[2], size_t count, thalweg_error *error)
{
    tw_weather *weather = &water->physics.weather;
    const int parts = values[1] ? 2 : 1;
    tw_statistics seen[2];
    bool is_even = true;
    if (!tw_is_water(&water->method))
        return TW_REFUSE(error, "weather is for water only; leave out doping, kappa and gamma");
    TW_TRY(tw_array_fits(&water->grid, quantities->setting, count, error));
    for (int k = 0; k < parts; k++) {
        TW_TRY(survey(water, &quantities[k], values[k], &seen[k], error));
        is_even &= seen[k].least == seen[k].most;
    }
    if (!is_even && water->grid.axis[TW_X].widths)
        return TW_REFUSE(error,
                         "on cells of uneven size the %s must be even; give one value for all",
                         quantities->setting);
    TW_TRY(tw_weather_lay(weather, first, &water->grid, is_even ? 0 : 1, error));
    for (int k = 0; k < parts; k++) {
        TW_TRY(tw_series_hold(&weather->parts[first + k].series, seen[k].least, error));
        if (!is_even)
            fill_corners(water, values[k], seen[k].least, weather->parts[first + k].nodes[0]);
    }
    return THALWEG_OK;
}

thalweg_status thalweg_model_set_wind(thalweg_model *model, const double *x, const double *y,
                                      size_t count, thalweg_error *error)
{
    return hold(&model->setup.model, TW_WIND_X, tw_wind_quantities, (const double *const[]){x, y},
                count, error);
}

thalweg_status thalweg_model_set_pressure(thalweg_model *model, const double *pressures,
                                          size_t count, thalweg_error *error)
{
    return hold(&model->setup.model, TW_AIR_PRESSURE, &tw_air_pressure_quantity,
                (const double *const[]){pressures, NULL}, count, error);
}

static thalweg_status show(tw_model *water, tw_weather_id part, double *values, size_t count,
                           thalweg_error *error)
{
    tw_weather *weather = &water->physics.weather;
    const tw_window all = tw_grid_window(&water->grid);
    const bool is_pressure = part == TW_AIR_PRESSURE;
    TW_TRY(tw_array_fits(&water->grid, is_pressure ? "pressure" : "wind", count, error));
    TW_TRY(tw_weather_update(weather, water->time, error));
    tw_weather_move(weather, water->time);
    TW_FOR_EACH_IN (all, i, j)
        *values++ = tw_weather_has(weather, part)
                        ? tw_weather_at(&weather->parts[part], i + 0.5, j + 0.5)
                    : is_pressure ? TW_STANDARD_PRESSURE
                                  : 0;
    return THALWEG_OK;
}

thalweg_status thalweg_model_get_wind(thalweg_model *model, double *x, double *y, size_t count,
                                      thalweg_error *error)
{
    TW_TRY(show(&model->setup.model, TW_WIND_X, x, count, error));
    return show(&model->setup.model, TW_WIND_Y, y, count, error);
}

thalweg_status thalweg_model_get_pressure(thalweg_model *model, double *pressures, size_t count,
                                          thalweg_error *error)
{
    return show(&model->setup.model, TW_AIR_PRESSURE, pressures, count, error);
}
