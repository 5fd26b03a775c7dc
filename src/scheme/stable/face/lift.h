/* The lift of hdr-stable: the hydrodynamic reconstruction of Berthon and Michel-Dansac (2024,
 * doi:10.1515/jnma-2023-0065) with the momentum correction of Bouchut and Morales de Luna (2010).
 *
 * The cell with the lower bed is lifted onto the higher one's, keeping its head. On a steady pair
 * the lifted state equals the higher cell, so nothing changes. Every rule is continuous, since a
 * river at the threshold of a switch would never settle. Symbols and equation numbers are those of
 * docs/schemes.md, which gives the reason for each bound. */
#ifndef TW_SCHEME_STABLE_FACE_LIFT_H
#define TW_SCHEME_STABLE_FACE_LIFT_H

#include "flux/flux.h"
#include "grid/grid.h"
#include "scheme/stable/face/pairs.h"

/* d fades out once the lesser of |F| and |F0| is below this share of the greater. So a hydraulic
 * jump, where one passes zero, is not taken for a steady pair. At a critical crest the ratio is
 * 1/2. */
#define LEAST_FROUDE_RATIO ((tw_real)0.4)

/* The largest rise in depth, over h min(|F|, |F0|). For a steady pair that ratio is at most 2/3. */
#define MOST_RISE 1.25F

/* A pair is not subcritical if its higher cell is supercritical. So the fall in depth fades out as
 * that cell's Fr^2 goes from 1 to this. */
#define MOST_CREST_FROUDE_SQUARED 1.25F

/* A rise of more than this share of the depth is not that of a flow that the grid resolves. */
#define MOST_TRUSTED_RISE 0.125F

/* A fall of up to this many depths of the higher cell pulls on it however fast its water is. */
#define UNFADING_FALL 32.0F

/* The bound on k and 1/k. A larger speed-up would make the update stiff. */
#define MOST_SPEED_UP 2.0F

/* The bound on g (r - h*)/u^2, which in still water is round-off over round-off. */
#define MOST_BRAKING 2.0F

typedef struct {
    _Alignas(64) tw_real per_h[BATCH_ROOM];
    tw_real per_high_h[BATCH_ROOM];
    tw_real changed_h[BATCH_ROOM];   /* h + d */
    tw_real k[BATCH_ROOM];           /* the factor on the lower cell's velocity */
    tw_real added_share[BATCH_ROOM]; /* j/u' */
    tw_real head_depth[BATCH_ROOM];  /* r: the depth that keeps the head at the lifted velocity */
    tw_real lifted_h[BATCH_ROOM], lifted_u[BATCH_ROOM];
    tw_real c[BATCH_ROOM], high_c[BATCH_ROOM]; /* sqrt(g h*) and sqrt(g h') */
    tw_real push[BATCH_ROOM], braking[BATCH_ROOM], pull[BATCH_ROOM];
} lift_row;

TW_INLINE void invert_depths(lift_row *lift, const pair_row *pair, int i)
{
    lift->per_h[i] = 1 / tw_max(pair->h[i], (tw_real)TW_DRY_DEPTH);
    lift->per_high_h[i] = 1 / tw_max(pair->high_h[i], (tw_real)TW_DRY_DEPTH);
}

/* The change d in the lower cell's depth, for the crossed step z0, which is DZ:
 *
 *     F0 = 1 - u^2/(g h),    F = 1 - u^2 (h + h')/(2 g h'^2),    b = z0/|F|
 *     L = min(|F|, |F0|),    A = min(1, L/(0.4 max(|F|, |F0|)))                  (S6)
 *
 *     e = max(z0, min(4 z0 - b, h/8))
 *     d = -A clamp(5 - 4 u'^2/(g h'), 0, 1) min(|h' - h|, b)    if F0, F > 0
 *         +A min(max(|h' - h|, e), b, 1.25 h L)                 if F0, F < 0     (S7)
 *
 * and else d = 0. A steady pair has h' - h = -dz/F, so there d = h' - h. In a hydraulic jump F and
 * F0 pass zero, and d goes to zero with them. */
