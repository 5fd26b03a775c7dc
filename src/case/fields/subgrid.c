#include "case/fields/subgrid.h"

#include "case/fields/pixels.h"
#include "case/inputs/shallow_roughness.h"
#include "format/raster/regrid.h"
#include "grid/strip.h"
#include "terrain/subgrid/build.h"
#include "terrain/subgrid/dams.h"
#include "terrain/subgrid/subgrid.h"

#include <stdlib.h>

enum { BED, ROUGHNESS, WATER, LAYERS };

typedef struct {
    tw_setup *setup;
    tw_subgrid_job job;
    tw_field_input *inputs[LAYERS]; /* NULL for those that are not read */
    tw_statistics seen[LAYERS], roughness;
    tw_field_input shallow[TW_SHALLOW_INPUTS];
    bool has_shallow;
} loading;

static int id_of(const tw_field_input *input)
{
    return (int)(input->quantity - tw_quantities);
}

/* Water that is given for the cells is taken as it is. A depth on any other grid is remapped to the
 * cells, which keeps its volume. */
static thalweg_status choose_water(loading *work, tw_field_input *input, thalweg_error *error)
{
    const tw_setup *setup = work->setup;
    const tw_grid *cells = &setup->model.grid;
    bool is_on_pixels =
        !input->array || input->array->count != tw_window_cells(tw_grid_window(cells));
    if (tw_field_input_is_raster(input) && id_of(input) == TW_DEPTH)
        TW_TRY(tw_regrid_is_aligned(&input->raster, &setup->pixels->georef, &is_on_pixels, error));
    else if (tw_field_input_is_raster(input) && !input->has_overlays)
        is_on_pixels = !tw_grids_match(&input->raster.georef.grid, cells);
    if (is_on_pixels) {
        work->inputs[WATER] = input;
        work->job.state = &setup->model.state;
        work->job.water_is_level = id_of(input) == TW_LEVEL;
    }
    return THALWEG_OK;
}

static thalweg_status choose_inputs(loading *work, thalweg_error *error)
{
    tw_field_input *inputs = work->setup->field_inputs;
    work->inputs[BED] = &inputs[TW_TERRAIN];
    for (int id = 0; id < TW_QUANTITIES; id++) {
        if (inputs[id].text && tw_settings[id].one_of == TW_FRICTION && id != TW_LAND_USE)
            work->inputs[ROUGHNESS] = &inputs[id];
        if (inputs[id].text && tw_settings[id].one_of == TW_STARTING_WATER)
            TW_TRY(choose_water(work, &inputs[id], error));
    }
    return THALWEG_OK;
}

static void survey(const tw_pixel_layer *layer, tw_window pixels, tw_statistics *seen)
{
    if (!layer->values) {
        tw_statistics_add(seen, layer->everywhere);
        return;
    }
    TW_FOR_EACH_IN (pixels, i, j)
        tw_statistics_add(seen, tw_pixel_value(layer, i, j));
}

static thalweg_status convert(const loading *work, int i, int j, double *value,
                              thalweg_error *error)
{
    const tw_setup *setup = work->setup;
    const tw_field_input *input = work->inputs[ROUGHNESS];
    const tw_grid *pixels = &setup->pixels->georef.grid;
    if (isnan(*value))
        return tw_field_input_refuse_gap(input, pixels, i, j, error);
    *value = tw_field_input_roughness(input, *value, setup->model.method.gravity);
    return THALWEG_OK;
}

/* To the k of tw_friction_law. */
static thalweg_status convert_roughness(loading *work, thalweg_error *error)
{
    tw_pixel_layer *layer = &work->job.roughness;
    if (!layer->values)
        return convert(work, 0, 0, &layer->everywhere, error);
    double *value = layer->values;
    TW_FOR_EACH_IN (layer->window, i, j) {
        if (isnan(tw_pixel_value(&work->job.bed, i, j)))
            *value = NAN;
        else
            TW_TRY(convert(work, i, j, value, error));
        value++;
    }
    return THALWEG_OK;
}

static thalweg_status build_batch(loading *work, tw_window batch, thalweg_error *error)
{
    const tw_pixel_source *source = work->setup->pixels;
    const int *pixels = source->chunking.pixels;
    tw_subgrid_job *job = &work->job;
    const tw_window all =
        tw_pixels_of_cells(tw_chunk_with_margin(&source->chunking, batch), pixels);
    const tw_window own =
        tw_window_overlap(tw_pixels_of_cells(tw_window_in_strip(batch, job->grid), pixels),
                          tw_grid_window(&source->georef.grid));
    TW_TRY(tw_pixels_read_bed(source, all, &job->bed, error));
    TW_TRY(tw_pixels_read_channels(source, all, &job->channels, error));
    survey(&job->bed, own, &work->seen[BED]);
    if (work->inputs[ROUGHNESS]) {
        TW_TRY(tw_pixels_read(source, work->inputs[ROUGHNESS], all, &job->roughness, error));
        survey(&job->roughness, own, &work->seen[ROUGHNESS]);
        TW_TRY(convert_roughness(work, error));
        survey(&job->roughness, own, &work->roughness);
    }
    for (int k = 0; k < TW_SHALLOW_INPUTS && work->has_shallow; k++)
        TW_TRY(tw_pixels_read(source, &work->shallow[k], all, &job->shallow[k], error));
    if (work->inputs[WATER]) {
        TW_TRY(tw_pixels_read(source, work->inputs[WATER], tw_pixels_of_cells(batch, pixels),
                              &job->water, error));
        survey(&job->water, own, &work->seen[WATER]);
    }
    return tw_subgrid_build(job, batch, error);
}

