#include "case/inputs/overlays.h"

#include "base/memory.h"
#include "base/path.h"
#include "case/geometry_values.h"
#include "case/inputs/overlay_features.h"
#include "physics/source/sources.h"

#include <stdlib.h>
#include <string.h>

void tw_overlays_free(tw_overlays *overlays)
{
    if (!overlays)
        return;
    for (int k = 0; k < overlays->count; k++)
        tw_overlay_free(&overlays->all[k]);
    tw_transform_close(&overlays->pixels.transform);
    free(overlays->all);
    free(overlays);
}

const tw_overlay *tw_overlays_find(const tw_overlays *overlays, const tw_quantity *quantity)
{
    TW_FOR_EACH_OVERLAY (each, overlays)
        if (each->quantity == quantity)
            return each;
    return NULL;
}

static thalweg_status add(const tw_reading *reading, const tw_quantity *quantity,
                          tw_overlay **added, thalweg_error *error)
{
    tw_overlays *overlays = reading->setup->overlays;
    if (reading->setup->georef.grid.dimensions == 1)
        return TW_REFUSE(error, "a channel has no area to edit; change its values in its file");
    TW_TRY(TW_MAKE_ROOM(overlays->all, overlays->count, error));
    *added = &overlays->all[overlays->count++];
    **added = (tw_overlay){.given = reading->given, .quantity = quantity};
    return THALWEG_OK;
}

/* The value follows the last colon after the file's name. Returns NULL if there is none. */
static const char *cut_value(const tw_reading *reading, char *file)
{
    char *colon = strrchr(file + tw_path_length(reading->anchor, file), ':');
    if (!colon)
        return NULL;
    *colon = '\0';
    return colon[1] ? tw_trim(colon + 1) : NULL;
}

/* FORM ends the advice to choose a layer, which is not the whole of what must be written. */
static thalweg_status read_features(tw_reading *reading, tw_feature_request request,
                                    const char *form, tw_overlay *overlay, thalweg_error *error)
{
    if (tw_is_among(tw_path_extension(request.file), ".tif .tiff .nc .asc .vrt"))
        return TW_REFUSE(error,
                         "%s: this is a raster; give polygons or lines here, or lay it over a "
                         "field with overlay = SETTING:FILE",
                         request.file);
    const thalweg_status status = tw_overlay_read_features(
        reading, request, &reading->setup->overlays->pixels, overlay, error);
    if (status != THALWEG_OK && strstr(error->message, ":LAYER"))
        tw_append(error->message, sizeof error->message, "%s", form);
    return status;
}

/* Whether NAME is WANTED, with - and _ alike. That joins KNOWN. */
static bool is_called(const char *name, const char *wanted, tw_list *known)
{
    char own[2][64] = {"", ""};
    tw_append(own[0], sizeof own[0], "%s", wanted);
    tw_append(own[1], sizeof own[1], "%s", name);
    tw_list_add(known, own[0]);
    for (int k = 0; k < 2; k++)
        for (char *dash = own[k]; (dash = strchr(dash, '-'));)
            *dash = '_';
    return tw_is_among(own[1], own[0]);
}

static thalweg_status find_quantity(const char *name, const tw_quantity **quantity,
                                    thalweg_error *error)
{
    tw_list known = {""};
    *quantity = NULL;
    for (int id = 0; id < TW_DOPING; id++)
        if (is_called(name, tw_quantities[id].setting, &known))
            *quantity = &tw_quantities[id];
    for (int number = 0; number < TW_SOURCES; number++) {
        const tw_source_kind *kind = tw_source_kinds[number];
        for (const tw_source_law *law = kind->laws; law < kind->laws + kind->law_count; law++)
            for (const tw_parameter_spec *spec = law->parameters;
                 spec < law->parameters + tw_parameter_count(law->parameters); spec++)
                if (spec->form == TW_FIELD_PARAMETER &&
                    is_called(name, tw_parameter_name(spec).text, &known))
                    *quantity = spec->quantity;
    }
    if (*quantity)
        return THALWEG_OK;
    return TW_REFUSE(error, "'%s' is not a field; write SETTING:FILE[:VALUE], with one of %s", name,
                     known.text);
}

