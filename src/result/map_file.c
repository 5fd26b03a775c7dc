#include "result/map_file.h"

#include "base/memory.h"
#include "base/text.h"
#include "format/netcdf/lock.h"
#include "format/netcdf/open.h"
#include "format/text/date.h"
#include "grid/strip.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Chunks of a quarter of a megabyte compress well, and let a viewer read part of a large map. A row
 * of them is held in memory while it is written. */
enum { CHUNK_COLUMNS = 1024 };

/* Maps of up to this many cells are small enough to be rewritten without compression. */
enum { MOST_PLAIN_CELLS = 256 * 1024 };

/* Higher levels take much longer and gain little on real numbers. */
enum { DEFLATE_LEVEL = 1 };

thalweg_status tw_map_file_put_label(const tw_map_file *writer, int variable, const tw_label *label,
                                     thalweg_error *error)
{
    const tw_ncfile *file = &writer->file;
    TW_TRY(tw_nc_put_text(file, variable, "standard_name", label->standard_name, error));
    TW_TRY(tw_nc_put_text(file, variable, "long_name", label->long_name, error));
    return tw_nc_put_text(file, variable, "units", label->units, error);
}

thalweg_status tw_map_file_define_series(const tw_map_file *writer, const tw_label *label,
                                         const int *dimension, int *variable, thalweg_error *error)
{
    const tw_ncfile *file = &writer->file;
    TW_NC(nc_def_var(file->id, label->name, NC_DOUBLE, dimension ? 1 : 0, dimension, variable),
          file, error);
    return tw_map_file_put_label(writer, *variable, label, error);
}

static thalweg_status write_axis(tw_map_file *writer, int axis, thalweg_error *error)
{
    const tw_ncfile *file = &writer->file;
    const tw_georef *georef = writer->georef;
    const tw_nc_word unit = tw_georef_output_unit(georef);
    const double scale = tw_georef_output_scale(georef);
    const tw_label labels[] = {{"x", "x of cell centre", unit.text, "projection_x_coordinate"},
                               {"y", "y of cell centre", unit.text, "projection_y_coordinate"}};
    const tw_axis *along = &georef->grid.axis[axis];
    int *dimension = &writer->dimension[axis], variable = 0;
    TW_NC(nc_def_dim(file->id, labels[axis].name, (size_t)along->cells, dimension), file, error);
    TW_TRY(tw_map_file_define_series(writer, &labels[axis], dimension, &variable, error));
    TW_TRY(tw_nc_put_text(file, variable, "axis", axis == TW_X ? "X" : "Y", error));
    for (int i = 0; i < along->cells; i++)
        writer->line[i] =
            scale * (georef->centres[axis] ? georef->centres[axis][i] : tw_centre(along, i));
    TW_NC(nc_put_var_double(file->id, variable, writer->line), file, error);
    return THALWEG_OK;
}

static thalweg_status write_axes(tw_map_file *writer, thalweg_error *error)
{
    const tw_grid *grid = &writer->georef->grid;
    const int nx = grid->axis[TW_X].cells, ny = grid->axis[TW_Y].cells;
    TW_TRY(TW_ALLOCATE(writer->line, (size_t)(nx > ny ? nx : ny), error));
    TW_TRY(write_axis(writer, TW_X, error));
    return grid->dimensions == 2 ? write_axis(writer, TW_Y, error) : THALWEG_OK;
}

thalweg_status tw_map_file_create_bare(tw_map_file *writer, const char *path,
                                       const tw_georef *georef, const char *title,
                                       thalweg_error *error)
{
    *writer = (tw_map_file){.georef = georef};
    const tw_ncfile *file = &writer->file;
    TW_TRY(tw_nc_create(&writer->file, path, error));

    char source[64] = "Thalweg ";
    tw_append(source, sizeof source, "%s", thalweg_version());
    TW_TRY(tw_nc_put_text(file, NC_GLOBAL, "Conventions", "CF-1.8", error));
    TW_TRY(tw_nc_put_text(file, NC_GLOBAL, "title", title, error));
    TW_TRY(tw_nc_put_text(file, NC_GLOBAL, "source", source, error));
    return georef->crs.count > 0 ? tw_crs_write(&georef->crs, file, error) : THALWEG_OK;
}

