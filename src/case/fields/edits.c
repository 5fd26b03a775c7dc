#include "case/fields/edits.h"

#include "base/memory.h"
#include "base/path.h"
#include "case/geometry_values.h"
#include "format/geo/transform.h"
#include "format/raster/regrid.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    tw_edit_layers *layers;
    const tw_georef *georef; /* of the cells that are being filled in */
    tw_raster *terrain;      /* NULL unless the edits act on its pixels */
    tw_transform transform;  /* from that to those cells */
    /* Of the layer in hand. */
    const char *attribute; /* that gives the value, or NULL */
    double value;
} job;

static tw_edit_layer *last_layer(const job *work)
{
    return &work->layers->all[work->layers->count - 1];
}

static thalweg_status amend(const void *layers, tw_window window, double *beds, ptrdiff_t stride,
                            thalweg_error *error)
{
    return tw_edit_window(layers, window, beds, stride, error);
}

/* The terrain's pixels are measured in the middle of the model. */
static thalweg_status choose_pixels(tw_setup *setup, tw_field_input *terrain, job *work,
                                    thalweg_error *error)
{
    const tw_axis *axes = work->georef->grid.axis;
    double *pixel = work->layers->pixel;
    pixel[TW_X] = axes[TW_X].spacing;
    pixel[TW_Y] = axes[TW_Y].spacing;
    if (!terrain || !tw_field_input_is_raster(terrain))
        return THALWEG_OK;
    tw_raster *raster = &terrain->raster;
    double x[3] = {axes[TW_X].cells / 2.0}, y[3] = {axes[TW_Y].cells / 2.0}, sizes[2];
    TW_TRY(tw_transform_open(&work->transform, &raster->georef, work->georef, &setup->read_context,
                             error));
    TW_TRY(tw_transform_carry(&work->transform, TW_TARGET_END, 1, x, y, error));
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        x[1 + axis] = x[0] + (axis == TW_X);
        y[1 + axis] = y[0] + (axis == TW_Y);
    }
    TW_TRY(tw_transform_carry(&work->transform, TW_SOURCE_END, 3, x, y, error));
    for (int axis = TW_X; axis <= TW_Y; axis++)
        sizes[axis] = hypot((x[1 + axis] - x[0]) * pixel[TW_X], (y[1 + axis] - y[0]) * pixel[TW_Y]);
    if (!(sizes[TW_X] * sizes[TW_Y] < TW_FINER_AREA * pixel[TW_X] * pixel[TW_Y]))
        return THALWEG_OK;
    memcpy(pixel, sizes, sizeof sizes);
    work->terrain = raster;
    raster->amend = amend;
    raster->amend_context = work->layers;
    return THALWEG_OK;
}

static thalweg_status read_value(const job *work, const tw_features *file, const tw_feature *part,
                                 double *value, thalweg_error *error)
{
    *value = work->value;
    if (!work->attribute)
        return THALWEG_OK;
    const int column = tw_attribute_column(file, work->attribute, 0);
    tw_list known = {""};
    for (int k = 0; column < 0 && k < file->table.columns; k++)
        tw_list_add(&known, tw_table_cell(&file->table, TW_HEADER, k));
    if (column < 0)
        return TW_REFUSE(error, "%s: there is no attribute '%s'; give a number%s%s",
                         file->table.path, work->attribute, *known.text ? ", or one of " : "",
                         known.text);
    TW_TRY(tw_need_one_value(file, part, column, error));
    TW_TRY(tw_read_attribute(file, part->row, column, last_layer(work)->kind->parameter.quantity,
                             value, error));
    return isnan(*value) ? TW_REFUSE(error, "its %s is empty; fill it in, or remove the feature",
                                     work->attribute)
                         : THALWEG_OK;
}

/* In a table, a closed line is an area unless it has a width. A vector file says which it is. */
static thalweg_status read_feature(const job *work, const tw_features *file, const tw_feature *part,
                                   tw_edit_feature *feature, thalweg_error *error)
{
    static const tw_quantity width = {"width", .unit = "m", .least = 0, .most = 1e5};
    *feature = (tw_edit_feature){.first_part = last_layer(work)->part_count};
    const int column =
        part->is_ring ? -1 : tw_attribute_column(file, "width", work->attribute != NULL);
    TW_TRY(tw_need_one_value(file, part, column, error));
    TW_TRY(tw_read_attribute(file, part->row, column, &width, &feature->width, error));
    feature->is_area = file->table.counts_features
                           ? part->is_ring
                           : feature->width == 0 && tw_shape_is_polygon(&part->shape);
    return read_value(work, file, part, &feature->value, error);
}

