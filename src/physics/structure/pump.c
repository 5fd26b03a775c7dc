/* A pump moves up to its discharge from one cell to another, but only the water above its level. */
#include "physics/structure/structure.h"

enum { DISCHARGE, LEVEL };

static double exchange(const tw_structure *pump, double seconds, double gravity)
{
    (void)gravity;
    return fmin(seconds * pump->values[DISCHARGE].number,
                tw_patch_volume_above(&pump->ends[0], pump->values[LEVEL].number));
}

const tw_structure_kind tw_pump = {
    {"pump", "X1,Y1,X2,Y2:SERIES[,LEVEL]", NULL, "moves the water above LEVEL (m3/s); repeatable",
     0},
    TW_BETWEEN_POINTS,
    {[DISCHARGE] = {"discharge q flow capacity", &tw_discharge_quantity, TW_SERIES_PARAMETER,
                    .is_required = true, .is_never_negative = true},
     [LEVEL] = {"level", &tw_quantities[TW_LEVEL], .fallback = -INFINITY}},
    .listed = 2,
    .control = "discharge",
    .exchange = exchange,
};
