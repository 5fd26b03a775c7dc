/* Friction for vectors of cells; scheme/friction.h has the method. Equation numbers are those of
 * docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_ROW_DRAG_H
#define TW_SCHEME_STABLE_ROW_DRAG_H

#include "scheme/rough_root.h"
#include "scheme/stable/row/precision.h"
#include "scheme/stage.h"

/* The third step of inverse_cube_root(), from the R of rough_root(). */
TW_INLINE precises precise_root(precises depth, precises r)
{
    const precises d = vfma(-(depth * r), r * r, 1);
    const precises third = LIKE(d, (precise)1 / 3);
    return vfma(r * d, IS_SINGLE ? third : vfma(d, (precise)2 / 9, third), r);
}

/* The stage's roughness, from cell `origin` on. */
typedef struct {
    const double *field; /* or NULL */
    precise everywhere;
    bool is_manning;
    const tw_roughness_fields *by_depth; /* or NULL */
    ptrdiff_t origin;
} drag_law;

TW_INLINE drag_law drag_law_from(const tw_stage *stage, ptrdiff_t origin)
{
    const tw_roughness_fields *roughness = &stage->roughness;
    return (drag_law){roughness->field ? roughness->field + origin : NULL,
                      (precise)roughness->everywhere, stage->method->friction == TW_MANNING_LAW,
                      roughness->gain ? roughness : NULL, origin};
}

/* As tw_roughness_at(). */
TW_INLINE precises roughness_at(drag_law law, precises h, ptrdiff_t i)
{
    const precises k = law.field ? get_precises(law.field + i) : LIKE(h, law.everywhere);
    if (__builtin_expect(!law.by_depth, true))
        return k;
    const ptrdiff_t cell = law.origin + i;
    const precises shallowness = vfma(-get_precises(law.by_depth->slope + cell), h,
                                      get_precises(law.by_depth->intercept + cell));
    return k / vfma(get_precises(law.by_depth->gain + cell), vclamp(shallowness, 0, 1), 1);
}

/* The friction slope over U |U|: k^2/h^(4/3) under Manning's law, and else k^2/h. ROOT is
 * h^(-1/3). */
TW_INLINE precises resistance(drag_law law, precises h, precises root, ptrdiff_t i)
{
    const precises k = roughness_at(law, h, i);
    const precises root2 = root * root;
    return (k * k) * root2 * (law.is_manning ? root2 : root);
}

#endif
