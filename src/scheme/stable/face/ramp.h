/* The ramp of hdr-stable: the part of a step in the bed that a river runs along, and not over.
 * Symbols and equation numbers are those of docs/schemes.md, and um is the mean of u and u', etc.
 *
 * In a river askew to the grid the surface is level across each step, and the water on top is
 * slower. A lift would speed the lower water up, and so brake the river. That part of the step is
 * taken as a ramp instead: both cells keep their level, and meet half way at Manning's velocity. */
#ifndef TW_SCHEME_STABLE_FACE_RAMP_H
#define TW_SCHEME_STABLE_FACE_RAMP_H

#include "scheme/stable/face/pairs.h"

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

/* The lift changes no velocity once a quarter of the step is parallel. A ramp that slows the water
 * and a lift that speeds it up would be too stiff together. */
#define PER_PARALLEL_SHARE 4.0F

typedef struct {
    _Alignas(64) tw_real shoaling[BATCH_ROOM]; /* S + S' */
    tw_real v_sum[BATCH_ROOM];
    tw_real lag[BATCH_ROOM];     /* lambda: the relative change of u over half of the ramp */
    tw_real crossed[BATCH_ROOM]; /* z0 = max(0, dz - 4 p): the part that the flow runs over */
} ramp_row;

/* A flow follows the contours if u dz + S = 0, with the shoaling S of (S1). That gives the parallel
 * part p of the step, and the ramp's rise a:
 *
 *     p = clamp(-1.5 Sm um/(um^2 + 0.04 vm^2 + 0.0005 g hm), 0, dz)              (S2)
 *     a = clamp(1.25 - |Um|^2/(g hm), 0, 1) clamp(h - h', 0, min(p, 1.5 h'))     (S3)
 *
 * With lambda = a/(3 hm), REST gets the step dz - a and the pair at the middle of the ramp:
 *
 *     h  - a (1/2 - 5 lambda/6),    (1 - lambda) u
 *     h' + a (1/2 + 5 lambda/6),    (1 + lambda) u'                              (S4)
 *
 * In the code, u, v and sqrt(c2) are twice um, vm and sqrt(g hm). */
TW_INLINE void find_ramp(ramp_row *ramp, pair_row *rest, const pair_row *cells, tw_real g, int i)
{
    const tw_real h = cells->h[i], high_h = cells->high_h[i], dz = cells->dz[i];
    const tw_real u = cells->u[i] + cells->high_u[i], v = ramp->v_sum[i];
    const tw_real c2 = 2 * g * tw_max(h + high_h, TW_TINY), per_c2 = 1 / c2;
    const tw_real along = -PARALLEL_GAIN * ramp->shoaling[i] * u /
                          (u * u + GRAZING_SQUARED * (v * v) + STILL_FROUDE_SQUARED * c2);
    const tw_real parallel = tw_clamp(along, 0, dz);
    const tw_real calm = tw_clamp(MOST_FROUDE_SQUARED - (u * u + v * v) * per_c2, 0, 1);
    const tw_real rise = calm * tw_clamp(h - high_h, 0, tw_min(parallel, HIGHEST_RAMP * high_h));
    /* Manning's velocity goes as h^(2/3), so the lag is a third of the rise over the mean depth. */
    const tw_real lag = (tw_real)4 / 3 * g * rise * per_c2;
    ramp->lag[i] = lag;
    ramp->crossed[i] = tw_max(0, dz - PER_PARALLEL_SHARE * parallel);
    rest->dz[i] = dz - rise;
    /* Manning's discharge is convex in the depth. With this much more depth, the face passes the
     * mean of the two cells' discharges. */
    const tw_real surplus = (tw_real)5 / 6 * lag * rise;
    rest->h[i] = h - (0.5F * rise - surplus);
    rest->high_h[i] = high_h + (0.5F * rise + surplus);
    rest->u[i] = (1 - lag) * cells->u[i];
    rest->high_u[i] = (1 + lag) * cells->high_u[i];
}

/* The momentum flux that a cell (h, u) sees, given the fluxes (m, f) at the middle of the ramp,
 * where the depth h1 is FACE_H:
 *
 *     g h^2/2 + (1 - lambda) (f - g h1^2/2) + m u lambda (1 - lambda/2)          (S5)
 *
 * The flux of energy is then the same at both places. Without a ramp this is f to the last bit. */
TW_INLINE tw_real seen_along_ramp(tw_real f, tw_real mass, tw_real h, tw_real u, tw_real face_h,
                                  tw_real lag, tw_real g)
{
    const tw_real k = 1 - lag;
    return k * f + (0.5F * g * (h * h - k * face_h * face_h) + mass * u * lag * (1 - 0.5F * lag));
}

TW_INLINE shared_flux ramped_flux(shared_flux flux, const ramp_row *ramp, const pair_row *rest,
                                  const pair_row *cells, tw_real g, int i)
{
    const tw_real m = flux.mass, lag = ramp->lag[i];
    return (shared_flux){
        .mass = m,
        .low = seen_along_ramp(flux.low, m, cells->h[i], cells->u[i], rest->h[i], lag, g),
        .high = seen_along_ramp(flux.high, m, cells->high_h[i], cells->high_u[i], rest->high_h[i],
                                -lag, g),
    };
}

#endif
