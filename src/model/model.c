/* A model's life and its volume. step.c moves it through time. */
#include "model/model.h"

#include "base/memory.h"
#include "grid/strip.h"
#include "physics/boundary/placement.h"
#include "terrain/subgrid/subgrid.h"

#include <stdlib.h>

static thalweg_status declare_state(tw_model *model, tw_state *state, thalweg_error *error)
{
    /* States change places at each step, so they are reached through the model and not by name. */
    static const tw_field_spec part = {.name = "state"}, float_part = {"state", .is_float = true};
    TW_TRY(tw_fields_declare(&model->fields, &part, &state->h, error));
    TW_TRY(tw_fields_declare(&model->fields, &part, &state->q[TW_X], error));
    TW_TRY(tw_fields_declare(&model->fields, &part, &state->q[TW_Y], error));
    if (!model->method.equations->is_subgrid)
        return THALWEG_OK;
    TW_TRY(tw_fields_declare(&model->fields, &part, &state->detained, error));
    TW_TRY(tw_fields_declare(&model->fields, &part, &state->exchange_rate, error));
    return tw_fields_declare(&model->fields, &float_part, &state->release, error);
}

static thalweg_status declare_fields(tw_model *model, thalweg_error *error)
{
    const tw_method *method = &model->method;
    TW_TRY(tw_maps_declare(&model->running_maps, method, &model->fields, error));
    TW_TRY(declare_state(model, &model->state, error));
    for (int stage = 0; stage < tw_method_stages(method); stage++)
        TW_TRY(declare_state(model, &model->stages[stage], error));
    if (method->scheme->history && method->order > 1)
        TW_TRY(tw_fields_declare(&model->fields, &method->scheme->history->field,
                                 &model->history.field, error));
    for (int k = 0; k < TW_MOST_OWN_FIELDS && method->equations->fields[k].name; k++)
        TW_TRY(tw_fields_declare(&model->fields, &method->equations->fields[k],
                                 &model->own_fields[k], error));
    return THALWEG_OK;
}

static bool steps_locally(const tw_grid *grid, const tw_method *method)
{
    return method->has_local_steps && grid->dimensions == 2;
}

double tw_model_bytes(const tw_grid *grid, const tw_method *method)
{
    tw_model model = {.method = *method};
    thalweg_error ignored; /* tw_model_create() will fail in the same way */
    (void)declare_fields(&model, &ignored);
    const double bed = (double)tw_field_length(grid) * sizeof *model.terrain.bed;
    const double bytes = bed + tw_fields_bytes(&model.fields, grid) +
                         (steps_locally(grid, method) ? tw_zone_store_bytes(grid) : 0) +
                         (method->equations->is_subgrid ? tw_subgrid_bytes(grid) : 0);
    tw_fields_free(&model.fields);
    return bytes;
}

/* A channel is one row, which is always swept whole. */
static thalweg_status create_wet_region(tw_model *model, thalweg_error *error)
{
    if (!tw_scheme_can(model->method.scheme, TW_SKIPS_DRY_CELLS) || model->grid.dimensions == 1)
        return THALWEG_OK;
    model->wet_region.depths[0] = model->state.h;
    for (int stage = 0; stage < tw_method_stages(&model->method); stage++)
        model->wet_region.depths[1 + stage] = model->stages[stage].h;
    return tw_wet_region_create(&model->wet_region, &model->grid, error);
}

