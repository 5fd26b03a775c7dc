#include "physics/weather.h"

#include "base/memory.h"
#include "base/simd.h"

#include <math.h>
#include <stdlib.h>

/* In kg/m3. */
static const double AIR_DENSITY = 1.225;

/* The drag of the sea stops rising in a hurricane. Garratt's reaches this at 41 m/s. */
static const double MOST_DRAG = 3.5e-3;

/* With fewer nodes, the threads are not worth waking. */
enum { LEAST_NODES_FOR_THREADS = 1 << 15 };

static tw_drive_lines *lines_of(tw_weather *weather, tw_weather_id part)
{
    return part == TW_AIR_PRESSURE ? &weather->drive.pressure : &weather->drive.stress;
}

void tw_weather_free(tw_weather *weather)
{
    for (tw_weather_id part = 0; part < TW_WEATHER_PARTS; part++) {
        tw_series_free(&weather->parts[part].series);
        free(weather->parts[part].nodes[0]);
        free(weather->parts[part].nodes[1]);
    }
    free(weather->drive.stress.along[TW_X]);
    free(weather->drive.pressure.along[TW_X]);
    *weather = (tw_weather){0};
}

static size_t line_values(const tw_lattice *lattice)
{
    return (size_t)tw_line_stride(lattice) * (size_t)lattice->lines;
}

/* All is allocated first, so that a failure changes nothing. */
thalweg_status tw_weather_lay(tw_weather *weather, tw_weather_id part, const tw_grid *grid,
                              int pitch, thalweg_error *error)
{
    const tw_lattice lattice = tw_lattice_of(grid, pitch > 0 ? pitch : grid->axis[TW_Y].cells);
    const int count = part == TW_AIR_PRESSURE ? 1 : 2;
    tw_weather_part *parts = &weather->parts[part == TW_AIR_PRESSURE ? part : TW_WIND_X];
    double *nodes[4] = {NULL};
    float *values = NULL;
    thalweg_status status = TW_ALLOCATE(values, 2 * line_values(&lattice), error);
    for (int k = 0; k < 2 * count && status == THALWEG_OK; k++)
        status = TW_ALLOCATE(nodes[k], tw_lattice_nodes(&lattice), error);
    if (status != THALWEG_OK) {
        for (int k = 0; k < 2 * count; k++)
            free(nodes[k]);
        free(values);
        return status;
    }
    for (int k = 0; k < count; k++) {
        free(parts[k].nodes[0]);
        free(parts[k].nodes[1]);
        parts[k] = (tw_weather_part){parts[k].series, .is_uniform = pitch == 0, .lattice = lattice,
                                     .nodes = {nodes[k], nodes[count + k]}, .records = {-1, -1}};
    }
    free(lines_of(weather, part)->along[TW_X]);
    *lines_of(weather, part) = (tw_drive_lines){lattice, {values, values + line_values(&lattice)}};
    return THALWEG_OK;
}

double tw_weather_bytes(const tw_weather *weather)
{
    double nodes = 0;
    for (tw_weather_id part = 0; part < TW_WEATHER_PARTS; part++)
        nodes += (double)tw_lattice_nodes(&weather->parts[part].lattice);
    return nodes * (2 * sizeof(double) + 2 * sizeof(float));
}

static thalweg_status read_maps(tw_weather_part *part, tw_weather_id id, double time,
                                thalweg_error *error)
{
    const int row = tw_series_row(&part->series, time);
    const int wanted[] = {row, row + 1 < part->series.count ? row + 1 : row};
    if (part->records[0] != row && part->records[1] == row) {
        double *spare = part->nodes[0];
        part->nodes[0] = part->nodes[1];
        part->nodes[1] = spare;
        part->records[0] = row;
        part->records[1] = -1;
    }
    for (int k = 0; k < 2; k++) {
        if (part->records[k] == wanted[k])
            continue;
        part->records[k] = -1;
        TW_TRY(part->read(part->maps, id, wanted[k], part->nodes[k], error));
        part->records[k] = wanted[k];
    }
    return THALWEG_OK;
}

thalweg_status tw_weather_update(tw_weather *weather, double time, thalweg_error *error)
{
    for (tw_weather_id id = 0; id < TW_WEATHER_PARTS; id++)
        if (weather->parts[id].read)
            TW_TRY(read_maps(&weather->parts[id], id, time, error));
    return THALWEG_OK;
}

void tw_weather_move(tw_weather *weather, double time)
{
    for (tw_weather_part *part = weather->parts; part < weather->parts + TW_WEATHER_PARTS; part++) {
        const double value = tw_series_at(&part->series, time);
        part->share = part->read ? value - part->records[0] : 0;
        for (size_t k = 0; part->is_uniform && k < tw_lattice_nodes(&part->lattice); k++)
            part->nodes[0][k] = value;
    }
}

/* One line of a part, at the time in hand. */
typedef struct {
    const double *earlier, *later;
    double share;
} node_line;

static node_line line_of(const tw_weather_part *part, int line)
{
    const ptrdiff_t first = (ptrdiff_t)line * part->lattice.columns;
    return (node_line){part->nodes[0] + first, part->nodes[1] + first, part->share};
}

TW_INLINE double at_node(node_line line, int i)
{
    return line.earlier[i] + line.share * (line.later[i] - line.earlier[i]);
}

