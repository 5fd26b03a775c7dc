#include "model/physics.h"

#include "base/memory.h"
#include "physics/boundary/edge_flux.h"
#include "physics/boundary/lake.h"
#include "physics/boundary/placement.h"

#include <stdlib.h>

void tw_physics_free(tw_physics *physics)
{
    for (int k = 0; k < physics->conduit_count; k++)
        tw_conduit_free(&physics->conduits[k]);
    free(physics->conduits);
    for (int k = 0; k < physics->shared_count; k++) {
        free(physics->shared[k].name);
        tw_series_free(&physics->shared[k].series);
    }
    free(physics->shared);
    free(physics->budget.terms);
    free(physics->special_faces.all);
    free(physics->weirs.faces);
    free(physics->sections.faces);
    tw_boundaries_free(&physics->boundaries);
    tw_series_free(&physics->rain.rates);
    tw_series_free(&physics->evaporation);
    *physics = (tw_physics){0};
}

thalweg_status tw_physics_add_conduit(tw_physics *physics, tw_conduit_kind kind, tw_conduit **added,
                                      thalweg_error *error)
{
    static const char *const names[] = {
        [TW_SOURCE] = "source", [TW_PUMP] = "pump", [TW_CULVERT] = "culvert"};
    TW_TRY(TW_MAKE_ROOM(physics->conduits, physics->conduit_count, error));
    *added = &physics->conduits[physics->conduit_count++];
    **added = (tw_conduit){.kind = kind, .start_level = -INFINITY};
    return tw_budget_add(&physics->budget, names[kind],
                         kind == TW_SOURCE ? TW_TWO_WAY : TW_TRANSFER, &(*added)->term, error);
}

static void start_lakes(tw_physics *physics, const tw_terrain *terrain, const tw_state *state)
{
    tw_boundaries *boundaries = &physics->boundaries;
    tw_lakes_find(boundaries, terrain, state);
    for (int k = 0; k < boundaries->count; k++) {
        const tw_boundary *inlet = &boundaries->all[k];
        const tw_series constant = {.rows = &(tw_row){0, inlet->rule.discharge}, .count = 1};
        tw_lakes_meet_river(boundaries,
                            inlet->discharges.count > 0 ? &inlet->discharges : &constant);
    }
    for (int k = 0; k < physics->conduit_count; k++)
        if (physics->conduits[k].kind == TW_SOURCE)
            tw_lakes_meet_river(boundaries, &physics->conduits[k].discharges);
}

void tw_physics_start(tw_physics *physics, const tw_terrain *terrain, const tw_state *state)
{
    tw_special_faces_sort(&physics->special_faces);
    tw_weirs_start(&physics->weirs, &physics->special_faces);
    tw_boundaries_start(&physics->boundaries, terrain, state);
    start_lakes(physics, terrain, state);
    physics->rain.row = -1;
}

tw_series *tw_physics_series(tw_physics *physics, int number)
{
    if (number < 2)
        return number == 0 ? &physics->rain.rates : &physics->evaporation;
    number -= 2;
    if (number < physics->conduit_count)
        return &physics->conduits[number].discharges;
    number -= physics->conduit_count;
    if (number < physics->shared_count)
        return &physics->shared[number].series;
    number -= physics->shared_count;
    if (number / 2 >= physics->boundaries.count)
        return NULL;
    tw_boundary *boundary = &physics->boundaries.all[number / 2];
    return number % 2 ? &boundary->heights : &boundary->discharges;
}

double tw_physics_next_row(tw_physics *physics, double time)
{
    double next = INFINITY;
    const tw_series *series = NULL;
    for (int k = 0; (series = tw_physics_series(physics, k)); k++)
        if (series->count > 1 && !series->is_borrowed)
            next = fmin(next, tw_series_next(series, time));
    return next;
}

bool tw_physics_is_level(tw_physics *physics, double time, double end)
{
    const tw_series *series = NULL;
    for (int k = 0; (series = tw_physics_series(physics, k)); k++)
        if (!series->is_borrowed && !tw_series_is_level(series, time, end))
            return false;
    return tw_rain_is_level(&physics->rain, time, end);
}

/* Rain at the rate R makes waves of speed sqrt(g R dt). Inflows need no bound here: a step that
 * they outrun is repeated at half the length. */
double tw_physics_longest_step(const tw_physics *physics, double time, double reach)
{
    const double speed = tw_boundaries_wave_speed(&physics->boundaries, time);
    const double rain = physics->boundaries.gravity * physics->rain.heaviest;
    return fmin(speed > 0 ? reach / speed : INFINITY,
                rain > 0 ? cbrt(reach * reach / rain) : INFINITY);
}

void tw_physics_open_step(tw_physics *physics, double time, double dt)
{
    tw_budget_open_step(&physics->budget);
    tw_boundaries_open_step(&physics->boundaries, time, dt);
    if (physics->rain.discharge > 0)
        tw_budget_book(&physics->budget, physics->rain.term, physics->rain.discharge * dt);
}

tw_transport tw_physics_side_flux(void *physics, tw_side side, int index, tw_face_state inside,
                                  bool counts)
{
    const tw_boundaries *boundaries = &((const tw_physics *)physics)->boundaries;
    return tw_boundary_flux(boundaries, tw_side_face(boundaries, side, index), inside, counts);
}

bool tw_physics_is_wall(const void *physics, tw_side side, int index)
{
    const tw_boundaries *boundaries = &((const tw_physics *)physics)->boundaries;
    return boundaries->all[tw_side_face(boundaries, side, index)->owner].rule.kind == TW_WALL;
}

static tw_face_flux edge_flux(const tw_boundaries *boundaries, tw_boundary_face *face,
                              tw_face_state left, tw_face_state right, bool counts)
{
    const double outward = tw_side_outward(face->side);
    tw_face_state inside = outward > 0 ? left : right;
    inside.u *= outward;
    const tw_transport out = tw_boundary_flux(boundaries, face, inside, counts);
    return (tw_face_flux){outward * out.mass, out.momentum, out.momentum, outward * out.across};
}

void tw_physics_at_special_face(void *physics, const tw_special_face *special, tw_face_state left,
                                tw_face_state right, bool counts, tw_face_flux *flux)
{
    const tw_physics *all = physics;
    if (special->kind == TW_EDGE_FACE)
        *flux = edge_flux(&all->boundaries, &all->boundaries.faces[special->number], left, right,
                          counts);
    else if (special->kind == TW_WEIR_FACE)
        tw_weir_flux(&all->weirs.faces[special->number], left, right, all->boundaries.gravity,
                     counts, flux);
    else if (counts)
        all->sections.faces[special->number].passed = flux->mass;
}

void tw_physics_close_stage(tw_physics *physics, const tw_stage *stage, double time)
{
    tw_boundaries_book(&physics->boundaries, stage, &physics->budget);
    tw_weirs_book(&physics->weirs, stage, &physics->budget);
    tw_sections_book(&physics->sections, stage, &physics->budget);
    for (int k = 0; k < physics->conduit_count; k++)
        tw_conduit_act(&physics->conduits[k], stage, time, &physics->budget);
}
