/* Time stepping: the choice of step, and its Runge-Kutta stages. */
#include "grid/strip.h"
#include "model/failure.h"
#include "model/local_steps.h"
#include "model/losses.h"
#include "model/tiles.h"
#include "model/time_step.h"
#include "physics/boundary/edge_flux.h"
#include "physics/structure/act.h"

/* A stage may speed the water up, but the step was too long if the new state's Courant number
 * is this many times the intended one. That happens when a thin film starts down a steep slope. */
static const double MOST_COURANT_GROWTH = 2;

/* Three times the speed of sound in water, in m/s: no flood needs a shorter step than this does. */
static const double ABSURD_SPEED = 4500;

/* As a share of that step: the limit for a scheme whose steps may be short for a while. */
static const double SHORTEST_PASSING_STEP = 1e-8;

/* Viscosity adds at most this many steps for each that the waves need. Beyond that it is cut down.
 */
static const double MOST_VISCOUS_STEPS = 4;

static void wrap_state(const tw_model *model, const tw_state *state)
{
    tw_model_wrap(model, state->h);
    tw_model_wrap(model, state->q[TW_X]);
    tw_model_wrap(model, state->q[TW_Y]);
    if (state->detained) {
        tw_model_wrap(model, state->detained);
        tw_model_wrap(model, state->exchange_rate);
    }
}

static void find_bed(const tw_model *model, const tw_state *state)
{
    if (!tw_has_terrain(&model->method))
        model->method.equations->find_bed(&model->method, &model->grid, state, model->own_fields);
}

static void wrap_fields(const tw_model *model)
{
    for (int k = 0; k < model->fields.count; k++)
        if (model->fields.all[k].spec->has_halo)
            tw_model_wrap(model, model->fields.all[k].values);
}

/* Crossings per second at a speed of 1 m/s along each axis. */
static double rate_per_speed(const tw_grid *grid)
{
    return 1 / grid->axis[TW_X].spacing +
           (grid->dimensions == 2 ? 1 / grid->axis[TW_Y].spacing : 0);
}

static tw_stage_report merge_rates(const tw_model *model, tw_stage_report report)
{
    const double rate = tw_team_greatest(model->grid.team, report.rate);
    if (rate > report.rate)
        report.fastest.height = 0;
    report.rate = rate;
    return report;
}

void tw_model_refresh(tw_model *model)
{
    tw_wet_region_forget(&model->wet_region);
    wrap_state(model, &model->state);
    wrap_fields(model);
    find_bed(model, &model->state);
    const tw_stage_report report = merge_rates(model, tw_rate_tiles(model));
    model->crossing_rate = report.rate;
    model->fastest_tile = report.fastest;
}

/* Tells the running maps that the present state holds for DT, whatever they were told before. */
static void count_seconds(tw_model *model, double dt)
{
    model->running_maps.now = (tw_moment){&model->method, model->time, dt - model->seconds_counted};
    model->seconds_counted = dt;
}

static void settle_tile(const tw_model *model, int number)
{
    const tw_tile *tile = &model->tiles[number];
    for (int j = tile->j; j < tile->j + tile->height; j++)
        tw_running_maps_add_row(&model->running_maps, &model->state,
                                tw_cell(&model->grid, tile->i, j), tile->width);
}

void tw_model_settle_maps(tw_model *model)
{
    count_seconds(model, 0);
    tw_model_each_tile(model, settle_tile);
}

