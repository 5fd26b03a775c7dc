/* The unit and the sign of a raster's values, wherever its file states them. */
#include "base/path.h"
#include "format/raster/layout.h"
#include "format/text/unit_hint.h"
#include "format/text/unit_spelling.h"

#include <string.h>

static void set_word(tw_nc_word *word, const char *text)
{
    *word = (tw_nc_word){""};
    tw_append(word->text, sizeof word->text, "%s", text ? text : "");
}

thalweg_status tw_raster_word(const tw_raster *raster, const char *name, tw_nc_word *word,
                              thalweg_error *error)
{
    if (raster->file)
        return tw_nc_get_word(raster->file, raster->variable, name, word, error);
    set_word(word, raster->read_context->gis->raster_item(raster->read_context->gis, &raster->band,
                                                          name));
    return THALWEG_OK;
}

/* Finds the unit in a label such as "elevation [ft]", which GMT writes, or elevation_ft. */
static const char *unit_in(const char *label)
{
    const char *bracket = strpbrk(label, "(["), *start = bracket ? bracket : strrchr(label, '_');
    char word[32] = "";
    if (start)
        tw_append(word, sizeof word, "%.*s", (int)strcspn(start + 1, ")]"), start + 1);
    const tw_spelling *known = tw_spelling_find(word);
    return known && !known->is_guess ? known->unit : NULL;
}

thalweg_status tw_nc_get_unit(const tw_ncfile *group, int variable, tw_nc_word *unit,
                              thalweg_error *error)
{
    static const char *const names[] = {"units", "Units", "UNITS", "unit", "Unit"};
    set_word(unit, "");
    for (size_t k = 0; k < sizeof names / sizeof *names && !*unit->text; k++)
        TW_TRY(tw_nc_get_word(group, variable, names[k], unit, error));
    if (*unit->text && !tw_is_among(unit->text, "unknown unspecified user_z_unit"))
        return THALWEG_OK;
    tw_nc_word name, long_name;
    TW_NC(nc_inq_varname(group->id, variable, name.text), group, error);
    TW_TRY(tw_nc_get_word(group, variable, "long_name", &long_name, error));
    set_word(unit, unit_in(long_name.text) ? unit_in(long_name.text) : unit_in(name.text));
    return THALWEG_OK;
}

thalweg_status tw_raster_unit(const tw_raster *raster, tw_nc_word *unit, thalweg_error *error)
{
    const char *assumed = tw_raster_assumed(raster, TW_ASSUME_UNIT);
    if (!assumed && raster->file)
        return tw_nc_get_unit(raster->file, raster->variable, unit, error);
    set_word(unit, assumed ? assumed : raster->band.unit);
    return *unit->text ? THALWEG_OK : tw_raster_word(raster, "units", unit, error);
}

thalweg_status tw_raster_doubt_unit(const tw_raster *raster, const char *wanted,
                                    thalweg_error *error)
{
    static const char *const names[] = {"GRIB_UNIT",   "GRIB_COMMENT", "long_name",
                                        "description", "comment",      "UNITS"};
    tw_list clues = {""};
    tw_append(clues.text, sizeof clues.text, "%s %s %s", tw_path_name(raster->path),
              raster->name.text, raster->file ? "" : raster->band.description);
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        tw_nc_word word;
        TW_TRY(tw_raster_word(raster, names[k], &word, error));
        tw_append(clues.text, sizeof clues.text, " %s", word.text);
    }
    const char *hint =
        tw_unit_hint(&raster->read_context->units, clues.text, wanted, TW_NAME_WORD_ENDS);
    if (!hint && strcmp(wanted, TW_RATE_UNIT) == 0 && tw_speaks_of_amount(clues.text))
        hint = "mm";
    if (hint)
        tw_note(
            raster->read_context->observer,
            "warning: %s: it has no unit, and is taken to be in %s, but its name or description "
            "suggests %s; --assume %s:unit=%s or another unit",
            tw_raster_text(raster).text, wanted, hint, tw_raster_text(raster).text, hint);
    return THALWEG_OK;
}

