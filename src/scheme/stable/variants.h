/* The sweeps whose fluxes are floats, under a name for each instruction set. */
#ifndef TW_SCHEME_STABLE_VARIANTS_H
#define TW_SCHEME_STABLE_VARIANTS_H

#include "scheme/stage.h"

#define SWEEP_IN_SINGLE VARIANT_OF(TW_KERNELS, _sweep_in_single)
#define SWEEP_IN_DOUBLE VARIANT_OF(TW_KERNELS, _sweep_in_double)

tw_sweep_fn SWEEP_IN_SINGLE, SWEEP_IN_DOUBLE;

#endif
