/* The lift of hdr-stable: the hydrodynamic reconstruction of Berthon and Michel-Dansac (2024,
 * doi:10.1515/jnma-2023-0065) with the momentum correction of Bouchut and Morales de Luna (2010).
 *
 * The cell with the lower bed is lifted onto the higher one's, keeping its head. On a steady pair
 * the lifted state equals the higher cell, so nothing changes. Every rule is continuous, since a
 * river at the threshold of a switch would never settle. Symbols and equation numbers are those of
 * docs/schemes.md, which gives the reason for each bound.
 *
 * The lifted state's departures e, V and D from the higher cell come from the jumps E and Q, and
 * not from a difference of rounded numbers. */
#ifndef TW_SCHEME_STABLE_FACE_LIFT_H
#define TW_SCHEME_STABLE_FACE_LIFT_H

#include "scheme/stable/face/face.h"

/* d fades out once the lesser of |F| and |F0| is below this share of the greater. So a hydraulic
 * jump, where one passes zero, is not taken for a steady pair. At a critical crest the ratio is
 * 1/2. */
#define LEAST_FROUDE_RATIO ((tw_real)0.4)

/* The largest rise in depth, over h min(|F|, |F0|). For a steady pair that ratio is at most 2/3. */
#define MOST_RISE 1.25F

/* A pair is not subcritical if its higher cell is supercritical. So the fall in depth fades out as
 * that cell's Fr^2 goes from 1 to 1.25. The last digit keeps rounding from starting that at a crest
 * that is just critical. */
#define CREST_STEEPNESS 4.0F
#define CREST_OFFSET ((tw_real)5.0001)

/* A rise of more than this share of the depth is not that of a flow that the grid resolves. */
#define MOST_TRUSTED_RISE 0.125F

/* A fall of up to this many depths of the higher cell pulls on it however fast its water is. */
#define UNFADING_FALL 32.0F

/* The bound on k and 1/k. A larger speed-up would make the update stiff. */
#define MOST_SPEED_UP 2.0F

/* The bound on (r - h*)/u^2, which in still water is round-off over round-off. */
#define MOST_BRAKING 2.0F

/*     F0 = 1 - u^2/h,    F = 1 - u^2 (h + h')/(2 h'^2)                           (S6)
 *     R = E - Q (q + q')/(2 h'^2),    which is dz + (h' - h) F                   (S17) */
TW_INLINE void find_regime(face_vector *f)
{
    const reals h = f->h, high_h = f->high_h, u2 = f->u * f->u;
    const reals per_high_h = 1 / vmax(high_h, DRY_DEPTH), half = -0.5F * per_high_h * per_high_h;
    f->per_high_h = per_high_h;
    f->f0 = 1 - u2 / vmax(h, DRY_DEPTH);
    f->f = vfma(u2 * (h + high_h), half, 1);
    f->discharges = h * f->u + high_h * f->high_u;
    f->residual = vfma(f->discharge * f->discharges, half, f->head);
}

/* The change d in the lower cell's depth, for the crossed step z0:
 *
 *     b = z0/|F|,    L = min(|F|, |F0|),    A = min(1, L/(0.4 max(|F|, |F0|)))   (S6)
 *
 *     d0 = max(z0, min(4 z0 - b, h/8))
 *     d = -A clamp(5.0001 - 4 u'^2/h', 0, 1) min(|h' - h|, b)  if F0, F > 0
 *         +A min(max(|h' - h|, d0), b, 1.25 h L)               if F0, F < 0      (S7)
 *
 * and else d = 0. A steady pair has h' - h = -dz/F, so there d = h' - h. In a hydraulic jump F and
 * F0 pass zero, and d goes to zero with them. The departure e = d - (h' - h) is the same formula
 * with h' - h taken from each term. By (S17), b then leaves (R - dz + z0)/|F|. */
TW_INLINE void find_depth_change(face_vector *f)
{
    const reals size = vabs(f->f), size0 = vabs(f->f0), per_size = 1 / vmax(size, TW_TINY);
    const reals least = vmin(size, size0), most = vmax(size, size0);
    const reals agreement = vmin(least / vmax(LEAST_FROUDE_RATIO * most, TW_TINY), 1);
    const reals bound = f->crossed * per_size;
    const reals below_crest =
        vfma(f->high_u * f->high_u * f->per_high_h, -CREST_STEEPNESS, CREST_OFFSET);
    reals weight = only_if(above(vmin(f->f0, f->f), 0), agreement * vclamp(below_crest, 0, 1));
    reals sign = LIKE(weight, -1), cap = vabs(f->dh);
    const mask is_supercritical = below(vmax(f->f0, f->f), 0);
    if (any(is_supercritical)) {
        /* The least rise d0 takes the steady rise b whole up to 2 z0, or a sawtooth in the depth
         * could persist. Nearer to critical flow b is too sensitive, so d0 returns to z0, as it
         * does at a shore. */
        const reals trusted = vmin(vfma(f->crossed, 4, -bound), MOST_TRUSTED_RISE * f->h);
        const reals rise = vmin(vmax(cap, vmax(f->crossed, trusted)), MOST_RISE * f->h * least);
        cap = choose(is_supercritical, rise, cap);
        weight = choose(is_supercritical, agreement, weight);
        sign = choose(is_supercritical, -sign, sign);
    }
    const reals steady = sign * f->dh;
    const reals beyond = vclamp((f->residual - f->parallel) * per_size, -steady, cap - steady);
    f->change = sign * weight * vmin(cap, bound);
    f->excess = vfma(sign * weight, beyond, (weight - 1) * f->dh);
}

