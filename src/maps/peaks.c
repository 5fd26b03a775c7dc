/* The extremes that each cell has seen, and the arrival of the flood. They share one loop, since
 * the greatest depth decides both times. */
#include "maps/maps.h"
#include "scheme/row_function.h"

enum { DEPTH, TIME_OF_DEPTH, SPEED_SQUARED, DISCHARGE_SQUARED, ARRIVAL };

TW_INLINE void add_peaks(const tw_running_row *row, bool is_rounded)
{
    const tw_state cells = tw_state_from(row->state, row->first);
    const double threshold = row->now->method->arrival_depth;
    const float time = (float)row->now->time, dry = (float)TW_DRY_DEPTH;
    const int width = row->width;
    double *depth = is_rounded ? NULL : (double *)row->fields[DEPTH] + row->first;
    float *rounded_depth = is_rounded ? (float *)row->fields[DEPTH] + row->first : NULL;
    float *time_of_depth = (float *)row->fields[TIME_OF_DEPTH] + row->first;
    float *arrival = (float *)row->fields[ARRIVAL] + row->first;
    float *speed2 = (float *)row->fields[SPEED_SQUARED] + row->first;
    float *discharge2 = (float *)row->fields[DISCHARGE_SQUARED] + row->first;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double qx = cells.q[TW_X][i], qy = cells.q[TW_Y][i];
        const float h = (float)cells.h[i], q2 = (float)(qx * qx + qy * qy), wet = tw_max(h, dry);
        const bool has_arrived =
            is_rounded ? rounded_depth[i] > (float)threshold : depth[i] > threshold;
        const bool is_deeper = is_rounded ? h > rounded_depth[i] : cells.h[i] > depth[i];
        /* Times only grow, so a maximum serves as a choice and needs no masked store. */
        arrival[i] = tw_max(arrival[i], has_arrived ? 0 : time);
        time_of_depth[i] = tw_max(time_of_depth[i], is_deeper ? time : 0);
        if (is_rounded)
            rounded_depth[i] = tw_max(rounded_depth[i], h);
        else
            depth[i] = tw_max(depth[i], cells.h[i]);
        discharge2[i] = tw_max(discharge2[i], q2);
        speed2[i] = tw_max(speed2[i], q2 / (wet * wet));
    }
}

TW_INLINE void add_row(const tw_running_row *row)
{
    add_peaks(row, false);
}

TW_INLINE void add_rounded_row(const tw_running_row *row)
{
    add_peaks(row, true);
}

TW_COMPILE_VERSIONS(add_row, const tw_running_row *)
TW_COMPILE_VERSIONS(add_rounded_row, const tw_running_row *)

/* Speed and discharge are squared, to spare the roots. Each step reads and writes all five, so only
 * the depth is ever a double. The arrival is valid once the depth has exceeded the arrival depth.
 */
#define PEAK(name, unit, in_floats)                                        \
    {                                                                      \
        name, unit, TW_SAVED, .is_float = (in_floats), .is_streamed = true \
    }
#define PEAKS(is_rounded)                                                    \
    {                                                                        \
        [DEPTH] = PEAK("max_depth", "m", is_rounded),                        \
        [TIME_OF_DEPTH] = PEAK("time_of_max_depth", "s", true),              \
        [SPEED_SQUARED] = PEAK("max_speed_squared", "m2 s-2", true),         \
        [DISCHARGE_SQUARED] = PEAK("max_discharge_squared", "m4 s-2", true), \
        [ARRIVAL] = PEAK("arrival_time", "s", true)                          \
    }

static const tw_accumulator rounded_peaks = {PEAKS(true), TW_VERSIONS(add_rounded_row), NULL};
static const tw_accumulator peaks = {PEAKS(false), TW_VERSIONS(add_row), &rounded_peaks};

static double max_depth(const tw_map_input *input, ptrdiff_t cell)
{
    return input->method->rounds_maps ? tw_map_float(input, 0, cell)
                                      : tw_map_double(input, 0, cell);
}

static double max_level(const tw_map_input *input, ptrdiff_t cell)
{
    return tw_terrain_level(input->terrain, cell,
                            input->fields[1] ? tw_map_double(input, 1, cell)
                                             : max_depth(input, cell));
}

static double root(const tw_map_input *input, ptrdiff_t cell)
{
    return sqrt(tw_map_float(input, 0, cell));
}

static double arrival_time(const tw_map_input *input, ptrdiff_t cell)
{
    const tw_method *method = input->method;
    const double threshold =
        method->rounds_maps ? (float)method->arrival_depth : method->arrival_depth;
    const bool is_flooded =
        max_depth(input, cell) > threshold && !tw_map_is_permanent(input, 2, cell);
    return is_flooded ? tw_map_float(input, 1, cell) : NAN;
}

static double time_of_max_depth(const tw_map_input *input, ptrdiff_t cell)
{
    return max_depth(input, cell) > 0 ? tw_map_float(input, 1, cell) : NAN;
}

const tw_map_kind tw_max_depth_map = {{"max_depth", "greatest water depth", "m", NULL},
                                      TW_AT_END,
                                      max_depth,
                                      .colours = TW_DEPTH_COLOURS,
                                      .reads = {"max_depth"},
                                      .accumulator = &peaks};

const tw_map_kind tw_max_level_map = {{"max_level", "highest water level", "m", NULL},
                                      TW_AT_END,
                                      max_level,
                                      .colours = TW_PLAIN_COLOURS,
                                      .reads = {"max_depth", "max_pool"},
                                      .accumulator = &peaks};

const tw_map_kind tw_max_speed_map = {{"max_speed", "greatest water speed", "m s-1", NULL},
                                      TW_AT_END,
                                      root,
                                      .colours = TW_SPEED_COLOURS,
                                      .reads = {"max_speed_squared"},
                                      .accumulator = &peaks};

const tw_map_kind tw_max_hazard_map = {
    {"max_hazard", "greatest product of depth and speed", "m2 s-1", NULL},
    TW_AT_END,
    root,
    .colours = TW_SPEED_COLOURS,
    .reads = {"max_discharge_squared"},
    .accumulator = &peaks};

const tw_map_kind tw_arrival_time_map = {{"arrival_time",
                                          "time from the start to the arrival of the flood", "s",
                                          "time_when_flood_water_rises_above_threshold"},
                                         TW_AT_END,
                                         arrival_time,
                                         .colours = TW_TIME_COLOURS,
                                         .reads = {"max_depth", "arrival_time", "permanent_level"},
                                         .accumulator = &peaks,
                                         .coordinates = "arrival_depth"};

const tw_map_kind tw_time_of_max_depth_map = {{"time_of_max_depth",
                                               "time from the start to the greatest depth", "s",
                                               "time_of_maximum_flood_depth"},
                                              TW_AT_END,
                                              time_of_max_depth,
                                              .colours = TW_TIME_COLOURS,
                                              .reads = {"max_depth", "time_of_max_depth"},
                                              .accumulator = &peaks};
