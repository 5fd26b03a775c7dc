#include "physics/source/rain.h"

thalweg_status tw_rain_update(tw_rain *rain, const tw_grid *grid, double area, double time,
                              thalweg_error *error)
{
    const int row = tw_series_row(&rain->rates, time);
    if (rain->rates.count == 0 || row == rain->row)
        return THALWEG_OK;
    rain->heaviest = rain->rates.rows[row].value;
    rain->rate = (tw_parameter){NULL, rain->heaviest};
    rain->discharge = rain->heaviest * area;
    if (rain->read && rain->heaviest > 0) {
        TW_TRY(rain->read(rain->maps, row, rain->field, error));
        rain->rate.field = rain->field;
        rain->discharge = tw_field_integral(grid, rain->field);
    }
    rain->row = row;
    return THALWEG_OK;
}

bool tw_rain_is_level(const tw_rain *rain, double time, double end)
{
    if (rain->read && tw_series_at(&rain->rates, time) > 0)
        return tw_series_next(&rain->rates, time) >= end;
    return tw_series_is_level(&rain->rates, time, end);
}
