/* The part of a step that a river runs along, and not over.
 *
 * In a river askew to the grid the surface is level across each step, and the water on top is
 * slower. A lift would speed the lower water up, and so brake the river. That part of the step is
 * taken as a ramp instead: both cells keep their level, and meet half way at Manning's velocity. */
#ifndef TW_SCHEME_STABLE_FACE_RAMP_H
#define TW_SCHEME_STABLE_FACE_RAMP_H

#include "scheme/stable/face/pairs.h"

/* A flow counts as parallel once its shoaling explains two thirds of the step. So a river lies
 * beyond the bound, where its direction feeds nothing back. */
#define PARALLEL_GAIN 1.5F

/* The ramp fades out as |u| falls below a fifth of |v|, or the Froude number below 0.02. So it has
 * no jump where u turns, and takes no part in a lake. */
#define GRAZING_SQUARED ((tw_real)0.04)
#define STILL_FROUDE_SQUARED ((tw_real)0.0005)

/* The ramp centres the flux, which fast water does not bear. It fades out over the unit of Fr^2
 * below this. */
#define MOST_FROUDE_SQUARED 1.25F

/* In depths of the higher cell, so that a dry bank gets no ramp. */
#define HIGHEST_RAMP 1.5F

/* The lift changes no velocity once a quarter of the step is parallel. A ramp that slows the water
 * and a lift that speeds it up would be too stiff together. */
#define PER_PARALLEL_SHARE 4.0F

typedef struct {
    _Alignas(64) tw_real shoaling[BATCH_ROOM]; /* the sum of the two cells' */
    tw_real v_sum[BATCH_ROOM];
    tw_real lag[BATCH_ROOM];     /* the share of the velocity that half of the ramp takes or adds */
    tw_real crossed[BATCH_ROOM]; /* the part of the step that the flow runs over */
} ramp_row;

/* A flow follows the contours if u dz + shoaling = 0. Fills REST with the pair at the middle of the
 * ramp, and with what is left of the step. Here u, v and c are twice the means. */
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
    /* The discharge is convex in the depth. With this much more, the mean of the two passes. */
    const tw_real surplus = (tw_real)5 / 6 * lag * rise;
    rest->h[i] = h - (0.5F * rise - surplus);
    rest->high_h[i] = high_h + (0.5F * rise + surplus);
    rest->u[i] = (1 - lag) * cells->u[i];
    rest->high_u[i] = (1 + lag) * cells->high_u[i];
}

/* The momentum flux F at the middle of the ramp, where the depth is FACE_H and the velocity is
 * (1 - lag) u, as a cell (h, u) sees it. The cell then sees the same flux of energy. Without a ramp
 * it is F to the last bit. */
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
