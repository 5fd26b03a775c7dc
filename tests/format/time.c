#include "format/text/date.h"
#include "format/text/time_unit.h"
#include "format/text/zoned_date.h"
#include "unit.h"

/* NaN marks text that must be refused. */
typedef struct {
    const char *text;
    double seconds;
} example;

static void assert_meaning(const example *given, thalweg_status status, double seconds)
{
    ck_assert_msg(status == (isnan(given->seconds) ? THALWEG_BAD_INPUT : THALWEG_OK), "%s",
                  given->text);
    if (status == THALWEG_OK)
        ck_assert_double_eq_tol(seconds, given->seconds, 1e-9);
}

static const example durations[] = {
    {"90", 90},    {"30min", 1800}, {"2h", 7200},  {"3d", 259200},    {"1.5 hours", 5400},
    {"1e2s", 100}, {"30m", NAN},    {"1h30", NAN}, {"1h 30min", NAN}, {"1,5h", NAN},
    {"1:30", NAN}, {"h", NAN},      {"2 Hz", NAN}, {"1.5.2", NAN},    {"5 soon", NAN},
};

START_TEST(durations_are_read_or_refused)
{
    tw_units units = {0};
    thalweg_error error;
    double seconds = 0;
    const thalweg_status status =
        tw_units_quantity(&units, durations[_i].text, "s", &seconds, &error);
    tw_units_free(&units);
    assert_meaning(&durations[_i], status, seconds);
}
END_TEST

static const example dates[] = {
    {"1970-01-01", 0},
    {"2000-03-01 06:00", 951890400},
    {"2024-02-29T12:30:15Z", 1709209815},
    {"2024-02-29T14:30:15+02:00", 1709209815},
    {"2024-02-29T07:30:15-05:00", 1709209815},
    {"1959-12-02 21:13:00", -318134820},
    {"2023-02-29", NAN},
    {"2024-13-01", NAN},
    {"2023-12-31 24:00", 1704067200},
    {"2024-01-01 24:01", NAN},
    {"2023-12-31 19:00 EST", 1704067200},
    {"2024-01-01 06:00 CST", NAN},
    {"2024/1/1 0:00:00.25", 1704067200.25},
    {"20240101T0530+0530", 1704067200},
    {"20231231 230000 UTC-1", 1704067200},
    {"31.12.2023 23:00", 1704063600},
    {"12/31/2023 11:00 PM", 1704063600},
    {"1/1/2024 12:00 am", 1704067200},
    {"1-Jan-2024", 1704067200},
    {"January 1, 2024 00:01", 1704067260},
    {"01JAN2024", 1704067200},
    {"31/12/23", NAN},
    {"2024-01-01 06:", NAN},
    {"2024-01-01 13:00 pm", NAN},
    {"01/02/2024", NAN},
};

START_TEST(dates_are_read_or_refused)
{
    thalweg_error error;
    double date = 0;
    const thalweg_status status = tw_date_parse(dates[_i].text, &date, &error);
    assert_meaning(&dates[_i], status, date);
}
END_TEST

static const struct {
    const char *text, *in;
    double factor; /* NaN if it must be refused */
} spelt_units[] = {
    {"METERS", "m", 1},
    {"M", "m", 1},
    {"Feet", "m", 0.3048},
    {"FT", "m", 0.3048},
    {"KM", "m", 1e3},
    {"Mm", "m", 1e-3},
    {"CM", "m", 0.01},
    {"US survey foot", "m", 1200.0 / 3937},
    {"Foot_US", "m", 1200.0 / 3937},
    {"m a.s.l.", "m", 1},
    {"metres above sea level", "m", 1},
    {"ft NAVD88", "m", 0.3048},
    {"m below sea level", "m", NAN},
    {"m s-1", "m", NAN},
    {"MM/HR", "m/s", 1 / 3.6e6},
    {"ms-1", "m/s", 1},
    {"m**3 s**-1", "m3/s", 1},
    {"m³/s", "m3/s", 1},
    {"ML/day", "m3/s", 1 / 86.4},
    {"ML/D", "m3/s", 1 / 86.4},
    {"CFS", "m3/s", 0.028316846592},
};

START_TEST(units_are_read_in_any_usual_spelling)
{
    tw_units units = {0};
    thalweg_error error;
    double factor = 0;
    const thalweg_status status =
        tw_units_factor(&units, spelt_units[_i].text, spelt_units[_i].in, &factor, &error);
    tw_units_free(&units);
    assert_meaning(&(example){spelt_units[_i].text, spelt_units[_i].factor / factor}, status, 1);
}
END_TEST

/* The expected dates are those of the Python package cftime. */
static const struct {
    const char *unit, *calendar;
    double time;
    const char *date; /* NULL if it must be refused */
} clocks[] = {
    {"Hour since 2001-12-31T23:00:00Z", "proleptic_gregorian", 1, "2002-01-01 00:00:00"},
    {"hours since 1-1-1 00:00:0.0", "", 17067072, "1948-01-01 00:00:00"},
    {"days since 0001-01-01", "proleptic_gregorian", 719162, "1970-01-01 00:00:00"},
    {"seconds since 1992-10-8 15:15:42 -6:00", "standard", 0, "1992-10-08 21:15:42"},
    {"days since 1850-1-1", "noleap", 54809.5, "2000-03-01 12:00:00"},
    {"days since 2001-01-01", "all_leap", 60, "2001-03-01 00:00:00"},
    {"days since 1949-12-30", "360_day", 18061, "2000-03-01 00:00:00"},
    {"months since 2000-01-01", "360_day", 14, "2001-03-01 00:00:00"},
    {"days since 1900-01-01", "julian", 60, "1900-03-01 00:00:00"},
    {"months since 2000-01-01", "standard", 1, NULL},
    {"days since 2001-02-29", "standard", 1, NULL},
    {"days since the flood", "standard", 1, NULL},
    {"days since 2000-01-01", "lunar", 1, NULL},
};

START_TEST(cf_times_get_their_dates_in_any_calendar)
{
    tw_units units = {0};
    thalweg_error error;
    tw_time_unit unit;
    const thalweg_status status =
        tw_time_unit_parse(&unit, clocks[_i].unit, clocks[_i].calendar, &units, &error);
    tw_units_free(&units);
    ck_assert_int_eq(status, clocks[_i].date ? THALWEG_OK : THALWEG_BAD_INPUT);
    if (status == THALWEG_OK) {
        const tw_date_label date = tw_date_text(tw_calendar_relabel(
            unit.calendar, TW_GREGORIAN, unit.origin + clocks[_i].time * unit.seconds));
        ck_assert_str_eq(date.text, clocks[_i].date);
    }
}
END_TEST

void add_time_tests(Suite *suite)
{
    TCase *group = add_group(suite, "time");
    ADD_FOR_EACH(group, durations_are_read_or_refused, durations);
    ADD_FOR_EACH(group, dates_are_read_or_refused, dates);
    ADD_FOR_EACH(group, units_are_read_in_any_usual_spelling, spelt_units);
    ADD_FOR_EACH(group, cf_times_get_their_dates_in_any_calendar, clocks);
}