/* Its points become positions among the cells. */
static thalweg_status take_part(tw_reading *reading, const tw_features *file,
                                const tw_feature *part, void *context, thalweg_error *error)
{
    (void)reading;
    job *work = context;
    tw_edit_layer *layer = last_layer(work);
    if (!part->is_hole || layer->feature_count == 0) {
        TW_TRY(TW_MAKE_ROOM(layer->features, layer->feature_count, error));
        TW_TRY(read_feature(work, file, part, &layer->features[layer->feature_count++], error));
    }

    TW_TRY(TW_MAKE_ROOM(layer->parts, layer->part_count, error));
    tw_shape *shape = &layer->parts[layer->part_count++];
    *shape = (tw_shape){.count = part->shape.count};
    layer->features[layer->feature_count - 1].part_count++;
    TW_TRY(TW_ALLOCATE(shape->points, (size_t)shape->count, error));
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const tw_axis *along = &work->georef->grid.axis[axis];
        for (int k = 0; k < shape->count; k++)
            shape->points[k].at[axis] =
                (part->shape.points[k].at[axis] - along->first) / along->map_step + 0.5;
    }
    return THALWEG_OK;
}

/* All at once, since each call may set up a projection. A part that the terrain's CRS has no place
 * for lies far from it, and is left empty. */
static thalweg_status move_to_pixels(const job *work, thalweg_error *error)
{
    const tw_edit_layer *layer = last_layer(work);
    tw_shape *const end = layer->parts + layer->part_count;
    int count = 0, next = 0;
    double *x = NULL;
    for (const tw_shape *part = layer->parts; part < end; part++)
        count += part->count;
    TW_TRY(TW_ALLOCATE(x, 2 * (size_t)count, error));
    double *y = x + count;
    for (const tw_shape *part = layer->parts; part < end; part++) {
        for (int k = 0; k < part->count; k++, next++) {
            x[next] = part->points[k].at[TW_X];
            y[next] = part->points[k].at[TW_Y];
        }
    }
    const thalweg_status status =
        tw_transform_carry(&work->transform, TW_TARGET_END, count, x, y, error);
    next = 0;
    for (tw_shape *part = layer->parts; part < end; part++) {
        bool has_place = true;
        for (int k = 0; k < part->count; k++, next++) {
            part->points[k] = (tw_point){{x[next], y[next]}};
            has_place &= isfinite(x[next] + y[next]);
        }
        part->count *= has_place;
    }
    free(x);
    return status;
}

/* Of an area, twice its size over its perimeter. That is the width of a long bank. */
static double width_of(const tw_edit_layer *layer, const tw_edit_feature *feature,
                       const double pixel[2])
{
    if (!feature->is_area)
        return feature->width;
    double area = 0, perimeter = 0;
    for (int part = 0; part < feature->part_count; part++) {
        const tw_shape *ring = &layer->parts[feature->first_part + part];
        double enclosed = 0;
        for (int k = 1; k < ring->count; k++) {
            const double *a = ring->points[k - 1].at, *b = ring->points[k].at;
            enclosed += (a[TW_X] + b[TW_X]) / 2 * (b[TW_Y] - a[TW_Y]) * pixel[TW_X] * pixel[TW_Y];
            perimeter +=
                hypot((b[TW_X] - a[TW_X]) * pixel[TW_X], (b[TW_Y] - a[TW_Y]) * pixel[TW_Y]);
        }
        area += part == 0 ? fabs(enclosed) : -fabs(enclosed);
    }
    return perimeter > 0 ? 2 * area / perimeter : INFINITY;
}

static thalweg_status review(const tw_reading *reading, const job *work, const char *path,
                             thalweg_error *error)
{
    const tw_edit_layer *layer = last_layer(work);
    const tw_grid *model = &work->georef->grid;
    const thalweg_observer *observer = reading->setup->observer;
    const char *name = layer->kind->setting.name;
    const double *pixel = work->layers->pixel;
    int idle = 0;
    TW_TRY(tw_edit_count_idle(work->layers, layer,
                              tw_grid_window(work->terrain ? &work->terrain->georef.grid : model),
                              &idle, error));
    if (idle == layer->feature_count)
        return TW_REFUSE(error,
                         "%s: no feature covers a pixel of the terrain; check that it lies on the "
                         "grid (%s), or if it is in degrees --assume FILE:crs=EPSG:4326",
                         path, tw_grid_text(model).text);
    tw_note(observer, "%s: %s, with %d feature%s, on pixels of %.4g x %.4g m", name,
            reading->given->text, layer->feature_count, layer->feature_count == 1 ? "" : "s",
            pixel[TW_X], pixel[TW_Y]);
    if (idle > 0)
        tw_note(observer,
                "warning: %s: %d of its %d features lie off the terrain or cover the centre of no "
                "pixel, and change nothing",
                path, idle, layer->feature_count);
    int narrow = 0;
    for (int k = 0; k < layer->feature_count && work->terrain; k++)
        narrow += width_of(layer, &layer->features[k], pixel) <
                  2 * fmax(model->axis[TW_X].spacing, model->axis[TW_Y].spacing);
    if (narrow > 0)
        tw_note(
            observer,
            "warning: %s: %d of its features are less than two cells wide, so the cells' mean beds "
            "may keep only a part of their height; use smaller cells, or make a bank a weir",
            path, narrow);
    return THALWEG_OK;
}

