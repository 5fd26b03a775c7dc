#include "case/inputs/overlay_report.h"

#include "base/memory.h"
#include "case/inputs/overlays.h"
#include "case/inputs/pixel_values.h"

#include <stdlib.h>

/* About so many pixels are surveyed at once. */
enum { BAND_PIXELS = 1 << 20 };

/* On the ground of the model. The sums are over pixels. */
typedef struct {
    tw_statistics values;
    double fill, cut;
} effect;

/* Each array has the pixels of one band. */
typedef struct {
    const tw_setup *setup;
    effect *effects;
    double *ground, *inside, *laid;
} survey;

static bool is_on_terrain(const tw_overlay *overlay)
{
    return overlay->quantity == &tw_quantities[TW_TERRAIN];
}

static thalweg_status survey_overlay(const survey *work, const tw_overlay *overlay, tw_window band,
                                     thalweg_error *error)
{
    const tw_overlays *overlays = work->setup->overlays;
    effect *found = &work->effects[overlay - overlays->all];
    TW_TRY(tw_overlay_read(overlay, &overlays->pixels, band, work->ground, work->laid, error));
    for (size_t k = 0; k < tw_window_cells(band); k++) {
        if (isnan(work->laid[k]) || work->inside[k] == 0)
            continue;
        const double old = work->ground[k];
        if (is_on_terrain(overlay))
            work->ground[k] = tw_overlay_apply(overlay, old, work->laid[k]);
        if (!isnan(work->ground[k]))
            tw_statistics_add(&found->values, work->laid[k]);
        found->fill += fmax(0, work->ground[k] - old); /* which is 0 if either is missing */
        found->cut += fmax(0, old - work->ground[k]);
    }
    return THALWEG_OK;
}

static thalweg_status survey_band(const survey *work, tw_window band, thalweg_error *error)
{
    const tw_setup *setup = work->setup;
    const ptrdiff_t stride = band.count[TW_X];
    tw_field_input domain = tw_mask_input(setup, &tw_domain_quantity);
    domain.number = !domain.has_overlays;
    TW_TRY(tw_read_pixels(setup, &domain, (tw_window_values){band, work->inside, stride}, error));
    TW_TRY(tw_field_input_read_window(&setup->field_inputs[TW_TERRAIN],
                                      setup->overlays->pixels.georef, band, work->ground, stride,
                                      error));
    TW_FOR_EACH_OVERLAY (each, setup->overlays)
        if (is_on_terrain(each))
            TW_TRY(survey_overlay(work, each, band, error));
    TW_FOR_EACH_OVERLAY (each, setup->overlays)
        if (!is_on_terrain(each))
            TW_TRY(survey_overlay(work, each, band, error));
    return THALWEG_OK;
}

static thalweg_status survey_all(survey *work, thalweg_error *error)
{
    const tw_window all = work->setup->overlays->pixels.window;
    tw_window band = {{all.first[TW_X], all.first[TW_Y]},
                      {all.count[TW_X], BAND_PIXELS / all.count[TW_X] + 1}};
    const size_t pixels = tw_window_cells(tw_window_overlap(band, all));
    TW_TRY(TW_ALLOCATE(work->ground, 3 * pixels, error));
    work->inside = work->ground + pixels;
    work->laid = work->inside + pixels;
    for (; band.first[TW_Y] < all.first[TW_Y] + all.count[TW_Y];
         band.first[TW_Y] += band.count[TW_Y])
        TW_TRY(survey_band(work, tw_window_overlap(band, all), error));
    return THALWEG_OK;
}

