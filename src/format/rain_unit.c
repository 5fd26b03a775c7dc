#include "format/rain_unit.h"

#include "base/memory.h"
#include "base/quantity.h"
#include "base/text.h"
#include "format/text/calendar.h"

#include <math.h>
#include <string.h>

/* In kg/m3. */
#define WATER_DENSITY 1000.0

/* Rewrites mm/5min and mm 5min-1 as mm/(5min). UDUNITS would not read them as millimetres per five
 * minutes. */
static tw_list bracket_period(const char *unit)
{
    tw_list plain = {""};
    const size_t amount = strcspn(unit, TW_DIGITS);
    const char *period = unit + amount, *name = period + strspn(period, TW_DIGITS " ");
    const size_t letters = strcspn(name, "-^*");
    const bool is_divided = amount > 0 && strchr(unit, '/') && strchr(unit, '/') < period;
    if (amount > 0 && strchr(" /", period[-1]) && !strstr(unit, "kg") && letters > 0 &&
        (is_divided ? !name[letters] : tw_is_among(name + letters, "-1 ^-1 **-1")))
        tw_append(plain.text, sizeof plain.text, "%.*s/(%.*s)", (int)strcspn(unit, " /"), unit,
                  (int)(name + letters - period), period);
    else
        tw_append(plain.text, sizeof plain.text, "%s", *unit ? unit : TW_RATE_UNIT);
    return plain;
}

thalweg_status tw_rain_unit(tw_units *units, const char *unit, double *factor, bool *is_amount,
                            thalweg_error *error)
{
    static const struct {
        const char *unit;
        double size;
        bool is_amount;
    } kinds[] = {{TW_RATE_UNIT, TW_RATE_UNIT_IN_SI, false},
                 {"kg m-2 s-1", 1 / WATER_DENSITY, false},
                 {"m", 1, true},
                 {"kg m-2", 1 / WATER_DENSITY, true}};
    for (size_t i = 0; i < TW_COUNT(kinds); i++) {
        const thalweg_status status =
            tw_units_factor(units, bracket_period(unit).text, kinds[i].unit, factor, error);
        if (status != THALWEG_BAD_INPUT) {
            *factor *= kinds[i].size;
            *is_amount = kinds[i].is_amount;
            return status;
        }
    }
    return TW_REFUSE(error,
                     "'%s' is not a unit of rain; use a rate such as mm/h, or an amount such as mm",
                     unit);
}

thalweg_status tw_rain_rate_parse(tw_units *units, const char *text, double *rate,
                                  thalweg_error *error)
{
    const bool is_flux = strstr(text, "kg") != NULL;
    TW_TRY(tw_units_quantity(units, text, is_flux ? "kg m-2 s-1" : TW_RATE_UNIT, rate, error));
    *rate *= is_flux ? 1 / WATER_DENSITY : TW_RATE_UNIT_IN_SI;
    return THALWEG_OK;
}

tw_totals tw_totals_assumed(tw_read_context *read_context, const char *path, const char *part)
{
    const char *assumed = tw_assumed(read_context, path, part, TW_ASSUME_TOTALS);
    if (!assumed)
        return TW_TOTALS_UNSTATED;
    return tw_is_among(assumed, "running") ? TW_TOTALS_RUNNING
           : tw_is_among(assumed, "daily") ? TW_TOTALS_DAILY
                                           : TW_TOTALS_BY_INTERVAL;
}

/* The total at midnight is that of the day which ends. */
bool tw_total_runs_on(tw_totals totals, double previous, double time)
{
    return totals == TW_TOTALS_RUNNING ||
           (totals == TW_TOTALS_DAILY && time <= ceil(previous / TW_DAY) * TW_DAY);
}

bool tw_total_is_baseline(tw_totals totals, double first, double second)
{
    return totals == TW_TOTALS_RUNNING ||
           (totals == TW_TOTALS_DAILY && fmod(2 * first - second, TW_DAY) != 0);
}

void tw_trend_note_day(tw_trend *trend, double previous, double time, bool has_risen,
                       bool has_fallen)
{
    if (tw_total_runs_on(TW_TOTALS_DAILY, previous, time)) {
        trend->rises_within_day += has_risen && !has_fallen;
        trend->falls_within_day += has_fallen;
    }
}

bool tw_names_total(const char *text)
{
    return tw_find_text(text, "cum") || tw_find_text(text, "total") ||
           tw_find_text(text, "since") || tw_is_among(text, "rainc rainnc");
}

/* A short design storm may well rise throughout, or keep one rate, so weak signs only warn. */
thalweg_status tw_totals_check(tw_trend trend, const tw_read_context *read_context,
                               const char *path, thalweg_error *error)
{
    const int unfallen = trend.rises + trend.plateaus;
    const bool falls_often = unfallen <= 4 * trend.falls;
    if (falls_often && trend.falls_within_day == 0 && trend.rises_within_day >= 2)
        tw_note(read_context->observer,
                "warning: %s: each amount is taken as that of its interval, but they fall only "
                "after 00:00 UTC, as totals "
                "of the day so far do; --assume %s:totals=daily, or totals=interval",
                path, path);
    if (trend.rises == 0 || unfallen < 2 || falls_often)
        return THALWEG_OK;
    tw_error_set(error,
                 "the amounts hardly ever fall, so they may be running totals; --assume "
                 "%s:totals=running, totals=daily if they restart each day, or totals=interval",
                 path);
    if (trend.is_named_total || (trend.rises >= 6 && trend.rises > 4 * trend.falls))
        return THALWEG_BAD_INPUT;
    tw_note(read_context->observer,
            "warning: %s: each amount is taken as that of its interval, but %s", path,
            error->message);
    return THALWEG_OK;
}

thalweg_status tw_interval_assumed(tw_read_context *read_context, const char *path,
                                   const char *part, double *seconds, thalweg_error *error)
{
    const char *assumed = tw_assumed(read_context, path, part, TW_ASSUME_INTERVAL);
    if (!assumed)
        return TW_REFUSE(
            error, "one amount has no interval; --assume %s:interval=1d or another duration", path);
    TW_TRY(tw_units_quantity(&read_context->units, assumed, "s", seconds, error));
    if (!(*seconds >= 1e-3 && *seconds < TW_LATEST_DATE))
        return TW_REFUSE(error, "the interval %s is not a positive duration; write it like 1d",
                         assumed);
    return THALWEG_OK;
}
