#include "exact/thacker.h"

#include <math.h>

static const double CENTRE = 2, RADIUS = 1, DEPTH = 0.5, SWAY = 0.5;

static double frequency(double g)
{
    return sqrt(2 * g * DEPTH) / RADIUS;
}

double tw_thacker_period(double g)
{
    return 2 * M_PI / frequency(g);
}

static double bowl(double x, double y)
{
    return DEPTH * ((x * x + y * y) / (RADIUS * RADIUS) - 1);
}

/* The lake moves as a rigid body. In the bowl z = h0 (r^2/a^2 - 1), with h0 the DEPTH, a the RADIUS
 * and omega = sqrt(2 g h0)/a,
 *
 *     h = max(0, -z(x + A cos(omega t), y + B sin(omega t)))
 *     u = A omega sin(omega t),    v = -B omega cos(omega t)
 *
 * A is the SWAY along x, and B, which is SIDEWAYS, that along y. */
static tw_sample lake(double x, double y, double sideways, double time, double g)
{
    const double omega = frequency(g), phase = omega * time;
    const double h = fmax(0, -bowl(x + SWAY * cos(phase), y + sideways * sin(phase)));
    return (tw_sample){.bed = bowl(x, y),
                       .depth = h,
                       .q = {h * SWAY * omega * sin(phase), -h * sideways * omega * cos(phase)}};
}

tw_sample tw_thacker_1d(double x, double time, double g)
{
    return lake(x - CENTRE, 0, 0, time, g);
}

tw_sample tw_thacker_2d(double x, double y, double time, double g)
{
    return lake(x - CENTRE, y - CENTRE, SWAY, time, g);
}
