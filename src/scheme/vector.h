/* Vectors of floats and of doubles, as wide as the instruction set that the file is compiled for.
 * They take C's arithmetic operators, also with a scalar. This header adds what those lack. Every
 * operation is that of IEEE 754 in each lane, so the width changes no result. */
#ifndef TW_SCHEME_VECTOR_H
#define TW_SCHEME_VECTOR_H

#include "base/simd.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__AVX512DQ__)
#define VECTOR_BYTES 64
#define X86(operation) _mm512_##operation
#elif defined(__AVX2__)
#define VECTOR_BYTES 32
#define X86(operation) _mm256_##operation
#else
#define VECTOR_BYTES 16
#endif

#ifdef X86
#include <immintrin.h>
#endif

enum { FLOAT_LANES = VECTOR_BYTES / sizeof(float), DOUBLE_LANES = VECTOR_BYTES / sizeof(double) };

typedef float floats __attribute__((vector_size(VECTOR_BYTES)));
typedef double doubles __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t integers __attribute__((vector_size(VECTOR_BYTES)));
typedef float half_floats __attribute__((vector_size(VECTOR_BYTES / 2)));

/* The lanes in which a comparison holds. Masks combine with & and |, and serve only for vectors of
 * the type that was compared. */
#if VECTOR_BYTES == 64
typedef __mmask16 mask;
#else
typedef integers mask;
#endif

/* clang-format off */
#if VECTOR_BYTES == 64

#define DEFINE_CHOICES(type, suffix)                                                               \
    TW_INLINE mask below_##type(type a, type b) { return _mm512_cmp_##suffix##_mask(a, b, _CMP_LT_OQ); } \
    TW_INLINE mask equal_##type(type a, type b) { return _mm512_cmp_##suffix##_mask(a, b, _CMP_EQ_OQ); } \
    TW_INLINE type choose_##type(mask m, type a, type b) { return _mm512_mask_mov_##suffix(b, m, a); } \
    TW_INLINE type only_if_##type(mask m, type a) { return _mm512_maskz_mov_##suffix(m, a); }

TW_INLINE bool any(mask m) { return m != 0; }

#elif VECTOR_BYTES == 32

#define DEFINE_CHOICES(type, suffix)                                                               \
    TW_INLINE mask below_##type(type a, type b) { return (mask)_mm256_cmp_##suffix(a, b, _CMP_LT_OQ); } \
    TW_INLINE mask equal_##type(type a, type b) { return (mask)_mm256_cmp_##suffix(a, b, _CMP_EQ_OQ); } \
    TW_INLINE type choose_##type(mask m, type a, type b) { return _mm256_blendv_##suffix(b, a, (type)m); } \
    TW_INLINE type only_if_##type(mask m, type a) { return _mm256_and_##suffix((type)m, a); }

TW_INLINE bool any(mask m) { return _mm256_movemask_ps((floats)m) != 0; }

#else

#define DEFINE_CHOICES(type, suffix)                                                               \
    TW_INLINE mask below_##type(type a, type b) { return (mask)(a < b); }                          \
    TW_INLINE mask equal_##type(type a, type b) { return (mask)(a == b); }                         \
    TW_INLINE type choose_##type(mask m, type a, type b) { return (type)((m & (mask)a) | (~m & (mask)b)); } \
    TW_INLINE type only_if_##type(mask m, type a) { return (type)(m & (mask)a); }

TW_INLINE bool any(mask m) { return (m[0] | m[1] | m[2] | m[3]) != 0; }

#endif

#ifdef X86

#define DEFINE_ARITHMETIC(type, suffix)                                                            \
    TW_INLINE type min_##type(type a, type b) { return X86(min_##suffix)(a, b); }                  \
    TW_INLINE type max_##type(type a, type b) { return X86(max_##suffix)(a, b); }                  \
    TW_INLINE type sqrt_##type(type a) { return X86(sqrt_##suffix)(a); }                           \
    TW_INLINE type fma_##type(type a, type b, type c) { return X86(fmadd_##suffix)(a, b, c); }

TW_INLINE doubles widened(half_floats a) { return X86(cvtps_pd)(a); }

#else

#define DEFINE_ARITHMETIC(type, suffix)                                                            \
    TW_INLINE type min_##type(type a, type b) { return choose_##type(below_##type(a, b), a, b); }  \
    TW_INLINE type max_##type(type a, type b) { return choose_##type(below_##type(b, a), a, b); }  \
    TW_INLINE type fma_##type(type a, type b, type c) { return a * b + c; }                        \
    TW_INLINE type sqrt_##type(type a)                                                             \
    {                                                                                              \
        _Pragma("omp simd")                                                                        \
        for (size_t lane = 0; lane < VECTOR_BYTES / sizeof a[0]; lane++)                           \
            a[lane] = tw_sqrt(a[lane]);                                                            \
        return a;                                                                                  \
    }

TW_INLINE doubles widened(half_floats a) { return __builtin_convertvector(a, doubles); }

#endif

DEFINE_CHOICES(floats, ps)
DEFINE_CHOICES(doubles, pd)
DEFINE_ARITHMETIC(floats, ps)
DEFINE_ARITHMETIC(doubles, pd)

