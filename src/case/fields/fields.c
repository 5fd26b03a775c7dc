#include "case/fields/fields.h"

#include "base/text.h"
#include "case/fields/edits.h"
#include "case/fields/field_input.h"
#include "case/fields/pixels.h"
#include "case/fields/subgrid.h"
#include "grid/strip.h"

#include <math.h>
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
        [TW_LAND_USE] = model->terrain.roughness.field,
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

static thalweg_status fill(tw_model *model, int id, const tw_field_input *input,
                           tw_statistics *seen, thalweg_error *error)
{
    const tw_grid *grid = &model->grid;
    const bool crosses_channel = grid->dimensions == 1 && (id == TW_QY || id == TW_V);
    double *field = destination(model, id);
    for (int j = tw_first_row(grid); j < tw_end_row(grid); j++) {
        for (int i = 0; i < grid->axis[TW_X].cells; i++) {
            const ptrdiff_t cell = tw_cell(grid, i, j);
            const double value = tw_field_input_varies(input) ? field[cell] : input->number;
            tw_statistics_add(seen, value);
            field[cell] = adopt(model, id, input, cell, value);
            if (isnan(field[cell]))
                return tw_field_input_refuse_gap(input, grid, i, j, error);
            if (crosses_channel && field[cell] != 0)
                return TW_REFUSE(error, "%s is %s, but a channel has no flow along y; set it to 0",
                                 input->quantity->setting, input->text);
        }
    }
    tw_statistics_merge(grid, seen);
    return id == TW_TERRAIN ? tw_field_input_need_ground(input, seen, error) : THALWEG_OK;
}

static thalweg_status load_field(tw_setup *setup, int id, tw_field_input *input,
                                 thalweg_error *error)
{
    tw_model *model = &setup->model;
    tw_statistics seen = TW_EMPTY_STATISTICS;
    if (is_friction(id) && (id == TW_LAND_USE || tw_field_input_varies(input)))
        TW_TRY(tw_terrain_vary_roughness(&model->terrain, error));
    if (setup->pixels && input->array &&
        input->array->count != tw_window_cells(tw_grid_window(&model->grid)))
        TW_TRY(
            tw_pixels_average(setup->pixels, input, &model->grid, destination(model, id), error));
    else if (tw_field_input_varies(input))
        TW_TRY(tw_field_input_read(input, &setup->georef, &setup->usual_crs, destination(model, id),
                                   error));
    if (is_friction(id) && !model->terrain.roughness.field)
        model->terrain.roughness.everywhere = tw_field_input_roughness(
            input, seen.least = seen.most = input->number, model->method.gravity);
    else
        TW_TRY(fill(model, id, input, &seen, error));
    tw_field_input_describe(input, &seen, setup->observer);
    return THALWEG_OK;
}

static thalweg_status load_edited_bed(tw_setup *setup, tw_field_input *input, tw_edit_layers *edits,
                                      thalweg_error *error)
{
    TW_TRY(tw_edits_load(setup, &setup->georef, input, edits, error));
    if (input->text)
        TW_TRY(load_field(setup, TW_TERRAIN, input, error));
    return tw_edits_finish(setup, input, edits, error);
}

static thalweg_status load_bed(tw_setup *setup, tw_field_input *input, thalweg_error *error)
{
    tw_edit_layers edits = {0};
    const thalweg_status status = load_edited_bed(setup, input, &edits, error);
    input->raster.amend = NULL;
    tw_edit_layers_free(&edits);
    return status;
}

/* Equations without a terrain have a flat one, and start from the field that stands in its
 * place. */
static thalweg_status load_background(tw_setup *setup, tw_field_input *input, thalweg_error *error)
{
    const tw_model *model = &setup->model;
    for (int i = 0; i < model->grid.axis[TW_X].cells; i++)
        model->terrain.bed[tw_cell(&model->grid, i, 0)] = 0;
    TW_TRY(load_field(setup, TW_DOPING, input, error));
    memcpy(model->state.h, destination(model, TW_DOPING),
           tw_field_length(&model->grid) * sizeof(double));
    return THALWEG_OK;
}

/* In the order of the quantities, since a level needs the bed, and a velocity the depth. */
thalweg_status tw_fields_load(tw_setup *setup, tw_field_input inputs[TW_QUANTITIES],
                              thalweg_error *error)
{
    const bool has_terrain = tw_has_terrain(&setup->model.method);
    bool is_done[TW_QUANTITIES] = {[TW_TERRAIN] = true, [TW_DOPING] = true};
    TW_TRY(setup->pixels ? tw_subgrid_load(setup, inputs, is_done, error)
                         : load_bed(setup, &inputs[TW_TERRAIN], error));
    if (!has_terrain)
        TW_TRY(load_background(setup, &inputs[TW_DOPING], error));
    bool has_friction = false;
    for (int id = 0; id < TW_QUANTITIES; id++) {
        if (inputs[id].text && !is_done[id])
            TW_TRY(load_field(setup, id, &inputs[id], error));
        has_friction |= inputs[id].text && is_friction(id);
    }
    if (!has_friction && has_terrain)
        tw_note(setup->observer, "manning: not set, so there is no friction");
    return THALWEG_OK;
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