static bool speaks_of_height(const char *text)
{
    return tw_find_text(text, "elevation") || tw_find_text(text, "height") ||
           tw_find_text(text, "altitude") || tw_find_text(text, "topo");
}

static bool speaks_of_depth(const char *text)
{
    return (tw_find_text(text, "depth") || tw_find_text(text, "bath")) && !speaks_of_height(text);
}

static thalweg_status find_sign(tw_raster *raster, double *factor, thalweg_error *error)
{
    tw_nc_word positive, standard_name, long_name;
    TW_TRY(tw_raster_word(raster, "positive", &positive, error));
    TW_TRY(tw_raster_word(raster, "standard_name", &standard_name, error));
    TW_TRY(tw_raster_word(raster, "long_name", &long_name, error));
    const char *assumed = tw_raster_assumed(raster, TW_ASSUME_POSITIVE),
               *way = assumed ? assumed : positive.text;
    const char *name = tw_path_name(raster->name.text);
    /* A standard_name of height overrides a depth axis in the CRS: some results carry that axis
     * from their terrain, though they hold heights. */
    const bool is_crs_down =
        tw_crs_counts_down(&raster->georef.crs) && !speaks_of_height(standard_name.text);
    if (tw_is_among(way, "down") ||
        (!*way && (strstr(standard_name.text, "depth") || is_crs_down))) {
        *factor = -*factor;
        if (!raster->has_value_remarks)
            TW_RASTER_REMARK(raster, "positive down, so its sign is turned");
        return THALWEG_OK;
    }
    if (tw_is_among(way, "up") || speaks_of_height(standard_name.text))
        return THALWEG_OK;
    if (tw_is_among(name, "h d dep") || speaks_of_depth(name) || speaks_of_depth(long_name.text))
        return TW_RASTER_REFUSE(raster, error,
                                "this could be a height or a depth; --assume %s:positive=down for "
                                "a depth, or positive=up",
                                tw_raster_text(raster).text);
    if (!raster->has_value_remarks)
        TW_RASTER_REMARK(raster, "taken as positive up");
    return THALWEG_OK;
}

static thalweg_status find_size(tw_raster *raster, const tw_quantity *quantity, double *factor,
                                thalweg_error *error)
{
    tw_nc_word unit;
    TW_TRY(tw_raster_unit(raster, &unit, error));
    const bool is_bare_length = !*unit.text && strcmp(quantity->unit, "m") == 0;
    if (is_bare_length && tw_crs_vertical_unit(&raster->georef.crs) > 0)
        tw_append(unit.text, sizeof unit.text, "%s m",
                  tw_number_text(tw_crs_vertical_unit(&raster->georef.crs)).text);
    else if (is_bare_length && tw_georef_is_in_feet(&raster->georef))
        return TW_RASTER_REFUSE(raster, error,
                                "its coordinates are in feet, and its values have no unit; "
                                "--assume %s:unit=ft, or unit=m",
                                tw_raster_text(raster).text);
    const thalweg_status status =
        tw_units_factor(&raster->read_context->units, *unit.text ? unit.text : quantity->unit,
                        quantity->unit, factor, error);
    if (status == THALWEG_BAD_INPUT)
        return TW_RASTER_REFUSE(raster, error, "%s, or --assume %s:unit=UNIT", error->message,
                                tw_raster_text(raster).text);
    if (!raster->has_value_remarks && !*unit.text) {
        TW_RASTER_REMARK(raster, "no unit, taken as %s", quantity->unit);
        TW_TRY(tw_raster_doubt_unit(raster, quantity->unit, error));
    }
    if (!raster->has_value_remarks && *factor != 1)
        TW_RASTER_REMARK(raster, "converted from %s", unit.text);
    return status;
}

thalweg_status tw_raster_factor(tw_raster *raster, const tw_quantity *quantity, double *factor,
                                thalweg_error *error)
{
    *factor = 1;
    if (quantity->unit)
        TW_TRY(find_size(raster, quantity, factor, error));
    if (quantity->is_height)
        TW_TRY(find_sign(raster, factor, error));
    raster->has_value_remarks = true;
    return THALWEG_OK;
}
