/* How long each cell is flooded. A step counts in full if the cell is flooded when it starts. */
#include "maps/maps.h"
#include "scheme/row_function.h"

TW_INLINE void add_row(const tw_running_row *row)
{
    const double *h = row->state->h + row->first;
    const double seconds = row->now->seconds, threshold = row->now->method->arrival_depth;
    const int width = row->width;
    double *duration = (double *)row->fields[0] + row->first;
#pragma omp simd
    for (int i = 0; i < width; i++)
        duration[i] += h[i] > threshold ? seconds : 0;
}

TW_COMPILE_VERSIONS(add_row, const tw_running_row *)

/* A float would lose short steps once the sum is large. */
static const tw_accumulator flooded = {
    {{"flood_duration", "s", TW_SAVED_ON_REQUEST, .is_streamed = true}},
    TW_VERSIONS(add_row),
    NULL};

static double duration(const tw_map_input *input, ptrdiff_t cell)
{
    return tw_map_is_permanent(input, 1, cell) ? NAN : tw_map_double(input, 0, cell);
}

const tw_map_kind tw_flood_duration_map = {
    {"flood_duration", "duration of flooding", "s", "flood_water_duration_above_threshold"},
    TW_AT_END,
    duration,
    .colours = TW_TIME_COLOURS,
    .reads = {"flood_duration", "permanent_level"},
    .accumulator = &flooded,
    .coordinates = "arrival_depth",
};
