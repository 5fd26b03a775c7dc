#include "result/read/read_maps.h"

#include "base/memory.h"
#include "format/netcdf/find_variable.h"
#include "format/raster/open.h"
#include "maps/maps.h"

#include <stdlib.h>
#include <string.h>

enum { BAND_ROWS = 256 };

static const tw_quantity ANY = {
    .setting = "field", .names = "", .standard_names = "", .least = -INFINITY, .most = INFINITY};

/* -1 if it is absent. The bed and the water may have any name that a case would recognise. */
static int find(const tw_map_reader *layers, const char *name, const tw_quantity **quantity)
{
    static const struct {
        const char *name;
        tw_quantity_id id;
    } known[] = {{"bed", TW_TERRAIN}, {"depth", TW_DEPTH}, {"level", TW_LEVEL}};
    int variable = -1;
    thalweg_error doubt;
    *quantity = &ANY;
    for (size_t k = 0; k < TW_COUNT(known); k++)
        if (strcmp(name, known[k].name) == 0)
            *quantity = &tw_quantities[known[k].id];
    if (nc_inq_varid(layers->file->id, name, &variable) == NC_NOERR)
        return variable;
    return *quantity != &ANY &&
                   tw_quantity_recognise(*quantity, layers->file, &variable, &doubt) == THALWEG_OK
               ? variable
               : -1;
}

static bool holds(const tw_map_reader *layers, const char *name)
{
    const tw_quantity *quantity = NULL;
    return find(layers, name, &quantity) >= 0;
}

bool tw_map_reader_has(const tw_map_reader *layers, const char *name)
{
    const bool is_channel = layers->clock.georef.grid.dimensions == 1;
    const bool has_surface =
        holds(layers, "bed") && (holds(layers, "depth") || holds(layers, "level"));
    const bool has_speed =
        holds(layers, "speed") || (holds(layers, "u") && (is_channel || holds(layers, "v"))) ||
        (holds(layers, "depth") && holds(layers, "qx") && (is_channel || holds(layers, "qy")));
    return holds(layers, name) || (tw_is_among(name, "depth level") && has_surface) ||
           (strcmp(name, "speed") == 0 && has_speed) ||
           (strcmp(name, "head") == 0 && has_surface && has_speed);
}

int tw_thin_to_fit(const tw_grid *grid, int most_along, int count[2])
{
    const int nx = grid->axis[TW_X].cells, ny = grid->axis[TW_Y].cells;
    const int step = 1 + ((nx > ny ? nx : ny) - 1) / most_along;
    for (int axis = TW_X; axis <= TW_Y; axis++)
        count[axis] = (grid->axis[axis].cells + step - 1) / step;
    return step;
}

double *tw_thin_band(const double *band, tw_window rows, int step, double *values)
{
    for (int row = 0; row < rows.count[TW_Y]; row++)
        for (int i = 0; i < rows.count[TW_X] && (rows.first[TW_Y] + row) % step == 0; i += step)
            *values++ = band[(ptrdiff_t)row * rows.count[TW_X] + i];
    return values;
}

thalweg_status tw_map_reader_open(tw_map_reader *layers, const tw_ncfile *file, int most_along,
                                  tw_read_context *read_context, thalweg_error *error)
{
    *layers = (tw_map_reader){.file = file, .read_context = read_context};
    const tw_quantity *quantity = NULL;
    int variable = -1;
    for (int k = 0; k < TW_MAPS && variable < 0; k++)
        variable = tw_maps[k]->when == TW_EACH_RECORD
                       ? find(layers, tw_maps[k]->label.name, &quantity)
                       : -1;
    if (variable < 0 && (variable = find(layers, "bed", &quantity)) < 0)
        return TW_REFUSE(error,
                         "%s: it holds no bed and no water; give a file that `thalweg run` wrote",
                         file->path);
    tw_raster *clock = &layers->clock;
    TW_TRY(tw_raster_open(clock, file, variable, read_context, error));
    if (clock->georef.is_curvilinear || clock->georef.is_rotated || clock->georef.is_geographic)
        return TW_RASTER_REFUSE(clock, error,
                                "it is not a map on x and y; draw the result of a run on it");
    layers->records = clock->time_variable < 0 ? 1 : clock->records;
    layers->step = tw_thin_to_fit(&clock->georef.grid, most_along, layers->count);
    tw_nc_numbers gravity;
    TW_TRY(tw_nc_get_numbers(file, NC_GLOBAL, "setting_gravity", &gravity, error));
    layers->gravity = gravity.count == 1 ? gravity.value[0] : 9.81;
    TW_TRY(TW_ALLOCATE(layers->spare[0], tw_map_reader_size(layers), error));
    return TW_ALLOCATE(layers->spare[1], tw_map_reader_size(layers), error);
}

