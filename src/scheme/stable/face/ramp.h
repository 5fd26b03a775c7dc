/* The ramp of hdr-stable: the part of a step in the bed that a river runs along, and not over.
 * Symbols and equation numbers are those of docs/schemes.md, and um is the mean of u and u', etc.
 *
 * In a river askew to the grid the surface is level across each step, and the water on top is
 * slower. A lift would speed the lower water up, and so brake the river. That part of the step is
 * taken as a ramp instead: both cells keep their level, and meet half way at Manning's velocity. */
#ifndef TW_SCHEME_STABLE_FACE_RAMP_H
#define TW_SCHEME_STABLE_FACE_RAMP_H

#include "scheme/stable/face/face.h"

/* The whole step counts as parallel once the shoaling explains two thirds of it. In a river p then
 * stays at its bound dz, so a small change in the flow's direction does not change the ramp. */
#define PARALLEL_GAIN 1.5F

/* The ramp fades out as |u| falls below a fifth of |v|, or the Froude number below 0.02. So it has
 * no jump where u turns, and takes no part in a lake. */
#define GRAZING_SQUARED ((tw_real)0.04)
#define STILL_FROUDE_SQUARED ((tw_real)0.0005)

/* The ramp makes the flux more central, which is unstable in supercritical flow. So it fades out as
 * Fr^2 goes from 0.25 to this. */
#define MOST_FROUDE_SQUARED 1.25F

/* The largest rise, over the higher cell's depth. So a dry bank gets no ramp. */
#define HIGHEST_RAMP 1.5F

/* Nor does a fall of this many such depths. The ramp would deepen the film that it pulls on. */
#define BRINK_DEPTHS 4.0F

/* The lift changes no velocity once a quarter of the step is parallel. A ramp that slows the water
 * and a lift that speeds it up would be too stiff together. */
#define PER_PARALLEL_SHARE 4.0F

/* A flow follows the contours if u dz + S = 0, with the shoaling S of (S1). That gives the parallel
 * part p of the step, and the ramp's rise a:
 *
 *     p = clamp(-1.5 Sm um/(um^2 + 0.04 vm^2 + 0.0005 hm), 0, dz)                (S2)
 *     a0 = max(0, min(h - h', p, 1.5 h', 1.5 (h + 4 h' - dz)))
 *     a = clamp(1.25 - |Um|^2/hm, 0, 1) a0                                       (S3)
 *
 * Manning's velocity goes as h^(2/3), so its lag is lambda = a/(3 hm). In the code, u, v and
 * sqrt(c2) are twice um, vm and sqrt(hm). */
TW_INLINE void find_ramp(face_vector *f)
{
    const reals u = f->u + f->high_u, u2 = u * u, v2 = f->v_sum * f->v_sum;
    const reals c2 = 2 * vmax(f->h + f->high_h, TW_TINY), per_c2 = 1 / c2;
    const reals along = -PARALLEL_GAIN * f->shoaling * u /
                        vfma(v2, GRAZING_SQUARED, vfma(c2, STILL_FROUDE_SQUARED, u2));
    const reals parallel = vclamp(along, 0, f->dz);
    const reals calm = vclamp(vfma(-(u2 + v2), per_c2, MOST_FROUDE_SQUARED), 0, 1);
    const reals highest =
        HIGHEST_RAMP * vmin(f->high_h, vfma(f->high_h, BRINK_DEPTHS, f->h - f->dz));
    f->rise = calm * vmax(vmin(-f->dh, vmin(parallel, highest)), 0);
    f->lag = (tw_real)4 / 3 * per_c2 * f->rise;
    f->parallel = vmin(f->dz, PER_PARALLEL_SHARE * parallel);
    f->crossed = f->dz - f->parallel;
}

/* Moves the pair to the middle of the ramp, where the step that is left is dz - a:
 *
 *     h  - a (1/2 - 5 lambda/6),    (1 - lambda) u
 *     h' + a (1/2 + 5 lambda/6),    (1 + lambda) u'                              (S4)
 *
 * Manning's discharge is convex in the depth. With the terms in 5/6, the face passes the mean of
 * the two cells' discharges. */
TW_INLINE void climb_ramp(face_vector *f)
{
    const reals rise = f->rise, lag = f->lag;
    const reals deeper = rise * vfma(lag, (tw_real)5 / 6, -0.5F), high_deeper = deeper + rise;
    const reals slower = lag * f->u, faster = lag * f->high_u;
    const reals u = f->u - slower, high_u = f->high_u + faster;
    const reals gain = vfma(deeper, u, -(slower * f->h));
    const reals high_gain = vfma(high_deeper, high_u, faster * f->high_h);
    f->drag = slower * vfma(lag, -0.5F, 1);
    f->high_drag = faster * vfma(lag, 0.5F, 1);
    f->head += vfma(f->u, f->drag, f->high_u * f->high_drag);
    f->discharge += high_gain - gain;
    f->surplus += high_gain + gain;
    f->h += deeper;
    f->high_h += high_deeper;
    f->u = u;
    f->high_u = high_u;
    f->dh += rise;
    f->dz -= rise;
    f->parallel -= rise;
}

/* Carries the flux N from the middle of the ramp back to the lower cell, and alike with -lambda to
 * the higher one. The flux of energy is then the same at both places.
 *
 *     N <- (1 - lambda) N - m u lambda (1 - lambda/2)                            (S5) */
TW_INLINE void descend_ramp(face_vector *f)
{
    f->low -= vfma(f->lag, f->low, f->mass * f->drag);
    f->high += vfma(f->lag, f->high, f->mass * f->high_drag);
}

#endif
