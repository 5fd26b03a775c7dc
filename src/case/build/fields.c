#include "case/build/fields.h"

#include "base/text.h"
#include "case/build/edits.h"
#include "case/build/field_input.h"
#include "grid/strip.h"

#include <math.h>
#include <string.h>

/* Few surfaces are rougher, and Strickler's 1/n is always larger. */
static const double ROUGHEST_USUAL_MANNING = 1;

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

/* See tw_friction_law. */
static double as_roughness(const tw_model *model, int id, double value)
{
    return id == TW_CHEZY   ? 1 / value
           : id == TW_DARCY ? sqrt(value / (8 * model->method.gravity))
                            : value;
}

/* What the model holds for a given value. NaN if a missing value cannot be done without. */
static double adopt(const tw_model *model, int id, ptrdiff_t cell, double value)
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
        return isnan(value) ? 0
                            : tw_depth_of_level(tw_terrain_ground(&model->terrain, cell), value);
    case TW_QX:
    case TW_QY:
        return h > TW_DRY_DEPTH ? value : 0;
    case TW_U:
    case TW_V:
        return h > TW_DRY_DEPTH ? h * value : 0;
    default:
        return as_roughness(model, id, value);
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
            field[cell] = adopt(model, id, cell, value);
            if (isnan(field[cell]))
                return TW_REFUSE(
                    error, "%s: the %s is missing at %s, where it is needed; fill the gaps",
                    input->text, input->quantity->setting, tw_grid_place(grid, i, j).text);
            if (crosses_channel && field[cell] != 0)
                return TW_REFUSE(error, "%s is %s, but a channel has no flow along y; set it to 0",
                                 input->quantity->setting, input->text);
        }
    }
    tw_statistics_merge(grid, seen);
    if (id == TW_TERRAIN && seen->count == 0)
        return TW_REFUSE(
            error,
            "%s: every cell is missing; check its _FillValue and valid range, and the extent",
            input->text);
    return THALWEG_OK;
}

static void describe(const tw_field_input *input, const tw_statistics *seen,
                     const thalweg_observer *observer)
{
    const tw_quantity *quantity = input->quantity;
    char details[512] = "";
    if (tw_field_input_varies(input))
        tw_append(details, sizeof details, ", %s", tw_statistics_text(seen, quantity->unit).text);
    else if (quantity->unit)
        tw_append(details, sizeof details, " %s", quantity->unit);
    if (quantity == &tw_quantities[TW_MANNING] && seen->most > ROUGHEST_USUAL_MANNING)
        tw_append(details, sizeof details, "; that is very rough: is it Strickler's 1/n?");
    tw_note(observer, "%s: %s%s%s", quantity->setting, input->text, details, input->raster.remarks);
    if (quantity == &tw_quantities[TW_DEPTH] && strstr(input->raster.remarks, "resampled"))
        tw_note(observer, "warning: a resampled depth keeps its volume, but not a level surface; "
                          "for a lake, give the level");
}

static thalweg_status load_field(tw_setup *setup, int id, tw_field_input *input,
                                 thalweg_error *error)
{
    tw_model *model = &setup->model;
    tw_statistics seen = TW_EMPTY_STATISTICS;
    if (is_friction(id) && (id == TW_LAND_USE || tw_field_input_varies(input)))
        TW_TRY(tw_terrain_vary_roughness(&model->terrain, error));
    if (tw_field_input_varies(input))
        TW_TRY(tw_field_input_read(input, &setup->georef, &setup->usual_crs, destination(model, id),
                                   error));
    if (is_friction(id) && !model->terrain.roughness.field)
        model->terrain.roughness.everywhere =
            as_roughness(model, id, seen.least = seen.most = input->number);
    else
        TW_TRY(fill(model, id, input, &seen, error));
    describe(input, &seen, setup->observer);
    return THALWEG_OK;
}

static thalweg_status load_bed(tw_setup *setup, tw_field_input *input, tw_edit_layers *edits,
                               thalweg_error *error)
{
    TW_TRY(tw_edits_load(setup, input, edits, error));
    if (input->text)
        TW_TRY(load_field(setup, TW_TERRAIN, input, error));
    return tw_edits_finish(setup, input, edits, error);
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
    tw_edit_layers edits = {0};
    const thalweg_status status = load_bed(setup, &inputs[TW_TERRAIN], &edits, error);
    inputs[TW_TERRAIN].raster.amend = NULL;
    tw_edit_layers_free(&edits);
    TW_TRY(status);
    if (!has_terrain)
        TW_TRY(load_background(setup, &inputs[TW_DOPING], error));
    bool has_friction = false;
    for (int id = 0; id < TW_QUANTITIES; id++) {
        if (!inputs[id].text || id == TW_TERRAIN || id == TW_DOPING)
            continue;
        TW_TRY(load_field(setup, id, &inputs[id], error));
        has_friction |= is_friction(id);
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
