/* The maps of a plasma. They have no units, since its equations are scaled. */
#include "maps/maps.h"

static double density(const tw_map_input *input, ptrdiff_t cell)
{
    return input->state->h[cell];
}

static double momentum(const tw_map_input *input, ptrdiff_t cell)
{
    return input->state->q[TW_X][cell];
}

static double potential(const tw_map_input *input, ptrdiff_t cell)
{
    return input->method->gravity * tw_map_double(input, 0, cell);
}

const tw_map_kind tw_density_map = {
    {"density", "density", NULL, NULL}, TW_EACH_RECORD, density, .is_not_of_water = true};
const tw_map_kind tw_momentum_map = {
    {"momentum", "momentum", NULL, NULL}, TW_EACH_RECORD, momentum, .is_not_of_water = true};
const tw_map_kind tw_potential_map = {{"potential", "potential", NULL, NULL},
                                      TW_EACH_RECORD,
                                      potential,
                                      .reads = {"potential_over_g"},
                                      .is_not_of_water = true};
