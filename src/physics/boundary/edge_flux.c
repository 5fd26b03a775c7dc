#include "physics/boundary/edge_flux.h"

#include "flux/barrier.h"
#include "flux/energy.h"
#include "grid/strip.h"
#include "physics/boundary/approach.h"
#include "physics/boundary/conveyance.h"
#include "physics/boundary/edge_state.h"
#include "physics/boundary/open.h"
#include "physics/boundary/rims.h"
#include "scheme/equations.h"

#include <string.h>

/* Ground is flat if its slope is less than this. */
static const double LEAST_SLOPE = 1e-6;

static double critical_depth(double q, double g)
{
    return tw_energy_curve_of(q, g).critical;
}

/* At the greatest discharge and the least depth. */
static thalweg_status check_jet(const tw_boundary *jet, double g, thalweg_error *error)
{
    double discharge = jet->rule.discharge,
           depth = jet->heights.count > 0 ? INFINITY : jet->rule.height;
    for (int k = 0; k < jet->discharges.count; k++)
        discharge = fmax(discharge, jet->discharges.rows[k].value);
    for (int k = 0; k < jet->heights.count; k++)
        depth = fmin(depth, jet->heights.rows[k].value);
    const double critical = critical_depth(discharge / jet->width, g);
    if (depth >= critical)
        return TW_REFUSE(error,
                         "over a width of %g m this inflow is not supercritical; give a depth "
                         "below %.6g m, or use discharge:%g",
                         jet->width, critical, discharge);
    return THALWEG_OK;
}

static thalweg_status check_normal_depth(const tw_boundaries *boundaries,
                                         const tw_boundary *boundary, const tw_grid *grid,
                                         const tw_roughness_fields *roughness, thalweg_error *error)
{
    TW_FOR_EACH_FACE (face, boundaries, boundary)
        if (tw_holds_row(grid, face->j) && tw_roughness_of(roughness, face->cell).deep == 0)
            return TW_REFUSE(
                error, "without friction there is no normal depth; set --manning, or use open");
    if (boundary->slope < LEAST_SLOPE)
        return TW_REFUSE(error,
                         "the bed does not fall towards this boundary (slope %.3g); give the "
                         "river's slope, as in normal:0.001",
                         boundary->slope);
    return THALWEG_OK;
}

thalweg_status tw_boundary_check(const tw_boundaries *boundaries, const tw_boundary *boundary,
                                 const tw_grid *grid, const tw_roughness_fields *roughness,
                                 thalweg_error *error)
{
    const tw_boundary_kind kind = boundary->rule.kind;
    if (kind >= TW_JET && boundaries->method->equations->edge_flux)
        return TW_REFUSE(error, "this boundary is for water only; use discharge or density");
    if (kind == TW_NORMAL_DEPTH)
        return check_normal_depth(boundaries, boundary, grid, roughness, error);
    return kind == TW_JET ? check_jet(boundary, boundaries->gravity, error) : THALWEG_OK;
}

/* Up to the next row of HEIGHTS. */
static double greatest_depth(const tw_boundary *boundary, const tw_series *heights, double time)
{
    if (heights->count < 2)
        return 0;
    const double highest =
        fmax(tw_series_at(heights, time), tw_series_at(heights, tw_series_next(heights, time)));
    return tw_imposed_depth(&(tw_side_rule){boundary->rule.kind, .height = highest},
                            (tw_ground){boundary->lowest_bed});
}

double tw_boundaries_wave_speed(const tw_boundaries *boundaries, double time)
{
    double deepest = 0;
    for (int k = 0; k < boundaries->count; k++) {
        const tw_boundary *boundary = &boundaries->all[k];
        deepest = fmax(deepest, greatest_depth(boundary, &boundary->heights, time));
        for (int n = 0; n < boundary->station_count; n++)
            deepest = fmax(deepest, greatest_depth(boundary, &boundary->stations[n].levels, time));
    }
    return sqrt(boundaries->gravity * deepest);
}

void tw_boundaries_open_step(tw_boundaries *boundaries, double time, double dt)
{
    boundaries->time = time;
    for (int k = 0; k < boundaries->count; k++) {
        tw_boundary *boundary = &boundaries->all[k];
        if (boundary->discharges.count > 0)
            boundary->rule.discharge = tw_series_mean(&boundary->discharges, time, dt);
        if (boundary->heights.count > 0)
            boundary->rule.height = tw_series_mean(&boundary->heights, time, dt);
    }
}

