/* Compiles a function on a row of cells once for each instruction set, within its own file:
 *
 *     TW_INLINE void add_rain(tw_source_row *row) { ... }
 *     TW_COMPILE_VERSIONS(add_rain, tw_source_row *)
 *     ... .apply_row = TW_VERSIONS(add_rain) ...
 *
 * All that it calls in a loop must be TW_INLINE too. The versions give the same bits. */
#ifndef TW_SCHEME_ROW_FUNCTION_H
#define TW_SCHEME_ROW_FUNCTION_H

#include "config.h"

#include "base/simd.h"

#ifdef HAVE_AVX2_KERNELS
#define TW_FOR_AVX2 __attribute__((target("avx2")))
#else
#define TW_FOR_AVX2
#endif

#ifdef HAVE_AVX512_KERNELS
#define TW_FOR_AVX512 __attribute__((target("avx512f,avx512dq,avx512vl")))
#else
#define TW_FOR_AVX512
#endif

/* clang-format off */
#define TW_COMPILE_VERSIONS(function, row_type)                                  \
    static void function##_baseline(row_type row) { function(row); }             \
    TW_FOR_AVX2 static void function##_avx2(row_type row) { function(row); }     \
    TW_FOR_AVX512 static void function##_avx512(row_type row) { function(row); }

/* An array of them, by tw_instruction_set. */
#define TW_VERSIONS(function) {function##_baseline, function##_avx2, function##_avx512}
/* clang-format on */

#endif
