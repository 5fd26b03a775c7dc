/* Compiled once for each instruction set, with TW_KERNELS as the name of the table. The sweep in
 * this file is the one in full precision. */
#include "scheme/stable/sweep.h"
#include "scheme/stable/variants.h"
#include "scheme/subgrid/kernel.h"

const tw_kernels TW_KERNELS = {
    .hdr_stable = {[TW_DOUBLE_PRECISION] = SWEEP_IN_DOUBLE,
                   [TW_SINGLE_PRECISION] = SWEEP_IN_SINGLE,
                   [TW_FULL_PRECISION] = sweep_tile},
    .finish_row = finish_lone_row,
    .finish_tile = finish_lone_tile,
    .crossing_rate = tile_crossing_rate,
    .subgrid = SUBGRID_SWEEP,
    .subgrid_rate = SUBGRID_RATE,
};
