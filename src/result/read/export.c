/* Exports a map of a result as a GeoTIFF, or its outline as polygons. */
#include "base/memory.h"
#include "base/path.h"
#include "format/disk/file_set.h"
#include "format/disk/output_lock.h"
#include "format/disk/sidecars.h"
#include "format/geo/cf_projection.h"
#include "format/raster/open.h"
#include "format/raster/raster.h"
#include "format/vector/geojson.h"
#include "result/read/pixel_maps.h"
#include "result/result.h"

#include <stdlib.h>
#include <string.h>

static const char USUAL_FIELD[] = "max_depth", USUAL_THRESHOLD[] = "0.01";

typedef struct {
    const char *endings, *format;
    bool is_outline;
    const char *companions[9]; /* the extensions of the data set's other files */
} file_kind;

static const file_kind kinds[] = {
    {".tif .tiff", "GTiff", false, {NULL}},
    {".geojson .json", "GeoJSON", true, {NULL}},
    {".gpkg", "GPKG", true, {NULL}},
    {".shp",
     "ESRI Shapefile",
     true,
     {".shx", ".dbf", ".prj", ".cpg", ".qix", ".qpj", ".sbn", ".sbx", NULL}},
};

typedef struct {
    const thalweg_export_choice *choice;
    const char *output, *least_area;
    const file_kind *kind;
    tw_read_context read_context;
    tw_raster raster;
    tw_pixel_maps pixels;
    const tw_georef *georef; /* of what is exported: the pixels of a subgrid result, or the cells */
    tw_nc_word unit;
    tw_image image; /* its values are one band of rows */
    int band_rows;
    tw_statistics seen;
    tw_outline outline;
    tw_output_lock lock;
    tw_file_set files;
    char *input, *crs;
} job;

static thalweg_status choose_kind(job *work, thalweg_error *error)
{
    for (work->kind = kinds; work->kind < kinds + TW_COUNT(kinds); work->kind++) {
        if (!tw_is_among(tw_path_extension(work->output), work->kind->endings))
            continue;
        if ((work->choice->threshold || work->least_area) && !work->kind->is_outline)
            return TW_REFUSE(error,
                             "--%s: it is for an outline; leave it out, or write a "
                             ".geojson, .gpkg or .shp",
                             work->least_area ? "min-area" : "threshold");
        return THALWEG_OK;
    }
    return TW_REFUSE(error,
                     "%s: the ending names no format; use .tif for a map, or .geojson, .gpkg or "
                     ".shp for an outline",
                     work->output);
}

static thalweg_status check_output(const job *work, const char *path, thalweg_error *error)
{
    TW_TRY(tw_protect_input(path, work->input, error));
    return tw_path_check_output(path, work->choice->overwrite, error);
}

/* Checks that the other files of a Shapefile may be written, or if REMOVES, removes them. */
static thalweg_status treat_companions(const job *work, bool removes, thalweg_error *error)
{
    thalweg_status status = THALWEG_OK;
    for (const char *const *ending = work->kind->companions; *ending && status == THALWEG_OK;
         ending++) {
        char *path = NULL;
        status = tw_file_set_name(work->output, *ending, &path, error);
        if (status == THALWEG_OK)
            status = removes ? tw_path_clear(path, error) : check_output(work, path, error);
        free(path);
    }
    return status;
}

static const tw_quantity raw = {
    .setting = "field", .names = "", .standard_names = "", .least = -INFINITY, .most = INFINITY};

static bool is_on_pixels(const job *work)
{
    return work->georef != &work->raster.georef;
}

static thalweg_status choose_grid(job *work, thalweg_error *error)
{
    const tw_raster *raster = &work->raster;
    work->georef = &raster->georef;
    work->band_rows = raster->georef.grid.axis[TW_Y].cells;
    if (raster->file)
        TW_TRY(tw_pixel_maps_open(&work->pixels, raster->file, &work->read_context, error));
    if (!tw_pixel_maps_draw(&work->pixels, raster->name.text))
        return THALWEG_OK;
    work->georef = &work->pixels.ground.georef;
    work->band_rows = tw_pixel_maps_band_rows(&work->pixels);
    const size_t record = raster->time_variable < 0 ? 0 : raster->start[raster->time_position];
    return tw_pixel_maps_choose(&work->pixels, raster->name.text, record, NULL, error);
}