/* The lifted velocity u*:
 *
 *     k = h/clamp(h + d, h/2, 2 h)
 *     j = max(0, min(u' - k u, u max(0, h - 2 (h + d))/h')),    u* = k u + j     (S8)
 *     u' - k u = (2 Q + (u' + k u) e)/(h + d + h')                               (S17)
 *
 * Where water speeds up more than twice, as over the crest of an embankment, j supplies the rest,
 * up to the higher cell's velocity. That adds no stiffness, since u' does not follow u. */
TW_INLINE void lift_velocity(face_vector *f)
{
    const reals h = f->h, least = h * (1 / MOST_SPEED_UP - 1), lacking = least - f->change;
    const reals bounded = vclamp(f->change, least, h * (MOST_SPEED_UP - 1));
    f->excess += bounded - f->change;
    f->change = bounded;
    f->changed_h = h + bounded;
    const reals divisor = vmax(f->changed_h, TW_TINY);
    f->k = vmax(h, TW_TINY) / divisor;
    f->lifted_u = f->k * f->u;
    f->speed_up = vfma(f->high_u + f->lifted_u, f->excess, f->discharge + f->discharge) /
                  (divisor + f->high_h);
    f->added = (reals){0};
    f->has_added = any(above(vmin(lacking, vmin(f->speed_up, f->u)), 0));
    if (f->has_added) {
        const reals most = MOST_SPEED_UP * vmax(lacking, 0) * f->per_high_h * f->u;
        f->added = vmax(vmin(f->speed_up, most), 0);
        f->lifted_u += f->added;
        f->speed_up -= f->added;
    }
}

/* The lifted depth h*, which keeps the lower cell's head:
 *
 *     r = h - dz + (u^2 - u*^2)/2,    h* = clamp(r, 0, h/k)                      (S8)
 *     r - h' = V (u' + u*)/2 - E                                                 (S17)
 *
 * Where E exceeds the depth, the first form of r has the smaller rounding. For the spare head
 * r - h/k, that holds once E exceeds the step. */
TW_INLINE void lift_depth(face_vector *f)
{
    const reals u = f->u, lifted_u = f->lifted_u, high_h = f->high_h;
    const reals gained = vfma(0.5F * (u - lifted_u), u + lifted_u, -f->dz), plain = f->h + gained;
    const reals departure = vfma(0.5F * f->speed_up, f->high_u + lifted_u, -f->head);
    const mask is_far = above(vabs(f->head), f->h);
    const reals r = choose(is_far, plain, high_h + departure);
    const reals beyond = choose(is_far, plain - high_h, departure);
    f->head_depth = r;
    f->lifted_h = vclamp(r, 0, f->changed_h);
    f->fall = vmax(vmin(beyond, f->excess), -high_h);
    f->spare_head = choose(above(vabs(f->head), f->dz), gained - f->change, departure - f->excess);
    f->gain = lifted_u * (f->fall - f->excess);
    if (f->has_added)
        f->gain = vfma(f->changed_h, f->added, f->gain);
}

/* The force on the higher cell from the fall -r, the part of the step that stands above the lower
 * surface (Chen and Noelle 2017). From the table of fluxes in "The lift":
 *
 *     h' max(0, min(-r, max(-2 r - 2 min(u', 0)^2, 32 min(h', h - h'))))
 *
 * The plain force -r h' would speed a film that drains over a cliff beyond free fall. So it fades
 * as the film's velocity head goes from a quarter of the fall to a half. The last term keeps some
 * of it above deeper water, since a moving shore needs it at any speed. */
TW_INLINE reals pull_of_fall(const face_vector *f)
{
    const reals whole = -f->head_depth, towards = vmin(f->high_u, 0);
    const reals faded = 2 * vfma(-towards, towards, whole);
    const reals kept = UNFADING_FALL * vmin(f->high_h, -f->dh);
    return f->high_h * vmax(vmin(whole, vmax(faded, kept)), 0);
}

/* Carries the flux back through the lift. This is the table of fluxes in "The lift":
 *
 *     lower:   k N - u min(m, 0) clamp((r - h*)/u^2, 0, 2)
 *     higher:  N' - max(N, 0) j/u' - pull_of_fall()
 *
 * Where h/k cuts the lifted depth short of r, water that comes down the step would gain the spare
 * head r - h* for nothing. The second term of the lower cell takes that energy back. The term in
 * j/u' keeps the added velocity j from making energy. */
TW_INLINE void undo_lift(face_vector *f)
{
    const reals braking = vclamp(f->spare_head / vmax(f->u * f->u, TW_TINY), 0, MOST_BRAKING);
    if (f->has_added)
        f->high -= vmax(f->low, 0) * f->added / vmax(f->high_u, TW_TINY);
    if (any(below(f->head_depth, 0)))
        f->high -= pull_of_fall(f);
    f->low = vfma(f->k, f->low, -(f->u * vmin(f->mass, 0) * braking));
}

#endif
