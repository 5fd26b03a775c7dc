#include "physics/boundary/conveyance.h"

#include "base/bracket.h"
#include "physics/boundary/edge_state.h"
#include "scheme/friction.h"

#include <float.h>

/* Enough to exhaust a double. */
enum { BISECTIONS = 64 };

typedef struct {
    const tw_boundaries *all;
    const tw_boundary *boundary;
    const tw_stage *stage;
} section;

static double width_of(const section *cut, const tw_boundary_face *face)
{
    return face->cosine * tw_face_width(face, cut->stage->grid);
}

/* The velocity counts outwards. */
static tw_flow inner_flow(const tw_boundary_face *face)
{
    const double h = face->inner.h, q = face->inner.q[tw_side_axis(face->side)];
    return h > TW_DRY_DEPTH ? (tw_flow){h, tw_side_outward(face->side) * q / h} : (tw_flow){0, 0};
}

/* The head that friction takes between a cell's centre and the face. */
static double loss_to_edge(const tw_stage *stage, const tw_boundary_face *face)
{
    const int axis = tw_side_axis(face->side);
    const double h = fmax(face->inner.h, TW_DRY_DEPTH);
    const double u = face->inner.q[axis] / h, v = face->inner.q[1 - axis] / h;
    const double slope = slope_per_velocity(tw_roughness_at(face->inner.roughness, h), hypot(u, v),
                                            inverse_cube_root(h), stage->method->friction);
    return tw_side_outward(face->side) *
           tilt(tw_width(&stage->grid->axis[axis], face->i) * slope * u, h) / 2;
}

/* The mean level at the edge, weighted by depth. Minus infinity if there is no water. */
static double mean_level(const section *cut)
{
    double areas = 0, moments = 0;
    TW_FOR_EACH_FACE (face, cut->all, cut->boundary) {
        const double h = face->inner.h, area = h * width_of(cut, face);
        areas += area;
        moments += area * tw_level_of_depth(face->inner.ground, h);
    }
    return areas > 0 ? moments / areas : -INFINITY;
}

/* The discharge under LEVEL if every face flows critically: the sum of width h sqrt(g h). */
static double critical_discharge(const section *cut, double level)
{
    double sum = 0;
    TW_FOR_EACH_FACE (face, cut->all, cut->boundary) {
        const double h = tw_depth_of_level(face->inner.ground, level);
        sum += width_of(cut, face) * h * sqrt(cut->all->gravity * h);
    }
    return sum;
}

/* The level at which critical_discharge() is DISCHARGE, by bisection. */
static double critical_level(const section *cut, double discharge)
{
    double low = INFINITY, width = 0;
    TW_FOR_EACH_FACE (face, cut->all, cut->boundary) {
        if (face->inner.ground.bed < low) {
            low = face->inner.ground.bed;
            width = width_of(cut, face);
        }
    }
    /* The deepest cell alone would pass it at this level. */
    double high = nextafter(low + cbrt(pow(discharge / width, 2) / cut->all->gravity), INFINITY);
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(critical_discharge(cut, middle) > discharge ? &high : &low) = middle;
    }
    return high;
}

/* Shares DISCHARGE among the faces by their conveyance h^p/k. Under Manning's law p is 5/3 and k is
 * n; else p is 3/2. The depths are those under LEVEL, or the cells' own if that is NaN. */
static void share(const section *cut, double discharge, double level)
{
    const tw_stage *stage = cut->stage;
    bool is_rough = true;
    TW_FOR_EACH_FACE (face, cut->all, cut->boundary)
        is_rough &= face->inner.roughness.deep > 0;
    tw_sum total = {0, 0};
    TW_FOR_EACH_FACE (face, cut->all, cut->boundary) {
        const double h =
            isnan(level) ? face->inner.h : tw_depth_of_level(face->inner.ground, level);
        face->inflow = face->cosine * pow(h, tw_depth_power(stage->method->friction)) /
                       (is_rough ? tw_roughness_at(face->inner.roughness, h) : 1);
        tw_sum_add(&total, face->inflow * tw_face_width(face, stage->grid));
    }
    const double conveyance = tw_sum_value(total);
    TW_FOR_EACH_FACE (face, cut->all, cut->boundary)
        face->inflow = conveyance > 0 ? discharge * (face->inflow / conveyance) : 0;
}

