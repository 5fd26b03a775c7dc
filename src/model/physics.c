#include "model/physics.h"

#include "base/memory.h"
#include "physics/boundary/edge_flux.h"
#include "physics/boundary/lake.h"
#include "physics/boundary/placement.h"
#include "physics/boundary/sea.h"
#include "physics/structure/act.h"

#include <stdlib.h>

void tw_physics_free(tw_physics *physics)
{
    tw_structures_free(&physics->structures);
    free(physics->budget.terms);
    free(physics->special_faces.all);

    tw_boundaries_free(&physics->boundaries);
    tw_sources_free(&physics->sources);
    tw_weather_free(&physics->weather);
    *physics = (tw_physics){0};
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
    for (int k = 0; k < physics->structures.count; k++) {
        const tw_structure *structure = &physics->structures.all[k];
        const tw_parameter_spec *spec = NULL;
        const tw_structure_value *control = tw_structure_control(structure, &spec);
        if (structure->kind == &tw_inflow)
            tw_lakes_meet_river(boundaries, &control->series);
    }
}

void tw_physics_start(tw_physics *physics, const tw_terrain *terrain, const tw_state *state)
{
    tw_special_faces_sort(&physics->special_faces);
    tw_structures_end_step(&physics->structures, &terrain->grid, state, &physics->budget,
                           (tw_ended_step){0});
    tw_boundaries_start(&physics->boundaries, terrain, state);
    start_lakes(physics, terrain, state);
    tw_seas_start(&physics->boundaries, &terrain->grid);
}

static void each_series_of(const tw_structure *structure, tw_series_fn *visit, void *context)
{
    const int count = tw_parameter_count(structure->kind->parameters);
    for (int value = 0; value < count; value++)
        visit(&structure->values[value].series, context);
}

/* Steps call this, so it passes over the sinks that have no table. */
void tw_physics_each_series(tw_physics *physics, tw_series_fn *visit, void *context)
{
    const tw_structures *structures = &physics->structures;
    for (int number = 0; number < TW_SOURCES; number++)
        for (int k = 0; k < TW_MOST_PARAMETERS; k++)
            visit(&physics->sources.all[number].values[k].series, context);
    TW_FOR_EACH_STEPPED (structure, structures)
        each_series_of(structure, visit, context);
    for (int k = 0; k < structures->sinks.varying_count; k++)
        each_series_of(&structures->all[structures->sinks.varying[k]], visit, context);
    for (int k = 0; k < structures->shared_count; k++)
        visit(&structures->shared[k].series, context);
    for (int k = 0; k < physics->boundaries.count; k++) {
        visit(&physics->boundaries.all[k].discharges, context);
        visit(&physics->boundaries.all[k].heights, context);
        for (int n = 0; n < physics->boundaries.all[k].station_count; n++)
            visit(&physics->boundaries.all[k].stations[n].levels, context);
    }
    for (tw_weather_id part = 0; part < TW_WEATHER_PARTS; part++)
        visit(&physics->weather.parts[part].series, context);
}

typedef struct {
    double time, end;
    bool is_level;
} period;

static void end_at_row(tw_series *series, void *context)
{
    period *span = context;
    if (series->count > 1 && !series->is_borrowed)
        span->end = fmin(span->end, tw_series_next(series, span->time));
}

double tw_physics_next_row(tw_physics *physics, double time)
{
    period span = {time, .end = INFINITY};
    tw_physics_each_series(physics, end_at_row, &span);
    return span.end;
}

static void test_level(tw_series *series, void *context)
{
    period *span = context;
    span->is_level = span->is_level &&
                     (series->is_borrowed || tw_series_is_level(series, span->time, span->end));
}

bool tw_physics_is_level(tw_physics *physics, double time, double end)
{
    period span = {time, end, true};
    tw_physics_each_series(physics, test_level, &span);
    return span.is_level && tw_sources_keep_rasters(&physics->sources, time, end);
}

/* Inflows need no bound here: a step that
 * they outrun is repeated at half the length. */
double tw_physics_longest_step(const tw_physics *physics, double time, double reach)
{
    const double speed = tw_boundaries_wave_speed(&physics->boundaries, time);

    return fmin(speed > 0 ? reach / speed : INFINITY,
                tw_sources_longest_step(&physics->sources, reach, physics->boundaries.gravity));
}

void tw_physics_open_step(tw_physics *physics, const tw_method *method, const tw_grid *grid,
                          long number, double time, double dt)
{
    tw_budget_open_step(&physics->budget);
    tw_weather_open_step(&physics->weather, grid, method->gravity, time + dt / 2);
    tw_boundaries_open_step(&physics->boundaries, time, dt);
    tw_seas_open_step(&physics->boundaries, &physics->weather, time + dt / 2);
    tw_structures_open_step(&physics->structures, number, time, dt);
    tw_sources_open_step(&physics->sources, &(tw_source_step){time, dt, &physics->budget},
                         method->simd.set);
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

double tw_physics_at_special_face(void *physics, const tw_special_face *special, tw_face_state left,
                                  tw_face_state right, bool counts, tw_face_flux *flux)
{
    const tw_physics *all = physics;
    if (special->kind != TW_EDGE_FACE)
        return tw_structures_at_face(&all->structures, special->number, left, right,
                                     all->boundaries.gravity, counts, flux);
    *flux =
        edge_flux(&all->boundaries, &all->boundaries.faces[special->number], left, right, counts);
    return 1;
}

double *tw_physics_passed_at(void *physics, const tw_special_face *special)
{
    const tw_physics *all = physics;
    return special->kind == TW_EDGE_FACE ? &all->boundaries.faces[special->number].outflow
                                         : &all->structures.faces[special->number].passed;
}

void tw_physics_close_stage(tw_physics *physics, const tw_stage *stage)
{
    tw_boundaries_book(&physics->boundaries, stage, &physics->budget);
    tw_structures_close_stage(&physics->structures, stage, &physics->budget);
}