thalweg_status tw_model_create(tw_model *model, const tw_grid *grid, const tw_method *method,
                               thalweg_error *error)
{
    *model = (tw_model){.grid = *grid, .method = *method, .tile_count = tw_tile_count(grid)};
    if (method->cfl == 0)
        model->method.cfl = method->scheme->cfl[grid->dimensions - 1];

    TW_TRY(tw_terrain_create(&model->terrain, grid, error));
    TW_TRY(declare_fields(model, error));
    TW_TRY(tw_fields_allocate(&model->fields, grid, error));
    if (!tw_has_terrain(method))
        tw_field_fill(grid, tw_model_bed(model), TW_MISSING_BED);
    tw_field_fill(grid, model->state.h, 0);
    tw_field_fill(grid, model->state.q[TW_X], 0);
    tw_field_fill(grid, model->state.q[TW_Y], 0);
    TW_TRY(TW_ALLOCATE(model->tiles, (size_t)model->tile_count, error));
    TW_TRY(TW_ALLOCATE(model->reports, (size_t)model->tile_count, error));
    TW_TRY(TW_ALLOCATE(model->band_losses, (size_t)tw_band_count(grid), error));
    TW_TRY(create_wet_region(model, error));
    if (steps_locally(grid, method))
        TW_TRY(tw_zone_store_create(&model->zone_store, &model->grid, error));
    TW_TRY(tw_workers_create(&model->workers, error));
    tw_physics *physics = &model->physics;
    physics->weather = (tw_weather){.drag = NAN, .density = TW_FRESH_WATER_DENSITY};
    physics->boundaries = (tw_boundaries){
        .gravity = method->gravity, .friction = method->friction, .method = &model->method};
    return tw_boundaries_create(&physics->boundaries, grid, method->sides, &physics->budget, error);
}

void tw_model_free(tw_model *model)
{
    tw_workers_free(model->workers);
    tw_terrain_free(&model->terrain);
    tw_fields_free(&model->fields);
    free(model->tiles);
    free(model->reports);
    free(model->band_losses);
    tw_wet_region_free(&model->wet_region);
    tw_zone_store_free(&model->zone_store);
    tw_physics_free(&model->physics);
    *model = (tw_model){0};
}

void tw_model_put(tw_model *model, int i, int j, tw_sample sample)
{
    const ptrdiff_t cell = tw_cell(&model->grid, i, j);
    model->terrain.bed[cell] = sample.bed;
    model->state.h[cell] = sample.depth;
    model->state.q[TW_X][cell] = sample.q[TW_X];
    model->state.q[TW_Y][cell] = sample.q[TW_Y];
    if (model->terrain.roughness.field)
        model->terrain.roughness.field[cell] = sample.roughness;
}

tw_sample tw_model_get(const tw_model *model, int i, int j)
{
    const ptrdiff_t cell = tw_cell(&model->grid, i, j);
    const tw_state *state = &model->state;
    return (tw_sample){tw_model_bed(model)[cell],
                       state->h[cell],
                       {state->q[TW_X][cell], state->q[TW_Y][cell]},
                       tw_roughness_of(&model->terrain.roughness, cell).deep};
}

tw_map_input tw_model_map(const tw_model *model, const tw_map_kind *kind)
{
    tw_map_input input = {kind, &model->method, &model->terrain, &model->state, {NULL}};
    for (int k = 0; k < TW_MOST_READ_FIELDS && kind->reads[k]; k++)
        input.fields[k] = tw_fields_find(&model->fields, kind->reads[k]);
    return input;
}

void tw_model_wrap(const tw_model *model, double *field)
{
    for (int axis = 0; axis < model->grid.dimensions; axis++)
        if (tw_model_is_periodic(model, axis))
            tw_field_wrap(&model->grid, field, axis);
}

/* Kernels rely on missing cells being empty, and on dry cells being at rest. */
static size_t clear_idle_cells(const tw_model *model)
{
    const tw_grid *grid = &model->grid;
    const tw_state *state = &model->state;
    size_t cells = 0;
#pragma omp parallel for reduction(+ : cells) if (tw_grid_is_large(grid))
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            if (!tw_terrain_has(&model->terrain, cell))
                state->h[cell] = 0;
            else
                cells++;
            if (tw_pool_at(state, cell) <= TW_DRY_DEPTH)
                state->q[TW_X][cell] = state->q[TW_Y][cell] = 0;
        }
    }
    return (size_t)tw_team_sum(grid->team, (double)cells);
}