/* Merges the member of each face that is at OFFSET and has SIZE bytes. */
static void merge_faces(const tw_boundaries *boundaries, const tw_boundary *boundary, tw_team *team,
                        size_t offset, size_t size)
{
    double words[4096];
    for (int first = boundary->first; first >= 0 && team;) {
        size_t used = 0;
        for (int k = first; k >= 0 && used + size <= sizeof words;
             k = boundaries->faces[k].next, used += size)
            memcpy((char *)words + used, (char *)&boundaries->faces[k] + offset, size);
        tw_team_merge(team, words, used / sizeof *words, sizeof *words);
        for (size_t done = 0; done < used; first = boundaries->faces[first].next, done += size)
            memcpy((char *)&boundaries->faces[first] + offset, (char *)words + done, size);
    }
}

static void copy_inner_cells(const tw_boundaries *boundaries, const tw_boundary *boundary,
                             const tw_stage *stage)
{
    tw_rim_pool last = {0};
    TW_FOR_EACH_FACE (face, boundaries, boundary) {
        const ptrdiff_t cell = face->cell;
        if (!tw_holds_row(stage->grid, face->j))
            face->inner = (tw_inner_cell){.ground = face->inner.ground};
        else if (boundaries->terrain)
            face->inner = tw_rim_water(boundaries, face, &stage->from, &last);
        else
            face->inner = (tw_inner_cell){face->inner.ground,
                                          tw_roughness_of(&stage->roughness, cell),
                                          stage->from.h[cell],
                                          {stage->from.q[TW_X][cell], stage->from.q[TW_Y][cell]},
                                          0};
    }
    merge_faces(boundaries, boundary, stage->grid->team, offsetof(tw_boundary_face, inner),
                sizeof(tw_inner_cell));
}

void tw_boundaries_prepare(tw_boundaries *boundaries, const tw_stage *stage)
{
    boundaries->roughness = stage->roughness;

    bool has_height = false;
    for (int k = 0; k < boundaries->count; k++) {
        const tw_side_rule *rule =
            &boundaries->all[k].rule; /* nothing approaches a free overfall */
        has_height |= rule->kind == TW_AT_LEVEL || (rule->kind == TW_AT_DEPTH && rule->height > 0);
    }
    for (int k = 0; k < boundaries->count; k++) {
        tw_boundary *boundary = &boundaries->all[k];
        const tw_boundary_kind kind = boundary->rule.kind;
        const bool is_shared =
            kind == TW_AT_DISCHARGE || kind == TW_NORMAL_DEPTH || kind == TW_RATING;
        if (is_shared || (has_height && kind != TW_WALL))
            copy_inner_cells(boundaries, boundary, stage);
        if (kind == TW_AT_DISCHARGE)
            tw_spread_discharge(boundaries, boundary, stage);
        else if (kind == TW_NORMAL_DEPTH)
            tw_drain_at_normal_depth(boundaries, boundary, stage);
        else if (kind == TW_RATING)
            tw_drain_by_rating(boundaries, boundary, stage);
    }
    if (has_height)
        tw_approach_prepare(boundaries, stage->grid);
}

/* A face that lies askew gets only a part of the jet, and so is shallower for the same head. */
static tw_flow jet_edge(const tw_boundary *jet, const tw_boundary_face *face, tw_flow inside,
                        double rise, double g)
{
    const double q = face->cosine * jet->rule.discharge / jet->width;
    if (jet->rule.height < critical_depth(q, g))
        return tw_edge_at_jet(inside, -q, jet->rule.height, rise, g);
    return tw_edge_at_discharge(inside, -q, rise, g);
}

