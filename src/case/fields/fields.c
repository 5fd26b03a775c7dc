#include "case/fields/fields.h"

#include "base/memory.h"
#include "base/text.h"
#include "case/fields/subgrid.h"
#include "case/inputs/cell_values.h"
#include "case/inputs/field_input.h"
#include "case/inputs/land_use.h"
#include "case/inputs/overlay_report.h"
#include "case/inputs/shallow_roughness.h"
#include "grid/strip.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double *destination(const tw_model *model, int id)
{
    double *const fields[TW_QUANTITIES] = {
        [TW_TERRAIN] = model->terrain.bed,
        [TW_DEPTH] = model->state.h,
        [TW_LEVEL] = model->state.h,
        [TW_QX] = model->state.q[TW_X],
        [TW_QY] = model->state.q[TW_Y],
        [TW_U] = model->state.q[TW_X],
        [TW_V] = model->state.q[TW_Y],
        [TW_MANNING] = model->terrain.roughness.field,
        [TW_CHEZY] = model->terrain.roughness.field,
        [TW_DARCY] = model->terrain.roughness.field,
    };
    return fields[id] ? fields[id] : tw_fields_find(&model->fields, tw_quantities[id].setting);
}

static bool is_friction(int id)
{
    return tw_settings[id].one_of == TW_FRICTION;
}

/* What the model holds for a given value. NaN if a missing value cannot be done without. */
static double adopt(const tw_model *model, int id, const tw_field_input *input, ptrdiff_t cell,
                    double value)
{
    if (id == TW_TERRAIN)
        return isnan(value) ? TW_MISSING_BED : value;
    if (!tw_terrain_has(&model->terrain, cell))
        return 0;
    const double h = model->state.h[cell];
    switch (id) {
    case TW_DEPTH:
        return isnan(value) ? 0 : value;
    case TW_LEVEL:
        return isnan(value) ? 0 : tw_terrain_pool(&model->terrain, cell, value);
    case TW_QX:
    case TW_QY:
        return h > TW_DRY_DEPTH ? value : 0;
    case TW_U:
    case TW_V:
        return h > TW_DRY_DEPTH ? h * value : 0;
    default:
        return tw_field_input_roughness(input, value, model->method.gravity);
    }
}

/* VALUES is NULL for a number. If a case has both a depth and a level, each covers its own share of
 * a subgrid cell, and a plain cell keeps the deeper. */
static thalweg_status fill(const tw_setup *setup, int id, const double *values, tw_statistics *seen,
                           thalweg_error *error)
{
    const tw_model *model = &setup->model;
    const tw_field_input *inputs = setup->field_inputs, *input = &inputs[id];
    const tw_grid *grid = &model->grid;
    const tw_window own = tw_strip_window(grid);
    const bool crosses_channel = grid->dimensions == 1 && (id == TW_QY || id == TW_V);
    const bool adds_water = tw_settings[id].one_of == TW_STARTING_WATER && inputs[TW_DEPTH].text &&
                            inputs[TW_LEVEL].text;
    double *field = destination(model, id);
    TW_FOR_EACH_IN (own, i, j) {
        const ptrdiff_t cell = tw_cell(grid, i, j);
        const double value = values ? values[cell] : input->number,
                     taken = adopt(model, id, input, cell, value);
        tw_statistics_add(seen, value);
        field[cell] = !adds_water     ? taken
                      : setup->pixels ? field[cell] + taken
                                      : fmax(field[cell], taken);
        if (isnan(taken))
            return tw_field_input_refuse_gap(input, grid, i, j, error);
        if (crosses_channel && taken != 0)
            return TW_REFUSE(error, "%s is %s, but a channel has no flow along y; set it to 0",
                             input->quantity->setting, input->text);
    }
    tw_statistics_merge(grid, seen);
    return id == TW_TERRAIN ? tw_field_input_need_ground(input, seen, error) : THALWEG_OK;
}

static thalweg_status read_and_fill(const tw_setup *setup, int id, tw_statistics *seen,
                                    thalweg_error *error)
{
    double *values = NULL;
    TW_TRY(TW_ALLOCATE(values, tw_field_length(&setup->model.grid), error));
    thalweg_status status = tw_read_cells(setup, &setup->field_inputs[id], values, error);
    if (status == THALWEG_OK)
        status = fill(setup, id, values, seen, error);
    free(values);
    return status;
}

