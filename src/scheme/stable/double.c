/* The sweep in double precision; see row/precision.h. */
#define TW_FLOAT_FLUXES

#include "scheme/stable/sweep.h"
#include "scheme/stable/variants.h"

tw_sweep SWEEP_IN_DOUBLE(const tw_stage *stage, const tw_tile *tile)
{
    return sweep_tile(stage, tile);
}
