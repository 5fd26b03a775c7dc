/* Compiled once for each instruction set, with TW_KERNELS as the name of the table. */
#include "scheme/stable/pointwise.h"
#include "scheme/stable/single.h"
#include "scheme/stable/sweep.h"

const tw_kernels TW_KERNELS = {
    .hdr_stable = sweep_tile,
    .hdr_stable_in_single = SWEEP_IN_SINGLE,
    .finish_row = finish_lone_row,

    .finish_tile = finish_lone_tile,
    .crossing_rate = tile_crossing_rate,

};
