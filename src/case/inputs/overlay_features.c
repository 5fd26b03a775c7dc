#include "case/inputs/overlay_features.h"

#include "case/heights.h"

#include <string.h>

typedef struct {
    tw_feature_request request;
    tw_overlay *overlay;
    tw_height constant;    /* NaN unless the setting gives one */
    tw_named_height named; /* its name is NULL unless the setting gives one */
    /* Once the file is open. */
    bool is_open;
    int value_column, width_column; /* -1 for none */
    bool takes_z, counts_features;
    double z_factor;
    int count; /* of the file's features */
} job;

static bool has_any_z(const tw_features *file)
{
    for (int k = 0; k < file->count; k++)
        if (file->all[k].z)
            return true;
    return false;
}

static thalweg_status find_value_column(job *work, const tw_features *file, thalweg_error *error)
{
    const tw_quantity *quantity = work->request.quantity;
    const char *whole = work->request.value;
    if (whole && file->table.has_header &&
        tw_attribute_column(file, whole, 0) >= 0) /* such as ground-level */
        work->named = (tw_named_height){.name = whole};
    if (!quantity->is_height &&
        (work->named.base != TW_OVER_DATUM || (work->named.is_negated && quantity->least >= 0)))
        return TW_REFUSE(error, "'%s' is not a possible %s; give a number or an attribute alone",
                         whole, quantity->setting);
    const char *named = work->named.name;
    const bool may_take_z =
        named ? tw_is_among(named, "z") && quantity->unit && strcmp(quantity->unit, "m") == 0
              : quantity->is_height;
    const bool has_z = may_take_z && has_any_z(file);
    work->value_column = tw_attribute_column(file, named ? named : quantity->setting, 0);
    if (work->value_column < 0 && !named && !has_z)
        work->value_column = tw_attribute_column(file, quantity->names, 0);
    work->takes_z = work->value_column < 0;
    if (!work->takes_z)
        return THALWEG_OK;
    if (has_z)
        return tw_z_factor(file, &work->z_factor, error);
    return named ? tw_refuse_attribute(file, named, error)
                 : TW_REFUSE(error, "%s: it gives no %s; add :VALUE, which is %s", file->table.path,
                             quantity->setting, tw_attribute_choices(file).text);
}

static thalweg_status open_file(job *work, const tw_features *file, thalweg_error *error)
{
    const bool has_values = isnan(work->constant.value);
    work->is_open = true;
    work->counts_features = file->table.counts_features;
    work->count = file->placeless;
    for (int k = 0; k < file->count; k++)
        work->count += !file->all[k].is_further_part;
    work->width_column = tw_attribute_column(file, "width", has_values);
    return has_values ? find_value_column(work, file, error) : THALWEG_OK;
}

/* In a table, a closed line is an area unless it has a width. A vector file says which it is. */
static thalweg_status add_feature(const job *work, const tw_features *file, const tw_feature *part,
                                  thalweg_error *error)
{
    static const tw_quantity width = {"width", .unit = "m", .least = 0, .most = 1e5};
    tw_layer_feature feature = {.number = file->table.lines[part->row + 1]};
    if (work->overlay->quantity == &tw_domain_quantity) {
        feature.is_area = work->counts_features ? part->is_ring || tw_shape_is_polygon(&part->shape)
                                                : part->shape.count > 2;
        if (!feature.is_area)
            return TW_REFUSE(error, "this encloses nothing; draw the domain as polygons");
    } else if (part->is_ring) {
        feature.is_area = true;
    } else {
        TW_TRY(tw_need_one_value(file, part, work->width_column, error));
        TW_TRY(
            tw_read_attribute(file, part->row, work->width_column, &width, &feature.width, error));
        feature.is_area =
            !work->counts_features && feature.width == 0 && tw_shape_is_polygon(&part->shape);
    }
    return tw_feature_layer_add(&work->overlay->features, feature, error);
}

static thalweg_status read_z(const job *work, const tw_feature *part, double *values,
                             thalweg_error *error)
{
    const tw_quantity *quantity = work->request.quantity;
    bool are_zeros = true;
    if (!part->z)
        return TW_REFUSE(error, "it has no Z, as others have; give it heights, or remove it");
    for (int k = 0; k < part->shape.count; k++) {
        values[k] = part->z[k] * work->z_factor;
        are_zeros &= values[k] == 0;
        if (!(values[k] >= quantity->least && values[k] <= quantity->most) || part->z[k] == -9999)
            return TW_REFUSE(error,
                             "the Z of its point %d is %g, which is not a possible %s; correct it",
                             k + 1, part->z[k], quantity->setting);
    }
    if (are_zeros && !work->request.value)
        return TW_REFUSE(error, "its Z is 0 throughout, as if it was drawn without heights; add "
                                ":VALUE with a number or an attribute, or :z if 0 is meant");
    return THALWEG_OK;
}

/* Each row of a table may give its point a value. If the later ones are empty, the first holds. */
static thalweg_status read_later_rows(const tw_reading *reading, const job *work,
                                      const tw_features *file, const tw_feature *part,
                                      tw_height first, double *values, thalweg_error *error)
{
    const tw_quantity *quantity = work->request.quantity;
    thalweg_error ignored;
    if (tw_need_one_value(file, part, work->value_column, &ignored) == THALWEG_OK)
        return THALWEG_OK;
    if (quantity == &tw_quantities[TW_LAND_USE])
        return tw_need_one_value(file, part, work->value_column, error);
    for (int k = 1; k < part->shape.count; k++) {
        tw_height height = {NAN, first.base};
        TW_TRY(tw_read_height_attribute(reading, file, part->row + k, work->value_column, quantity,
                                        &height, error));
        if (isnan(height.value) || height.base != first.base)
            return TW_TABLE_REFUSE(&file->table, part->row + k, error,
                                   "the %s varies along this line, so each point needs one in the "
                                   "form of the first; fill it in",
                                   quantity->setting);
        values[k] = height.value;
    }
    return THALWEG_OK;
}

