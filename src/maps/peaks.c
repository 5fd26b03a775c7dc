/* The extremes that each cell has seen, and the arrival of the flood. They share one loop, since
 * the greatest depth decides both times. */
#include "maps/maps.h"
#include "scheme/row_function.h"

enum { DEPTH, TIME_OF_DEPTH, SPEED_SQUARED, DISCHARGE_SQUARED, ARRIVAL };

TW_INLINE void add_row(const tw_running_row *row)
{
    const tw_state cells = tw_state_from(row->state, row->first);
    const double time = row->now->time, threshold = row->now->method->arrival_depth;
    const float dry = (float)TW_DRY_DEPTH;
    const int width = row->width;
    double *depth = (double *)row->fields[DEPTH] + row->first;
    float *time_of_depth = (float *)row->fields[TIME_OF_DEPTH] + row->first;
    float *arrival = (float *)row->fields[ARRIVAL] + row->first;
    float *speed2 = (float *)row->fields[SPEED_SQUARED] + row->first;
    float *discharge2 = (float *)row->fields[DISCHARGE_SQUARED] + row->first;
#pragma omp simd
    for (int i = 0; i < width; i++) {
        const double h = cells.h[i], qx = cells.q[TW_X][i], qy = cells.q[TW_Y][i];
        const double deepest = depth[i];
        const float q2 = (float)(qx * qx + qy * qy), wet = tw_max((float)h, dry);
        /* Times only grow, so a maximum serves as a choice and needs no masked store. */
        arrival[i] = tw_max(arrival[i], (float)(deepest > threshold ? 0 : time));
        time_of_depth[i] = tw_max(time_of_depth[i], (float)(h > deepest ? time : 0));
        depth[i] = tw_max(deepest, h);
        discharge2[i] = tw_max(discharge2[i], q2);
        speed2[i] = tw_max(speed2[i], q2 / (wet * wet));
    }
}

TW_COMPILE_VERSIONS(add_row, const tw_running_row *)

/* Speed and discharge are squared, to spare the roots. Each step reads and writes all five, so only
 * the depth is a double. The arrival is valid once the depth has exceeded the arrival depth. */
static const tw_accumulator peaks = {
    {[DEPTH] = {"max_depth", "m", TW_SAVED, .is_streamed = true},
     [TIME_OF_DEPTH] = {"time_of_max_depth", "s", TW_SAVED, .is_float = true, .is_streamed = true},
     [SPEED_SQUARED] = {"max_speed_squared", "m2 s-2", TW_SAVED, .is_float = true,
                        .is_streamed = true},
     [DISCHARGE_SQUARED] = {"max_discharge_squared", "m4 s-2", TW_SAVED, .is_float = true,
                            .is_streamed = true},
     [ARRIVAL] = {"arrival_time", "s", TW_SAVED, .is_float = true, .is_streamed = true}},
    TW_VERSIONS(add_row)};

static double max_depth(const tw_map_input *input, ptrdiff_t cell)
{
    return tw_map_double(input, 0, cell);
}

static double max_level(const tw_map_input *input, ptrdiff_t cell)
{
    return tw_terrain_level(input->terrain, cell, max_depth(input, cell));
}

static double root(const tw_map_input *input, ptrdiff_t cell)
{
    return sqrt(tw_map_float(input, 0, cell));
}

static double arrival_time(const tw_map_input *input, ptrdiff_t cell)
{
    return max_depth(input, cell) > input->method->arrival_depth ? tw_map_float(input, 1, cell)
                                                                 : NAN;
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
                                      .reads = {"max_depth"},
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
                                         .reads = {"max_depth", "arrival_time"},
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