static size_t band_cells(const job *work, int first)
{
    return (size_t)work->image.size[TW_X] *
           tw_at_most((size_t)work->band_rows, (size_t)(work->image.size[TW_Y] - first));
}

/* A map on the cells is one band, which is read when it is opened. */
static thalweg_status read_band(void *context, int first, thalweg_error *error)
{
    job *work = context;
    if (is_on_pixels(work))
        TW_TRY(tw_pixel_maps_read(&work->pixels, first, work->image.values, error));
    for (size_t cell = 0; cell < band_cells(work, first); cell++)
        tw_statistics_add(&work->seen, work->image.values[cell]);
    return THALWEG_OK;
}

static thalweg_status open_map(job *work, const char *field, thalweg_error *error)
{
    tw_raster *raster = &work->raster;
    const tw_georef *georef = &raster->georef;
    double time = NAN;
    if (work->choice->time)
        TW_TRY(tw_error_locate(
            tw_units_quantity(&work->read_context.units, work->choice->time, "s", &time, error),
            error, "--time"));
    TW_TRY(tw_raster_open_path(raster, work->input, field, &raw, &work->read_context, error));
    if (georef->grid.dimensions != 2 || georef->is_curvilinear || georef->is_rotated)
        return TW_RASTER_REFUSE(raster, error, "it is not a map on x and y; choose one that is");
    if (work->choice->time && raster->time_variable < 0)
        return TW_RASTER_REFUSE(
            raster, error, "it has no times; leave --time out, or choose a --field such as depth");
    TW_TRY(tw_raster_seek(raster, time, error));
    TW_TRY(tw_raster_unit(raster, &work->unit, error));
    TW_TRY(choose_grid(work, error));
    georef = work->georef;
    const tw_window all = tw_grid_window(&georef->grid);
    if (tw_crs_is_known(&georef->crs))
        TW_TRY(tw_raster_locate(
            raster,
            tw_crs_output_definition(&georef->crs, tw_georef_metres(georef), &work->crs, error),
            error));
    work->image = (tw_image){work->crs,
                             work->crs ? tw_georef_crs_affine(georef) : tw_georef_affine(georef, 1),
                             {all.count[TW_X], all.count[TW_Y]},
                             NULL,
                             all.count[TW_X]};
    TW_TRY(tw_raster_locate(
        raster, tw_check_memory(2.0 * sizeof(double) * (double)band_cells(work, 0), "it", error),
        error));
    TW_TRY(TW_ALLOCATE(work->image.values, band_cells(work, 0), error));
    return is_on_pixels(work) ? THALWEG_OK
                              : tw_raster_read_window(raster, &raw, all, work->image.values,
                                                      work->image.stride, error);
}

static thalweg_status mark_flood(job *work, double threshold, unsigned char *marks, size_t *count,
                                 thalweg_error *error)
{
    for (int first = 0; first < work->image.size[TW_Y]; first += work->band_rows) {
        TW_TRY(read_band(work, first, error));
        for (size_t cell = 0; cell < band_cells(work, first); cell++)
            *count += *marks++ = work->image.values[cell] > threshold;
    }
    return THALWEG_OK;
}

static const char PERMANENT_LEVEL[] = "permanent_level";

static bool has_permanent_water(const job *work)
{
    int variable = 0;
    return work->raster.file && strcmp(work->raster.name.text, PERMANENT_LEVEL) != 0 &&
           nc_inq_varid(work->raster.file->id, PERMANENT_LEVEL, &variable) == NC_NOERR;
}

