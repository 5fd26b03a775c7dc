/* The same source as in kernels.c, with twice the lanes. */
#define TW_SINGLE

#include "scheme/stable/single.h"
#include "scheme/stable/sweep.h"

double SWEEP_IN_SINGLE(const tw_stage *stage, const tw_tile *tile)
{
    return sweep_tile(stage, tile);
}