TW_INLINE double at_column(node_line line, int i)
{
    return (at_node(line, i) + at_node(line, i + 1)) / 2;
}

/* tau = rho_air C |W| W, where Garratt (1977) has C = (0.75 + 0.067 |W|)/1000. */
static void find_stress(const tw_weather *weather, int line, double weight, float *const along[2])
{
    const node_line east = line_of(&weather->parts[TW_WIND_X], line);
    const node_line north = line_of(&weather->parts[TW_WIND_Y], line);
    const bool is_given = !isnan(weather->drag);
    const double least = is_given ? weather->drag : 0.75e-3, most = is_given ? least : MOST_DRAG;
    const double scale = AIR_DENSITY / weight;
    const int columns = weather->drive.stress.lattice.columns - 1;
    float *x = along[TW_X], *y = along[TW_Y];
#pragma omp simd
    for (int i = 0; i < columns; i++) {
        const double u = at_column(east, i), v = at_column(north, i), speed = sqrt(u * u + v * v);
        const double pull = scale * speed * tw_min(least + 0.067e-3 * speed, most);
        x[i] = (float)(pull * u);
        y[i] = (float)(pull * v);
    }
}

/* A cell gets the gradient between its own four corners. The mean of two cells' gradients is then
 * the difference of their pressures, along both axes, so a sea can come to rest under any map. */
static void find_gradient(const tw_weather_part *pressure, const tw_grid *grid, int line,
                          double weight, float *const along[2])
{
    const tw_lattice *lattice = &pressure->lattice;
    const int band = line < lattice->lines - 1 ? line : line - 1, columns = lattice->columns - 1;
    const node_line own = line_of(pressure, line), south = line_of(pressure, band),
                    north = line_of(pressure, band + 1);
    const int rows = tw_line_row(lattice, band + 1) - tw_line_row(lattice, band);
    const double per_dx = 1 / (weight * grid->axis[TW_X].spacing);
    const double per_dy = 1 / (weight * grid->axis[TW_Y].spacing * rows);
    float *x = along[TW_X], *y = along[TW_Y];
#pragma omp simd
    for (int i = 0; i < columns; i++) {
        x[i] = (float)(per_dx * (at_node(own, i) - at_node(own, i + 1)));
        y[i] = (float)(per_dy * (at_column(south, i) - at_column(north, i)));
    }
}

/* Whether a sweep of this rank may read the line. A halo may come from the far side. */
static bool is_swept(const tw_lattice *lattice, int line, const tw_grid *grid)
{
    const int row = tw_line_row(lattice, line), reach = lattice->pitch + TW_HALO;
    return row <= reach || row >= lattice->rows - reach ||
           (row >= tw_first_row(grid) - reach && row <= tw_end_row(grid) + reach);
}

static void wrap_line(float *line, int columns)
{
    for (int k = 0; k < TW_HALO; k++) {
        line[-1 - k] = line[columns - 1 - k];
        line[columns + k] = line[k];
    }
}

static void find_lines(tw_weather *weather, tw_weather_id part, const tw_grid *grid, double weight)
{
    const tw_drive_lines *lines = lines_of(weather, part);
    const tw_lattice *lattice = &lines->lattice;
#pragma omp parallel for if (tw_lattice_nodes(lattice) >= LEAST_NODES_FOR_THREADS)
    for (int line = 0; line < lattice->lines; line++) {
        if (!is_swept(lattice, line, grid))
            continue;
        const ptrdiff_t first = line * tw_line_stride(lattice) + TW_LINE_MARGIN;
        float *const along[] = {lines->along[TW_X] + first, lines->along[TW_Y] + first};
        if (part == TW_AIR_PRESSURE)
            find_gradient(&weather->parts[part], grid, line, weight, along);
        else
            find_stress(weather, line, weight, along);
        wrap_line(along[TW_X], lattice->columns - 1);
        wrap_line(along[TW_Y], lattice->columns - 1);
    }
}

void tw_weather_open_step(tw_weather *weather, const tw_grid *grid, double gravity, double time)
{
    tw_weather_move(weather, time);
    if (tw_weather_has(weather, TW_WIND_X))
        find_lines(weather, TW_WIND_X, grid, weather->density * gravity);
    if (tw_weather_has(weather, TW_AIR_PRESSURE))
        find_lines(weather, TW_AIR_PRESSURE, grid, weather->density * gravity);
}

double tw_weather_at(const tw_weather_part *part, double x, double y)
{
    const tw_band_place place = tw_place_in_band(&part->lattice, y);
    const int i = x < part->lattice.columns - 1 ? (int)x : part->lattice.columns - 2;
    double ends[2];
    for (int k = 0; k < 2; k++) {
        const node_line line = line_of(part, place.line + k);
        ends[k] = at_node(line, i) + (x - i) * (at_node(line, i + 1) - at_node(line, i));
    }
    return ends[0] + place.share * (ends[1] - ends[0]);
}

double tw_weather_sea_rise(const tw_weather *weather, double gravity, double x, double y)
{
    if (weather->rest_pressure == 0)
        return 0;
    return (weather->rest_pressure - tw_weather_at(&weather->parts[TW_AIR_PRESSURE], x, y)) /
           (weather->density * gravity);
}
