#include "model/physics.h"

#include "base/memory.h"
#include "physics/boundary/lake.h"

#include <stdlib.h>

void tw_forcing_free(tw_forcing *forcing)
{
    for (int k = 0; k < forcing->conduit_count; k++)
        tw_conduit_free(&forcing->conduits[k]);
    free(forcing->conduits);
    for (int k = 0; k < forcing->shared_count; k++) {
        free(forcing->shared[k].name);
        tw_series_free(&forcing->shared[k].series);
    }
    free(forcing->shared);
    free(forcing->budget.terms);
    free(forcing->marks.all);
    free(forcing->weirs.faces);
    free(forcing->sections.faces);
    tw_boundaries_free(&forcing->boundaries);
    tw_series_free(&forcing->rain.rates);
    tw_series_free(&forcing->evaporation);
    *forcing = (tw_forcing){0};
}

thalweg_status tw_forcing_add_conduit(tw_forcing *forcing, tw_conduit_kind kind, tw_conduit **added,
                                      thalweg_error *error)
{
    static const char *const names[] = {
        [TW_SOURCE] = "source", [TW_PUMP] = "pump", [TW_CULVERT] = "culvert"};
    TW_TRY(TW_MAKE_ROOM(forcing->conduits, forcing->conduit_count, error));
    *added = &forcing->conduits[forcing->conduit_count++];
    **added = (tw_conduit){.kind = kind, .start_level = -INFINITY};
    return tw_budget_add(&forcing->budget, names[kind],
                         kind == TW_SOURCE ? TW_TWO_WAY : TW_TRANSFER, &(*added)->term, error);
}

static void start_lakes(tw_forcing *forcing, const tw_grid *grid, const double *bed,
                        const tw_state *state)
{
    tw_boundaries *boundaries = &forcing->boundaries;
    tw_lakes_find(boundaries, grid, bed, state);
    for (int k = 0; k < boundaries->count; k++) {
        const tw_boundary *inlet = &boundaries->all[k];
        const tw_series constant = {.rows = &(tw_row){0, inlet->rule.discharge}, .count = 1};
        tw_lakes_meet_river(boundaries,
                            inlet->discharges.count > 0 ? &inlet->discharges : &constant);
    }
    for (int k = 0; k < forcing->conduit_count; k++)
        if (forcing->conduits[k].kind == TW_SOURCE)
            tw_lakes_meet_river(boundaries, &forcing->conduits[k].discharges);
}

void tw_forcing_start(tw_forcing *forcing, const tw_grid *grid, const double *bed,
                      const tw_state *state)
{
    tw_marks_sort(&forcing->marks);
    tw_weirs_start(&forcing->weirs, &forcing->marks);
    tw_boundaries_start(&forcing->boundaries, grid, bed, state);
    start_lakes(forcing, grid, bed, state);
    forcing->rain.row = -1;
}

tw_series *tw_forcing_series(tw_forcing *forcing, int number)
{
    if (number < 2)
        return number == 0 ? &forcing->rain.rates : &forcing->evaporation;
    number -= 2;
    if (number < forcing->conduit_count)
        return &forcing->conduits[number].discharges;
    number -= forcing->conduit_count;
    if (number < forcing->shared_count)
        return &forcing->shared[number].series;
    number -= forcing->shared_count;
    if (number / 2 >= forcing->boundaries.count)
        return NULL;
    tw_boundary *boundary = &forcing->boundaries.all[number / 2];
    return number % 2 ? &boundary->heights : &boundary->discharges;
}

double tw_forcing_next_row(tw_forcing *forcing, double time)
{
    double next = INFINITY;
    const tw_series *series = NULL;
    for (int k = 0; (series = tw_forcing_series(forcing, k)); k++)
        if (series->count > 1 && !series->is_borrowed)
            next = fmin(next, tw_series_next(series, time));
    return next;
}

bool tw_forcing_is_level(tw_forcing *forcing, double time, double end)
{
    const tw_series *series = NULL;
    for (int k = 0; (series = tw_forcing_series(forcing, k)); k++)
        if (!series->is_borrowed && !tw_series_is_level(series, time, end))
            return false;
    return tw_rain_is_level(&forcing->rain, time, end);
}

/* Rain at the rate R makes waves of speed sqrt(g R dt). Inflows need no bound here: a step that
 * they outrun is repeated at half the length. */
double tw_forcing_longest_step(const tw_forcing *forcing, double time, double reach)
{
    const double speed = tw_boundaries_wave_speed(&forcing->boundaries, time);
    const double rain = forcing->boundaries.gravity * forcing->rain.heaviest;
    return fmin(speed > 0 ? reach / speed : INFINITY,
                rain > 0 ? cbrt(reach * reach / rain) : INFINITY);
}

void tw_forcing_open_step(tw_forcing *forcing, double time, double dt)
{
    tw_budget_open_step(&forcing->budget);
    tw_boundaries_open_step(&forcing->boundaries, time, dt);
    if (forcing->rain.discharge > 0)
        tw_budget_book(&forcing->budget, forcing->rain.term, forcing->rain.discharge * dt);
}

tw_transport tw_forcing_side_flux(void *forcing, tw_side side, int index, tw_face_state inside,
                                  bool counts)
{
    const tw_boundaries *boundaries = &((const tw_forcing *)forcing)->boundaries;
    return tw_boundary_flux(boundaries, tw_side_face(boundaries, side, index), inside, counts);
}

bool tw_forcing_is_wall(const void *forcing, tw_side side, int index)
{
    const tw_boundaries *boundaries = &((const tw_forcing *)forcing)->boundaries;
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

void tw_forcing_at_mark(void *forcing, const tw_mark *mark, tw_face_state left, tw_face_state right,
                        bool counts, tw_face_flux *flux)
{
    const tw_forcing *all = forcing;
    if (mark->kind == TW_EDGE_MARK)
        *flux =
            edge_flux(&all->boundaries, &all->boundaries.faces[mark->number], left, right, counts);
    else if (mark->kind == TW_WEIR_MARK)
        tw_weir_flux(&all->weirs.faces[mark->number], left, right, all->boundaries.gravity, counts,
                     flux);
    else if (counts)
        all->sections.faces[mark->number].passed = flux->mass;
}

void tw_forcing_close_stage(tw_forcing *forcing, const tw_stage *stage, double time)
{
    tw_boundaries_book(&forcing->boundaries, stage, &forcing->budget);
    tw_weirs_book(&forcing->weirs, stage, &forcing->budget);
    tw_sections_book(&forcing->sections, stage, &forcing->budget);
    for (int k = 0; k < forcing->conduit_count; k++)
        tw_conduit_act(&forcing->conduits[k], stage, time, &forcing->budget);
}