/* An inflow is shared under one level across the section: the mean level, or the critical one if
 * that is higher. Sharing by each face's own depth would be unstable, since a face that got more
 * would deepen and get more still. An outflow does use the faces' own depths. */
void tw_spread_discharge(const tw_boundaries *boundaries, const tw_boundary *boundary,
                         const tw_stage *stage)
{
    const section cut = {boundaries, boundary, stage};
    const double discharge = boundary->rule.discharge,
                 level = discharge > 0 ? mean_level(&cut) : NAN;
    const bool is_shallow = discharge > 0 && critical_discharge(&cut, level) < discharge;
    share(&cut, discharge, is_shallow ? critical_level(&cut, discharge) : level);
}

/* Each face lets out the discharge of uniform flow on the slope S, with p and k as in share():
 *
 *     q = cos(angle) h^p sqrt(S)/k
 *
 * The angle is that of the flow to the face's normal, so a river may leave in any direction. For
 * supercritical water h is its sequent depth. So it passes freely unless its normal depth is higher
 * than that, and then a jump moves in. */
void tw_drain_at_normal_depth(const tw_boundaries *boundaries, const tw_boundary *boundary,
                              const tw_stage *stage)
{
    TW_FOR_EACH_FACE (face, boundaries, boundary) {
        const int axis = tw_side_axis(face->side);
        const double across = fabs(face->inner.q[axis]);
        const double whole = hypot(across, face->inner.q[1 - axis]);
        const double h = tw_sequent_depth(inner_flow(face), boundaries->gravity);
        face->inflow = -(whole > 0 ? across / whole : face->cosine) * sqrt(boundary->slope) *
                       pow(h, tw_depth_power(stage->method->friction)) /
                       tw_roughness_at(face->inner.roughness, h);
    }
}

/* Beyond its ends, the curve goes on straight. */
static double rated_discharge(const tw_series *rating, double level)
{
    const int k = tw_series_row(rating, level);
    const tw_row *row = &rating->rows[k + 1 < rating->count ? k : k - 1];
    return row->value + (level - row->at) / (row[1].at - row->at) * (row[1].value - row->value);
}

static double outflow_under(const section *cut, const tw_boundary_face *face, double level)
{
    return tw_discharge_at_depth(inner_flow(face),
                                 tw_signed_depth(face->inner.ground, level) + face->inner.loss,
                                 cut->all->gravity);
}

/* What the curve gives for a level at the edge, less what leaves under that level. */
static double spare_capacity(double level, const void *context)
{
    const section *cut = context;
    double outflow = 0;
    TW_FOR_EACH_FACE (face, cut->all, cut->boundary)
        outflow += tw_face_width(face, cut->stage->grid) * outflow_under(cut, face, level);
    return rated_discharge(&cut->boundary->rating, level) - outflow;
}

/* Finds the level at the edge at which the rating curve's discharge equals what the water inside
 * lets out. Reading the curve at the inside's level would be unstable where the curve is steep. */
void tw_drain_by_rating(const tw_boundaries *boundaries, tw_boundary *boundary,
                        const tw_stage *stage)
{
    const section cut = {boundaries, boundary, stage};
    double low = INFINITY, high = -INFINITY; /* levels of free outflow, and of none */
    TW_FOR_EACH_FACE (face, boundaries, boundary) {
        const tw_flow water = inner_flow(face);
        face->inflow = 0;
        /* A terrace's water is that at the edge already. */
        face->inner.loss = water.h > 0 && !boundaries->terrain ? loss_to_edge(stage, face) : 0;
        if (water.h == 0)
            continue;
        const tw_ground tilted = {face->inner.ground.bed - face->inner.loss};
        low = fmin(low, tilted.bed);
        high = fmax(high, tw_level_of_depth(tilted, water.h) +
                              2 * fmax(0, water.u) * sqrt(water.h / boundaries->gravity));
    }
    if (low > high)
        return;
    const double level =
        tw_bracketed_root(spare_capacity, &cut, low, high, DBL_EPSILON * (high - low));
    TW_FOR_EACH_FACE (face, boundaries, boundary)
        face->inflow = -outflow_under(&cut, face, level);
    boundary->highest_level = fmax(boundary->highest_level, level);
}
