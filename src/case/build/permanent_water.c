/* Finds the water that is not to be called a flood. */
#include "case/build/forcing.h"
#include "case/estimate.h"

/* In metres. A first state from an earlier run may be damp everywhere. */
static const double FILM_DEPTH = 0.01;

/* NaN if the cell has none. LEVEL is NaN for the water at the start. */
static double permanent_level(const tw_model *model, ptrdiff_t cell, double level)
{
    const tw_terrain *terrain = &model->terrain;
    if (!tw_terrain_has(terrain, cell))
        return NAN;
    if (!isnan(level))
        return tw_terrain_pool(terrain, cell, level) > 0 ? level : NAN;
    const double pool = tw_pool_at(&model->state, cell);
    return pool > fmin(FILM_DEPTH, model->method.arrival_depth)
               ? tw_terrain_level(terrain, cell, pool)
               : NAN;
}

static thalweg_status read_permanent_water(tw_reading *reading, thalweg_error *error)
{
    static const tw_field_spec spec = {"permanent_level", .unit = "m"};
    tw_setup *setup = reading->setup;
    tw_model *model = &setup->model;
    double level = NAN, cells = 0;
    if (!tw_is_among(reading->rest, "start"))
        TW_TRY(tw_is_number(reading, reading->rest)
                   ? tw_read_amount(reading, reading->rest, &tw_quantities[TW_LEVEL], &level, error)
                   : TW_REFUSE(error, "'%s' is no level; write one such as 1.2, or start",
                               reading->rest));
    TW_TRY(tw_fields_declare(&model->fields, &spec, &setup->permanent_level, error));
    TW_TRY(tw_estimate_check(setup, 0, error));
    TW_TRY(tw_fields_allocate(&model->fields, &model->grid, error));
    model->method.has_permanent_water = true;
    const tw_window own = tw_strip_window(&model->grid);
    TW_FOR_EACH_IN (own, i, j) {
        const ptrdiff_t cell = tw_cell(&model->grid, i, j);
        setup->permanent_level[cell] = permanent_level(model, cell, level);
        cells += !isnan(setup->permanent_level[cell]);
    }
    tw_note(setup->observer, "permanent-water: %.0f of %zu cells are never called flooded",
            tw_team_sum(model->grid.team, cells), model->cells);
    return THALWEG_OK;
}

thalweg_status tw_permanent_water_load(tw_setup *setup, thalweg_error *error)
{
    return tw_read_each(setup, TW_SET_PERMANENT_WATER, read_permanent_water, error);
}
