/* Subcritical flow is governed from downstream, and supercritical flow from upstream. So one pass
 * carries the head upstream, raising it wherever it is too low to pass the bed. A second carries it
 * down from each such control, until the subcritical flow has the greater momentum: a jump. */
#include "exact/profile.h"

#include "exact/bernoulli.h"
#include "exact/root.h"
#include "physics/boundary/edge_state.h"

#include <float.h>

typedef struct {
    tw_side_rule rule;
    double bed;
} channel_end;

/* Cells are counted from the inlet. */
typedef struct {
    tw_model *model;
    int cells;
    bool runs_west;
    const channel_end *inlet, *outlet;
    double q, g, critical;
} reach;

static int column(const reach *river, int k)
{
    return river->runs_west ? river->cells - 1 - k : k;
}

static tw_sample cell_at(const reach *river, int k)
{
    return tw_model_get(river->model, column(river, k), 0);
}

static void set_depth(const reach *river, int k, double h)
{
    tw_sample cell = cell_at(river, k);
    cell.depth = h;
    cell.q[TW_X] = river->runs_west ? -river->q : river->q;
    tw_model_put(river->model, column(river, k), 0, cell);
}

/* The head that friction takes over a cell's length. */
static double loss(const reach *river, int k, double h)
{
    return tw_width(&river->model->grid.axis[TW_X], column(river, k)) *
           pow(cell_at(river, k).roughness * river->q, 2) /
           pow(h, 2 * tw_depth_power(river->model->method.friction));
}

/* The head at the face from which a cell's depth is governed. */
typedef struct {
    const reach *river;
    int k;
    tw_branch branch;
    double head;
    double length; /* of the way to the face at the cell's own friction slope, in cells */
} posed;

static double excess_head(double h, void *context)
{
    const posed *cell = context;
    const reach *river = cell->river;
    const double to_face =
        (cell->branch == TW_SUBCRITICAL ? -cell->length : cell->length) * loss(river, cell->k, h);
    return tw_specific_energy(h, river->q, river->g) + to_face -
           (cell->head - cell_at(river, cell->k).bed);
}

/* NaN if the head is too low. */
static double depth_for(const reach *river, int k, tw_branch branch, double head, double length)
{
    posed cell = {river, k, branch, head, length};
    const double critical = river->critical, excess = excess_head(critical, &cell);
    if (excess >= 0) /* On a flat crest the branches meet, up to round-off. */
        return excess <= 8 * DBL_EPSILON * (fabs(head) + critical) && isfinite(head) ? critical
                                                                                     : NAN;
    const double energy = head - cell_at(river, k).bed + loss(river, k, critical);
    return tw_root(excess_head, &cell,
                   branch == TW_SUBCRITICAL ? critical : river->q / sqrt(4 * river->g * energy),
                   branch == TW_SUBCRITICAL ? energy : critical);
}

static double critical_head(const reach *river, int k)
{
    return cell_at(river, k).bed + 1.5 * river->critical;
}

static double edge_depth(const channel_end *end)
{
    return tw_imposed_depth(&end->rule, (tw_ground){end->bed});
}

static double edge_head(const reach *river, const channel_end *end, double depth)
{
    return end->bed + tw_specific_energy(depth, river->q, river->g);
}

/* Below the critical depth, the water falls freely over the edge. */
static void pass_upstream(const reach *river)
{
    const double depth = river->outlet->rule.kind == TW_OPEN ? 0 : edge_depth(river->outlet);
    /* The last half cell takes the mean of its own friction slope and the edge's. */
    double head = depth > river->critical ? edge_head(river, river->outlet, depth) +
                                                loss(river, river->cells - 1, depth) / 4
                                          : -INFINITY;
    for (int k = river->cells - 1; k >= 0; k--) {
        const double length = k == river->cells - 1 ? 0.25 : 0.5;
        const double h = depth_for(river, k, TW_SUBCRITICAL, head, length);
        set_depth(river, k, isnan(h) ? river->critical : h);
        head = isnan(h) ? critical_head(river, k) + loss(river, k, river->critical) / 2
                        : head + (length + 0.5) * loss(river, k, h);
    }
}

static double momentum(const reach *river, double h)
{
    return tw_exact_flux((tw_flow){h, river->q / h}, river->g).momentum;
}