void tw_map_reader_close(tw_map_reader *layers)
{
    tw_raster_close(&layers->clock);
    free(layers->spare[0]);
    free(layers->spare[1]);
}

static void turn_to(tw_raster *raster, size_t record)
{
    if (raster->time_variable >= 0)
        raster->start[raster->time_position] = record;
}

thalweg_status tw_map_reader_find_record(tw_map_reader *layers, double time, size_t *record,
                                         thalweg_error *error)
{
    tw_raster *clock = &layers->clock;
    turn_to(clock, layers->records - 1);
    TW_TRY(tw_raster_seek(clock, time, error));
    *record = clock->time_variable < 0 ? 0 : clock->start[clock->time_position];
    return THALWEG_OK;
}

thalweg_status tw_map_reader_time(tw_map_reader *layers, size_t record, double *time,
                                  thalweg_error *error)
{
    turn_to(&layers->clock, record);
    TW_TRY(tw_raster_seek(&layers->clock, NAN, error));
    *time = layers->clock.time;
    return THALWEG_OK;
}

static thalweg_status thin(const tw_map_reader *layers, tw_raster *raster,
                           const tw_quantity *quantity, double *band, double *values,
                           thalweg_error *error)
{
    const tw_window all = tw_grid_window(&raster->georef.grid);
    const int nx = all.count[TW_X], ny = all.count[TW_Y];
    for (int first = 0; first < ny; first += BAND_ROWS) {
        const tw_window window = {{0, first},
                                  {nx, ny - first < BAND_ROWS ? ny - first : BAND_ROWS}};
        TW_TRY(tw_raster_read_window(raster, quantity, window, band, nx, error));
        values = tw_thin_band(band, window, layers->step, values);
    }
    return THALWEG_OK;
}

static thalweg_status read_raster(const tw_map_reader *layers, tw_raster *raster,
                                  const tw_quantity *quantity, double *values,
                                  tw_layer_label *label, thalweg_error *error)
{
    const tw_grid *grid = &layers->clock.georef.grid;
    if (!tw_grids_match(&raster->georef.grid, grid))
        return TW_RASTER_REFUSE(raster, error,
                                "it is not a map like the others; choose one that is");
    label->has_times |= raster->time_variable >= 0;
    TW_TRY(tw_raster_word(raster, "long_name", &label->long_name, error));
    TW_TRY(tw_raster_unit(raster, &label->unit, error));
    if (!*label->long_name.text)
        label->long_name = raster->name;
    if (quantity->unit)
        label->unit = (tw_nc_word){"m"};
    double *band = NULL;
    TW_TRY(TW_ALLOCATE(
        band, (size_t)grid->axis[TW_X].cells * (grid->dimensions == 2 ? BAND_ROWS : 1), error));
    const thalweg_status status = thin(layers, raster, quantity, band, values, error);
    free(band);
    return status;
}

static thalweg_status read_stored(const tw_map_reader *layers, const char *name, size_t record,
                                  double *values, tw_layer_label *label, thalweg_error *error)
{
    const tw_quantity *quantity = NULL;
    const int variable = find(layers, name, &quantity);
    tw_raster raster;
    thalweg_status status =
        tw_raster_open(&raster, layers->file, variable, layers->read_context, error);
    if (status == THALWEG_OK) {
        turn_to(&raster, record);
        status = read_raster(layers, &raster, quantity, values, label, error);
    }
    tw_raster_close(&raster);
    return status;
}

