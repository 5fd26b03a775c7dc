/* The default scheme. The rest of this folder is its kernel, which is compiled once for each
 * instruction set. */
#include "scheme/scheme.h"

static tw_sweep sweep_tile(const tw_stage *stage, const tw_tile *tile)
{
    const tw_method *method = stage->method;
    return method->simd.kernels->hdr_stable[tw_method_precision(method)](stage, tile);
}

const tw_scheme tw_hdr_stable = {
    .info = {.name = "hdr-stable",
             .description = "Hydrodynamic reconstruction for real terrain",
             .limits = "Moving water is balanced exactly along grid axes only",
             .lowest_order = 1,
             .highest_order = 2,
             .most_dimensions = 2,
             .dry_cells = true,
             .friction = true,
             .fluxes = TW_LOCAL_FLUX_NAMES,
             .weirs = true},
    .capabilities = TW_IS_VECTORISED | TW_HAS_SINGLE_PRECISION | TW_RUNS_ON_RANKS |
                    TW_SKIPS_DRY_CELLS | TW_TAKES_LOCAL_STEPS,
    .sweep_tile = sweep_tile,
    .stages = 1,
    .flux = TW_HLL,
    .cfl = {0.45, 0.9},
};
