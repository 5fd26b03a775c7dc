/* The numerical flux (m, f) between the lifted state and the higher cell. Each state takes it as
 *
 *     N = f - h^2/2 - u m
 *
 * Symbols and equation numbers are those of docs/schemes.md. */
#ifndef TW_SCHEME_STABLE_FACE_FLUX_H
#define TW_SCHEME_STABLE_FACE_FLUX_H

#include "flux/choice.h"
#include "scheme/stable/face/face.h"

/* The speeds a <= 0 <= b of flux/hll.h. */
TW_INLINE void find_waves(face *f)
{
    const reals c = vsqrt(f->lifted_h), high_c = vsqrt(f->high_h);
    f->slowest = vmin(f->lifted_u - c, vmin(f->high_u - high_c, -TW_TINY));
    f->fastest = vmax(f->lifted_u + c, vmax(f->high_u + high_c, TW_TINY));
    f->per_span = 1 / (f->fastest - f->slowest);
    f->least_c = vmin(c, high_c);
}

/* HLL in the departures D and J. With A = a/(b - a), B = b/(b - a) and P = D (h* + h')/2:
 *
 *     N  = A (h' (b - u') J + P),    N' = B (P - h* (u* - a) J)
 *     m  = (q* + q')/2 - (A + B) (h' J - u* D)/2 - A b D                         (S18)
 *
 * That form of m lets the mean of the cells' discharges be added without rounding. But between
 * unlike states its rounding could drain the shallower one, and there m has the plain form of
 * flux/two_wave.h. */
TW_INLINE void solve_hll(face *f)
{
    const reals h = f->lifted_h, high_h = f->high_h, fall = f->fall, speed_up = f->speed_up;
    const reals a = f->slowest * f->per_span, b = f->fastest * f->per_span;
    const reals from_low = h * (f->lifted_u - f->slowest);
    const reals from_high = high_h * (f->fastest - f->high_u);
    const reals pressure = 0.5F * fall * (h + high_h);
    f->low = a * vfma(from_high, speed_up, pressure);
    f->high = b * vfma(-from_low, speed_up, pressure);

    const reals upwinding = vfma(a + b, vfma(f->lifted_u, fall, -(high_h * speed_up)), f->gain);
    const reals beyond_mean = vfma(upwinding, 0.5F, -(a * f->fastest * fall));
    const reals plain = vfma(b, from_low, a * from_high), least_h = vmin(h, high_h);
    const mask is_near =
        below(vabs(fall), least_h) & below(vabs(f->discharge), least_h * f->least_c);
    f->mass = choose(is_near, vfma(f->discharges, 0.5F, beyond_mean), plain);
    f->rest_of_mass = choose(is_near, vfma(f->surplus, 0.5F, beyond_mean), plain);
    f->mean_share = only_if(is_near, LIKE(h, 0.5F));
}

TW_INLINE void solve_lanes(face *f, tw_flux_id choice)
{
#pragma omp simd
    for (int lane = 0; lane < LANES; lane++) {
        const tw_flow low = {f->lifted_h[lane], f->lifted_u[lane]};
        const tw_flow high = {f->high_h[lane], f->high_u[lane]};
        const tw_flux flux = tw_numerical_flux(choice, low, high, 1);
        f->mass[lane] = flux.mass;
        f->low[lane] = (flux.momentum - tw_pressure(low.h, 1)) - low.u * flux.mass;
        f->high[lane] = (flux.momentum - tw_pressure(high.h, 1)) - high.u * flux.mass;
    }
}

/* The other fluxes have only their plain form, which is as precise as tw_real. Each gets a loop of
 * its own, so that no loop has to branch on the choice. */
static inline void solve_plainly(face *f, tw_flux_id choice)
{
    if (choice == TW_RUSANOV)
        solve_lanes(f, TW_RUSANOV);
    else if (choice == TW_SULICIU)
        solve_lanes(f, TW_SULICIU);
    else
        solve_lanes(f, TW_ROE);
    f->rest_of_mass = f->mass;
    f->mean_share = (reals){0};
}

#endif