/* Returns the number of supercritical cells. */
static int pass_downstream(const reach *river, tw_profile *profile)
{
    const tw_axis *x = &river->model->grid.axis[TW_X];
    const bool is_jet = river->inlet->rule.kind == TW_JET;
    double head =
        edge_head(river, river->inlet, is_jet ? edge_depth(river->inlet) : river->critical);
    /* A discharge enters a steep channel at the critical depth. */
    bool is_shooting =
        is_jet || head - critical_head(river, 0) - loss(river, 0, river->critical) / 2 >
                      TW_STEEP_INLET * river->critical;
    int count = 0;
    for (int k = 0; k < river->cells; k++) {
        const double calm = cell_at(river, k).depth;
        const double fast = is_shooting ? depth_for(river, k, TW_SUPERCRITICAL, head, 0.5) : NAN;
        if (!isnan(fast) &&
            (calm == river->critical || momentum(river, fast) > momentum(river, calm))) {
            set_depth(river, k, fast);
            head -= loss(river, k, fast);
            count += fast < river->critical;
            continue;
        }
        if (is_shooting && k > 0 && cell_at(river, k - 1).depth < river->critical &&
            isnan(profile->jump))
            profile->jump =
                (tw_centre(x, column(river, k - 1)) + tw_centre(x, column(river, k))) / 2;
        is_shooting = calm == river->critical;
        head = critical_head(river, k) - loss(river, k, river->critical) / 2;
        if (is_shooting && profile->control < 0)
            profile->control = column(river, k);
    }
    return count;
}

static channel_end end_of(const tw_model *channel, tw_side side)
{
    const tw_boundaries *boundaries = &channel->physics.boundaries;
    if (tw_model_is_periodic(channel, TW_X))
        return (channel_end){{.kind = TW_PERIODIC}, 0};
    const tw_boundary_face *face = tw_side_face(boundaries, side, 0);
    return (channel_end){boundaries->all[face->owner].rule, face->edge.bed};
}

static bool is_inlet(const channel_end *end)
{
    return (end->rule.kind == TW_AT_DISCHARGE || end->rule.kind == TW_JET) &&
           end->rule.discharge > 0;
}

static thalweg_status check_channel(const reach *river, thalweg_error *error)
{
    const tw_model *model = river->model;
    if (!tw_is_water(&model->method))
        return TW_REFUSE(error,
                         "exact steady flows are for water; leave out kappa, gamma and doping");
    for (int k = 0; k < river->cells; k++)
        if (cell_at(river, k).bed == TW_MISSING_BED)
            return TW_REFUSE(
                error,
                "no steady flow exists: the bed is missing at %s, which is a wall; fill the gap",
                tw_grid_place(&model->grid, column(river, k), 0).text);
    const tw_boundary_kind outlet = river->outlet->rule.kind;
    if (!is_inlet(river->inlet))
        return TW_REFUSE(error, "no water flows in; set one end to discharge:Q or "
                                "supercritical:Q,DEPTH, with Q above 0");
    if (outlet != TW_OPEN && outlet != TW_AT_LEVEL && outlet != TW_AT_DEPTH)
        return TW_REFUSE(error,
                         "no steady flow exists, or no single one: the %s end must let the water "
                         "out; set it to level:LEVEL, depth:DEPTH or open",
                         river->runs_west ? "west" : "east");
    return THALWEG_OK;
}

thalweg_status tw_profile_solve(tw_model *channel, tw_profile *profile, thalweg_error *error)
{
    if (channel->grid.dimensions != 1)
        return TW_REFUSE(error, "the terrain is 2D; give a bed with one dimension");
    const channel_end ends[] = {end_of(channel, TW_WEST), end_of(channel, TW_EAST)};
    const channel_end *west = &ends[0], *east = &ends[1];
    reach river = {.model = channel,
                   .cells = channel->grid.axis[TW_X].cells,
                   .runs_west = !is_inlet(west),
                   .g = channel->method.gravity};
    river.inlet = river.runs_west ? east : west;
    river.outlet = river.runs_west ? west : east;
    river.q = river.inlet->rule.discharge;
    river.critical = tw_critical_depth(river.q, river.g);
    TW_TRY(check_channel(&river, error));

    *profile =
        (tw_profile){.discharge = river.runs_west ? -river.q : river.q, .control = -1, .jump = NAN};
    pass_upstream(&river);
    const int supercritical = pass_downstream(&river, profile);
    if (river.inlet->rule.kind == TW_JET && cell_at(&river, 0).depth >= river.critical)
        return TW_REFUSE(error,
                         "no steady flow exists with this supercritical inflow: the bed or the "
                         "outlet backs the water up to %.6g m at the inlet, which drowns it; make "
                         "it shallower, or use discharge:%g",
                         cell_at(&river, 0).depth, river.q);
    profile->regime = !isnan(profile->jump)          ? TW_WITH_JUMP
                      : supercritical == river.cells ? TW_ALL_SUPERCRITICAL
                      : profile->control >= 0        ? TW_TRANSCRITICAL
                                                     : TW_ALL_SUBCRITICAL;
    tw_model_start(channel);
    return THALWEG_OK;
}
