#include "physics/boundary/approach.h"

#include "physics/boundary/lake.h"

/* The middle of a river is at most this many times as fast as its mean. */
static const double MOST_OVER_MEAN = 2;

/* A short reach of a river may have a velocity head of this many times its fall. */
static const double MOST_HEAD_PER_FALL = 10;

/* The level at which water can leave by a face. */
static double outlet_level(const tw_boundaries *boundaries, const tw_boundary_face *face)
{
    const tw_side_rule rule = tw_rule_at(&boundaries->all[face->owner], face);
    switch (rule.kind) {
    case TW_AT_LEVEL:
    case TW_ABSORBING:
    case TW_FAR_FIELD:
        return fmax(face->edge.bed, rule.height);
    case TW_AT_DEPTH:
        return tw_level_of_depth(face->edge, rule.height);
    case TW_OPEN:
        return fmax(face->edge.bed, tw_lake_level(boundaries, face));
    default:
        return face->edge.bed;
    }
}

typedef struct {
    double inflow, area;
    double level; /* the lowest at which water can leave */
} passage;

static passage passage_of(const tw_boundaries *boundaries, const tw_boundary *boundary,
                          const tw_grid *grid)
{
    passage sum = {0, 0, INFINITY};
    TW_FOR_EACH_FACE (face, boundaries, boundary) {
        const double width = tw_face_width(face, grid);
        sum.inflow -= width * tw_side_outward(face->side) * face->inner.q[tw_side_axis(face->side)];
        sum.area += width * face->cosine * face->inner.h;
        sum.level = tw_min(sum.level, outlet_level(boundaries, face));
    }
    return sum;
}

static bool is_outlet(const tw_boundary *boundary)
{
    const tw_side_rule *rule = &boundary->rule;
    return rule->kind == TW_AT_DISCHARGE
               ? rule->discharge < 0
               : rule->kind != TW_WALL && rule->kind != TW_PERIODIC && rule->kind != TW_JET;
}

/* For a boundary with the net inflow Q through the wet area A, with Q_out leaving by all outlets,
 * and with the fall from its own level to the lowest outlet:
 *
 *     speed = min(2 Q/A, max(sqrt(20 g fall), 2 (Q - Q_out)/A)) */
void tw_approach_prepare(const tw_boundaries *boundaries, const tw_grid *grid)
{
    double outflow = 0, lowest = INFINITY;
    for (int k = 0; k < boundaries->count; k++) {
        if (!is_outlet(&boundaries->all[k]))
            continue;
        const passage outlet = passage_of(boundaries, &boundaries->all[k], grid);
        outflow += fmax(0, -outlet.inflow);
        lowest = fmin(lowest, outlet.level);
    }
    for (int k = 0; k < boundaries->count; k++) {
        tw_boundary *boundary = &boundaries->all[k];
        if (!tw_holds_height(boundary))
            continue;
        const passage inlet = passage_of(boundaries, boundary, grid);
        boundary->approach = 0;
        if (inlet.inflow <= 0 || inlet.area <= 0)
            continue;
        const double falling =
            sqrt(2 * boundaries->gravity * MOST_HEAD_PER_FALL * (inlet.level - lowest));
        const double entering = MOST_OVER_MEAN * inlet.inflow / inlet.area;
        const double staying = MOST_OVER_MEAN * (inlet.inflow - outflow) / inlet.area;
        boundary->approach = fmin(entering, fmax(falling, staying));
    }
}

/* One depth along uneven ground is many levels, so water may fall from one face to another. A face
 * is allowed at least sqrt(2 g fall), for its height over the boundary's lowest bed. */
double tw_approach_speed_at(const tw_boundary *boundary, const tw_boundary_face *face, double g)
{
    const double fall =
        boundary->rule.kind == TW_AT_DEPTH ? face->edge.bed - face->step - boundary->lowest_bed : 0;
    return fmax(boundary->approach, sqrt(2 * g * fall));
}
