/* The scheme for subgrid terrain. The rest of this folder is its kernel, which is compiled once for
 * each instruction set. */
#include "scheme/scheme.h"

static tw_sweep sweep_tile(const tw_stage *stage, const tw_tile *tile)
{
    return stage->method->simd.kernels->subgrid(stage, tile);
}

const tw_scheme tw_subgrid_scheme = {
    .info = {.name = "subgrid",
             .lowest_order = 1,
             .highest_order = 1,
             .most_dimensions = 2,
             .dry_cells = true,
             .friction = true,
             .weirs = true},
    .capabilities = TW_IS_VECTORISED | TW_RUNS_ON_RANKS | TW_SKIPS_DRY_CELLS,
    .sweep_tile = sweep_tile,
    .stages = 1,
    .flux = TW_HLL,
    .cfl = {0.45, 0.9},
};
