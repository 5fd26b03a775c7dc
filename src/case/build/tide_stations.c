/* Reads the stations of a `levels` boundary, and matches them with the columns of its table. */
#include "base/memory.h"
#include "base/path.h"
#include "case/build/forcing.h"
#include "format/table/time_columns.h"
#include "physics/boundary/sea.h"

#include <stdlib.h>
#include <strings.h>

typedef struct {
    tw_boundary *boundary;
    const tw_features *points;
    int *columns; /* of the table, for each point */
} job;

static int column_named(const tw_table *table, const tw_time_columns *timing, const char *name)
{
    for (int column = 0; column < table->columns; column++)
        if (!tw_time_columns_uses(timing, column) &&
            (strcasecmp(name, tw_table_cell(table, TW_HEADER, column)) == 0 ||
             strcasecmp(name, tw_table_heading(table, column).name) == 0))
            return column;
    return -1;
}

static thalweg_status match_in_order(const job *work, const tw_table *table,
                                     const tw_time_columns *timing, thalweg_error *error)
{
    const tw_features *points = work->points;
    int count = 0;
    for (int column = 0; column < table->columns; column++) {
        if (tw_time_columns_uses(timing, column) || tw_column_is_index(table, column))
            continue;
        if (count < points->count)
            work->columns[count] = column;
        count++;
    }
    if (count != points->count)
        return TW_REFUSE(
            error,
            "%s has %d column%s of levels, and %s has %d station%s; give one column for "
            "each, in their order or headed by their names",
            table->path, count, count == 1 ? "" : "s", points->table.path, points->count,
            points->count == 1 ? "" : "s");
    return THALWEG_OK;
}

static thalweg_status match(const job *work, const tw_table *table, const tw_time_columns *timing,
                            bool *is_by_name, thalweg_error *error)
{
    const tw_features *points = work->points;
    const tw_feature *lacking = NULL;
    for (int k = points->count - 1; k >= 0; k--) {
        const tw_feature *point = &points->all[k];
        work->columns[k] = point->is_named ? column_named(table, timing, point->name) : -1;
        *is_by_name |= work->columns[k] >= 0;
        lacking = work->columns[k] < 0 ? point : lacking;
    }
    if (*is_by_name && lacking)
        return TW_TABLE_REFUSE(
            &points->table, lacking->row, error,
            "the station '%s' has no column in %s, though others do; add one, or "
            "correct its name",
            lacking->name, table->path);
    return *is_by_name ? THALWEG_OK : match_in_order(work, table, timing, error);
}

/* One line of the log serves for all columns. */
static thalweg_status read_levels(const tw_reading *reading, const job *work, const tw_table *table,
                                  bool is_by_name, thalweg_error *error)
{
    tw_statistics seen = TW_EMPTY_STATISTICS;
    tw_time_series record = {.cover.is_dated = false};
    for (int k = 0; k < work->points->count; k++) {
        const thalweg_status status = tw_time_series_read_at(&record, table, work->columns[k],
                                                             &tw_quantities[TW_LEVEL], error);
        work->boundary->stations[k].levels = record.series;
        TW_TRY(status);
        TW_TRY(tw_note_cover(reading, table->path, record.cover, error));
        for (int row = 0; row < record.series.count; row++)
            tw_statistics_add(&seen, record.series.rows[row].value);
    }
    tw_note(reading->setup->observer, "levels: %d station%s of %s, matched %s with %s; %s; %s",
            work->points->count, work->points->count == 1 ? "" : "s", work->points->table.path,
            is_by_name ? "by name" : "in order", table->path, tw_cover_text(record.cover).text,
            tw_statistics_text(&seen, "m").text);
    const bool may_have_names = table->has_header && work->points->table.columns != 2;
    if (!is_by_name && may_have_names && work->points->count > 1)
        tw_note(
            reading->setup->observer,
            "warning: %s: no heading is the name of a station in %s, so its columns are taken in "
            "order; to match them, give the stations a column `name`",
            table->path, work->points->table.path);
    return THALWEG_OK;
}

