#include "result/read/pixel_maps.h"

#include "base/memory.h"
#include "base/text.h"
#include "format/raster/open.h"
#include "result/pixel_ground.h"
#include "terrain/terrain.h"

#include <limits.h>
#include <netcdf.h>
#include <stdlib.h>

static const struct {
    const char *names;
    tw_pixel_rule rule;
} rules[] = {
    {"bed", TW_PIXEL_BED},
    {"depth max_depth", TW_PIXEL_DEPTH},
    {"level max_level permanent_level", TW_PIXEL_LEVEL},
    {"u v speed max_speed", TW_PIXEL_VELOCITY},
    {"qx qy max_hazard", TW_PIXEL_DISCHARGE},
    {"head arrival_time time_of_max_depth", TW_PIXEL_IF_WET},
    {"froude flood_duration", TW_PIXEL_ELSE_ZERO},
};

static thalweg_status refuse_damaged(const tw_pixel_maps *maps, thalweg_error *error)
{
    return TW_REFUSE(error,
                     "%s: its pixels (the group %s) do not fit its cells, as after cropping; use "
                     "the file that the run wrote, or remove that group to get maps of the cells",
                     maps->group.path, TW_PIXEL_GROUP);
}

static thalweg_status read_layout(tw_pixel_maps *maps, thalweg_error *error)
{
    tw_pixel_picture *picture = &maps->picture;
    tw_nc_numbers per_cell;
    TW_TRY(tw_nc_get_numbers(&maps->group, NC_GLOBAL, TW_PIXELS_PER_CELL, &per_cell, error));
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const tw_axis *fine = &maps->ground.georef.grid.axis[axis],
                      *coarse = &maps->cells.clock.georef.grid.axis[axis];
        const double k = per_cell.count == 2 ? per_cell.value[axis] : 0;
        if (!(k >= 1 && k <= fine->cells && k == floor(k) &&
              ceil(fine->cells / k) == coarse->cells &&
              fabs(coarse->first - fine->first - (k - 1) * fine->map_step / 2) <
                  fine->map_step / 2))
            return refuse_damaged(maps, error);
        picture->chunking.cells[axis] = coarse->cells;
        picture->chunking.pixels[axis] = (int)k;
        picture->pixel_size[axis] = fine->spacing;
    }
    const int file = maps->cells.file->id;
    const bool is_manning = nc_inq_attid(file, NC_GLOBAL, "setting_chezy", NULL) != NC_NOERR &&
                            nc_inq_attid(file, NC_GLOBAL, "setting_darcy", NULL) != NC_NOERR;
    picture->depth_power = tw_depth_power(is_manning ? TW_MANNING_LAW : TW_CHEZY_LAW);

    return THALWEG_OK;
}

thalweg_status tw_pixel_maps_open(tw_pixel_maps *maps, const tw_ncfile *file,
                                  tw_read_context *read_context, thalweg_error *error)
{
    int variable = 0;
    maps->group = *file;
    maps->is_subgrid = nc_inq_grp_ncid(file->id, TW_PIXEL_GROUP, &maps->group.id) == NC_NOERR &&
                       nc_inq_varid(maps->group.id, TW_PIXEL_GROUND, &variable) == NC_NOERR;
    if (!maps->is_subgrid)
        return THALWEG_OK;
    TW_TRY(tw_raster_open(&maps->ground, &maps->group, variable, read_context, error));
    TW_TRY(tw_map_reader_open(&maps->cells, file, INT_MAX, read_context, error));
    TW_TRY(read_layout(maps, error));
    tw_pixel_picture *picture = &maps->picture;
    const size_t cells = tw_map_reader_size(&maps->cells);
    TW_TRY(TW_ALLOCATE(picture->low_pixels, cells, error));
    TW_TRY(TW_ALLOCATE(picture->levels, cells, error));
    TW_TRY(TW_ALLOCATE(picture->sheets, cells, error));
    TW_TRY(TW_ALLOCATE(picture->depressions, cells, error));
    TW_TRY(TW_ALLOCATE(picture->values, cells, error));
    return tw_map_reader_read(&maps->cells, "low_pixel", 0, picture->low_pixels, NULL, error);
}

void tw_pixel_maps_close(tw_pixel_maps *maps)
{
    tw_raster_close(&maps->ground);
    tw_map_reader_close(&maps->cells);
    free(maps->picture.low_pixels);
    free(maps->picture.levels);
    free(maps->picture.sheets);
    free(maps->picture.depressions);
    free(maps->picture.values);
}

static size_t find_rule(const char *name)
{
    size_t k = 0;
    while (k < TW_COUNT(rules) && !tw_is_among(name, rules[k].names))
        k++;
    return k;
}

