/* Water that enters at rest, at a point or over a disc. A negative discharge is a sink. */
#include "physics/structure/structure.h"

enum { DISCHARGE };

static double exchange(const tw_structure *inflow, double seconds, double gravity)
{
    (void)gravity;
    return seconds * inflow->values[DISCHARGE].number;
}

const tw_structure_kind tw_inflow = {
    {"source", "X,Y[,RADIUS]:SERIES", NULL, "inflow (m3/s) at a point or over a disc; repeatable",
     0},
    TW_AT_POINT,
    {[DISCHARGE] = {"discharge q flow capacity", &tw_discharge_quantity, TW_SERIES_PARAMETER,
                    .is_required = true}},
    .listed = 1,
    .control = "discharge",
    .suits_gas = true,
    .exchange = exchange,
    .ignores_levels = true,
};
