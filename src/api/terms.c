/* The terms of an embedded model's budget, and the values that its caller sets through them. */
#include "api/handle.h"
#include "base/text.h"
#include "case/arrays.h"

#include <string.h>

/* What acts behind a term, and the one number of it that can be set. */
typedef struct {
    const char *kind;
    tw_quantity quantity; /* has no name if nothing can be set */
    tw_series *series;
    double *constant; /* holds where the series is empty; may be NULL */
} control;

static control control_of_boundary(tw_boundary *boundary)
{
    const tw_boundary_kind kind = boundary->rule.kind;
    control found = {.kind = "boundary"};
    if ((tw_is_sea(&boundary->rule) && boundary->station_count == 0) || kind == TW_AT_DEPTH) {
        found.quantity = tw_quantities[kind == TW_AT_DEPTH ? TW_DEPTH : TW_LEVEL];
        found.series = &boundary->heights;
        found.constant = &boundary->rule.height;
    } else if (kind == TW_AT_DISCHARGE || kind == TW_JET) {
        found.quantity = tw_discharge_quantity;
        found.quantity.least = kind == TW_JET ? 0 : found.quantity.least;
        found.series = &boundary->discharges;
        found.constant = &boundary->rule.discharge;
    }
    return found;
}

static control control_of_structure(const tw_structure *structure)
{
    control found = {.kind = structure->kind == &tw_section  ? "section"
                             : structure->kind == &tw_inflow ? "source"
                             : structure->kind->intake       ? "loss"
                                                             : "structure"};
    const tw_parameter_spec *spec = NULL;
    tw_structure_value *value = tw_structure_control(structure, &spec);
    if (value) {
        found.quantity = tw_parameter_quantity(spec);
        found.series = &value->series;
    }
    return found;
}

static control control_of(tw_physics *physics, int term)
{
    /* A two-way term without a boundary or a structure was left by a checkpoint. */
    static const char *const kinds[] = {[TW_TWO_WAY] = "boundary",
                                        [TW_GAIN] = "rain",
                                        [TW_LOSS] = "loss",
                                        [TW_TRANSFER] = "structure",
                                        [TW_METERED] = "section"};
    for (int k = 0; k < physics->boundaries.count; k++)
        if (physics->boundaries.all[k].term == term)
            return control_of_boundary(&physics->boundaries.all[k]);
    for (int k = 0; k < physics->structures.count; k++)
        if (physics->structures.all[k].term == term)
            return control_of_structure(&physics->structures.all[k]);
    return (control){.kind = kinds[physics->budget.terms[term].kind]};
}

const thalweg_term *thalweg_model_term_at(thalweg_model *model, size_t index)
{
    tw_physics *physics = &model->setup.model.physics;
    if (index >= (size_t)physics->budget.count)
        return NULL;
    const tw_term *term = &physics->budget.terms[index];
    const control found = control_of(physics, (int)index);
    model->term = (thalweg_term){term->name,
                                 found.kind,
                                 tw_sum_value(term->in),
                                 tw_sum_value(term->out),
                                 found.quantity.setting,
                                 NAN,
                                 term->is_named ? term->feature : NULL};
    if (found.series)
        model->term.value = found.series->count == 0 && found.constant
                                ? *found.constant
                                : tw_series_at(found.series, thalweg_model_time(model));
    return &model->term;
}

static thalweg_status check_range(const char *name, const tw_quantity *quantity, double value,
                                  thalweg_error *error)
{
    if (value >= quantity->least && value <= quantity->most)
        return THALWEG_OK;
    return TW_REFUSE(error, "%s: %g is out of range; give %g to %g %s", name, value,
                     quantity->least, quantity->most, quantity->unit);
}

/* A tw_read_raster_fn for a field that the caller has filled. */
/* NOLINTNEXTLINE(readability-non-const-parameter) */
static thalweg_status keep_map(void *maps, int row, double *field, thalweg_error *error)
{
    (void)maps;
    (void)row;
    (void)field;
    (void)error;
    return THALWEG_OK;
}

static const tw_parameter_spec *first_parameter(int source)
{
    return &tw_source_kinds[source]->laws->parameters[0];
}

/* Holds the first value of a source term, which is taken into use if need be. For rain, READ is as
 * for tw_source_follow_rasters(), and VALUE is the heaviest. */
static thalweg_status hold_source(tw_model *water, int number, tw_read_raster_fn *read,
                                  double value, thalweg_error *error)
{
    tw_physics *physics = &water->physics;
    tw_source *source = &physics->sources.all[number];
    if (!tw_has_terrain(&water->method))
        return TW_REFUSE(error, "%s is for water only; leave it out, or else the doping",
                         tw_source_kinds[number]->setting.name);
    if (!source->kind) {
        TW_TRY(tw_sources_add(&physics->sources, number, 0, &water->terrain, &water->fields,
                              &physics->budget, error));
        TW_TRY(tw_fields_allocate(&water->fields, &water->grid, error));
    }
    if (first_parameter(number)->form == TW_RAIN_PARAMETER)
        TW_TRY(tw_source_follow_rasters(source->values, read, NULL, &water->fields, &water->grid,
                                        error));
    return tw_series_hold(&source->values->series,
                          value * tw_parameter_size(first_parameter(number)), error);
}

