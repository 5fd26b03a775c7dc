/* What every numerical flux shares. A flux is a pure function of two states on a flat bed. */
#ifndef TW_FLUX_FLUX_H
#define TW_FLUX_FLUX_H

#include "base/simd.h"

#include <math.h>

/* Depth, and velocity along the face's normal. */
typedef struct {
    tw_real h, u;
} tw_flow;

typedef struct {
    tw_real mass, momentum;
} tw_flux;

/* The water on one side of a face. u is along the normal, and v along the face. */
typedef struct {
    double h, u, v, bed;
    double loss; /* friction's part of the fall of the bed, from the cell's centre to the face */
} tw_face_state;

/* A flow with its pressure and its speed of sound, whatever the pressure law. */
typedef struct {
    tw_real h, u, p, c;
} tw_fluid;

/* The fluxes of mass, of normal momentum, and of the momentum along the face (across the axis). */
typedef struct {
    double mass, momentum, across;
} tw_transport;

/* The same where the bed steps, so that the two cells see different momentum. */
typedef struct {
    double mass, momentum_left, momentum_right, across;
} tw_face_flux;

TW_INLINE tw_real tw_pressure(tw_real h, tw_real g)
{
    return 0.5F * g * h * h;
}

TW_INLINE tw_fluid tw_water(tw_flow flow, tw_real g)
{
    return (tw_fluid){flow.h, flow.u, tw_pressure(flow.h, g), tw_sqrt(g * flow.h)};
}

TW_INLINE tw_flux tw_exact_flux(tw_flow flow, tw_real g)
{
    const tw_real q = flow.h * flow.u;
    return (tw_flux){q, q * flow.u + tw_pressure(flow.h, g)};
}

#endif
