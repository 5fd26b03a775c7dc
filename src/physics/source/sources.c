#include "physics/source/sources.h"

#include <string.h>

_Static_assert((int)TW_SOURCES <= (int)TW_MOST_SOURCE_TERMS, "a stage has room for every term");

#define ADDRESS(name) &tw_##name,
const tw_source_kind *const tw_source_kinds[TW_SOURCES] = {TW_SOURCE_KINDS(ADDRESS)};

void tw_sources_free(tw_sources *sources)
{
    for (tw_source *source = sources->all; source < sources->all + TW_SOURCES; source++)
        for (int k = 0; k < TW_MOST_PARAMETERS; k++)
            tw_series_free(&source->values[k].series);
}

static bool takes_water(const tw_source_kind *kind)
{
    return kind->commit_row[TW_BASELINE] != NULL;
}

thalweg_status tw_sources_add(tw_sources *sources, int number, int law, const tw_terrain *terrain,
                              tw_fields *fields, tw_budget *budget, thalweg_error *error)
{
    const tw_source_kind *kind = tw_source_kinds[number];
    const tw_field_spec *specs = kind->laws[law].fields;
    tw_source *source = &sources->all[number];
    if (kind->adds_water || takes_water(kind))
        TW_TRY(tw_budget_add(budget, kind->setting.name, kind->adds_water ? TW_GAIN : TW_LOSS,
                             &source->term, error));
    for (int k = 0; k < TW_MOST_OWN_FIELDS && specs[k].name; k++)
        if (!specs[k].needs_subgrid || tw_terrain_is_subgrid(terrain))
            TW_TRY(tw_fields_declare(fields, &specs[k], &source->fields[k], error));
    source->kind = kind;
    source->others = sources->all;
    source->law = law;
    return THALWEG_OK;
}

thalweg_status tw_source_declare_value(double **field, bool has_halo, tw_fields *fields,
                                       thalweg_error *error)
{
    static const tw_field_spec specs[] = {{.name = "parameter"}, {"parameter", .has_halo = true}};
    return tw_fields_declare(fields, &specs[has_halo], field, error);
}

thalweg_status tw_source_follow_rasters(tw_source_value *value, tw_read_raster_fn *read,
                                        void *rasters, tw_fields *fields, const tw_grid *grid,
                                        thalweg_error *error)
{
    if (read && !value->field) {
        TW_TRY(tw_source_declare_value(&value->field, false, fields, error));
        TW_TRY(tw_fields_allocate(fields, grid, error));
    }
    value->read = read;
    value->rasters = rasters;
    value->series.is_stepped = true;
    value->row = -1;
    return THALWEG_OK;
}

static thalweg_status update(tw_source_value *value, const tw_terrain *terrain, double area,
                             double time, thalweg_error *error)
{
    const int row = tw_series_row(&value->series, time);
    if (value->series.count == 0 || row == value->row)
        return THALWEG_OK;
    const double greatest = value->series.rows[row].value;
    value->now = (tw_parameter){NULL, greatest};
    value->integral = greatest * area;
    if (value->read && greatest > 0) {
        TW_TRY(value->read(value->rasters, row, value->field, error));
        value->now.field = value->field;
        value->integral =
            tw_weighted_integral(&terrain->grid, value->field, terrain->subgrid.cover);
    }
    value->row = row;
    return THALWEG_OK;
}

static bool has_form(const tw_source *source, int parameter, tw_parameter_form form)
{
    return source->kind && tw_source_law_of(source)->parameters[parameter].form == form;
}

thalweg_status tw_sources_update(tw_sources *sources, const tw_terrain *terrain, double area,
                                 double time, thalweg_error *error)
{
    for (tw_source *source = sources->all; source < sources->all + TW_SOURCES; source++)
        for (int k = 0; k < TW_MOST_PARAMETERS; k++)
            if (has_form(source, k, TW_RAIN_PARAMETER))
                TW_TRY(update(&source->values[k], terrain, area, time, error));
    return THALWEG_OK;
}

