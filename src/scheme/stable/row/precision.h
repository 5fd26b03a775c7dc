/* The kernel's numbers. It is one source, compiled in three precisions:
 *
 *     precision    state     precise    tw_real
 *     single       double    float      float
 *     double       double    double     float
 *     full         double    double     double
 *
 * What must cancel in a steady flow is `precise`: heads, tilts and friction. The jumps of head and
 * discharge at a face are taken in that type, and only then rounded to tw_real. Whatever the face
 * makes of them vanishes with them, so its rounding is relative to the imbalance.
 *
 * Velocities are in units of sqrt(g), so that g = 1 in every formula. */
#ifndef TW_SCHEME_STABLE_ROW_PRECISION_H
#define TW_SCHEME_STABLE_ROW_PRECISION_H

#include "grid/grid.h"
#include "scheme/vector.h"

#ifdef TW_FLOAT_FLUXES
typedef floats reals;
#define get_reals get_floats
#else
typedef doubles reals;
#define get_reals get_doubles
#endif

#ifdef TW_FLOAT_HEADS
typedef float precise;
typedef floats precises;
#define get_precises get_floats
#else
typedef double precise;
typedef doubles precises;
#define get_precises get_doubles
#endif

enum { LANES = VECTOR_BYTES / sizeof(tw_real), PRECISE_LANES = VECTOR_BYTES / sizeof(precise) };

#define IS_SINGLE (sizeof(precise) < sizeof(double))
#define IS_MIXED (sizeof(precise) > sizeof(tw_real))

#define DRY_DEPTH ((tw_real)TW_DRY_DEPTH)

/* Any greater step in the bed leads to a missing cell. */
#define WALL_HEIGHT ((float)(TW_MISSING_BED / 2))

/* A - B, rounded only after the subtraction, so that altitude costs no digits. */
TW_INLINE precises difference(const double *a, const double *b)
{
    const doubles first = get_doubles(a) - get_doubles(b);
#ifdef TW_FLOAT_HEADS
    return rounded_pair(first, get_doubles(a + DOUBLE_LANES) - get_doubles(b + DOUBLE_LANES));
#else
    return first;
#endif
}

#endif
