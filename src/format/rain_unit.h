/* The meanings of a value of rain: a rate, a mass flux, an amount, or a running total. */
#ifndef TW_FORMAT_RAIN_UNIT_H
#define TW_FORMAT_RAIN_UNIT_H

#include "format/read_context.h"

/* Sets *factor to the size of a unit of rain in m/s, or in m if it is an amount. */
thalweg_status tw_rain_unit(tw_units *units, const char *unit, double *factor, bool *is_amount,
                            thalweg_error *error);

/* Reads a number with an optional unit, such as "50" or "1e-5 m/s", and gives it in m/s. */
thalweg_status tw_rain_rate_parse(tw_units *units, const char *text, double *rate,
                                  thalweg_error *error);

/* What each amount sums: its own interval, all time before it, or its UTC day so far. */
typedef enum {
    TW_TOTALS_UNSTATED,
    TW_TOTALS_BY_INTERVAL,
    TW_TOTALS_RUNNING,
    TW_TOTALS_DAILY
} tw_totals;

tw_totals tw_totals_assumed(tw_read_context *read_context, const char *path, const char *part);

/* Whether the amount at TIME includes the one at PREVIOUS. */
bool tw_total_runs_on(tw_totals totals, double previous, double time);

/* Whether the total at the time FIRST is only a baseline, and no rain. SECOND is the next time. A
 * daily total one step after midnight is a real amount. */
bool tw_total_is_baseline(tw_totals totals, double first, double second);

/* How amounts changed from one record to the next. A plateau is an exact repeat of some rain. */
typedef struct {
    int rises, falls, plateaus;
    int rises_within_day, falls_within_day;
    bool is_named_total;
} tw_trend;

/* Counts a rise or a fall between two dates, if both are in the same day of a daily total. */
void tw_trend_note_day(tw_trend *trend, double previous, double time, bool has_risen,
                       bool has_fallen);

/* Whether a name or a description speaks of a total. */
bool tw_names_total(const char *text);

/* For amounts whose kind the user has not stated: refuses those that are likely to be running
 * totals, and warns of those that may be. */
thalweg_status tw_totals_check(tw_trend trend, const tw_read_context *read_context,
                               const char *path, thalweg_error *error);

/* Sets *seconds to the interval given with --assume. Refuses the input if there is none. */
thalweg_status tw_interval_assumed(tw_read_context *read_context, const char *path,
                                   const char *part, double *seconds, thalweg_error *error);

#endif