/* TEXT is FILE, and perhaps more after a colon. */
static bool names_features(const tw_reading *reading, const char *text)
{
    const size_t found = tw_path_length(reading->anchor, text);
    char name[1024] = "";
    tw_append(name, sizeof name, "%.*s", (int)(found > 0 ? found : strcspn(text, ":")), text);
    return tw_is_vector_file(tw_trim(name)) ||
           tw_is_among(tw_path_extension(name), ".csv .tsv .txt .dat .xy .xlsx .ods");
}

static thalweg_status open_raster(const tw_reading *reading, tw_overlay *overlay,
                                  thalweg_error *error)
{
    TW_TRY(TW_ALLOCATE(overlay->raster, 1, error));
    overlay->raster->quantity = overlay->quantity;
    TW_TRY(tw_field_input_open_named(overlay->raster, reading, reading->rest, error));
    overlay->raster->raster.is_patch = true;
    return THALWEG_OK;
}

static thalweg_status add_overlay(tw_reading *reading, thalweg_error *error)
{
    const tw_quantity *quantity = NULL;
    tw_overlay *overlay = NULL;
    TW_TRY(find_quantity(tw_cut(&reading->rest, ':'), &quantity, error));
    if (!reading->rest || !*tw_trim(reading->rest))
        return TW_REFUSE(error, "the file is missing; write SETTING:FILE[:VALUE]");
    char *file = reading->rest = tw_trim(reading->rest);
    TW_TRY(add(reading, quantity, &overlay, error));
    if (!names_features(reading, file))
        return open_raster(reading, overlay, error);
    const char *value = cut_value(reading, file);
    return read_features(reading, (tw_feature_request){tw_trim(file), quantity, value}, ":VALUE",
                         overlay, error);
}

static thalweg_status add_edit(tw_reading *reading, thalweg_error *error)
{
    const tw_edit_kind *kind = tw_settings[reading->given->setting].edit;
    tw_overlay *overlay = NULL;
    TW_TRY(add(reading, &tw_quantities[TW_TERRAIN], &overlay, error));
    const char *value = cut_value(reading, reading->rest);
    if (!value)
        return TW_REFUSE(
            error, "the %s is missing; write %s, with a number, the name of an attribute, or z",
            kind->parameter.names, kind->setting.value);
    overlay->apply = kind->apply;
    return read_features(
        reading, (tw_feature_request){tw_trim(reading->rest), kind->parameter.quantity, value},
        strchr(kind->setting.value, ':'), overlay, error);
}

static thalweg_status add_outlines(tw_reading *reading, thalweg_error *error)
{
    const tw_quantity *quantity = reading->context;
    tw_overlay *overlay = NULL;
    TW_TRY(add(reading, quantity, &overlay, error));
    return read_features(reading, (tw_feature_request){reading->rest, quantity, "1"}, "", overlay,
                         error);
}

thalweg_status tw_overlays_load(tw_setup *setup, const tw_georef *target, thalweg_error *error)
{
    tw_field_input *terrain = &setup->field_inputs[TW_TERRAIN];
    TW_TRY(TW_ALLOCATE(setup->overlays, 1, error));
    TW_TRY(tw_overlay_pixels_choose(
        &setup->overlays->pixels, target,
        tw_field_input_is_raster(terrain) && !setup->pixels ? &terrain->raster : NULL, error));
    TW_TRY(tw_read_each(setup, TW_SET_OVERLAY, add_overlay, error));
    for (int setting = 0; setting < TW_SETTINGS; setting++)
        if (tw_settings[setting].edit)
            TW_TRY(tw_read_each(setup, setting, add_edit, error));
    TW_TRY(
        tw_read_each_into(setup, TW_SET_DOMAIN, add_outlines, (void *)&tw_domain_quantity, error));
    return setup->pixels ? tw_read_each_into(setup, TW_SET_CHANNELS, add_outlines,
                                             (void *)&tw_channels_quantity, error)
                         : THALWEG_OK;
}