static thalweg_status load_field(tw_setup *setup, int id, thalweg_error *error)
{
    tw_model *model = &setup->model;
    const tw_field_input *input = &setup->field_inputs[id];
    tw_statistics seen = TW_EMPTY_STATISTICS;
    if (tw_field_input_varies(input)) {
        if (is_friction(id))
            TW_TRY(tw_terrain_vary_roughness(&model->terrain, error));
        TW_TRY(read_and_fill(setup, id, &seen, error));
    } else if (is_friction(id)) {
        model->terrain.roughness.everywhere = tw_field_input_roughness(
            input, seen.least = seen.most = input->number, model->method.gravity);
    } else {
        TW_TRY(fill(setup, id, NULL, &seen, error));
    }
    tw_field_input_describe(input, &seen, setup->observer);
    return THALWEG_OK;
}

/* The three fields first hold the inputs. */
static thalweg_status load_shallow_roughness(tw_setup *setup, thalweg_error *error)
{
    tw_terrain *terrain = &setup->model.terrain;
    tw_field_input inputs[TW_SHALLOW_INPUTS];
    if (!tw_shallow_inputs(setup, inputs))
        return THALWEG_OK;
    TW_TRY(tw_terrain_vary_roughness_with_depth(terrain, error));
    const tw_roughness_fields *all = &terrain->roughness;
    double *const fields[TW_SHALLOW_INPUTS] = {all->gain, all->intercept, all->slope};
    for (int k = 0; k < TW_SHALLOW_INPUTS; k++)
        TW_TRY(tw_read_cells(setup, &inputs[k], fields[k], error));
    const tw_window own = tw_strip_window(&terrain->grid);
    TW_FOR_EACH_IN (own, i, j) {
        const ptrdiff_t cell = tw_cell(&terrain->grid, i, j);
        const tw_roughness found =
            tw_roughness_between(all->field[cell] > 0 ? fields[0][cell] : NAN, all->field[cell],
                                 fields[1][cell], fields[2][cell]);
        all->gain[cell] = found.gain;
        all->intercept[cell] = found.intercept;
        all->slope[cell] = found.slope;
    }
    return THALWEG_OK;
}

/* Equations without a terrain have a flat one, and start from the field that stands in its
 * place. */
static thalweg_status load_background(tw_setup *setup, thalweg_error *error)
{
    const tw_model *model = &setup->model;
    for (int i = 0; i < model->grid.axis[TW_X].cells; i++)
        model->terrain.bed[tw_cell(&model->grid, i, 0)] = 0;
    TW_TRY(load_field(setup, TW_DOPING, error));
    memcpy(model->state.h, destination(model, TW_DOPING),
           tw_field_length(&model->grid) * sizeof(double));
    return THALWEG_OK;
}

/* In the order of the quantities, since a level needs the bed, and a velocity the depth. */
thalweg_status tw_fields_load(tw_setup *setup, thalweg_error *error)
{
    const tw_field_input *inputs = setup->field_inputs;
    const bool has_terrain = tw_has_terrain(&setup->model.method);
    bool is_done[TW_QUANTITIES] = {[TW_LAND_USE] = true, [TW_DOPING] = true};
    if (setup->pixels)
        TW_TRY(tw_subgrid_load(setup, is_done, error));
    if (!has_terrain)
        TW_TRY(load_background(setup, error));
    bool has_friction = false;
    for (int id = 0; id < TW_QUANTITIES; id++) {
        if (inputs[id].text && !is_done[id])
            TW_TRY(load_field(setup, id, error));
        has_friction |= inputs[id].text && is_friction(id);
    }
    if (!setup->pixels)
        TW_TRY(load_shallow_roughness(setup, error));
    if (setup->land_use)
        tw_land_use_describe(setup);
    if (!has_friction && has_terrain)
        tw_note(setup->observer, "manning: not set, so there is no friction");
    return tw_overlays_report(setup, error);
}

static double greatest_roughness(const tw_model *model)
{
    if (!model->terrain.roughness.field)
        return model->terrain.roughness.everywhere;
    const tw_grid *grid = &model->grid;
    double most = 0;
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++)
        for (int i = 0; i < grid->axis[TW_X].cells; i++)
            most = fmax(most, model->terrain.roughness.field[tw_cell(grid, i, j)]);
    return tw_team_greatest(grid->team, most);
}

void tw_friction_review(const tw_setup *setup)
{
    const tw_model *model = &setup->model;

    if (model->grid.dimensions == 2 && tw_is_water(&model->method) &&
        greatest_roughness(model) == 0)
        tw_note(setup->observer,
                "warning: there is no friction anywhere, so shallow water runs far faster than on "
                "real ground; set manning, such as 0.03%s",
                model->method.scheme->info.friction ? "" : ", with a scheme that takes it");
}