TW_INLINE floats abs_floats(floats a) { return (floats)((integers)a & ~(integers)-(floats){0}); }
TW_INLINE doubles abs_doubles(doubles a) { return (doubles)((integers)a & ~(integers)-(doubles){0}); }

/* In these the first operand is a vector, and the others may be scalars. If an operand of vmin() or
 * vmax() is NaN, they give the second. vfma() is a b + c, with one rounding where the instruction
 * set has that. */
#define FOR_TYPE_OF(a, operation) _Generic(a, floats: operation##_floats, doubles: operation##_doubles)
#define LIKE(a, b) ((b) - (__typeof__(a)){0})

#define vmin(a, b) FOR_TYPE_OF(a, min)(a, LIKE(a, b))
#define vmax(a, b) FOR_TYPE_OF(a, max)(a, LIKE(a, b))
#define vclamp(a, low, high) FOR_TYPE_OF(a, min)(vmax(a, low), LIKE(a, high))
#define vabs(a) FOR_TYPE_OF(a, abs)(a)
#define vsqrt(a) FOR_TYPE_OF(a, sqrt)(a)
#define vfma(a, b, c) FOR_TYPE_OF(a, fma)(a, LIKE(a, b), LIKE(a, c))
#define below(a, b) FOR_TYPE_OF(a, below)(a, LIKE(a, b))
#define above(a, b) FOR_TYPE_OF(a, below)(LIKE(a, b), a)
#define equal(a, b) FOR_TYPE_OF(a, equal)(a, LIKE(a, b))
#define choose(lanes, a, b) FOR_TYPE_OF(a, choose)(lanes, a, LIKE(a, b))
#define only_if(lanes, a) FOR_TYPE_OF(a, only_if)(lanes, a) /* and else zero */
/* clang-format on */

TW_INLINE half_floats rounded(doubles a)
{
    return __builtin_convertvector(a, half_floats);
}

TW_INLINE floats rounded_pair(doubles low, doubles high)
{
#if VECTOR_BYTES == 64
    return _mm512_insertf32x8(_mm512_castps256_ps512(rounded(low)), rounded(high), 1);
#elif VECTOR_BYTES == 32
    return _mm256_insertf128_ps(_mm256_castps128_ps256(rounded(low)), rounded(high), 1);
#else
    return (floats){(float)low[0], (float)low[1], (float)high[0], (float)high[1]};
#endif
}

/* The low or the high half of a vector's lanes, as doubles. Doubles have only part 0. */
TW_INLINE doubles part_of_floats(floats a, int part)
{
#if VECTOR_BYTES == 64
    return widened(part ? _mm512_extractf32x8_ps(a, 1) : _mm512_castps512_ps256(a));
#elif VECTOR_BYTES == 32
    return widened(part ? _mm256_extractf128_ps(a, 1) : _mm256_castps256_ps128(a));
#else
    return part ? (doubles){a[2], a[3]} : (doubles){a[0], a[1]};
#endif
}

TW_INLINE doubles part_of_doubles(doubles a, int part)
{
    (void)part;
    return a;
}

#define part_of(a, part) FOR_TYPE_OF(a, part_of)(a, part)

/* Memory is read and written at any alignment, and converted if it has the other type. */

typedef floats stored_floats __attribute__((aligned(sizeof(float))));
typedef doubles stored_doubles __attribute__((aligned(sizeof(double))));
typedef half_floats stored_half_floats __attribute__((aligned(sizeof(float))));

TW_INLINE floats floats_from_floats(const float *from)
{
    return *(const stored_floats *)from;
}

TW_INLINE doubles doubles_from_doubles(const double *from)
{
    return *(const stored_doubles *)from;
}

TW_INLINE floats floats_from_doubles(const double *from)
{
    return rounded_pair(doubles_from_doubles(from), doubles_from_doubles(from + DOUBLE_LANES));
}

TW_INLINE doubles doubles_from_floats(const float *from)
{
    return widened(*(const stored_half_floats *)from);
}

TW_INLINE void floats_to_floats(float *to, floats a)
{
    *(stored_floats *)to = a;
}

TW_INLINE void doubles_to_doubles(double *to, doubles a)
{
    *(stored_doubles *)to = a;
}

TW_INLINE void doubles_to_floats(float *to, doubles a)
{
    *(stored_half_floats *)to = rounded(a);
}

TW_INLINE void floats_to_doubles(double *to, floats a)
{
    doubles_to_doubles(to, part_of(a, 0));
    doubles_to_doubles(to + DOUBLE_LANES, part_of(a, 1));
}

/* clang-format off */
#define get_floats(from) _Generic(*(from), float: floats_from_floats, double: floats_from_doubles)(from)
#define get_doubles(from) _Generic(*(from), float: doubles_from_floats, double: doubles_from_doubles)(from)
#define put(to, a)                                                                     \
    _Generic(*(to), float: _Generic(a, floats: floats_to_floats, doubles: doubles_to_floats), \
                    double: _Generic(a, floats: floats_to_doubles, doubles: doubles_to_doubles))(to, a)
/* clang-format on */

#endif