/* Puts its levels in the place of the map. */
static thalweg_status open_permanent_water(job *work, thalweg_error *error)
{
    if (is_on_pixels(work))
        return tw_pixel_maps_choose(&work->pixels, PERMANENT_LEVEL, 0, NULL, error);
    tw_raster levels;
    thalweg_status status = tw_raster_open_path(&levels, work->input, PERMANENT_LEVEL, &raw,
                                                &work->read_context, error);
    if (status == THALWEG_OK && !tw_grids_match(&levels.georef.grid, &work->georef->grid))
        status = TW_RASTER_REFUSE(&levels, error, "it is not on the grid of %s; remove it",
                                  work->raster.name.text);
    if (status == THALWEG_OK)
        status = tw_raster_read_window(&levels, &raw, tw_grid_window(&work->georef->grid),
                                       work->image.values, work->image.stride, error);
    tw_raster_close(&levels);
    return status;
}

static thalweg_status unmark_permanent_water(job *work, unsigned char *marks, size_t *count,
                                             thalweg_error *error)
{
    TW_TRY(open_permanent_water(work, error));
    for (int first = 0; first < work->image.size[TW_Y]; first += work->band_rows) {
        TW_TRY(read_band(work, first, error));
        for (size_t cell = 0; cell < band_cells(work, first); cell++, marks++) {
            const bool is_left_out = *marks && !isnan(work->image.values[cell]);
            *count -= is_left_out;
            *marks -= is_left_out;
        }
    }
    return THALWEG_OK;
}

/* Frees the values once the cells above THRESHOLD are marked, to leave memory for the outline. */
static thalweg_status trace_flood(job *work, double threshold, double least_cells, size_t *count,
                                  thalweg_error *error)
{
    unsigned char *marks = NULL;
    TW_TRY(TW_ALLOCATE(marks, tw_window_cells(tw_grid_window(&work->georef->grid)), error));
    thalweg_status status = mark_flood(work, threshold, marks, count, error);
    if (status == THALWEG_OK && has_permanent_water(work))
        status = unmark_permanent_water(work, marks, count, error);
    free(work->image.values);
    work->image.values = NULL;
    if (status == THALWEG_OK)
        status = tw_outline_trace(&work->outline, marks, work->image.size, least_cells, error);
    free(marks);
    return status;
}

static thalweg_status outline_flood(job *work, tw_list *found, thalweg_error *error)
{
    enum { MANY_RINGS = 100000 };
    const char *text = work->choice->threshold ? work->choice->threshold : USUAL_THRESHOLD;
    const double cell_area = tw_cell_area(&work->georef->grid, 0);
    tw_units *units = &work->read_context.units;
    double threshold = 0, least_area = 0;
    size_t count = 0;
    TW_TRY(tw_error_locate(
        tw_units_quantity(units, text, *work->unit.text ? work->unit.text : "1", &threshold, error),
        error, "--threshold"));
    if (work->least_area)
        TW_TRY(tw_error_locate(tw_units_quantity(units, work->least_area, "m2", &least_area, error),
                               error, "--min-area"));
    if (least_area < 0)
        return TW_REFUSE(error, "--min-area: %s is negative; give an area, such as 100m2",
                         work->least_area);
    TW_TRY(trace_flood(work, threshold, least_area / cell_area, &count, error));
    *found = (tw_list){""};
    tw_append(found->text, sizeof found->text, "above %g %s on %zu cells, or %.10g m2", threshold,
              work->unit.text, count, (double)count * cell_area);
    if (has_permanent_water(work))
        tw_append(found->text, sizeof found->text, ", without the permanent water");
    if (work->least_area)
        tw_append(found->text, sizeof found->text, "; the polygons cover %.10g m2",
                  work->outline.cells * cell_area);
    else if (work->outline.ring_count > MANY_RINGS)
        tw_note(
            work->read_context.observer,
            "warning: the outline has %d patches and holes, so its file is large; --min-area %g "
            "leaves out those of fewer than 20 cells",
            work->outline.ring_count, 20 * cell_area);
    return THALWEG_OK;
}

static thalweg_status store_file(void *context, const char *ending, const void *bytes,
                                 size_t length, thalweg_error *error)
{
    return tw_file_set_store(&((job *)context)->files, ending, bytes, length, error);
}