static tw_stage describe_stage(tw_model *model, int index, double dt)
{
    const tw_method *method = &model->method;
    const tw_stage_weights weights = tw_runge_kutta(tw_method_stages(method), index);
    return (tw_stage){
        .method = method,
        .grid = &model->grid,
        .bed = tw_model_bed(model),
        .roughness = model->terrain.roughness,

        .subgrid = &model->terrain.subgrid,
        .sources = &model->physics.sources.active,
        .drive = &model->physics.weather.drive,

        .dt = dt,
        .usual_dt = fmax(dt, model->usual_step),
        .blend = weights.blend,
        .share = weights.share,
        .is_first = index == 0,
        .history = &model->history,
        .fastest = model->crossing_rate / rate_per_speed(&model->grid),

        .periodic = {tw_model_is_periodic(model, TW_X), tw_model_is_periodic(model, TW_Y)},
        .side_flux = tw_physics_side_flux,
        .is_wall = tw_physics_is_wall,
        .is_walled = model->physics.boundaries.is_walled,
        .special_faces = &model->physics.special_faces,
        .at_special_face = tw_physics_at_special_face,
        .passed_at = tw_physics_passed_at,
        .physics = &model->physics,
        .running_maps = &model->running_maps,
        .fields = &model->fields,
        .start = model->state,
        .from = index == 0 ? model->state : model->stages[index - 1],
        .to = model->stages[index],
    };
}

/* Fills stage->to. The physics acts even on a state that is flawed, since ranks learn of
 * that only in the one merge at the end. The attempt is then dropped whole. */
static tw_stage_report run_stage(tw_model *model, const tw_stage *stage)
{
    tw_physics *physics = &model->physics;
    tw_boundaries_prepare(&physics->boundaries, stage);
    tw_stage_report report = tw_sweep_tiles(model, stage);
    tw_physics_close_stage(physics, stage);
    TW_FOR_EACH_STEPPED (structure, &physics->structures) {
        for (int end = 0; end < 2 && structure->moved != 0; end++) {
            const tw_tile box = tw_tile_in_strip(structure->ends[end].box, &model->grid);
            tw_consider_rate(&report, &box, tw_crossing_rate(model, &box, &stage->to));
        }
    }
    wrap_state(model, &stage->to);
    return merge_rates(model, report);
}

static bool is_flawed(const tw_model *model, tw_stage_report report, double dt)
{
    return report.broken || report.rate * dt > MOST_COURANT_GROWTH * model->method.cfl;
}

/* These two fill the model's stages and the REPORT, and return a flaw with no state if all went
 * well. */
static tw_flaw run_stages(tw_model *model, double dt, tw_stage_report *report)
{
    for (int index = 0; index < tw_method_stages(&model->method); index++) {
        const tw_stage stage = describe_stage(model, index, dt);
        *report = run_stage(model, &stage);
        const bool has_failed = is_flawed(model, *report, dt);
        find_bed(model, has_failed ? &model->state : &model->stages[index]);
        if (has_failed)
            return (tw_flaw){&model->stages[index], report->broken};
    }
    return (tw_flaw){NULL, 0};
}

static tw_flaw run_halves(tw_model *model, double dt, tw_stage_report *report)
{
    const tw_stage whole = describe_stage(model, 0, dt);
    tw_stage half = whole;
    half.dt = half.usual_dt = dt / 2;
    half.whole = &whole;
    *report = run_stage(model, &half);
    if (!is_flawed(model, *report, half.dt)) {
        half.is_first = false;
        half.elapsed = half.dt;
        tw_local_steps_enter_second_half(model);
        const tw_stage_report second = run_stage(model, &half);
        tw_local_steps_restore(model);
        tw_consider_rate(report, &second.fastest, second.rate);
    }
    return (tw_flaw){is_flawed(model, *report, half.dt) ? &model->stages[0] : NULL, 0};
}

static void record_history(const tw_model *model, int number)
{
    model->method.scheme->history->record(&model->history, &model->method, &model->grid,
                                          &model->tiles[number], tw_model_previous(model),
                                          &model->state, model->last_step);
}

/* Takes a step of DT and returns a flaw with no state, or changes nothing and says what went
 * wrong. */