/* A rank reads the whole of each batch that touches its rows, so that a resampled pixel has the
 * value that it has in one process. */
static thalweg_status visit_batch(void *context, tw_window batch, thalweg_error *error)
{
    loading *work = context;
    tw_subgrid_job *job = &work->job;
    if (tw_window_cells(tw_window_in_strip(batch, job->grid)) == 0)
        return THALWEG_OK;
    const thalweg_status status = build_batch(work, batch, error);
    tw_pixel_layer *const layers[] = {&job->bed,       &job->channels,   &job->roughness,
                                      &job->water,     &job->shallow[0], &job->shallow[1],
                                      &job->shallow[2]};
    for (size_t k = 0; k < sizeof layers / sizeof(tw_pixel_layer *); k++) {
        free(layers[k]->values);
        *layers[k] = (tw_pixel_layer){0};
    }
    return status;
}

static void warn_of_dams(const tw_setup *setup)
{
    const tw_grid *grid = &setup->model.grid;
    const tw_window own = tw_strip_window(grid);
    double count = 0, highest[3] = {0, 0, 0}; /* its height, column and row */
    TW_FOR_EACH_IN (own, i, j) {
        const double height = setup->model.terrain.subgrid.dam_height[tw_cell(grid, i, j)];
        count += height > TW_LEAST_DAM;
        if (height > highest[0]) {
            highest[0] = height;
            highest[1] = i;
            highest[2] = j;
        }
    }
    count = tw_team_sum(grid->team, count);
    tw_team_pick(grid->team, highest[0], highest, 3);
    if (count > 0)
        tw_note(setup->observer,
                "warning: subgrid: the cells dam a watercourse that the pixels leave open, by over "
                "%g m in %.0f cell%s and by %.3g m at %s; the map dam_height shows where; outline "
                "the stream with --channels, or use smaller cells",
                TW_LEAST_DAM, count, count == 1 ? "" : "s", highest[0],
                tw_grid_place(grid, (int)highest[1], (int)highest[2]).text);
}

static thalweg_status review(loading *work, bool is_done[], thalweg_error *error)
{
    tw_setup *setup = work->setup;
    tw_model *model = &setup->model;
    for (int layer = 0; layer < LAYERS; layer++) {
        tw_field_input *input = work->inputs[layer];
        if (!input)
            continue;
        tw_statistics_merge(&model->grid, &work->seen[layer]);
        if (layer == BED)
            TW_TRY(tw_field_input_need_ground(input, &work->seen[BED], error));
        tw_field_input_warn(input, model->grid.team);
        tw_field_input_describe(input, &work->seen[layer], setup->observer);
        is_done[id_of(input)] = true;
    }
    model->terrain.roughness.everywhere =
        tw_team_greatest(model->grid.team, fmax(0, work->roughness.most));
    warn_of_dams(setup);
    return THALWEG_OK;
}

static thalweg_status load(loading *work, bool is_done[], thalweg_error *error)
{
    tw_setup *setup = work->setup;
    tw_pixel_source *source = setup->pixels;
    tw_terrain *terrain = &setup->model.terrain;
    work->has_shallow = tw_shallow_inputs(setup, work->shallow);
    TW_TRY(tw_terrain_add_subgrid(terrain, source->chunking.pixels, error));
    if (work->has_shallow)
        TW_TRY(tw_subgrid_add_shallow(&terrain->subgrid, &terrain->grid, error));
    work->job =
        (tw_subgrid_job){&setup->model.grid,
                         &source->chunking,
                         tw_depth_power(setup->model.method.friction),
                         .has_inner_rims = setup->study->given[TW_SET_BOUNDARY].text != NULL,
                         .subgrid = &terrain->subgrid,
                         .beds = terrain->bed};
    TW_TRY(choose_inputs(work, error));
    TW_TRY(tw_for_each_batch(&source->chunking, tw_grid_window(&terrain->grid), visit_batch, work,
                             error));
    tw_subgrid_sort_rims(&terrain->subgrid);
    TW_TRY(tw_subgrid_fill_halo(&terrain->subgrid, &terrain->grid, source->chunking.is_periodic,
                                error));
    return review(work, is_done, error);
}

thalweg_status tw_subgrid_load(tw_setup *setup, bool is_done[TW_QUANTITIES], thalweg_error *error)
{
    loading work = {setup, .seen = {TW_EMPTY_STATISTICS, TW_EMPTY_STATISTICS, TW_EMPTY_STATISTICS},
                    .roughness = TW_EMPTY_STATISTICS};
    return load(&work, is_done, error);
}
