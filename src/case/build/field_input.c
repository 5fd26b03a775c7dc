#include "case/build/field_input.h"

#include "base/path.h"
#include "base/text.h"
#include "case/build/arrays.h"
#include "format/raster/regrid.h"

#include <stdlib.h>

thalweg_status tw_source_open_file(tw_source *source, const char *path, const char *part,
                                   tw_readers *readers, thalweg_error *error)
{
    TW_TRY(tw_raster_open_path(&source->raster, path, part, source->quantity, readers, error));
    return tw_format(&source->text, error, "%s", tw_raster_text(&source->raster).text);
}

static thalweg_status open_given(tw_source *source, const thalweg_case *study, int setting,
                                 tw_readers *readers, thalweg_error *error)
{
    const tw_quantity *quantity = source->quantity;
    const char *text = study->given[setting].text;
    if (study->given[setting].values) {
        source->array = &study->given[setting];
        return tw_format(&source->text, error, "%s", text);
    }
    const char *rest = tw_number_scan(text, &source->number);
    if (rest && !*rest) {
        if (source->number < quantity->least || source->number > quantity->most)
            return TW_REFUSE(error, "%s is out of range; give %g to %g", text, quantity->least,
                             quantity->most);
        return tw_format(&source->text, error, "%s", text);
    }

    char *path = NULL;
    thalweg_status status = tw_case_path(study, setting, &path, error);
    if (status == THALWEG_OK) {
        const char *name = tw_path_split(path);
        status = tw_source_open_file(source, path, name, readers, error);
        if (rest && !tw_path_exists(path))
            status = TW_REFUSE(error,
                               "'%s' is neither a number nor a file; write a number like "
                               "0.5, with a point and no unit, or check the path",
                               text);
    }
    free(path);
    return status;
}

static thalweg_status open_beside(tw_source *source, const tw_raster *terrain, thalweg_error *error)
{
    int variable = -1;
    TW_TRY(tw_quantity_recognise(source->quantity, terrain->file, &variable, error));
    if (variable < 0 || variable == terrain->variable)
        return THALWEG_OK;
    TW_TRY(tw_raster_open(&source->raster, terrain->file, variable, terrain->readers, error));
    return tw_format(&source->text, error, "%s", tw_raster_text(&source->raster).text);
}

/* Depth comes before level, and discharge before velocity, since those lose nothing to rounding. */
thalweg_status tw_sources_open(tw_source sources[TW_QUANTITIES], const thalweg_case *study,
                               tw_readers *readers, thalweg_error *error)
{
    const bool is_plasma = study->given[TW_DOPING].text != NULL;
    if (is_plasma && study->given[TW_TERRAIN].place)
        return TW_CASE_REFUSE(
            study, TW_TERRAIN, error,
            "with doping, the potential takes the place of a terrain; leave it out");
    if (!study->given[TW_TERRAIN].text && !is_plasma)
        return TW_REFUSE(error, "%s: no terrain is set; add a line such as `terrain = dem.nc`",
                         study->path);
    for (int id = 0; id < TW_QUANTITIES; id++) {
        sources[id].quantity = &tw_quantities[id];
        if (study->given[id].text && !(is_plasma && id == TW_TERRAIN))
            TW_TRY(tw_case_locate(study, id, open_given(&sources[id], study, id, readers, error),
                                  error));
    }
    for (int id = 0; id <= TW_MANNING && sources[TW_TERRAIN].raster.file; id++) {
        bool is_settled = sources[id].text != NULL;
        for (int rival = 0; rival < TW_QUANTITIES; rival++)
            is_settled |= tw_settings_compete(id, rival) && sources[rival].text;
        if (!is_settled)
            TW_TRY(open_beside(&sources[id], &sources[TW_TERRAIN].raster, error));
    }
    return THALWEG_OK;
}

thalweg_status tw_source_read(tw_source *source, const tw_map *map, const tw_crs *usual_crs,
                              double *field, thalweg_error *error)
{
    if (source->array)
        return tw_array_read(source->array, &map->grid, field, error);
    TW_TRY(tw_raster_adopt_crs(&source->raster, usual_crs, error));
    TW_TRY(tw_regrid(&source->raster, source->quantity, map, field, error));
    /* Only the first rank is heard. */
    tw_raster *raster = &source->raster;
    if (tw_team_any(map->grid.team, raster->has_warned) && !raster->has_warned) {
        tw_note(raster->readers->observer,
                "warning: %s: -9999 is taken as real, since the file has another mark of missing "
                "data; if it is not, --assume %s:missing=-9999",
                source->text, source->text);
        raster->has_warned = true;
    }
    tw_stray_marks_warn(&raster->strays, map->grid.team, source->text, raster->readers->observer);
    return THALWEG_OK;
}

void tw_source_close(tw_source *source)
{
    tw_raster_close(&source->raster);
    free(source->text);
    *source = (tw_source){0};
}

void tw_sources_close(tw_source sources[TW_QUANTITIES])
{
    for (int id = 0; id < TW_QUANTITIES; id++)
        tw_source_close(&sources[id]);
}
