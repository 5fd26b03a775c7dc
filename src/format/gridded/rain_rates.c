/* The values of gridded rain: read as rates, checked, and shared among the model's cells. */
#include "format/gridded/gridded_rain.h"

#include "format/netcdf/lock.h"

#include <omp.h>
#include <string.h>

/* Negative rates up to this size, in m/s, are rounding errors from packing. */
static const double NEGLIGIBLE_RATE = 0.01 * TW_RATE_UNIT_IN_SI;

/* This many of the first records are searched for signs that amounts are totals or rates. */
enum { AUDITED_RECORDS = 240 };

static tw_place place_of(const tw_gridded_rain *maps, size_t cell)
{
    const tw_window *window = &maps->weights.window;
    return tw_georef_place(&maps->raster.georef,
                           window->first[TW_X] + (int)cell % window->count[TW_X],
                           window->first[TW_Y] + (int)cell / window->count[TW_X]);
}

/* Each thread has rows of its own, so a cell's sum is made in the same order on any number of
 * threads. */
static void gather_rates(const tw_gridded_rain *maps, double *field)
{
    const tw_overlaps *overlaps = &maps->weights.overlaps;
#pragma omp parallel if (tw_grid_is_large(maps->grid))
    {
        const int threads = omp_get_num_threads(), thread = omp_get_thread_num();
        for (const tw_run *run = overlaps->runs; run < overlaps->runs + overlaps->count; run++) {
            if (run->row % threads != thread)
                continue;
            const double rate = run->share * fmax(0, maps->values[run->owner]);
            const ptrdiff_t row = tw_cell(maps->grid, 0, run->row);
            for (ptrdiff_t cell = row + run->first; cell < row + run->end; cell++)
                field[cell] += maps->bed[cell] == TW_MISSING_BED ? 0 : rate;
        }
    }
}

/* In the file's own unit. */
static thalweg_status read_record(tw_gridded_rain *maps, int record, double *values,
                                  thalweg_error *error)
{
    const tw_quantity raw = {.setting = "rain", .least = -INFINITY, .most = INFINITY};
    TW_TRY(tw_map_stack_read(&maps->stack, &maps->raster, record, &raw, maps->weights.window,
                             values, error));
    for (size_t cell = 0; cell < tw_window_cells(maps->weights.window); cell++)
        if (maps->marks_gaps_negative && values[cell] < 0)
            values[cell] = NAN;
    return THALWEG_OK;
}

/* In m/s. The first record of running totals is only their baseline, and gives no rain. */
static thalweg_status read_rates(tw_gridded_rain *maps, int record, thalweg_error *error)
{
    const double *stamps = maps->times.stamps, factor = maps->factors.rows[record].value;
    const bool is_baseline =
        record == 0 && !maps->times.bounds &&
        (maps->times.count > 1 ? tw_total_is_baseline(maps->totals, stamps[0], stamps[1])
                               : maps->totals >= TW_TOTALS_RUNNING);
    const bool runs_on =
        record > 0 && (tw_total_runs_on(maps->totals, stamps[record - 1], stamps[record]) ||
                       (maps->stack.count > 0 && maps->stack.maps[record].runs_on));
    if (runs_on)
        TW_TRY(read_record(maps, record - 1, maps->earlier, error));
    TW_TRY(read_record(maps, record, maps->values, error));
    for (size_t cell = 0; cell < tw_window_cells(maps->weights.window); cell++)
        maps->values[cell] =
            (maps->values[cell] - (runs_on ? maps->earlier[cell] : 0)) * (is_baseline ? 0 : factor);
    return THALWEG_OK;
}

thalweg_status tw_gridded_rain_survey(tw_gridded_rain *maps, int record, tw_rain_survey *survey,
                                      thalweg_error *error)
{
    const char *path = maps->raster.path;
    TW_TRY(read_rates(maps, record, error));
    *survey = (tw_rain_survey){0};
    for (size_t cell = 0; cell < tw_window_cells(maps->weights.window); cell++) {
        const double rate = maps->values[cell];
        if (maps->shared[cell] == 0 || isnan(rate))
            continue;
        if (rate < -NEGLIGIBLE_RATE && maps->totals >= TW_TOTALS_RUNNING)
            return TW_RASTER_REFUSE(&maps->raster, error,
                                    "the running total falls at %s in record %d; correct it, or "
                                    "--assume %s:totals=daily if it restarts each day",
                                    place_of(maps, cell).text, record + 1, path);
        if (rate < -NEGLIGIBLE_RATE || rate > tw_rain_quantity.most * TW_RATE_UNIT_IN_SI)
            return TW_RASTER_REFUSE(&maps->raster, error,
                                    "%g mm/h at %s in record %d is not a possible rain; --assume "
                                    "%s:unit=UNIT, or missing=NUMBER if it marks missing data",
                                    rate / TW_RATE_UNIT_IN_SI, place_of(maps, cell).text,
                                    record + 1, path);
        survey->heaviest = fmax(survey->heaviest, rate);
        survey->discharge += fmax(0, rate) * maps->shared[cell];
        survey->area += maps->shared[cell];
    }
    survey->heaviest = tw_team_greatest(maps->grid->team, survey->heaviest);
    survey->discharge = tw_team_sum(maps->grid->team, survey->discharge);
    survey->area = tw_team_sum(maps->grid->team, survey->area);
    return THALWEG_OK;
}

