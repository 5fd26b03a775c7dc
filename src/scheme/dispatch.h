/* The choice of instruction set, made at run time. */
#ifndef TW_SCHEME_DISPATCH_H
#define TW_SCHEME_DISPATCH_H

#include "base/error.h"

typedef enum { TW_BASELINE, TW_AVX2, TW_AVX512, TW_INSTRUCTION_SETS } tw_instruction_set;

extern const struct tw_kernels tw_kernels_baseline, tw_kernels_avx2, tw_kernels_avx512;

typedef struct {
    const char *name;
    tw_instruction_set set;
    const struct tw_kernels *kernels;
} tw_simd;

/* NAME is baseline, avx2, avx512, or auto for the widest that this processor and build have. */
thalweg_status tw_simd_choose(const char *name, tw_simd *simd, thalweg_error *error);

/* Discharges that decay in still water end up subnormal, which stalls many x86 processors.
 * Between these calls the calling thread rounds such numbers to zero. */
unsigned tw_subnormals_off(void);
void tw_subnormals_restore(unsigned saved);

#endif