thalweg_status tw_map_file_create(tw_map_file *writer, const char *path, const tw_georef *georef,
                                  nc_type type, const char *title, thalweg_error *error)
{
    *writer = (tw_map_file){.georef = georef, .type = type};
    if (!tw_team_leads(georef->grid.team))
        return THALWEG_OK;
    TW_TRY(tw_map_file_create_bare(writer, path, georef, title, error));
    writer->type = type;
    return write_axes(writer, error);
}

thalweg_status tw_map_file_add_group(const tw_map_file *writer, const char *name,
                                     const tw_georef *georef, tw_map_file *group,
                                     thalweg_error *error)
{
    *group = (tw_map_file){writer->file, georef, .type = writer->type};
    TW_NC(nc_def_grp(writer->file.id, name, &group->file.id), &writer->file, error);
    const thalweg_status status = write_axes(group, error);
    free(group->line);
    group->line = NULL;
    return status;
}

thalweg_status tw_map_file_close(tw_map_file *writer, thalweg_status so_far, thalweg_error *error)
{
    free(writer->line);
    writer->line = NULL;
    return tw_nc_close(&writer->file, so_far, error);
}

/* QGIS needs the name `time`, and a space before the hour in its unit: after a T it drops the
 * hour. */
thalweg_status tw_map_file_define_time(tw_map_file *writer, double start_date, int *variable,
                                       thalweg_error *error)
{
    const tw_ncfile *file = &writer->file;
    char unit[64] = "seconds since ";
    tw_append(unit, sizeof unit, "%s", tw_date_text(start_date).text);
    const tw_label label = {"time", "time", unit, "time"};
    TW_NC(nc_def_dim(file->id, "time", NC_UNLIMITED, &writer->time_dimension), file, error);
    TW_TRY(tw_map_file_define_series(writer, &label, &writer->time_dimension, variable, error));
    TW_TRY(tw_nc_put_text(file, *variable, "axis", "T", error));
    return tw_nc_put_text(file, *variable, "calendar", tw_date_calendar(start_date), error);
}

/* Of the triple (time, y, x), keeps the entries that the variable has, and returns their count. */
static int keep_dimensions(const tw_map_file *writer, bool by_time, size_t triple[3])
{
    int rank = by_time ? 1 : 0;
    if (writer->georef->grid.dimensions == 2)
        triple[rank++] = triple[1];
    triple[rank++] = triple[2];
    return rank;
}

static double fill_value(const tw_map_file *writer)
{
    return writer->type == NC_FLOAT ? NC_FILL_FLOAT : NC_FILL_DOUBLE;
}

bool tw_map_file_rewrites_in_place(const tw_map_file *writer)
{
    return tw_window_cells(tw_grid_window(&writer->georef->grid)) <= MOST_PLAIN_CELLS;
}

thalweg_status tw_map_file_define_map(const tw_map_file *writer, const tw_label *label,
                                      tw_map_use use, int *variable, thalweg_error *error)
{
    const bool by_time = use == TW_PUT_BY_TIME;
    const tw_ncfile *file = &writer->file;
    const tw_axis *axes = writer->georef->grid.axis;
    *variable = 0;
    if (!file->is_open)
        return THALWEG_OK;
    size_t ids[] = {(size_t)writer->time_dimension, (size_t)writer->dimension[TW_Y],
                    (size_t)writer->dimension[TW_X]};
    size_t chunk[] = {1, tw_at_most((size_t)axes[TW_Y].cells, TW_CHUNK_ROWS),
                      tw_at_most((size_t)axes[TW_X].cells, CHUNK_COLUMNS)};
    const int rank = keep_dimensions(writer, by_time, ids);
    keep_dimensions(writer, by_time, chunk);
    const int dimensions[] = {(int)ids[0], (int)ids[1], (int)ids[2]};
    const double fill = fill_value(writer);

    TW_NC(nc_def_var(file->id, label->name, writer->type, rank, dimensions, variable), file, error);
    if (use != TW_PUT_REPEATEDLY || !tw_map_file_rewrites_in_place(writer)) {
        TW_NC(nc_def_var_chunking(file->id, *variable, NC_CHUNKED, chunk), file, error);
        TW_NC(nc_def_var_deflate(file->id, *variable, NC_SHUFFLE, 1, DEFLATE_LEVEL), file, error);
        /* Chunks are written whole, so a cache would only hold memory. */
        TW_NC(nc_set_var_chunk_cache(file->id, *variable, 1, 1, 1), file, error);
    }
    TW_NC(nc_put_att_double(file->id, *variable, "_FillValue", writer->type, 1, &fill), file,
          error);
    TW_TRY(tw_map_file_put_label(writer, *variable, label, error));
    return tw_nc_put_text(file, *variable, "grid_mapping", writer->georef->crs.count ? "crs" : NULL,
                          error);
}