/* The one of depth and level that is not stored, from the other. */
static thalweg_status read_surface(const tw_map_reader *layers, const char *name, size_t record,
                                   double *values, tw_layer_label *label, thalweg_error *error)
{
    if (holds(layers, name))
        return read_stored(layers, name, record, values, label, error);
    const bool is_depth = strcmp(name, "depth") == 0;
    double *bed = layers->spare[0];
    TW_TRY(read_stored(layers, "bed", record, bed, label, error));
    TW_TRY(read_stored(layers, is_depth ? "level" : "depth", record, values, label, error));
    for (size_t k = 0; k < tw_map_reader_size(layers); k++) {
        const double depth =
            is_depth ? tw_depth_of_level((tw_ground){bed[k]}, values[k]) : values[k];
        values[k] = isnan(bed[k]) ? NAN
                    : is_depth    ? depth
                    : depth > 0   ? tw_level_of_depth((tw_ground){bed[k]}, depth)
                                  : NAN;
    }
    return THALWEG_OK;
}

static thalweg_status read_speed(const tw_map_reader *layers, size_t record, double *values,
                                 tw_layer_label *label, thalweg_error *error)
{
    if (holds(layers, "speed"))
        return read_stored(layers, "speed", record, values, label, error);
    const bool is_channel = layers->clock.georef.grid.dimensions == 1;
    const bool has_velocity = holds(layers, "u") && (is_channel || holds(layers, "v"));
    double *other = layers->spare[0];
    TW_TRY(read_stored(layers, has_velocity ? "u" : "qx", record, values, label, error));
    if (!is_channel)
        TW_TRY(read_stored(layers, has_velocity ? "v" : "qy", record, other, label, error));
    for (size_t k = 0; k < tw_map_reader_size(layers); k++)
        values[k] = hypot(values[k], is_channel ? 0 : other[k]);
    if (!has_velocity)
        TW_TRY(read_stored(layers, "depth", record, other, label, error));
    for (size_t k = 0; k < tw_map_reader_size(layers) && !has_velocity; k++)
        values[k] /= fmax(other[k], TW_DRY_DEPTH);
    return THALWEG_OK;
}

static thalweg_status derive(const tw_map_reader *layers, const char *name, size_t record,
                             double *values, tw_layer_label *label, thalweg_error *error)
{
    if (strcmp(name, "speed") == 0)
        return read_speed(layers, record, values, label, error);
    if (strcmp(name, "head") != 0)
        return read_surface(layers, name, record, values, label, error);
    double *speed = layers->spare[1];
    TW_TRY(read_surface(layers, "level", record, values, label, error));
    TW_TRY(read_speed(layers, record, speed, label, error));
    for (size_t k = 0; k < tw_map_reader_size(layers); k++)
        values[k] += speed[k] * speed[k] / (2 * layers->gravity);
    return THALWEG_OK;
}

thalweg_status tw_map_reader_read(const tw_map_reader *layers, const char *name, size_t record,
                                  double *values, tw_layer_label *label, thalweg_error *error)
{
    tw_layer_label unwanted;
    label = label ? label : &unwanted;
    *label = (tw_layer_label){0};
    if (holds(layers, name))
        return read_stored(layers, name, record, values, label, error);
    tw_list known = {""};
    for (int k = 0; k < TW_MAPS; k++) {
        const tw_map_kind *each = tw_maps[k];
        if (!tw_map_reader_has(layers, each->label.name))
            continue;
        tw_list_add(&known, each->label.name);
        if (strcmp(name, each->label.name) != 0)
            continue;
        TW_TRY(derive(layers, name, record, values, label, error));
        *label = (tw_layer_label){.has_times = label->has_times};
        tw_append(label->long_name.text, sizeof label->long_name.text, "%s", each->label.long_name);
        tw_append(label->unit.text, sizeof label->unit.text, "%s", each->label.units);
        return THALWEG_OK;
    }
    return TW_REFUSE(error, "%s: it has no field '%s'; choose from %s", layers->file->path, name,
                     known.text);
}