bool tw_pixel_maps_draw(const tw_pixel_maps *maps, const char *name)
{
    return maps->is_subgrid && find_rule(name) < TW_COUNT(rules);
}

/* A cell's discharge is its depth times its velocity, and only the velocity holds for a pixel. */
static thalweg_status divide_by_depth(const tw_pixel_maps *maps, size_t record,
                                      thalweg_error *error)
{
    const tw_pixel_picture *picture = &maps->picture;
    double *depths = picture->levels;
    const char *name = picture->is_peak ? "max_depth" : "depth";
    TW_TRY(tw_map_reader_read(&maps->cells, name, record, depths, NULL, error));
    for (size_t k = 0; k < tw_map_reader_size(&maps->cells); k++)
        picture->values[k] /= fmax(depths[k], TW_DRY_DEPTH);
    return THALWEG_OK;
}

thalweg_status tw_pixel_maps_choose(tw_pixel_maps *maps, const char *name, size_t record,
                                    tw_layer_label *label, thalweg_error *error)
{
    tw_pixel_picture *picture = &maps->picture;
    const tw_map_reader *cells = &maps->cells;
    tw_layer_label found;
    TW_TRY(tw_map_reader_read(cells, name, record, picture->values, &found, error));
    if (label)
        *label = found;
    picture->rule = tw_pixel_maps_draw(maps, name) ? rules[find_rule(name)].rule : TW_PIXEL_OF_CELL;
    const bool is_peak = picture->is_peak = !found.has_times;
    if (picture->rule == TW_PIXEL_DISCHARGE)
        TW_TRY(divide_by_depth(maps, record, error));
    const bool is_permanent = tw_is_among(name, "permanent_level");
    const char *levels = is_permanent ? name : is_peak ? "max_level" : "level";
    TW_TRY(tw_map_reader_read(cells, levels, record, picture->levels, NULL, error));
    picture->has_rain = !is_permanent && tw_map_reader_has(cells, "sheet_depth");
    if (!picture->has_rain)
        return THALWEG_OK;
    TW_TRY(tw_map_reader_read(cells, is_peak ? "max_sheet_depth" : "sheet_depth", record,
                              picture->sheets, NULL, error));
    return tw_map_reader_read(cells, is_peak ? "max_depression_depth" : "depression_depth", record,
                              picture->depressions, NULL, error);
}

int tw_pixel_maps_band_rows(const tw_pixel_maps *maps)
{
    const tw_chunking *chunking = &maps->picture.chunking;
    return tw_chunk_length(chunking, TW_Y) * chunking->pixels[TW_Y];
}

typedef struct {
    tw_pixel_maps *maps;
    tw_pixel_layer out;
} band_job;

static thalweg_status draw_batch(void *context, tw_window batch, thalweg_error *error)
{
    static const tw_quantity any = {"ground", "", "", .least = -INFINITY, .most = INFINITY};
    const band_job *job = context;
    const tw_pixel_picture *picture = &job->maps->picture;
    tw_raster *raster = &job->maps->ground;
    const tw_window all = tw_pixels_of_cells(tw_chunk_with_margin(&picture->chunking, batch),
                                             picture->chunking.pixels);
    const tw_window stored = tw_window_overlap(all, tw_grid_window(&raster->georef.grid));
    tw_pixel_layer ground = {0};
    TW_TRY(tw_pixel_layer_create(&ground, all, error));
    thalweg_status status = tw_raster_read_window(
        raster, &any, stored, tw_pixel_at(&ground, stored.first[TW_X], stored.first[TW_Y]),
        all.count[TW_X], error);
    if (status == THALWEG_OK)
        status = tw_draw_pixels(picture, batch, &ground, &job->out, error);
    free(ground.values);
    return status;
}

thalweg_status tw_pixel_maps_read(tw_pixel_maps *maps, int first, double *values,
                                  thalweg_error *error)
{
    const tw_chunking *chunking = &maps->picture.chunking;
    const tw_window all = {{0, 0}, {chunking->cells[TW_X], chunking->cells[TW_Y]}};
    const tw_window band =
        tw_window_overlap(all, (tw_window){{0, first / chunking->pixels[TW_Y]},
                                           {all.count[TW_X], tw_chunk_length(chunking, TW_Y)}});
    band_job job = {maps,
                    {.window = tw_window_overlap(tw_pixels_of_cells(band, chunking->pixels),
                                                 tw_grid_window(&maps->ground.georef.grid))}};
    job.out.values = values;
    return tw_for_each_batch(chunking, band, draw_batch, &job, error);
}