/* The payload of a task: one row of chunks of a map. */
typedef struct {
    const tw_map_file *writer;
    int variable, rank;
    bool is_rewritten;
    size_t start[3], count[3];
    double values[]; /* or floats */
} band;

/* Syncs after each chunk, so that it enters the file's index at once. That leaves the least time in
 * which a kill can corrupt the file. */
static int rewrite_chunks(const band *rows)
{
    const int file = rows->writer->file.id, last = rows->rank - 1;
    const size_t size = rows->writer->type == NC_FLOAT ? sizeof(float) : sizeof(double);
    const size_t width = rows->count[last], height = last > 0 ? rows->count[0] : 1;
    char *chunk = malloc(height * CHUNK_COLUMNS * size);
    int code = chunk ? NC_NOERR : NC_ENOMEM;
    size_t start[] = {rows->start[0], 0}, count[] = {height, 0};
    for (start[last] = 0; start[last] < width && code == NC_NOERR; start[last] += CHUNK_COLUMNS) {
        count[last] = tw_at_most(width - start[last], CHUNK_COLUMNS);
        for (size_t row = 0; row < height; row++)
            memcpy(chunk + row * count[last] * size,
                   (const char *)rows->values + (row * width + start[last]) * size,
                   count[last] * size);
        code = nc_put_vara(file, rows->variable, start, count, chunk);
        code = code == NC_NOERR ? nc_sync(file) : code;
    }
    free(chunk);
    return code;
}

static thalweg_status put_band(const void *payload, thalweg_error *error)
{
    const band *rows = payload;
    const tw_ncfile *file = &rows->writer->file;
    tw_netcdf_lock();
    const int code = rows->is_rewritten ? rewrite_chunks(rows)
                                        : nc_put_vara(file->id, rows->variable, rows->start,
                                                      rows->count, rows->values);
    tw_netcdf_unlock(THALWEG_OK);
    TW_NC(code, file, error);
    return THALWEG_OK;
}

static void store(const tw_map_file *writer, void *values, ptrdiff_t index, double number)
{
    const double stored = isnan(number) ? fill_value(writer) : number + 0.0; /* never -0 */
    if (writer->type == NC_FLOAT)
        ((float *)values)[index] = (float)stored;
    else
        ((double *)values)[index] = stored;
}

static size_t row_bytes_of(const tw_map_file *writer)
{
    return (size_t)writer->georef->grid.axis[TW_X].cells *
           (writer->type == NC_FLOAT ? sizeof(float) : sizeof(double));
}

static void fill_band(const tw_map_file *writer, void *values, int first, int rows,
                      tw_cell_value_fn *value, const void *source)
{
    const tw_grid *grid = &writer->georef->grid;
    const int nx = grid->axis[TW_X].cells;
#pragma omp parallel for if (tw_grid_is_large(grid))
    for (int row = 0; row < rows; row++) {
        const ptrdiff_t from = tw_cell(grid, 0, first + row), to = (ptrdiff_t)row * nx;
        for (int i = 0; i < nx; i++)
            store(writer, values, to + i, value(source, from + i));
    }
}

/* Fills VALUES with this rank's part of ROWS. The first rank, whose rows come first, also receives
 * those of the others. */
static thalweg_status gather_band(const tw_map_file *writer, tw_window rows, char *values,
                                  size_t row_bytes, tw_cell_value_fn *value, const void *source,
                                  thalweg_error *error)
{
    const tw_grid *grid = &writer->georef->grid;
    const tw_window own = tw_window_in_strip(rows, grid);
    const int first = rows.first[TW_Y];
    const bool leads = tw_team_leads(grid->team);
    TW_TRY(tw_team_muster(grid->team, error));
    fill_band(writer, values, own.first[TW_Y], own.count[TW_Y], value, source);
    for (int row = 0; row < rows.count[TW_Y] && leads; row++)
        if (!tw_holds_row(grid, first + row))
            tw_team_receive(grid->team, tw_row_owner(grid, first + row), values + row * row_bytes,
                            row_bytes);
    for (int row = 0; row < own.count[TW_Y] && !leads; row++)
        tw_team_send(grid->team, 0, values + row * row_bytes, row_bytes);
    tw_team_wait(grid->team);
    return THALWEG_OK;
}