static thalweg_status take_part(tw_reading *reading, const tw_features *file,
                                const tw_feature *part, void *context, thalweg_error *error)
{
    job *work = context;
    tw_feature_layer *layer = &work->overlay->features;
    if (!work->is_open)
        TW_TRY(open_file(work, file, error));
    if (!part->is_hole || layer->feature_count == 0)
        TW_TRY(add_feature(work, file, part, error));
    double *values = NULL;
    TW_TRY(tw_feature_layer_add_part(layer, &part->shape, &values, error));
    tw_height height = work->constant;
    TW_TRY(tw_read_height_attribute(reading, file, part->row, work->value_column,
                                    work->request.quantity, &height, error));
    for (int k = 0; k < part->shape.count; k++)
        values[k] = height.value;
    TW_TRY(work->takes_z ? read_z(work, part, values, error)
                         : read_later_rows(reading, work, file, part, height, values, error));
    for (int k = 0; k < part->shape.count && work->named.is_negated; k++)
        values[k] = -values[k];
    height = tw_as_named(work->named, height);
    layer->features[layer->feature_count - 1].is_over_ground = height.base == TW_OVER_GROUND;
    work->overlay->needs_ground |= height.base == TW_OVER_GROUND;
    return tw_need_no_highest(height, error);
}

/* A feature without a value does no harm off the model, as in a layer of a whole country. */
static thalweg_status drop_empty_features(const job *work, tw_window window, thalweg_error *error)
{
    const tw_feature_layer *layer = &work->overlay->features;
    for (tw_layer_feature *each = layer->features; each < layer->features + layer->feature_count;
         each++) {
        bool covers = false;
        if (!isnan(layer->values[layer->parts[each->first_part].points - layer->points]))
            continue;
        TW_TRY(tw_feature_covers_any(layer, each, window, &covers, error));
        if (covers)
            return TW_REFUSE(error, "%s:%s%d: its %s is empty; fill it in, or remove the feature",
                             work->request.file, work->counts_features ? " feature " : "",
                             each->number,
                             work->named.name ? work->named.name : work->request.quantity->setting);
        each->reach = (tw_window){0};
    }
    return THALWEG_OK;
}

/* Of the features of the file. */
typedef struct {
    int used;
    int first_idle; /* the number of the first that is not, or 0 */
} usage;

static thalweg_status count_used(const tw_feature_layer *layer, tw_window window, usage *found,
                                 thalweg_error *error)
{
    const tw_layer_feature *const end = layer->features + layer->feature_count;
    bool covers = false;
    *found = (usage){0};
    for (const tw_layer_feature *each = layer->features; each < end; each++) {
        if (!covers)
            TW_TRY(tw_feature_covers_any(layer, each, window, &covers, error));
        if (each + 1 < end && each[1].number == each->number)
            continue;
        found->used += covers;
        found->first_idle = covers || found->first_idle ? found->first_idle : each->number;
        covers = false;
    }
    return THALWEG_OK;
}

static thalweg_status review(const tw_reading *reading, const job *work,
                             const tw_overlay_pixels *pixels, thalweg_error *error)
{
    tw_overlay *overlay = work->overlay;
    usage found;
    TW_TRY(drop_empty_features(work, pixels->window, error));
    TW_TRY(count_used(&overlay->features, pixels->window, &found, error));
    overlay->used = found.used;
    overlay->passed_over = work->count - found.used;
    usage anywhere = found; /* an extent may crop a whole layer away, unless it is the domain */
    if (found.used == 0 && overlay->quantity != &tw_domain_quantity)
        TW_TRY(count_used(&overlay->features, tw_grid_window(&pixels->georef->grid), &anywhere,
                          error));
    if (anywhere.used == 0)
        return TW_REFUSE(error,
                         "%s: no feature covers a pixel of the terrain; check that it lies on the "
                         "grid (%s), or if it is in degrees --assume %s:crs=EPSG:4326",
                         work->request.file, tw_grid_text(&pixels->target->grid).text,
                         work->request.file);
    if (found.first_idle > 0)
        tw_note(reading->setup->observer,
                "warning: %s: %d of its %d features lie off the terrain or cover the centre of no "
                "pixel, and change nothing; the first is %s %d",
                work->request.file, overlay->passed_over, work->count,
                work->counts_features ? "number" : "on line", found.first_idle);
    return THALWEG_OK;
}

thalweg_status tw_overlay_read_features(tw_reading *reading, tw_feature_request request,
                                        const tw_overlay_pixels *pixels, tw_overlay *overlay,
                                        thalweg_error *error)
{
    job work = {request, overlay, {NAN, TW_OVER_DATUM}, .value_column = -1};
    if (request.value)
        work.named = tw_named_height_of(request.value);
    if (request.value && !work.named.name)
        TW_TRY(tw_read_height(reading, request.value, request.quantity, &work.constant, error));
    tw_feature_layer *layer = &overlay->features;
    memcpy(layer->pixel, pixels->size, sizeof layer->pixel);
    TW_TRY(tw_read_features(reading, request.file, TW_AREA_ROWS, isnan(work.constant.value),
                            take_part, &work, error));
    TW_TRY(tw_overlay_pixels_locate(pixels, layer->points, layer->point_count, error));
    TW_TRY(tw_feature_layer_index(layer, tw_grid_window(&pixels->georef->grid), error));
    return review(reading, &work, pixels, error);
}