bool tw_sources_keep_rasters(const tw_sources *sources, double time, double end)
{
    for (const tw_source *source = sources->all; source < sources->all + TW_SOURCES; source++)
        for (const tw_source_value *value = source->values;
             value < source->values + TW_MOST_PARAMETERS; value++)
            if (value->read && tw_series_at(&value->series, time) > 0 &&
                tw_series_next(&value->series, time) < end)
                return false;
    return true;
}

double tw_sources_longest_step(const tw_sources *sources, double reach, double gravity)
{
    double longest = INFINITY;
    for (const tw_source *source = sources->all; source < sources->all + TW_SOURCES; source++)
        if (source->kind && source->kind->longest_step)
            longest = fmin(longest, source->kind->longest_step(source, reach, gravity));
    return longest;
}

double tw_sources_diffusion_rate(const tw_sources *sources, const tw_grid *grid)
{
    double rate = 0;
    for (const tw_source *source = sources->all; source < sources->all + TW_SOURCES; source++)
        if (source->kind && source->kind->diffusion_rate)
            rate += source->kind->diffusion_rate(source, grid);
    return rate;
}

void tw_sources_open_step(tw_sources *sources, const tw_source_step *step, tw_instruction_set set)
{
    tw_source_terms *active = &sources->active;
    active->count = 0;
    active->rotation = 0;
    active->wet_dry_cells = false;
    for (tw_source *source = sources->all; source < sources->all + TW_SOURCES; source++) {
        const tw_source_kind *kind = source->kind;
        if (!kind)
            continue;
        for (int k = 0; k < TW_MOST_PARAMETERS; k++)
            if (has_form(source, k, TW_SERIES_PARAMETER))
                source->values[k].now.everywhere =
                    tw_series_mean(&source->values[k].series, step->time, step->dt);
        if (kind->open_step)
            kind->open_step(source, step);
        if (source->is_idle || !kind->apply_row[set])
            continue;
        active->all[active->count].apply_row = kind->apply_row[set];
        active->all[active->count++].source = source;
        active->rotation += source->rotation;
        active->wet_dry_cells |= kind->adds_water;
    }
}

static bool will_commit(const tw_source *source)
{
    return source->kind && !source->is_idle && takes_water(source->kind);
}

bool tw_sources_will_commit(const tw_sources *sources)
{
    for (int number = 0; number < TW_SOURCES; number++)
        if (will_commit(&sources->all[number]))
            return true;
    return false;
}

/* Each column has a sum of its own, so that the order does not depend on the width of a vector. The
 * terms take turns on each row, so that their waits for memory overlap. */
void tw_sources_commit_tile(const tw_sources *sources, const tw_terrain *terrain,
                            const tw_tile *tile, const tw_state *state, double dt,
                            tw_instruction_set set, double lost[TW_SOURCES])
{
    const tw_grid *grid = &terrain->grid;
    const tw_source *all = sources->all;
    const bool is_raining = all[TW_SOURCE_rain].kind && !all[TW_SOURCE_rain].is_idle;
    _Alignas(64) double depths[TW_SOURCES][TW_TILE_WIDTH];
    for (int number = 0; number < TW_SOURCES; number++)
        memset(depths[number], 0, (size_t)tile->width * sizeof(double));
    for (int j = tile->j; j < tile->j + tile->height; j++) {
        tw_block_run run;
        for (tw_blocks left = tw_tile_blocks(tile, j); tw_take_run(&left, &run);) {
            const ptrdiff_t first = tw_cell(grid, tile->i + run.first, j);
            const int width = (run.end < tile->width ? run.end : tile->width) - run.first;
            for (int number = 0; number < TW_SOURCES; number++)
                if (will_commit(&all[number]))
                    all[number].kind->commit_row[set](
                        &(tw_commit_row){&all[number], terrain, state, dt, first, width,
                                         depths[number] + run.first, is_raining});
        }
    }
    for (int number = 0; number < TW_SOURCES; number++) {
        const int width = will_commit(&all[number]) ? tile->width : 0;
        double volume = 0;
        for (int i = 0; i < width; i++)
            volume += depths[number][i] * tw_cell_area(grid, tile->i + i);
        lost[number] = volume;
    }
}