static thalweg_status refuse_name(tw_physics *physics, const char *name, thalweg_error *error)
{
    tw_list known = {""};
    for (int number = 0; number < TW_SOURCES; number++)
        if (tw_source_kinds[number]->is_settable)
            tw_list_add(&known, tw_source_kinds[number]->setting.name);
    for (int term = 0; term < physics->budget.count; term++)
        if (control_of(physics, term).series)
            tw_list_add(&known, physics->budget.terms[term].name);
    return TW_REFUSE(
        error, "'%s' cannot be set; choose from %s, or give the case such a boundary or source",
        name, known.text);
}

/* Sets *term to the one that has NAME in its layer or its flag, and leaves it if there is none. */
static thalweg_status find_feature(const tw_budget *budget, const char *name, int *term,
                                   thalweg_error *error)
{
    for (int k = 0; k < budget->count; k++) {
        if (!budget->terms[k].is_named || strcmp(budget->terms[k].feature, name) != 0)
            continue;
        if (*term >= 0)
            return TW_REFUSE(error, "both %s and %s are called '%s'; give one of those two names",
                             budget->terms[*term].name, budget->terms[k].name, name);
        *term = k;
    }
    return THALWEG_OK;
}

thalweg_status thalweg_model_set(thalweg_model *model, const char *name, double value,
                                 thalweg_error *error)
{
    tw_model *water = &model->setup.model;
    tw_physics *physics = &water->physics;
    for (int number = 0; number < TW_SOURCES; number++) {
        if (!tw_source_kinds[number]->is_settable ||
            strcmp(name, tw_source_kinds[number]->setting.name) != 0)
            continue;
        TW_TRY(check_range(name, first_parameter(number)->quantity, value, error));
        return hold_source(water, number, NULL, value, error);
    }
    int term = tw_budget_find(&physics->budget, name);
    if (term < 0)
        TW_TRY(find_feature(&physics->budget, name, &term, error));
    const control found = term < 0 ? (control){0} : control_of(physics, term);
    if (!found.series)
        return refuse_name(physics, name, error);
    TW_TRY(check_range(name, &found.quantity, value, error));
    if (physics->budget.terms[term].kind == TW_LOSS)
        physics->structures.sinks.has_laws = false;
    return tw_series_hold(found.series, value, error);
}

/* Rain that is even is held as one number, which is cheaper and gives the bits of `--rain`. */
thalweg_status thalweg_model_set_rain(thalweg_model *model, const double *rates, size_t count,
                                      thalweg_error *error)
{
    tw_model *water = &model->setup.model;
    const tw_grid *grid = &water->grid;
    const int nx = grid->axis[TW_X].cells, ny = grid->axis[TW_Y].cells;
    TW_TRY(tw_array_fits(grid, "rain", count, error));
    double lightest = INFINITY, heaviest = 0;
    const double *rate = rates;
    for (int j = 0; j < ny; j++) {
        for (int i = 0; i < nx; i++, rate++) {
            if (!tw_terrain_has(&water->terrain, tw_cell(grid, i, j)))
                continue;
            if (check_range("rain", &tw_rain_quantity, *rate, error) != THALWEG_OK)
                return tw_error_locate(THALWEG_BAD_INPUT, error, tw_grid_place(grid, i, j).text);
            lightest = fmin(lightest, *rate);
            heaviest = fmax(heaviest, *rate);
        }
    }
    TW_TRY(
        hold_source(water, TW_SOURCE_rain, lightest < heaviest ? keep_map : NULL, heaviest, error));
    for (int j = 0; j < ny && lightest < heaviest; j++)
        for (ptrdiff_t cell = tw_cell(grid, 0, j); cell < tw_cell(grid, nx, j); cell++, rates++)
            tw_physics_rain(&water->physics)->field[cell] =
                !tw_terrain_has(&water->terrain, cell) ? 0 : *rates * TW_RATE_UNIT_IN_SI;
    return THALWEG_OK;
}

thalweg_status thalweg_model_get_rain(thalweg_model *model, double *rates, size_t count,
                                      thalweg_error *error)
{
    tw_model *water = &model->setup.model;
    const tw_grid *grid = &water->grid;
    const tw_source_value *rain = tw_physics_rain(&water->physics);
    TW_TRY(tw_array_fits(grid, "rain", count, error));
    TW_TRY(tw_sources_update(&water->physics.sources, &water->terrain, water->area, water->time,
                             error));
    for (int j = 0; j < grid->axis[TW_Y].cells; j++)
        for (int i = 0; i < grid->axis[TW_X].cells; i++)
            *rates++ = tw_parameter_at(&rain->now, tw_cell(grid, i, j)) / TW_RATE_UNIT_IN_SI;
    return THALWEG_OK;
}