static void describe(const tw_setup *setup, const tw_overlay *overlay, const effect *found)
{
    const double *size = setup->overlays->pixels.size, area = size[TW_X] * size[TW_Y];
    const tw_quantity *quantity = overlay->quantity;
    const tw_statistics *values = &found->values;
    const char *name = tw_settings[overlay->given->setting].info->name;
    char text[512] = "";
    if (!overlay->raster)
        tw_append(text, sizeof text, ", with %d feature%s used and %d passed over", overlay->used,
                  overlay->used == 1 ? "" : "s", overlay->passed_over);
    tw_append(text, sizeof text, "; it covers %.8g m2, on pixels of %.4g x %.4g m",
              (double)values->count * area, size[TW_X], size[TW_Y]);
    if (values->count > 0 && quantity != &tw_domain_quantity && quantity != &tw_channels_quantity)
        tw_append(text, sizeof text, ", with values from %g to %g%s%s", values->least, values->most,
                  quantity->unit ? " " : "", quantity->unit ? quantity->unit : "");
    if (is_on_terrain(overlay))
        tw_append(text, sizeof text, "; it fills %.8g m3 and cuts %.8g m3", found->fill * area,
                  found->cut * area);
    tw_note(setup->observer, "%s: %s%s%s", name, overlay->given->text, text,
            overlay->raster ? overlay->raster->raster.remarks : "");
    if (values->count == 0 && (overlay->raster || overlay->used > 0))
        tw_note(setup->observer,
                "warning: %s: %s covers none of the model's ground, and changes nothing; check its "
                "place, the extent and the domain",
                name, overlay->given->text);
}

/* AREAS_ONLY leaves lines out. */
static int count_narrower(const tw_overlay *overlay, double width, bool areas_only)
{
    const tw_feature_layer *layer = &overlay->features;
    int count = 0;
    for (int k = 0; k < layer->feature_count; k++) {
        const tw_layer_feature *feature = &layer->features[k];
        count += tw_window_cells(feature->reach) > 0 && (feature->is_area || !areas_only) &&
                 tw_feature_width(layer, feature) < width;
    }
    return count;
}

static void warn_of_widths(const tw_setup *setup, const tw_overlay *overlay)
{
    const tw_overlay_pixels *pixels = &setup->overlays->pixels;
    const tw_axis *cells = setup->georef.grid.axis;
    const char *text = overlay->given->text;
    int count =
        is_on_terrain(overlay) && pixels->are_finer
            ? count_narrower(overlay, 2 * fmax(cells[TW_X].spacing, cells[TW_Y].spacing), false)
            : 0;
    if (count > 0)
        tw_note(
            setup->observer,
            "warning: %s: %d of its features are less than two cells wide, so the cells' mean beds "
            "may keep only a part of their height; set subgrid, use smaller cells, or make a bank "
            "a weir",
            text, count);
    count = is_on_terrain(overlay)
                ? count_narrower(overlay, fmax(pixels->size[TW_X], pixels->size[TW_Y]), true)
                : 0;
    if (count > 0)
        tw_note(setup->observer,
                "warning: %s: %d of its polygons are about as thin as a pixel, or thinner, and may "
                "have gaps; draw a wall or a ditch as a line, which has none",
                text, count);
    count =
        overlay->quantity == &tw_channels_quantity ? count_narrower(overlay, TW_TINY, false) : 0;
    if (count > 0)
        tw_note(setup->observer,
                "warning: %s: %d of its features have no width, so they keep only the middle of a "
                "stream open; draw it from bank to bank, or give the attribute width",
                text, count);
}

/* The first rank surveys all the pixels, since only it is heard. */
thalweg_status tw_overlays_report(const tw_setup *setup, thalweg_error *error)
{
    const tw_overlays *overlays = setup->overlays;
    tw_team *team = setup->study->team;
    TW_FOR_EACH_OVERLAY (each, overlays)
        if (each->raster)
            tw_field_input_warn(each->raster, team);
    if (overlays->count == 0 || !setup->observer || !tw_team_leads(team))
        return THALWEG_OK;
    survey work = {.setup = setup};
    TW_TRY(TW_ALLOCATE(work.effects, (size_t)overlays->count, error));
    for (int k = 0; k < overlays->count; k++)
        work.effects[k].values = TW_EMPTY_STATISTICS;
    const thalweg_status status = survey_all(&work, error);
    for (int k = 0; k < overlays->count && status == THALWEG_OK; k++) {
        describe(setup, &overlays->all[k], &work.effects[k]);
        warn_of_widths(setup, &overlays->all[k]);
    }
    free(work.effects);
    free(work.ground);
    return status;
}