static thalweg_status read_layer(tw_reading *reading, const tw_edit_kind *kind, char *file,
                                 thalweg_error *error)
{
    job *work = reading->context;
    tw_edit_layers *layers = work->layers;
    const char *ending = strchr(kind->setting.value, ':');
    TW_TRY(TW_MAKE_ROOM(layers->all, layers->count, error));
    layers->all[layers->count++] = (tw_edit_layer){.kind = kind};
    const thalweg_status status = tw_read_features(reading, tw_trim(file), TW_AREA_ROWS,
                                                   work->attribute != NULL, take_part, work, error);
    if (status != THALWEG_OK && ending &&
        strstr(error->message, ":LAYER")) /* which is not the whole form here */
        tw_append(error->message, sizeof error->message, "%s", ending);
    TW_TRY(status);
    if (work->terrain)
        TW_TRY(move_to_pixels(work, error));
    return review(reading, work, file, error);
}

static thalweg_status add_layer(tw_reading *reading, thalweg_error *error)
{
    job *work = reading->context;
    const tw_edit_kind *kind = tw_settings[reading->given->setting].edit;
    char *file = reading->rest, *value = strrchr(file + tw_path_length(reading->anchor, file), ':');
    if (!value || !value[1])
        return TW_REFUSE(error,
                         "the %s is missing; write %s, with a number or the name of an attribute",
                         kind->parameter.names, kind->setting.value);
    *value++ = '\0';
    value = tw_trim(value);
    work->value = NAN;
    work->attribute = tw_starts_as_amount(value) ? NULL : value;

    if (!work->attribute)
        TW_TRY(tw_read_amount(reading, value, kind->parameter.quantity, &work->value, error));
    return read_layer(reading, kind, file, error);
}

static thalweg_status load(tw_setup *setup, tw_field_input *terrain, job *work,
                           thalweg_error *error)
{
    for (int setting = 0; setting < TW_SETTINGS; setting++) {
        if (!tw_settings[setting].edit || !setup->study->given[setting].text)
            continue;
        if (setup->model.grid.dimensions == 1)
            return TW_CASE_REFUSE(setup->study, setting, error,
                                  "a channel has no area to edit; change its bed in its file");
        if (work->layers->count == 0)
            TW_TRY(choose_pixels(setup, terrain, work, error));
        TW_TRY(tw_read_each_into(setup, setting, add_layer, work, error));
    }
    return THALWEG_OK;
}

thalweg_status tw_edits_load(tw_setup *setup, const tw_georef *georef, tw_field_input *terrain,
                             tw_edit_layers *layers, thalweg_error *error)
{
    job work = {layers, .georef = georef};
    const thalweg_status status = load(setup, terrain, &work, error);
    tw_transform_close(&work.transform);
    return status;
}

thalweg_status tw_edits_finish(const tw_setup *setup, const tw_field_input *terrain,
                               const tw_edit_layers *layers, thalweg_error *error)
{
    const tw_grid *grid = &setup->model.grid;
    if (terrain->raster.amend)
        return THALWEG_OK;
    return tw_edit_window(layers, tw_strip_window(grid),
                          setup->model.terrain.bed + tw_cell(grid, 0, tw_first_row(grid)),
                          tw_grid_stride(grid), error);
}

static double mark(double unmarked, double value)
{
    (void)unmarked;
    return value;
}

static thalweg_status add_channels(tw_reading *reading, thalweg_error *error)
{
    static const tw_edit_kind channels = {.setting = {.name = "channels", .value = "FILE"},
                                          .apply = mark};
    TW_TRY(read_layer(reading, &channels, reading->rest, error));
    const tw_edit_layer *layer = last_layer(reading->context);
    int thin = 0;
    for (int k = 0; k < layer->feature_count; k++)
        thin += !layer->features[k].is_area && layer->features[k].width == 0;
    if (thin > 0)
        tw_note(reading->setup->observer,
                "warning: %s: %d of its features have no width, so they keep only the middle of a "
                "stream open; draw it from bank to bank, or give the attribute width",
                reading->given->text, thin);
    return THALWEG_OK;
}

thalweg_status tw_channels_load(tw_setup *setup, const tw_georef *georef, tw_edit_layers *layers,
                                thalweg_error *error)
{
    job work = {layers, georef, .value = 1};
    TW_TRY(choose_pixels(setup, NULL, &work, error));
    return tw_read_each_into(setup, TW_SET_CHANNELS, add_channels, &work, error);
}