static double valid_area(const tw_model *model)
{
    const tw_grid *grid = &model->grid;
    if (tw_terrain_is_subgrid(&model->terrain))
        return tw_weighted_integral(grid, NULL, model->terrain.subgrid.cover);
    if (!grid->axis[TW_X].widths)
        return (double)model->cells * tw_cell_area(grid, 0);
    tw_sum area = {0, 0};
    for (int i = 0; i < grid->axis[TW_X].cells; i++)
        if (!tw_ground_is_missing(tw_terrain_peek(&model->terrain, tw_cell(grid, i, 0))))
            tw_sum_add(&area, tw_cell_area(grid, i));
    return tw_sum_value(area);
}

void tw_model_survey(tw_model *model)
{
    model->cells = clear_idle_cells(model);
    model->area = valid_area(model);
    tw_halo_fill(&model->grid, model->terrain.bed, false);
}

/* No step has measured them yet, so each pool is taken to be open on all four sides. */
static void bound_exchange_rates(const tw_model *model)
{
    const tw_grid *grid = &model->grid;
    const double sides = 1 / grid->axis[TW_X].spacing + 1 / grid->axis[TW_Y].spacing;
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++) {
        for (ptrdiff_t cell = tw_cell(grid, 0, j); cell < tw_cell(grid, grid->axis[TW_X].cells, j);
             cell++) {
            if (model->state.h[cell] == 0)
                continue;
            const tw_surface water =
                tw_terrain_surface(&model->terrain, cell, tw_pool_at(&model->state, cell));
            model->state.exchange_rate[cell] =
                sides * sqrt(model->method.gravity * water.depth) / water.wet_share;
        }
    }
}

static void fill_halo(const tw_model *model, double *field)
{
    tw_model_wrap(model, field);
    tw_halo_fill(&model->grid, field,
                 tw_model_is_periodic(model, TW_Y) && model->grid.dimensions == 2);
}

void tw_model_start(tw_model *model)
{
    tw_model_survey(model);
    if (model->state.exchange_rate)
        bound_exchange_rates(model);
    const bool periodic[] = {tw_model_is_periodic(model, TW_X), tw_model_is_periodic(model, TW_Y)};
    for (int k = 0; k < model->terrain.fields.count; k++)
        fill_halo(model, model->terrain.fields.all[k].values);
    for (int k = 0; k < model->fields.count; k++)
        if (model->fields.all[k].spec->has_halo)
            fill_halo(model, model->fields.all[k].values);
    tw_tiles_lay(&model->grid, model->tiles);
    tw_physics_start(&model->physics, &model->terrain, &model->state);
    tw_wet_region_start(&model->wet_region, &model->terrain, &model->physics, periodic);
    model->volume_start = tw_model_volume(model);
    tw_model_refresh(model);
    if (model->history.field)
        model->method.scheme->history->start(&model->history, &model->method, &model->terrain,
                                             &model->state);
}

thalweg_status tw_model_admit(const tw_model *model, thalweg_error *error)
{
    const tw_grid *grid = &model->grid;
    tw_needs needs = {.two_dimensions = grid->dimensions == 2,
                      .structure = tw_structures_on_faces(&model->physics.structures),
                      .uneven_cells = grid->axis[TW_X].widths != NULL,
                      .other_fluids = !tw_is_water(&model->method)};
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const tw_sample cell = tw_model_get(model, i, j);
            needs.dry_cells |= cell.bed != TW_MISSING_BED && cell.depth <= TW_DRY_DEPTH;
            needs.friction |= cell.bed != TW_MISSING_BED && cell.roughness > 0;
        }
    }
    return tw_scheme_admit(model->method.scheme, needs, error);
}

double tw_model_volume(const tw_model *model)
{
    return tw_terrain_volume(&model->terrain, model->state.h);
}

double tw_model_volume_error(const tw_model *model)
{
    const tw_exchange passed = tw_budget_total(&model->physics.budget);
    const double excess = tw_model_volume(model) - model->volume_start - passed.in + passed.out;
    const double scale = fmax(model->volume_start, passed.in);
    return scale > 0 ? excess / scale : excess;
}