thalweg_status tw_gridded_rain_read(void *maps, int row, double *field, thalweg_error *error)
{
    tw_gridded_rain *rain = maps;
    if (TW_UNDER_LOCK(read_rates(rain, row, error)) != THALWEG_OK)
        return THALWEG_FAILED; /* not bad input, since the run has begun */
    tw_field_fill(rain->grid, field, 0);
    gather_rates(rain, field);
    return THALWEG_OK;
}

/* In metres: the usual envelope of the world's greatest rainfalls. */
static double record_amount(double seconds)
{
    return 0.422 * pow(seconds / 3600, 0.475);
}

double tw_gridded_rain_interval(const tw_gridded_rain *maps, int record)
{
    const tw_row *rows = maps->factors.rows;
    return (record + 1 < maps->factors.count ? rows[record + 1].at : maps->cover.end) -
           rows[record].at;
}

/* A rate mislabelled as metres shows as more than the greatest rainfall ever measured. */
thalweg_status tw_gridded_rain_audit(tw_gridded_rain *maps, double factor, thalweg_error *error)
{
    const tw_raster *raster = &maps->raster;
    tw_nc_word long_name;
    TW_TRY(tw_raster_word(raster, "long_name", &long_name, error));
    tw_trend trend = {.is_named_total =
                          tw_names_total(raster->name.text) || tw_names_total(long_name.text)};
    for (int record = 0; record < maps->factors.count && record < AUDITED_RECORDS; record++) {
        memcpy(maps->earlier, maps->values,
               tw_window_cells(maps->weights.window) * sizeof *maps->values);
        TW_TRY(read_record(maps, record, maps->values, error));
        const double noise = NEGLIGIBLE_RATE * tw_gridded_rain_interval(maps, record) / factor;
        bool has_risen = false, has_fallen = false, has_rain = false;
        double most = 0;
        for (size_t cell = 0; cell < tw_window_cells(maps->weights.window); cell++)
            most = fmax(most, maps->values[cell]);
        for (size_t cell = 0; cell < tw_window_cells(maps->weights.window) && record > 0; cell++) {
            has_risen |= maps->values[cell] > maps->earlier[cell] + noise;
            has_fallen |= maps->values[cell] < maps->earlier[cell] - noise;
            has_rain |= maps->values[cell] > noise;
        }
        has_risen = tw_team_any(maps->grid->team, has_risen);
        has_fallen = tw_team_any(maps->grid->team, has_fallen);
        has_rain = tw_team_any(maps->grid->team, has_rain);
        if (record > 0 && maps->times.is_dated)
            tw_trend_note_day(&trend, maps->times.stamps[record - 1], maps->times.stamps[record],
                              has_risen, has_fallen);
        trend.rises += has_risen && !has_fallen;
        trend.falls += has_fallen;
        trend.plateaus += has_rain && !has_risen && !has_fallen;
        if (factor == 1 && most > record_amount(tw_gridded_rain_interval(maps, record)) &&
            !tw_raster_assumed(raster, TW_ASSUME_UNIT) && maps->totals < TW_TOTALS_RUNNING)
            return TW_RASTER_REFUSE(
                raster, error,
                "%g m in the %g h of record %d is more than has ever fallen, so its unit may be "
                "wrong; --assume %s:unit=mm/h, unit=mm, or unit=m if it is right",
                most, tw_gridded_rain_interval(maps, record) / 3600, record + 1, raster->path);
    }
    return maps->totals != TW_TOTALS_UNSTATED
               ? THALWEG_OK
               : tw_raster_locate(raster,
                                  tw_totals_check(trend, raster->read_context, raster->path, error),
                                  error);
}
