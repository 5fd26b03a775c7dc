/* The sweep in single precision, under a name for each instruction set. */
#ifndef TW_SCHEME_STABLE_SINGLE_H
#define TW_SCHEME_STABLE_SINGLE_H

#include "scheme/stage.h"

#define JOINED(first, second) first##second
#define SINGLE_SWEEP_OF(kernels) JOINED(kernels, _sweep_in_single)
#define SWEEP_IN_SINGLE SINGLE_SWEEP_OF(TW_KERNELS)

double SWEEP_IN_SINGLE(const tw_stage *stage, const tw_tile *tile);

#endif
