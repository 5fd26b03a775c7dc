#include "terrain/edit/interpolate.h"

#include "base/simd.h"

#include <math.h>

double tw_ring_area(const tw_shape *ring)
{
    double area = 0;
    for (int a = ring->count - 1, b = 0; b < ring->count; a = b++)
        area += (ring->points[a].at[TW_X] + ring->points[b].at[TW_X]) / 2 *
                (ring->points[b].at[TW_Y] - ring->points[a].at[TW_Y]);
    return area;
}

/* From the place to a vertex. */
typedef struct {
    double x, y, length, value;
} spoke;

static spoke spoke_to(tw_point vertex, double value, const double pixel[2], tw_point place)
{
    const double x = (vertex.at[TW_X] - place.at[TW_X]) * pixel[TW_X],
                 y = (vertex.at[TW_Y] - place.at[TW_Y]) * pixel[TW_Y];
    return (spoke){x, y, sqrt(x * x + y * y), value};
}

/* To the side between two spokes. */
static double square_of_distance(spoke a, spoke b)
{
    const double dx = b.x - a.x, dy = b.y - a.y;
    const double share =
        tw_clamp(-(a.x * dx + a.y * dy) / tw_max(dx * dx + dy * dy, TW_TINY), 0.0, 1.0);
    const double x = a.x + share * dx, y = a.y + share * dy;
    return x * x + y * y;
}

/* Mean value coordinates (Floater; Hormann and Floater for holes). A side that spans the signed
 * angle a gives each of its ends the weight tan(a/2)/r. They may overshoot beside a corner that
 * points inwards, so the result is kept within the values of the vertices. */
tw_polygon_value tw_value_in_polygon(const tw_shape *rings, int count, const double *values,
                                     const double pixel[2], tw_point place)
{
    double sum = 0, weight = 0, least = INFINITY, most = -INFINITY, nearest = INFINITY;
    for (const tw_shape *ring = rings; ring < rings + count; values += ring++->count) {
        double ring_sum = 0, ring_weight = 0, area = 0;
        spoke a = spoke_to(ring->points[ring->count - 1], values[ring->count - 1], pixel, place);
        for (int k = 0; k < ring->count; k++) {
            const spoke b = spoke_to(ring->points[k], values[k], pixel, place);
            const double cross = a.x * b.y - a.y * b.x, lengths = a.length * b.length;
            const double divisor = lengths + a.x * b.x + a.y * b.y;
            if (divisor <= 1e-12 * lengths) /* the place is on this side */
                return (tw_polygon_value){a.value + (b.value - a.value) * a.length /
                                                        tw_max(a.length + b.length, TW_TINY),
                                          0};
            ring_sum += cross / divisor * (a.value / a.length + b.value / b.length);
            ring_weight += cross / divisor * (1 / a.length + 1 / b.length);
            area += cross;
            nearest = tw_min(nearest, square_of_distance(a, b));
            least = tw_min(least, b.value);
            most = tw_max(most, b.value);
            a = b;
        }
        const double sign = (area > 0) == (ring == rings) ? 1 : -1;
        sum += sign * ring_sum;
        weight += sign * ring_weight;
    }
    return (tw_polygon_value){fmin(most, fmax(least, sum / weight)), sqrt(nearest)};
}