static thalweg_status write_drafts(job *work, thalweg_error *error)
{
    const tw_gis *gis = work->read_context.gis;
    const tw_raster *raster = &work->raster;
    const char *ending = tw_path_extension(work->output);
    if (strcmp(work->kind->format, "GeoJSON") == 0 && tw_geojson_suits(gis, &work->image)) {
        FILE *json = NULL;
        TW_TRY(tw_file_set_open(&work->files, ending, &json, error));
        const thalweg_status status =
            tw_geojson_print(json, gis, &work->image, &work->outline, error);
        return tw_file_set_close(&work->files, json, tw_error_locate(status, error, work->output),
                                 error);
    }
    nc_type type = NC_DOUBLE;
    if (raster->file)
        TW_NC(nc_inq_vartype(raster->file->id, raster->variable, &type), raster->file, error);
    const bool is_outline = work->kind->is_outline;
    const tw_gis_output output = {ending,
                                  work->kind->format,
                                  is_outline ? "outline" : raster->name.text,
                                  work->unit.text,
                                  type != NC_FLOAT,
                                  is_outline ? &work->outline : NULL,
                                  store_file,
                                  work,
                                  read_band,
                                  .band_rows = work->band_rows};
    const thalweg_status status = gis->write(gis, &output, &work->image, error);
    return work->files.count > 0 ? status : tw_error_locate(status, error, work->output);
}

static thalweg_status write_files(job *work, thalweg_error *error)
{
    work->files.path = work->output;
    thalweg_status status = write_drafts(work, error);
    if (status == THALWEG_OK)
        status = treat_companions(work, true, error);
    if (status == THALWEG_OK)
        status = tw_sidecars_remove(work->output, error);
    return tw_file_set_settle(&work->files, status, error);
}

static thalweg_status export_map(job *work, const char *result, thalweg_error *error)
{
    TW_TRY(choose_kind(work, error));
    TW_TRY(tw_format(&work->input, error, "%s", result));
    const char *part = tw_path_split(work->input), *field = work->choice->field;
    if (part && field)
        return TW_REFUSE(error, "--field: %s already names the map; give only one", result);
    TW_TRY(tw_output_lock_take(&work->lock, work->output, error));
    TW_TRY(check_output(work, work->output, error));
    TW_TRY(treat_companions(work, false, error));
    TW_TRY(open_map(work, part ? part : field ? field : USUAL_FIELD, error));
    TW_TRY(tw_read_context_need_gis(&work->read_context, "export", error));
    tw_list found = {""};
    if (work->kind->is_outline)
        TW_TRY(outline_flood(work, &found, error));
    TW_TRY(write_files(work, error));
    if (!work->kind->is_outline)
        found = tw_statistics_text(&work->seen, *work->unit.text ? work->unit.text : NULL);
    if (work->raster.file)
        TW_TRY(tw_result_warn_if_unfinished(work->raster.file, work->read_context.observer, error));
    char when[48] = "";
    if (!isnan(work->raster.time))
        tw_append(when, sizeof when, " at %.10g s", work->raster.time);
    tw_note(work->read_context.observer, "%s: %s%s%s, %s; CRS: %s", work->output,
            work->raster.name.text, when, is_on_pixels(work) ? " on the terrain's pixels" : "",
            found.text, tw_crs_name(&work->raster.georef.crs).text);
    return THALWEG_OK;
}

thalweg_status thalweg_export_sieved(const char *result, const char *output,
                                     const thalweg_export_choice *choice, const char *min_area,
                                     const thalweg_observer *observer, thalweg_error *error)
{
    const thalweg_export_choice usual = {0};
    job work = {.choice = choice ? choice : &usual,
                .output = output,
                .least_area = min_area,
                .seen = TW_EMPTY_STATISTICS,
                .read_context.observer = observer};
    const thalweg_status status = export_map(&work, result, error);
    tw_output_lock_release(&work.lock);
    tw_pixel_maps_close(&work.pixels);
    tw_raster_close(&work.raster);
    tw_read_context_free(&work.read_context);
    tw_outline_free(&work.outline);
    free(work.image.values);
    free(work.input);
    free(work.crs);
    return status;
}

thalweg_status thalweg_export(const char *result, const char *output,
                              const thalweg_export_choice *choice, const thalweg_observer *observer,
                              thalweg_error *error)
{
    return thalweg_export_sieved(result, output, choice, NULL, observer, error);
}
