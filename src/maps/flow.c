/* The maps of the terrain and of the present state. */
#include "maps/maps.h"

static double bed(const tw_map_input *input, ptrdiff_t cell)
{
    return tw_terrain_ground(input->terrain, cell).bed;
}

static double depth(const tw_map_input *input, ptrdiff_t cell)
{
    return input->state->h[cell];
}

static double level(const tw_map_input *input, ptrdiff_t cell)
{
    return tw_terrain_level(input->terrain, cell, tw_pool_at(input->state, cell));
}

static double qx(const tw_map_input *input, ptrdiff_t cell)
{
    return input->state->q[TW_X][cell];
}

static double qy(const tw_map_input *input, ptrdiff_t cell)
{
    return input->state->q[TW_Y][cell];
}

static double u(const tw_map_input *input, ptrdiff_t cell)
{
    return qx(input, cell) / fmax(depth(input, cell), TW_DRY_DEPTH);
}

static double v(const tw_map_input *input, ptrdiff_t cell)
{
    return qy(input, cell) / fmax(depth(input, cell), TW_DRY_DEPTH);
}

static double speed(const tw_map_input *input, ptrdiff_t cell)
{
    return hypot(u(input, cell), v(input, cell));
}

/* |U| / sqrt(g h), where h is the mean depth of the ground that is wet. */
static double froude(const tw_map_input *input, ptrdiff_t cell)
{
    const double pool = tw_pool_at(input->state, cell);
    const double h =
        fmax(pool / tw_terrain_surface(input->terrain, cell, pool).wet_share, TW_DRY_DEPTH);
    return speed(input, cell) / sqrt(tw_sound_squared(tw_method_law(input->method), h));
}

/* The level of the specific energy, (g h + |U|^2 / 2) / g. */
static double head(const tw_map_input *input, ptrdiff_t cell)
{
    const double h = tw_terrain_surface(input->terrain, cell, tw_pool_at(input->state, cell)).depth;
    const double energy =
        tw_enthalpy(tw_method_law(input->method), h) + pow(speed(input, cell), 2) / 2;
    return h > 0 ? tw_level_of_depth(tw_terrain_ground(input->terrain, cell),
                                     energy / input->method->gravity)
                 : NAN;
}

static double infiltrated(const tw_map_input *input, ptrdiff_t cell)
{
    return input->fields[0] ? tw_map_double(input, 0, cell) : 0;
}

const tw_map_kind tw_bed_map = {{"bed", "bed elevation", "m", "ground_level_altitude"},
                                TW_AT_START,
                                bed,
                                .colours = TW_PLAIN_COLOURS};
const tw_map_kind tw_depth_map = {{"depth", "water depth", "m", "flood_water_thickness"},
                                  TW_EACH_RECORD,
                                  depth,
                                  .colours = TW_DEPTH_COLOURS};
const tw_map_kind tw_level_map = {
    {"level", "water level", "m", "water_surface_height_above_reference_datum"},
    TW_EACH_RECORD,
    level,
    .colours = TW_PLAIN_COLOURS};
const tw_map_kind tw_u_map = {{"u", "x-component of velocity", "m s-1", NULL},
                              TW_EACH_RECORD,
                              u,
                              .colours = TW_SIGNED_COLOURS};
const tw_map_kind tw_v_map = {{"v", "y-component of velocity", "m s-1", NULL},
                              TW_EACH_RECORD,
                              v,
                              .colours = TW_SIGNED_COLOURS};
const tw_map_kind tw_qx_map = {{"qx", "x-component of unit discharge", "m2 s-1", NULL},
                               TW_EACH_RECORD,
                               qx,
                               .colours = TW_SIGNED_COLOURS};
const tw_map_kind tw_qy_map = {{"qy", "y-component of unit discharge", "m2 s-1", NULL},
                               TW_EACH_RECORD,
                               qy,
                               .colours = TW_SIGNED_COLOURS};
const tw_map_kind tw_speed_map = {{"speed", "water speed", "m s-1", "flood_water_speed"},
                                  TW_EACH_RECORD,
                                  speed,
                                  .colours = TW_SPEED_COLOURS};
const tw_map_kind tw_froude_map = {
    {"froude", "Froude number", "1", NULL}, TW_EACH_RECORD, froude, .colours = TW_SPEED_COLOURS};
const tw_map_kind tw_head_map = {
    {"head", "total head", "m", NULL}, TW_EACH_RECORD, head, .colours = TW_PLAIN_COLOURS};
const tw_map_kind tw_infiltrated_map = {
    {"infiltrated", "depth of water that has soaked in since the start", "m", NULL},
    TW_EACH_RECORD,
    infiltrated,
    .colours = TW_DEPTH_COLOURS,
    .reads = {"infiltrated"}};
