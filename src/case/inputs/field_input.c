#include "case/inputs/field_input.h"

#include "base/path.h"
#include "base/text.h"
#include "case/arrays.h"
#include "format/netcdf/find_variable.h"
#include "format/raster/file_list.h"
#include "format/raster/mosaic.h"
#include "format/raster/open.h"
#include "format/raster/regrid.h"
#include "format/vector/features.h"

#include <stdlib.h>
#include <string.h>

/* Few surfaces are rougher, and Strickler's 1/n is always larger. */
static const double ROUGHEST_USUAL_MANNING = 1;

static thalweg_status open_file(tw_field_input *input, const char *path, const char *part,
                                tw_read_context *read_context, thalweg_error *error)
{
    const thalweg_status status =
        tw_mosaic_open(&input->raster, path, part, input->quantity, read_context, error);
    if (status == THALWEG_BAD_INPUT && tw_is_vector_file(path) && tw_path_exists(path))
        return TW_REFUSE(error,
                         "%s: this is a vector file, and not a raster; lay its features over "
                         "the field with overlay = SETTING:FILE:VALUE",
                         path);
    TW_TRY(status);
    return tw_format(&input->text, error, "%s", tw_raster_text(&input->raster).text);
}

thalweg_status tw_field_input_open_named(tw_field_input *input, const tw_reading *reading,
                                         const char *text, thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    tw_input file;
    TW_TRY(tw_name_input(reading, text, &file, error));
    TW_TRY(open_file(input, file.path, file.part, &setup->read_context, error));
    return tw_raster_adopt_crs(&input->raster, &setup->usual_crs, error);
}

static thalweg_status open_given(tw_field_input *input, const thalweg_case *study, int setting,
                                 tw_read_context *read_context, thalweg_error *error)
{
    const tw_quantity *quantity = input->quantity;
    const char *text = study->given[setting].text;
    if (study->given[setting].values) {
        input->array = &study->given[setting];
        return tw_format(&input->text, error, "%s", text);
    }
    const char *rest = tw_number_scan(text, &input->number);
    if (rest && !*rest) {
        if (input->number < quantity->least || input->number > quantity->most)
            return TW_REFUSE(error, "%s is out of range; give %g to %g", text, quantity->least,
                             quantity->most);
        return tw_format(&input->text, error, "%s", text);
    }

    char *path = NULL;
    thalweg_status status = tw_case_path(study, setting, &path, error);
    if (status == THALWEG_OK) {
        const char *name = tw_path_split(path);
        status = open_file(input, path, name, read_context, error);
        if (rest && !tw_path_exists(path) && !tw_names_many_files(path))
            status = TW_REFUSE(error,
                               "'%s' is neither a number nor a file; write a number like "
                               "0.5, with a point and no unit, or check the path",
                               text);
    }
    free(path);
    return status;
}

static thalweg_status open_beside(tw_field_input *input, const tw_raster *terrain,
                                  thalweg_error *error)
{
    int variable = -1;
    TW_TRY(tw_quantity_recognise(input->quantity, terrain->file, &variable, error));
    if (variable < 0 || variable == terrain->variable)
        return THALWEG_OK;
    TW_TRY(tw_raster_open(&input->raster, terrain->file, variable, terrain->read_context, error));
    return tw_format(&input->text, error, "%s", tw_raster_text(&input->raster).text);
}

/* Depth comes before level, and discharge before velocity, since those lose nothing to rounding. */
thalweg_status tw_field_inputs_open(tw_field_input inputs[TW_QUANTITIES], const thalweg_case *study,
                                    bool has_terrain, tw_read_context *read_context,
                                    thalweg_error *error)
{
    if (!study->given[TW_TERRAIN].text && has_terrain)
        return TW_REFUSE(error, "%s: no terrain is set; add a line such as `terrain = dem.nc`",
                         study->path);
    for (int id = 0; id < TW_QUANTITIES; id++) {
        inputs[id].quantity = &tw_quantities[id];
        if (study->given[id].text && (has_terrain || id != TW_TERRAIN))
            TW_TRY(tw_case_locate(study, id,
                                  open_given(&inputs[id], study, id, read_context, error), error));
    }
    for (int id = 0; id < TW_QUANTITIES && inputs[TW_TERRAIN].raster.file; id++) {
        bool is_settled = inputs[id].text != NULL;
        for (int rival = 0; rival < TW_QUANTITIES; rival++)
            is_settled |= tw_settings_compete(id, rival) && inputs[rival].text;
        if (!is_settled && tw_setting_has(id, TW_BESIDE_TERRAIN))
            TW_TRY(open_beside(&inputs[id], &inputs[TW_TERRAIN].raster, error));
    }
    return THALWEG_OK;
}