TW_INLINE void find_depth_change(lift_row *lift, const pair_row *pair, tw_real dz, tw_real per_g,
                                 int i)
{
    const tw_real h = pair->h[i], high_h = pair->high_h[i], per_high_h = lift->per_high_h[i];
    const tw_real heads = pair->u[i] * pair->u[i] * per_g;
    const tw_real f0 = 1 - heads * lift->per_h[i];
    const tw_real f = 1 - 0.5F * (heads * per_high_h) * ((h + high_h) * per_high_h);
    const tw_real least = tw_min(tw_abs(f), tw_abs(f0)), most = tw_max(tw_abs(f), tw_abs(f0));
    const tw_real agreement = tw_min(1, least / tw_max(LEAST_FROUDE_RATIO * most, TW_TINY));
    const tw_real bound = dz / tw_max(tw_abs(f), TW_TINY), gap = tw_abs(high_h - h);
    const tw_real high_froude2 = pair->high_u[i] * pair->high_u[i] * per_g * per_high_h;
    const tw_real below_crest = tw_clamp(
        (MOST_CREST_FROUDE_SQUARED - high_froude2) * (1 / (MOST_CREST_FROUDE_SQUARED - 1)), 0, 1);
    const tw_real fall = below_crest * tw_min(gap, bound);
    /* The least rise e takes the steady rise b whole up to 2 z0, or a sawtooth in the depth could
     * persist. Nearer to critical flow b is too sensitive, so e returns to z0, as it does at a
     * shore. */
    const tw_real least_rise = tw_max(dz, tw_min(4 * dz - bound, MOST_TRUSTED_RISE * h));
    const tw_real rise = tw_min(tw_max(gap, least_rise), tw_min(bound, MOST_RISE * h * least));
    const bool subcritical = tw_min(f0, f) > 0, supercritical = tw_max(f0, f) < 0;
    lift->changed_h[i] = h + agreement * ((supercritical ? rise : 0) - (subcritical ? fall : 0));
}

/* The lifted state (h*, u*), which keeps the lower cell's head:
 *
 *     k = h/clamp(h + d, h/2, 2 h)
 *     j = max(0, min(u' - k u, u max(0, h - 2 (h + d))/h')),    u* = k u + j
 *     r = h - dz + (u^2 - u*^2)/(2 g),                          h* = clamp(r, 0, h/k)    (S8)
 *
 * Where water speeds up more than twice, as over the crest of an embankment, j supplies the rest,
 * up to the higher cell's velocity. That adds no stiffness, since u' does not follow u. */
TW_INLINE void lift_lower_cell(lift_row *lift, const pair_row *pair, tw_real per_2g, int i)
{
    const tw_real h = pair->h[i], u = pair->u[i], changed_h = lift->changed_h[i];
    const tw_real bounded_h = tw_clamp(changed_h, h / MOST_SPEED_UP, h * MOST_SPEED_UP);
    const tw_real k = tw_max(h, TW_TINY) / tw_max(bounded_h, TW_TINY);
    const tw_real lacking = tw_max(0, h - MOST_SPEED_UP * changed_h) * lift->per_high_h[i] * u;
    const tw_real added = tw_max(0, tw_min(pair->high_u[i] - k * u, lacking));
    const tw_real lifted_u = k * u + added;
    const tw_real r = h - pair->dz[i] + (u * u - lifted_u * lifted_u) * per_2g;
    lift->k[i] = k;
    lift->added_share[i] = added / tw_max(pair->high_u[i], TW_TINY);
    lift->head_depth[i] = r;
    lift->lifted_h[i] = tw_clamp(r, 0, bounded_h);
    lift->lifted_u[i] = lifted_u;
}

