/* The sea, and other water that is no flood. */
#include "maps/maps.h"

static double level(const tw_map_input *input, ptrdiff_t cell)
{
    return input->fields[0] ? tw_map_double(input, 0, cell) : NAN;
}

const tw_map_kind tw_permanent_level_map = {
    {"permanent_level", "level of the water that is not counted as a flood", "m", NULL},
    TW_AT_START,
    level,
    .colours = TW_PLAIN_COLOURS,
    .reads = {"permanent_level"},
    .needs_permanent_water = true};