thalweg_status tw_map_file_put_map(const tw_map_file *writer, int variable, tw_map_use use,
                                   size_t puts, tw_cell_value_fn *value, const void *source,
                                   thalweg_error *error)
{
    const bool by_time = use == TW_PUT_BY_TIME;
    const tw_grid *grid = &writer->georef->grid;
    const int nx = grid->axis[TW_X].cells, ny = grid->axis[TW_Y].cells;
    const size_t row_bytes = row_bytes_of(writer);
    const bool leads = tw_team_leads(grid->team);
    for (int first = 0; first < ny; first += TW_CHUNK_ROWS) {
        const tw_window rows = {{0, first},
                                {nx, (int)tw_at_most((size_t)(ny - first), TW_CHUNK_ROWS)}};
        const size_t count = (size_t)(leads ? rows : tw_window_in_strip(rows, grid)).count[TW_Y];
        band *payload = malloc(sizeof *payload + count * row_bytes);
        if (!payload)
            return TW_OUT_OF_MEMORY(error);
        *payload =
            (band){.writer = writer,
                   .variable = variable,
                   .is_rewritten = !by_time && puts > 0 && !tw_map_file_rewrites_in_place(writer),
                   .start = {puts, (size_t)first, 0},
                   .count = {1, count, (size_t)nx}};
        payload->rank = keep_dimensions(writer, by_time, payload->start);
        keep_dimensions(writer, by_time, payload->count);
        thalweg_status status =
            gather_band(writer, rows, (char *)payload->values, row_bytes, value, source, error);
        if (status == THALWEG_OK && leads)
            status = tw_work_queue_add(writer->queue, put_band, payload, count * row_bytes, error);
        else
            free(payload);
        TW_TRY(status);
    }
    return THALWEG_OK;
}

thalweg_status tw_map_file_put_rows(const tw_map_file *writer, int variable, tw_window rows,
                                    const double *values, thalweg_error *error)
{
    const size_t nx = (size_t)rows.count[TW_X];
    for (size_t done = 0; done < (size_t)rows.count[TW_Y]; done += TW_CHUNK_ROWS) {
        const size_t count = tw_at_most((size_t)rows.count[TW_Y] - done, TW_CHUNK_ROWS),
                     bytes = count * row_bytes_of(writer);
        band *payload = malloc(sizeof *payload + bytes);
        if (!payload)
            return TW_OUT_OF_MEMORY(error);
        *payload = (band){writer, variable, 2, .start = {(size_t)rows.first[TW_Y] + done},
                          .count = {count, nx}};
        for (size_t k = 0; k < count * nx; k++)
            store(writer, payload->values, (ptrdiff_t)k, values[done * nx + k]);
        TW_TRY(tw_work_queue_add(writer->queue, put_band, payload, bytes, error));
    }
    return THALWEG_OK;
}

thalweg_status tw_map_file_add_map(const tw_map_file *writer, const tw_label *label,
                                   tw_cell_value_fn *value, const void *source,
                                   thalweg_error *error)
{
    int variable = 0;
    TW_TRY(tw_map_file_define_map(writer, label, TW_PUT_ONCE, &variable, error));
    return tw_map_file_put_map(writer, variable, TW_PUT_ONCE, 0, value, source, error);
}

static double field_value(const void *field, ptrdiff_t cell)
{
    const double value = ((const double *)field)[cell];
    return value == TW_MISSING_BED ? NAN : value;
}

thalweg_status tw_map_file_add_layer(const tw_map_file *writer, const tw_layer *layer,
                                     thalweg_error *error)
{
    return tw_map_file_add_map(writer, &layer->label, field_value, layer->field, error);
}

thalweg_status tw_layers_write(const char *path, const tw_georef *georef, const char *title,
                               const tw_layer *layers, size_t count, thalweg_error *error)
{
    tw_map_file writer;
    thalweg_status status = tw_map_file_create(&writer, path, georef, NC_DOUBLE, title, error);
    for (size_t i = 0; i < count && status == THALWEG_OK; i++)
        status = tw_map_file_add_layer(&writer, &layers[i], error);
    return tw_map_file_close(&writer, status, error);
}
