#include "physics/structure/opening.h"

#include "base/simd.h"

#include <float.h>
#include <math.h>

/* In a pipe of diameter D, A = D^2 (t - sin t) / 8, where t = 2 acos(1 - 2y/D). */
static double wet_area(const tw_opening *opening, double depth)
{
    if (!opening->is_round)
        return opening->width * depth;
    const double angle = 2 * acos(1 - 2 * depth / opening->height);
    return opening->height * opening->height * (angle - sin(angle)) / 8;
}

/* Q = C A(y) sqrt(2g (H1 - max(y, H2))), with y = min(height, max(2 H1 / 3, H2)). */
double tw_weir_or_orifice(const void *opening, double head, double tail_level, double g)
{
    const tw_opening *shape = opening;
    const double upstream = head - shape->sill, downstream = tail_level - shape->sill;
    if (upstream <= tw_max(0, downstream))
        return 0;
    const double depth = tw_min(shape->height, tw_max(2 * upstream / 3, downstream));
    return shape->coefficient * wet_area(shape, depth) *
           sqrt(2 * g * (upstream - tw_max(depth, downstream)));
}

/* What the opening passes at the levels that are left once FLOW has gone from A to B. */
static double flow_after(tw_flow_law law, tw_pool a, tw_pool b, double flow, double g)
{
    const double level_a = a.level - a.give * flow, level_b = b.level + b.give * flow;
    return law.one_way(law.opening, level_a + a.velocity_head, level_b, g) -
           law.one_way(law.opening, level_b + b.velocity_head, level_a, g);
}

/* The flow that the opening passes at the levels which that flow leaves, by the Illinois method. It
 * errs on the low side, so it cannot reverse the levels. */
double tw_opening_flow(tw_flow_law law, tw_pool a, tw_pool b, double g)
{
    const double most = flow_after(law, a, b, 0, g), sign = copysign(1, most), tolerance = 1e-14;
    double flows[] = {0, fabs(most)}, excesses[] = {fabs(most), NAN}; /* too little, and too much */
    for (int i = 0, last = -1; i < DBL_MANT_DIG && flows[1] - flows[0] > tolerance * flows[1];
         i++) {
        const double flow =
            i == 0 ? flows[1]
                   : flows[0] + (flows[1] - flows[0]) * (excesses[0] / (excesses[0] - excesses[1]));
        const double excess = sign * flow_after(law, a, b, sign * flow, g) - flow;
        if (fabs(excess) <= tolerance * flow)
            return sign * (flow + tw_min(0, excess));
        const int end = excess < 0;
        excesses[1 - end] /= end == last ? 2 : 1;
        flows[end] = flow;
        excesses[end] = excess;
        last = end;
    }
    return sign * flows[0];
}