/* The water at the edge, or a negative depth if the face is a barrier. */
static tw_flow edge_flow(const tw_boundary *boundary, const tw_boundary_face *face,
                         tw_face_state inside, const tw_boundaries *all)
{
    const tw_side_rule local = tw_rule_at(boundary, face), *rule = &local;
    const tw_flow flow = {inside.h, inside.u}, barrier = {-1, 0};
    const double g = all->gravity, rise = face->edge.bed - inside.bed;
    switch (rule->kind) {
    case TW_AT_LEVEL:
    case TW_AT_DEPTH: {
        const double step = rule->kind == TW_AT_DEPTH ? face->step : 0;
        const tw_outside outside = {tw_imposed_depth(rule, face->edge) - step,
                                    rise,
                                    {inside.loss, 2 * tw_depth_power(all->friction)},
                                    face->cosine * tw_approach_speed_at(boundary, face, g)};
        return tw_edge_at_depth(flow, &outside, g);
    }
    case TW_JET:
        return rule->discharge > 0 ? jet_edge(boundary, face, flow, rise, g) : barrier;
    case TW_ABSORBING:
        return tw_edge_to_sea(flow, tw_depth_of_level(tw_ground_at(inside), rule->height),
                              face->cosine, g);
    case TW_FAR_FIELD: {
        const double h = tw_signed_depth(tw_ground_at(inside), rule->height);
        return tw_edge_before(flow, (tw_flow){h, -rule->discharge / boundary->width / h}, g);
    }
    case TW_NORMAL_DEPTH:
    case TW_RATING:
    case TW_AT_DISCHARGE:
        return face->inflow == 0 ? barrier : tw_edge_at_discharge(flow, -face->inflow, rise, g);
    default:
        return barrier;
    }
}

/* The velocity along the face, of water that enters square to the boundary. */
static double entering_velocity(const tw_boundary *boundary, const tw_boundary_face *face,
                                tw_flow edge, double g)
{
    if (face->sine == 0)
        return 0;
    const double q = -edge.h * edge.u / face->cosine, critical = critical_depth(q, g);
    const double least =
        boundary->rule.kind == TW_JET ? fmin(boundary->rule.height, critical) : critical;
    const double speed = q / fmax(edge.h, least);
    return face->sine * (tw_holds_height(boundary)
                             ? fmin(speed, tw_approach_speed_at(boundary, face, g))
                             : speed);
}

static tw_transport water_flux(const tw_boundaries *all, const tw_boundary *boundary,
                               const tw_boundary_face *face, tw_face_state inside)
{
    const double g = all->gravity;
    if (boundary->rule.kind == TW_OPEN) {
        const tw_flux flux = tw_open_flux(all, face, inside);
        return (tw_transport){flux.mass, flux.momentum, flux.mass * inside.v};
    }
    const tw_flow edge = edge_flow(boundary, face, inside, all);
    if (edge.h < 0)
        return (tw_transport){
            .momentum = tw_barrier_momentum(tw_water((tw_flow){inside.h, inside.u}, g), 0)};
    const tw_flux flux = tw_exact_flux(edge, g);
    const bool enters_square = flux.mass < 0 && boundary->rule.kind != TW_ABSORBING;
    const double v = enters_square ? entering_velocity(boundary, face, edge, g) : inside.v;
    return (tw_transport){flux.mass, flux.momentum, flux.mass * v};
}

tw_transport tw_boundary_flux(const tw_boundaries *boundaries, tw_boundary_face *face,
                              tw_face_state inside, bool counts)
{
    static const tw_boundary wall;
    const tw_boundary *boundary =
        tw_ground_is_missing(face->edge) ? &wall : &boundaries->all[face->owner];
    const tw_method *method = boundaries->method;
    const tw_transport transport =
        method->equations->edge_flux
            ? method->equations->edge_flux(
                  &(tw_edge){&boundary->rule, inside, face->inflow, face->allowance}, method->law)
            : water_flux(boundaries, boundary, face, inside);
    if (counts)
        face->outflow = transport.mass;
    return transport;
}

void tw_boundaries_book(const tw_boundaries *boundaries, const tw_stage *stage, tw_budget *budget)
{
    for (int k = 0; k < boundaries->count; k++) {
        const tw_boundary *boundary = &boundaries->all[k];
        if (boundary->term < 0)
            continue;
        TW_FOR_EACH_FACE (face, boundaries, boundary) /* which counts for the row above it */
            if (!tw_holds_row(stage->grid, face->j + (face->side == TW_NORTH)))
                face->outflow = 0;
        merge_faces(boundaries, boundary, stage->grid->team, offsetof(tw_boundary_face, outflow),
                    sizeof(double));
        tw_sum in = {0, 0}, out = {0, 0};
        TW_FOR_EACH_FACE (face, boundaries, boundary)
            tw_sum_add(face->outflow > 0 ? &out : &in,
                       tw_face_width(face, stage->grid) * face->outflow);
        tw_budget_book(budget, boundary->term, -stage->share * stage->dt * tw_sum_value(in));
        tw_budget_book(budget, boundary->term, -stage->share * stage->dt * tw_sum_value(out));
    }
}