thalweg_status tw_field_input_read_window(tw_field_input *input, const tw_georef *georef,
                                          tw_window window, double *values, ptrdiff_t stride,
                                          thalweg_error *error)
{
    input = input->stands_on ? input->stands_on : input;
    if (tw_field_input_is_raster(input)) {
        input->raster.band.is_read_once = true;
        return tw_regrid_window(&input->raster, input->quantity, georef, window, values, stride,
                                error);
    }
    const tw_given *array = input->array;
    if (array)
        TW_TRY(tw_array_fits(&georef->grid, input->quantity->setting, array->count, error));
    TW_FOR_EACH_IN (window, i, j)
        values[tw_window_index(window, stride, i, j)] =
            array ? array->values[(ptrdiff_t)j * georef->grid.axis[TW_X].cells + i] : input->number;
    return THALWEG_OK;
}

/* Only the first rank is heard. */
void tw_field_input_warn(tw_field_input *input, tw_team *team)
{
    tw_raster *raster = &input->raster;
    if (!tw_field_input_is_raster(input))
        return;
    if (tw_team_any(team, raster->has_warned) && !raster->has_warned) {
        tw_note(raster->read_context->observer,
                "warning: %s: -9999 is taken as real, since the file has another mark of missing "
                "data; if it is not, --assume %s:missing=-9999",
                input->text, input->text);
        raster->has_warned = true;
    }
    tw_stray_marks_warn(&raster->strays, team, input->text, raster->read_context->observer);
}

static bool is_subgrid_bed(const tw_raster *raster)
{
    int variable = 0;
    return raster->file && strcmp(raster->name.text, "bed") == 0 &&
           nc_inq_varid(raster->file->id, "low_pixel", &variable) == NC_NOERR;
}

void tw_field_input_describe(const tw_field_input *input, const tw_statistics *seen,
                             const thalweg_observer *observer)
{
    const tw_quantity *quantity = input->quantity;
    char details[512] = "";
    if (input->has_overlays && !input->is_implied)
        tw_append(details, sizeof details, " with its layers");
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
    if (quantity == &tw_quantities[TW_TERRAIN] && is_subgrid_bed(&input->raster))
        tw_note(observer,
                "warning: %s is the result of a subgrid run, whose bed is the lowest pixel of each "
                "cell; give that run's own terrain",
                input->raster.path);
}

thalweg_status tw_field_input_refuse_gap(const tw_field_input *input, const tw_grid *grid, int i,
                                         int j, thalweg_error *error)
{
    const tw_place place = tw_grid_place(grid, i, j);
    if (input->column != TW_NO_COLUMN && input->is_implied)
        return TW_REFUSE(error,
                         "the land-use is missing at %s, where it is needed; fill the gaps of its "
                         "map, or set land-use to a class for the ground that no overlay covers",
                         place.text);
    if (input->is_implied)
        return TW_REFUSE(error, "no overlay gives the %s at %s; set %s for the rest of the ground",
                         input->quantity->setting, place.text, input->quantity->setting);
    return TW_REFUSE(error, "%s: the %s is missing at %s, where it is needed; fill the gaps",
                     input->text, input->quantity->setting, place.text);
}

thalweg_status tw_field_input_need_ground(const tw_field_input *terrain, const tw_statistics *seen,
                                          thalweg_error *error)
{
    if (seen->count > 0)
        return THALWEG_OK;
    return TW_REFUSE(error,
                     "%s: every cell is missing; check its _FillValue and valid range, the extent "
                     "and any domain",
                     terrain->text);
}

double tw_field_input_roughness(const tw_field_input *input, double value, double gravity)
{
    return input->quantity == &tw_quantities[TW_CHEZY]   ? 1 / value
           : input->quantity == &tw_quantities[TW_DARCY] ? sqrt(value / (8 * gravity))
                                                         : value;
}

void tw_field_input_close(tw_field_input *input)
{
    tw_raster_close(&input->raster);
    free(input->text);
    *input = (tw_field_input){0};
}

void tw_field_inputs_close(tw_field_input inputs[TW_QUANTITIES])
{
    for (int id = 0; id < TW_QUANTITIES; id++)
        tw_field_input_close(&inputs[id]);
}
