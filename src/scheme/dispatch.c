#include "config.h"

#include "scheme/dispatch.h"

#include "base/text.h"

#include <string.h>

#ifdef __SSE2__
#include <pmmintrin.h>
#endif

thalweg_status tw_simd_choose(const char *name, tw_simd *simd, thalweg_error *error)
{
    tw_simd usable[TW_INSTRUCTION_SETS];
    int count = 0;
#ifdef HAVE_AVX512_KERNELS
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        usable[count++] = (tw_simd){"avx512", TW_AVX512, &tw_kernels_avx512};
#endif
#ifdef HAVE_AVX2_KERNELS
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        usable[count++] = (tw_simd){"avx2", TW_AVX2, &tw_kernels_avx2};
#endif
    usable[count++] = (tw_simd){"baseline", TW_BASELINE, &tw_kernels_baseline};

    tw_list choices = {"auto"};
    for (int i = 0; i < count; i++) {
        if (strcmp(name, "auto") == 0 || strcmp(name, usable[i].name) == 0) {
            *simd = usable[i];
            return THALWEG_OK;
        }
        tw_list_add(&choices, usable[i].name);
    }
    return TW_REFUSE(error, "'%s' is not available on this processor; choose from %s", name,
                     choices.text);
}

unsigned tw_subnormals_off(void)
{
#ifdef __SSE2__
    const unsigned saved = _mm_getcsr();
    _mm_setcsr(saved | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
    return saved;
#else
    return 0;
#endif
}

void tw_subnormals_restore(unsigned saved)
{
#ifdef __SSE2__
    _mm_setcsr(saved);
#else
    (void)saved;
#endif
}
