/* A culvert joins two cells by the law of opening.h. Its sill is the higher of their beds. */
#include "physics/structure/opening.h"
#include "physics/structure/structure.h"

enum { DIAMETER, COEFFICIENT, WIDTH, HEIGHT };

static tw_opening barrel_of(const tw_structure *culvert)
{
    const tw_structure_value *values = culvert->values;
    const double diameter = values[DIAMETER].number;
    const bool is_round = diameter > 0;
    return (tw_opening){fmax(tw_patch_bed(&culvert->ends[0]), tw_patch_bed(&culvert->ends[1])),
                        is_round ? diameter : values[WIDTH].number,
                        is_round ? diameter : values[HEIGHT].number, is_round,
                        values[COEFFICIENT].number};
}

static thalweg_status prepare(tw_structure *culvert, double gravity, thalweg_error *error)
{
    (void)gravity;
    const double width = culvert->values[WIDTH].number, height = culvert->values[HEIGHT].number;
    if (culvert->values[DIAMETER].number > 0 ? width + height > 0 : width * height == 0)
        return TW_REFUSE(error, "the size is missing or given twice; give the attribute diameter, "
                                "or else width and height");
    return THALWEG_OK;
}

static void describe(const tw_structure *culvert, const char *term, const char *feature,
                     const thalweg_observer *observer)
{
    (void)feature;
    const tw_opening barrel = barrel_of(culvert);
    tw_note(observer, "%s: %s, %g m wide and %g m high, with the coefficient %g", term,
            barrel.is_round ? "round" : "a box", barrel.width, barrel.height, barrel.coefficient);
}

static tw_pool pool_at(const tw_patch *end, const tw_patch *other, double seconds)
{
    return (tw_pool){tw_patch_level(end), 0,
                     seconds / tw_patch_area_towards(end, tw_patch_level(other))};
}

static double exchange(const tw_structure *culvert, double seconds, double gravity)
{
    const tw_opening barrel = barrel_of(culvert);
    return seconds * tw_opening_flow((tw_flow_law){tw_weir_or_orifice, &barrel},
                                     pool_at(&culvert->ends[0], &culvert->ends[1], seconds),
                                     pool_at(&culvert->ends[1], &culvert->ends[0], seconds),
                                     gravity);
}

static const tw_quantity size = {"size", .unit = "m", .least = 1e-3, .most = 1e3},
                         coefficient = {"coefficient", .least = 1e-3, .most = 1};

const tw_structure_kind tw_culvert = {
    {"culvert", "X1,Y1,X2,Y2:SIZE[,COEFFICIENT]", NULL,
     "SIZE is a diameter, or WIDTHxHEIGHT; repeatable", 0},
    TW_BETWEEN_POINTS,
    {[DIAMETER] = {"diameter", &size, .sides = WIDTH},
     [COEFFICIENT] = {TW_COEFFICIENT_NAMES " cd", &coefficient, .fallback = 0.6}, /* a sharp edge */
     [WIDTH] = {"width", .quantity = &size},
     [HEIGHT] = {"height", .quantity = &size}},
    .listed = 2,
    .prepare = prepare,
    .describe = describe,
    .exchange = exchange,
};