/* The force on the higher cell from the fall -r, the part of the step that stands above the lower
 * surface (Chen and Noelle 2017). From the table of fluxes in "The lift":
 *
 *     h' max(0, min(-g r, max(-2 g r - 2 min(u', 0)^2, 32 g min(h', h - h'))))
 *
 * The plain force -g r h' would speed a film that drains over a cliff beyond free fall. So it fades
 * as the film's velocity head goes from a quarter of the fall to a half. The last term keeps some
 * of it above deeper water, since a moving shore needs it at any speed. */
TW_INLINE tw_real pull_of_fall(const pair_row *pair, tw_real head_depth, tw_real g, int i)
{
    const tw_real high_h = pair->high_h[i];
    const tw_real whole = -g * head_depth, towards = tw_min(0, pair->high_u[i]);
    const tw_real faded = 2 * (whole - towards * towards);
    const tw_real kept = UNFADING_FALL * g * tw_min(high_h, pair->h[i] - high_h);
    return high_h * tw_max(0, tw_min(whole, tw_max(faded, kept)));
}

/* All that lifted_flux() needs and that does not wait for the flux.
 *
 * Where h/k cuts the lifted depth short of r, water that comes down the step would gain the spare
 * head r - h* for nothing. A braking force g m (r - h*)/u on the lower cell takes that energy back.
 * It is zero on a steady pair. */
TW_INLINE void find_forces(lift_row *lift, const pair_row *pair, tw_real g, int i)
{
    const tw_real h = pair->h[i], u = pair->u[i];
    const tw_real lifted_h = lift->lifted_h[i], r = lift->head_depth[i];
    lift->c[i] = tw_sqrt(g * lifted_h);
    lift->push[i] = 0.5F * g * (h * h - lift->k[i] * lifted_h * lifted_h);
    lift->braking[i] = tw_clamp(g * (r - lifted_h) / tw_max(u * u, TW_TINY), 0, MOST_BRAKING);
    lift->pull[i] = pull_of_fall(pair, r, g, i);
}

/* Several short loops beat one long one: the processor can overlap their iterations, and so
 * hides the latency of the divisions and roots. CROSSED is the part of each step that asks for a
 * change of velocity. */
TW_INLINE void lift_pairs(lift_row *lift, const pair_row *pair, const tw_real *crossed, int count,
                          tw_real g)
{
    const tw_real per_g = 1 / g;
#pragma omp simd
    for (int i = 0; i < count; i++)
        invert_depths(lift, pair, i);
#pragma omp simd
    for (int i = 0; i < count; i++)
        find_depth_change(lift, pair, crossed[i], per_g, i);
#pragma omp simd
    for (int i = 0; i < count; i++) {
        lift_lower_cell(lift, pair, 0.5F * per_g, i);
        lift->high_c[i] = tw_sqrt(g * pair->high_h[i]);
    }
#pragma omp simd
    for (int i = 0; i < count; i++)
        find_forces(lift, pair, g, i);
}

/* The momentum flux that each cell sees, from the flux (m, f) between (h*, u*) and (h', u'). This
 * is the table of fluxes in "The lift", with N = f - g h*^2/2 - u* m:
 *
 *     lower:   g h^2/2 + u m + k N - u min(m, 0) clamp(g (r - h*)/u^2, 0, 2)
 *     higher:  f - max(N, 0) j/u' - pull_of_fall()
 *
 * The first is grouped so that it is f to the last bit on a flat bed. The term in j/u' keeps the
 * added velocity j from making energy. */
TW_INLINE shared_flux lifted_flux(tw_flux flux, const lift_row *lift, const pair_row *pair,
                                  tw_real g, int i)
{
    const tw_real m = flux.mass, f = flux.momentum, k = lift->k[i], u = pair->u[i];
    const tw_real carried = (u - k * lift->lifted_u[i]) * m - u * lift->braking[i] * tw_min(0, m);
    const tw_real n = f - tw_pressure(lift->lifted_h[i], g) - lift->lifted_u[i] * m;
    const tw_real spared = lift->added_share[i] * tw_max(0, n);
    return (shared_flux){m, (k * f + lift->push[i]) + carried, f - (lift->pull[i] + spared)};
}

#endif
