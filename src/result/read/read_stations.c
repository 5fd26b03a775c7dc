#include "result/read/read_stations.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char NAMES[] = "station_name";

bool tw_is_gauged(const tw_ncfile *file)
{
    int variable = 0;
    return nc_inq_varid(file->id, NAMES, &variable) == NC_NOERR;
}

static bool has_rank(const tw_ncfile *file, int variable, int rank)
{
    int found = 0;
    return nc_inq_varndims(file->id, variable, &found) == NC_NOERR && found == rank;
}

static thalweg_status find_field(tw_station_reader *series, const char *field, thalweg_error *error)
{
    const tw_ncfile *file = series->file;
    tw_list known = {""};
    int count = 0;
    TW_NC(nc_inq_nvars(file->id, &count), file, error);
    for (series->variable = 0; series->variable < count; series->variable++) {
        tw_nc_word name;
        if (!has_rank(file, series->variable, 2))
            continue;
        TW_NC(nc_inq_varname(file->id, series->variable, name.text), file, error);
        if (strcmp(name.text, field) == 0)
            return THALWEG_OK;
        tw_list_add(&known, name.text);
    }
    return TW_REFUSE(error, "%s: it has no field '%s'; choose from %s", file->path, field,
                     known.text);
}

/* The variable NAME, which must lie along DIMENSION alone. */
static thalweg_status find_axis(const tw_ncfile *file, const char *name, int dimension,
                                int *variable, size_t *length, thalweg_error *error)
{
    int own = -1;
    TW_NC(nc_inq_dimlen(file->id, dimension, length), file, error);
    if (nc_inq_varid(file->id, name, variable) != NC_NOERR || !has_rank(file, *variable, 1) ||
        nc_inq_vardimid(file->id, *variable, &own) != NC_NOERR || own != dimension || *length == 0)
        return TW_REFUSE(
            error,
            "%s: its %s is absent, empty or misplaced; give a file as `thalweg run` wrote it",
            file->path, name);
    return THALWEG_OK;
}

thalweg_status tw_station_reader_open(tw_station_reader *series, const tw_ncfile *file,
                                      const char *field, tw_units *units, thalweg_error *error)
{
    *series = (tw_station_reader){.file = file};
    int dimensions[2] = {0}, time = 0, names = 0;
    tw_nc_word clock;
    TW_TRY(find_field(series, field, error));
    TW_TRY(tw_nc_get_word(file, series->variable, "units", &series->unit, error));
    TW_NC(nc_inq_vardimid(file->id, series->variable, dimensions), file, error);
    TW_TRY(find_axis(file, "time", dimensions[0], &time, &series->rows, error));
    TW_TRY(find_axis(file, NAMES, dimensions[1], &names, &series->stations, error));
    TW_TRY(tw_nc_get_word(file, time, "units", &clock, error));
    if (strstr(clock.text, "seconds since ") != clock.text)
        return TW_REFUSE(
            error,
            "%s: its times are not seconds since a date; give a file as `thalweg run` wrote it",
            file->path);
    TW_TRY(tw_error_locate(tw_units_origin(units, clock.text, &series->start_date, error), error,
                           file->path));
    TW_TRY(TW_ALLOCATE(series->times, series->rows, error));
    TW_TRY(TW_ALLOCATE(series->names, series->stations, error));
    TW_NC(nc_get_var_double(file->id, time, series->times), file, error);
    TW_NC(nc_get_var_string(file->id, names, series->names), file, error);
    return THALWEG_OK;
}

void tw_station_reader_close(tw_station_reader *series)
{
    if (series->names)
        (void)nc_free_string(series->stations, series->names); /* it cannot fail */
    free(series->names);
    free(series->times);
}

thalweg_status tw_station_reader_read(const tw_station_reader *series, size_t station,
                                      double *values, thalweg_error *error)
{
    TW_NC(nc_get_vara_double(series->file->id, series->variable, (size_t[]){0, station},
                             (size_t[]){series->rows, 1}, values),
          series->file, error);
    for (size_t row = 0; row < series->rows; row++)
        values[row] = values[row] == NC_FILL_DOUBLE ? NAN : values[row];
    return THALWEG_OK;
}
