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
TW_INLINE void find_waves(face_vector *f)
{
    const reals c = vsqrt(f->lifted_h), high_c = vsqrt(f->high_h);
    f->slowest = vmin(f->lifted_u - c, vmin(f->high_u - high_c, -TW_TINY));
    f->fastest = vmax(f->lifted_u + c, vmax(f->high_u + high_c, TW_TINY));
    f->per_span = 1 / (f->fastest - f->slowest);
    f->least_c = vmin(c, high_c);
}

/* HLL in the departures D and V. With A = a/(b - a), B = b/(b - a) and P = D (h* + h')/2:
 *
 *     N  = A (h' (b - u') V + P),    N' = B (P - h* (u* - a) V)
 *     m  = (q* + q')/2 - (A + B) (h' V - u* D)/2 - A b D                         (S18)
 *
 * That form of m lets the mean of the cells' discharges be added without rounding. But between
 * unlike states its rounding could drain the shallower one, and there m has the plain form of
 * flux/two_wave.h. */
TW_INLINE void solve_hll(face_vector *f)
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

typedef struct {
    reals mass, momentum;
} whole_flux;

TW_INLINE whole_flux solve_lanes(tw_flux_id choice, reals h, reals u, reals high_h, reals high_u)
{
    whole_flux found;
#pragma omp simd
    for (int lane = 0; lane < LANES; lane++) {
        const tw_flux flux = tw_numerical_flux(choice, (tw_flow){h[lane], u[lane]},
                                               (tw_flow){high_h[lane], high_u[lane]}, 1);
        found.mass[lane] = flux.mass;
        found.momentum[lane] = flux.momentum;
    }
    return found;
}

/* Each flux gets a loop of its own, so that no loop has to branch on the choice. */
static __attribute__((noinline, unused)) whole_flux other_flux(tw_flux_id choice, reals h, reals u,
                                                               reals high_h, reals high_u)
{
    if (choice == TW_RUSANOV)
        return solve_lanes(TW_RUSANOV, h, u, high_h, high_u);
    if (choice == TW_SULICIU)
        return solve_lanes(TW_SULICIU, h, u, high_h, high_u);
    return solve_lanes(TW_ROE, h, u, high_h, high_u);
}

/* The other fluxes have only their plain form, which is as precise as tw_real. */
TW_INLINE void solve_plainly(face_vector *f, tw_flux_id choice)
{
    const whole_flux flux = other_flux(choice, f->lifted_h, f->lifted_u, f->high_h, f->high_u);
    f->low = (flux.momentum - 0.5F * f->lifted_h * f->lifted_h) - f->lifted_u * flux.mass;
    f->high = (flux.momentum - 0.5F * f->high_h * f->high_h) - f->high_u * flux.mass;
    f->mass = f->rest_of_mass = flux.mass;
    f->mean_share = (reals){0};
}

#endif
