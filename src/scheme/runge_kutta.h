/* The strong-stability-preserving Runge-Kutta methods of Shu and Osher. */
#ifndef TW_SCHEME_RUNGE_KUTTA_H
#define TW_SCHEME_RUNGE_KUTTA_H

enum { TW_MOST_STAGES = 3 };

/* For dU/dt = R(U), stage s gives
 *
 *     U(s) = U(0) + blend (U(s-1) + dt R(U(s-1)) - U(0))
 *
 * The share is the weight of that stage's R in the whole step, for adding up the fluxes. */
typedef struct {
    double blend, share;
} tw_stage_weights;

static inline tw_stage_weights tw_runge_kutta(int stages, int index)
{
    static const tw_stage_weights methods[TW_MOST_STAGES][TW_MOST_STAGES] = {
        {{1, 1}},
        {{1, 0.5}, {0.5, 0.5}},
        {{1, 1.0 / 6}, {0.25, 1.0 / 6}, {2.0 / 3, 2.0 / 3}},
    };
    return methods[stages - 1][index];
}

#endif
