/* The sweep in single precision; see row/precision.h. */
#define TW_FLOAT_FLUXES
#define TW_FLOAT_HEADS

#include "scheme/stable/sweep.h"
#include "scheme/stable/variants.h"

tw_sweep SWEEP_IN_SINGLE(const tw_stage *stage, const tw_tile *tile)
{
    return sweep_tile(stage, tile);
}