static thalweg_status take_table(tw_reading *reading, const tw_table *table, const char *part,
                                 void *context, thalweg_error *error)
{
    if (part)
        return TW_REFUSE(error, "%s: each station takes its own column; leave out ':%s'",
                         table->path, part);
    tw_time_columns timing;
    bool is_by_name = false;
    thalweg_status status = tw_time_columns_find(&timing, table, false, error);
    if (status == THALWEG_OK)
        status = match(context, table, &timing, &is_by_name, error);
    tw_time_columns_free(&timing);
    TW_TRY(status);
    return read_levels(reading, context, table, is_by_name, error);
}

/* A station may lie off the grid, but if all are far from it their CRS is likely to be wrong. */
static thalweg_status place_stations(const job *work, const tw_grid *grid, thalweg_error *error)
{
    const tw_features *points = work->points;
    tw_point ends[2];
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        ends[0].at[axis] = grid->axis[axis].first;
        ends[1].at[axis] = tw_centre(&grid->axis[axis], grid->axis[axis].cells - 1);
    }
    double nearest = INFINITY;
    for (int k = 0; k < points->count; k++) {
        const tw_feature *point = &points->all[k];
        TW_TRY(tw_table_locate(&points->table, point->row, tw_need_point(point, error), error));
        const tw_point place = work->boundary->stations[k].place = point->shape.points[0];
        if (!isfinite(place.at[TW_X] + place.at[TW_Y]))
            return TW_TABLE_REFUSE(&points->table, point->row, error,
                                   "this has no place in the model's CRS; check that x or the "
                                   "longitude comes first");
        for (int other = 0; other < k; other++)
            if (tw_distance(place, work->boundary->stations[other].place) == 0)
                return TW_TABLE_REFUSE(&points->table, point->row, error,
                                       "the station '%s' stands here too; keep only one",
                                       points->all[other].name);
        nearest = fmin(nearest, tw_distance(place, tw_midpoint(ends[0], ends[1])));
    }
    const double metres = grid->axis[TW_X].spacing / grid->axis[TW_X].map_step;
    if (nearest > 2 * tw_distance(ends[0], ends[1]) && nearest * metres > 5e4)
        tw_note(points->table.read_context->observer,
                "warning: %s: its nearest station is %.0f km from the model; if it is in another "
                "CRS, --assume %s:crs=EPSG:CODE",
                points->table.path, nearest * metres / 1e3, points->table.path);
    return THALWEG_OK;
}

static thalweg_status use_points(tw_reading *reading, job *work, const char *levels,
                                 thalweg_error *error)
{
    const size_t count = (size_t)work->points->count;
    TW_TRY(TW_ALLOCATE(work->columns, count, error));
    TW_TRY(TW_ALLOCATE(work->boundary->stations, count, error));
    work->boundary->station_count = (int)count;
    TW_TRY(place_stations(work, &reading->setup->model.grid, error));
    TW_TRY(tw_read_table(reading, levels, take_table, work, error));
    return tw_stations_chain(work->boundary, error);
}

thalweg_status tw_tide_stations_load(tw_reading *reading, tw_boundary *boundary,
                                     thalweg_error *error)
{
    tw_setup *setup = reading->setup;
    const char *levels = tw_cut_value(reading, ',');
    if (!reading->rest)
        return TW_REFUSE(error, "the stations are missing; write levels:SERIES-FILE,POINTS-FILE");
    tw_input input;
    TW_TRY(tw_read_input(reading, tw_trim(reading->rest), &input, error));
    /* SFINCS may put a name after the coordinates, and never puts one before them. */
    const int attributes = tw_is_among(tw_path_extension(input.path), ".bnd");
    tw_features points;
    job work = {boundary, &points, NULL};
    thalweg_status status = tw_features_read(
        &points, input.path, input.part,
        (tw_feature_wish){TW_POINT_ROWS, attributes, &setup->georef}, &setup->read_context, error);
    if (status == THALWEG_OK)
        status = use_points(reading, &work, levels, error);
    free(work.columns);
    tw_features_free(&points);
    return status;
}
