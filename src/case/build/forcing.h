/* From the settings to a model's physics, stations and times. Each function runs after the fields
 * are loaded and before the model starts, unless it says otherwise. */
#ifndef TW_CASE_BUILD_FORCING_H
#define TW_CASE_BUILD_FORCING_H

#include "case/geometry_values.h"

thalweg_status tw_boundaries_load(tw_setup *setup, thalweg_error *error);

/* Such as "level". */
const char *tw_boundary_name(tw_boundary_kind kind);

/* After the start: refuses boundaries that cannot work, and describes the others. */
thalweg_status tw_boundaries_review(tw_setup *setup, thalweg_error *error);

/* Once series count from the start: finds the levels at which absorbing seas rest. */
void tw_waves_settle(tw_setup *setup);

thalweg_status tw_sources_load(tw_setup *setup, thalweg_error *error);

/* The value of a TW_RAIN_PARAMETER. */
thalweg_status tw_rain_load(tw_reading *reading, const char *text, tw_source_value *rain,
                            thalweg_error *error);

/* Once the start is known: makes the dates of rain in a model's calendar hold there. */
void tw_rain_align(tw_setup *setup);

/* Once the run's times are set: checks every map of rain that it will use. */
thalweg_status tw_rain_review(tw_setup *setup, thalweg_error *error);

/* The values of levels:SERIES-FILE,POINTS-FILE. */
thalweg_status tw_tide_stations_load(tw_reading *reading, tw_boundary *boundary,
                                     thalweg_error *error);

/* The wind and the pressure, after the boundaries. */
thalweg_status tw_weather_load(tw_setup *setup, thalweg_error *error);

/* A wind that is the same everywhere, as its parts along the model's axes. */
thalweg_status tw_even_wind_load(tw_reading *reading, tw_series *x, tw_series *y,
                                 thalweg_error *error);

/* Once the run's times are set: checks every map of weather that it will use. */
thalweg_status tw_weather_review(tw_setup *setup, thalweg_error *error);

thalweg_status tw_permanent_water_load(tw_setup *setup, thalweg_error *error);

/* Gauges and sections. The term of a section has its name after this. */
#define TW_SECTION_TERM "section "
thalweg_status tw_gauges_load(tw_setup *setup, thalweg_error *error);

/* After the start: takes up any checkpoint, settles the start and the end, counts all series from
 * that start, and refuses those that do not cover the run. */
thalweg_status tw_times_settle(tw_setup *setup, thalweg_error *error);

/* After tw_times_settle(): the last time that all files cover, or infinity if there are none. */
double tw_forcing_end(const tw_setup *setup);

#endif
