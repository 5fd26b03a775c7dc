/* The subgrid kernel's two functions, under a name for each instruction set; see tw_kernels. */
#ifndef TW_SCHEME_SUBGRID_KERNEL_H
#define TW_SCHEME_SUBGRID_KERNEL_H

#include "scheme/stage.h"

#define SUBGRID_SWEEP VARIANT_OF(TW_KERNELS, _subgrid_sweep)
#define SUBGRID_RATE VARIANT_OF(TW_KERNELS, _subgrid_rate)

tw_sweep_fn SUBGRID_SWEEP;
double SUBGRID_RATE(const tw_terrain *terrain, const tw_tile *tile, const tw_state *state,
                    double gravity);

#endif
