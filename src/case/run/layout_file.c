#include "case/run/layout_file.h"

#include "base/path.h"
#include "case/run/layout.h"
#include "format/disk/file_set.h"
#include "format/disk/sidecars.h"
#include "format/geo/cf_projection.h"
#include "parallel/team.h"

#include <stdlib.h>

typedef struct {
    tw_layout layout;
    tw_output_lock lock;
    tw_file_set files;
    char *crs;
} job;

static thalweg_status check_path(const tw_setup *setup, const char *path, thalweg_error *error)
{
    const tw_read_context *read = &setup->read_context;
    if (!tw_is_among(tw_path_extension(path), ".gpkg"))
        return TW_REFUSE(error, "%s: a layout is a GeoPackage; give it the ending .gpkg", path);
    if (setup->georef.grid.dimensions == 1)
        return TW_REFUSE(error, "%s: a channel has no layout to map; leave this out", path);
    for (int k = 0; k < read->file_count; k++)
        TW_TRY(tw_protect_input(path, read->files[k], error));
    return THALWEG_OK;
}

static thalweg_status store(void *files, const char *ending, const void *bytes, size_t length,
                            thalweg_error *error)
{
    return tw_file_set_store(files, ending, bytes, length, error);
}

static thalweg_status write_draft(tw_setup *setup, job *work, thalweg_error *error)
{
    const tw_georef *georef = &setup->georef;
    const char *path = work->files.path;
    const bool has_crs = tw_crs_is_known(&georef->crs);
    TW_TRY(check_path(setup, path, error));
    TW_TRY(tw_layout_make(&work->layout, setup,
                          has_crs ? tw_georef_crs_affine(georef) : tw_georef_affine(georef, 1),
                          error));
    if (!tw_team_leads(setup->study->team))
        return THALWEG_OK;
    TW_TRY(tw_output_lock_take(&work->lock, path, error));
    TW_TRY(tw_path_check_output(path, setup->options.overwrite, error));
    TW_TRY(tw_read_context_need_gis(&setup->read_context, "a layout", error));
    if (has_crs)
        TW_TRY(tw_crs_output_definition(&georef->crs, tw_georef_metres(georef), &work->crs, error));
    const tw_gis *gis = setup->read_context.gis;
    const tw_gis_output output = {tw_path_extension(path),
                                  "GPKG",
                                  .store = store,
                                  .context = &work->files,
                                  .tables = work->layout.layers,
                                  .table_count = TW_LAYOUT_LAYERS};
    const thalweg_status status = gis->write(gis, &output, &(tw_image){.crs = work->crs}, error);
    TW_TRY(work->files.count > 0 ? status : tw_error_locate(status, error, path));
    return tw_sidecars_remove(path, error);
}

thalweg_status tw_layout_write(tw_setup *setup, const char *path, thalweg_error *error)
{
    job work = {.files.path = path};
    const thalweg_status status =
        tw_file_set_settle(&work.files, write_draft(setup, &work, error), error);
    tw_list counts = {""};
    for (const tw_gis_table *layer = work.layout.layers;
         layer < work.layout.layers + TW_LAYOUT_LAYERS; layer++) {
        if (layer->count == 0)
            continue;
        tw_list_add(&counts, layer->name);
        tw_append(counts.text, sizeof counts.text, " (%d)", layer->count);
    }
    if (status == THALWEG_OK)
        tw_note(setup->observer, "%s: the layers %s", path, counts.text);
    tw_output_lock_release(&work.lock);
    tw_layout_free(&work.layout);
    free(work.crs);
    return status;
}