static tw_flaw attempt_step(tw_model *model, double dt, bool is_local)
{
    const int stages = tw_method_stages(&model->method);
    tw_stage_report report = {0};
    tw_physics_open_step(&model->physics, &model->method, &model->grid, model->steps, model->time,
                         dt);
    count_seconds(model, dt);
    const tw_flaw flaw = is_local ? run_halves(model, dt, &report) : run_stages(model, dt, &report);
    if (flaw.state)
        return flaw;

    const tw_state previous = model->state;
    model->state = model->stages[stages - 1];
    model->stages[stages - 1] = previous;
    model->crossing_rate = report.rate;
    model->fastest_tile = report.fastest;
    model->last_step = dt;
    model->seconds_counted = 0;
    const bool will_commit = tw_sources_will_commit(&model->physics.sources),
               has_sinks = model->physics.structures.sinks.count > 0;
    if (will_commit)
        tw_model_commit_losses(model);
    if (has_sinks)
        tw_model_feed_sinks(model);
    if (will_commit || has_sinks)
        wrap_state(model, &model->state);
    tw_budget_close_step(&model->physics.budget);
    if (model->history.field)
        tw_model_each_tile(model, record_history);
    wrap_fields(model);
    return (tw_flaw){NULL, 0};
}

/* The nearest step that the clock can add without rounding, so that the steps sum to the time. */
static double on_the_clock(const tw_model *model, double dt)
{
    const double rounded = (model->time + dt) - model->time;
    return fabs(rounded - dt) < dt / 4 ? rounded : dt;
}

/* The rates of waves and of diffusion add up. */
static double allow_for_viscosity(tw_model *model, double dt)
{
    const double rate = tw_sources_diffusion_rate(&model->physics.sources, &model->grid);
    if (rate == 0 || isinf(dt))
        return dt;
    model->steps_short_of_viscosity += rate * dt > MOST_VISCOUS_STEPS;
    return dt / (1 + fmin(rate * dt, MOST_VISCOUS_STEPS));
}

/* A negative depth is never clipped. The step is repeated at half the length instead, which must
 * succeed in the end, since what leaves a cell is proportional to its depth. */
thalweg_status tw_model_step(tw_model *model, double until, thalweg_error *error)
{
    tw_physics *physics = &model->physics;
    TW_TRY(tw_sources_update(&physics->sources, &model->terrain, model->area, model->time, error));
    TW_TRY(tw_weather_update(&physics->weather, model->time, error));
    TW_TRY(tw_team_muster(model->grid.team, error));
    until = fmin(until, tw_physics_next_row(physics, model->time));
    const double reach = model->method.cfl / rate_per_speed(&model->grid);
    const double sane = reach / ABSURD_SPEED, remaining = until - model->time;
    const bool is_patient = model->short_steps < model->method.scheme->short_steps_allowed;
    const double shortest = is_patient ? SHORTEST_PASSING_STEP * sane : sane;
    double dt = tw_model_stable_step(model);
    if (dt < shortest)
        return tw_explain_failure(model, (tw_flaw){&model->state, 0}, dt, error);

    dt = allow_for_viscosity(model, fmin(dt, tw_physics_longest_step(physics, model->time, reach)));
    model->usual_step = fmin(on_the_clock(model, dt), model->last_step);
    dt = fmin(on_the_clock(model, dt), remaining);
    tw_wet_region_open_step(&model->wet_region);
    const double longest =
        fmin(2 * dt, tw_sources_longest_step(&physics->sources, reach, model->method.gravity));
    const double local_dt = fmin(on_the_clock(model, longest), remaining);
    bool is_local = tw_local_steps_plan(model, local_dt, dt);
    dt = is_local ? local_dt : dt;
    for (tw_flaw flaw; (flaw = attempt_step(model, dt, is_local)).state; model->repeated_steps++) {
        is_local = false;
        dt = model->usual_step = on_the_clock(model, dt / 2);
        if (dt < shortest)
            return tw_explain_failure(model, flaw, dt, error);
    }
    model->time = dt == remaining ? until : fmin(until, model->time + dt);
    model->steps++;
    model->local_steps += is_local;
    tw_structures_end_step(&physics->structures, &model->grid, &model->state, &physics->budget,
                           (tw_ended_step){model->time, dt, model->method.gravity});
    model->short_steps = dt < sane && dt < remaining ? model->short_steps + 1 : 0;
    return THALWEG_OK;
}
