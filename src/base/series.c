#include "base/series.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

thalweg_status tw_series_add(tw_series *series, double at, double value, thalweg_error *error)
{
    TW_TRY(TW_MAKE_ROOM(series->rows, series->count, error));
    series->rows[series->count++] = (tw_row){at, value};
    return THALWEG_OK;
}

thalweg_status tw_series_hold(tw_series *series, double value, thalweg_error *error)
{
    if (series->count == 0 || series->is_borrowed) {
        tw_series own = {.is_stepped = series->is_stepped};
        TW_TRY(tw_series_add(&own, 0, value, error));
        *series = own;
        return THALWEG_OK;
    }
    series->count = 1;
    series->rows[0] = (tw_row){0, value};
    return THALWEG_OK;
}

void tw_series_free(tw_series *series)
{
    if (!series->is_borrowed)
        free(series->rows);
    *series = (tw_series){0};
}

int tw_series_row(const tw_series *series, double at)
{
    int low = 0, high = series->count;
    while (high - low > 1) {
        const int middle = low + (high - low) / 2;
        *(series->rows[middle].at <= at ? &low : &high) = middle;
    }
    return low;
}

double tw_series_at(const tw_series *series, double at)
{
    if (series->count == 0)
        return 0;
    const int k = tw_series_row(series, at);
    const tw_row *row = &series->rows[k];
    if (series->is_stepped || k + 1 == series->count || at <= row->at)
        return row->value;
    return row->value + (at - row->at) / (row[1].at - row->at) * (row[1].value - row->value);
}

double tw_series_mean(const tw_series *series, double time, double dt)
{
    return tw_series_at(series, series->is_stepped ? time : time + dt / 2);
}

double tw_series_next(const tw_series *series, double time)
{
    for (int k = tw_series_row(series, time); k < series->count; k++)
        if (series->rows[k].at > time)
            return series->rows[k].at;
    return INFINITY;
}

bool tw_series_is_level(const tw_series *series, double time, double end)
{
    const double value = tw_series_at(series, time);
    for (int k = tw_series_row(series, time) + 1; k < series->count && series->rows[k].at < end;
         k++)
        if (series->rows[k].value != value)
            return false;
    return series->is_stepped || tw_series_at(series, end) == value;
}
