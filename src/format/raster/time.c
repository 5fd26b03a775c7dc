/* A raster's times, and the choice of a record. */
#include "base/memory.h"
#include "base/text.h"
#include "format/raster/layout.h"
#include "format/text/date.h"
#include "format/text/time_unit.h"
#include "format/text/zoned_date.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A century of records, five minutes apart. */
enum { MOST_RECORDS = 11000000 };

thalweg_status tw_nc_holds_dates(const tw_ncfile *group, int variable, bool *has_dates,
                                 thalweg_error *error)
{
    static const char since[] = " since ";
    tw_nc_word unit, standard_name;
    TW_TRY(tw_nc_get_word(group, variable, "units", &unit, error));
    TW_TRY(tw_nc_get_word(group, variable, "standard_name", &standard_name, error));
    const char *link = tw_find_text(unit.text, since);
    *has_dates = link && strspn(link + strlen(since), TW_DIGITS) > 0 &&
                 !strstr(standard_name.text, "reference");
    return THALWEG_OK;
}

/* Scores a variable as the raster's time: the highest *claim wins, and 0 rules it out. WRF has its
 * dates as text, in Times. */
static thalweg_status rank_as_time(const tw_raster *raster, int variable, int *claim,
                                   thalweg_error *error)
{
    const tw_ncfile *file = raster->file;
    tw_nc_word name;
    nc_type type = NC_NAT;
    int rank = 0, ids[2] = {0};
    size_t length = 1;
    bool has_dates = false;
    *claim = 0;
    TW_NC(nc_inq_var(file->id, variable, name.text, &type, &rank, NULL, NULL), file, error);
    if (type == NC_CHAR ? rank != 2 : rank > 1 || !tw_nc_is_numeric(type))
        return THALWEG_OK;
    TW_NC(nc_inq_vardimid(file->id, variable, ids), file, error);
    if (rank > 0)
        TW_NC(nc_inq_dimlen(file->id, ids[0], &length), file, error);
    TW_TRY(tw_nc_holds_dates(file, variable, &has_dates, error));
    if (length == raster->records && type == NC_CHAR)
        *claim = tw_is_among(name.text, "times time");
    else if (length == raster->records && has_dates)
        *claim =
            2 + tw_is_among(name.text, "time valid_time") + tw_is_among(name.text, "valid_time");
    return THALWEG_OK;
}

thalweg_status tw_raster_find_times(tw_raster *raster, thalweg_error *error)
{
    int count = 0, best = 0;
    if (!raster->file || raster->time_variable >= 0)
        return THALWEG_OK;
    TW_NC(nc_inq_nvars(raster->file->id, &count), raster->file, error);
    for (int variable = 0; variable < count; variable++) {
        int claim = 0;
        TW_TRY(rank_as_time(raster, variable, &claim, error));
        if (claim > best) {
            best = claim;
            raster->time_group = *raster->file;
            raster->time_variable = variable;
        }
    }
    return THALWEG_OK;
}

/* Sets *is_stated to whether the file or --assume gives a unit. If not, the unit is seconds. */
static thalweg_status find_unit(const tw_raster *raster, tw_time_unit *unit, bool *is_stated,
                                thalweg_error *error)
{
    tw_nc_word own, calendar;
    TW_TRY(tw_nc_get_word(&raster->time_group, raster->time_variable, "units", &own, error));
    TW_TRY(
        tw_nc_get_word(&raster->time_group, raster->time_variable, "calendar", &calendar, error));
    const char *assumed = tw_raster_assumed(raster, TW_ASSUME_TIME),
               *text = assumed ? assumed : own.text;
    tw_nc_numbers scale, offset;
    TW_TRY(tw_nc_get_numbers(&raster->time_group, raster->time_variable, "scale_factor", &scale,
                             error));
    TW_TRY(tw_nc_get_numbers(&raster->time_group, raster->time_variable, "add_offset", &offset,
                             error));
    *is_stated = *text != '\0';
    TW_TRY(tw_raster_locate(raster,
                            tw_time_unit_parse(unit, *text ? text : "s", calendar.text,
                                               &raster->read_context->units, error),
                            error));
    unit->origin += offset.value[0] * unit->seconds;
    unit->seconds *= scale.count ? scale.value[0] : 1;
    return THALWEG_OK;
}

thalweg_status tw_raster_seek(tw_raster *raster, double time, thalweg_error *error)
{
    if (raster->time_variable < 0)
        return THALWEG_OK;
    double nearest = INFINITY;
    tw_time_unit unit;
    bool is_stated = false;
    TW_TRY(find_unit(raster, &unit, &is_stated, error));
    size_t *record = &raster->start[raster->time_position];
    for (;; --*record) {
        TW_NC(
            nc_get_var1_double(raster->time_group.id, raster->time_variable, record, &raster->time),
            raster->file, error);
        raster->time *= unit.seconds;
        if (isnan(time) || fabs(raster->time - time) <= 1e-9 * fabs(time))
            return THALWEG_OK;
        if (fabs(raster->time - time) < fabs(nearest - time))
            nearest = raster->time;
        if (*record == 0)
            return TW_RASTER_REFUSE(raster, error,
                                    "there is no record at %.10g s; the nearest is at %.10g s",
                                    time, nearest);
    }
}

static thalweg_status read_bounds(const tw_raster *raster, tw_raster_times *times,
                                  thalweg_error *error)
{
    const tw_ncfile *file = &raster->time_group;
    tw_nc_word name;
    int variable = 0, rank = 0, dimensions[2] = {0};
    size_t lengths[2] = {0};
    TW_TRY(tw_nc_get_word(file, raster->time_variable, "bounds", &name, error));
    if (!*name.text)
        return THALWEG_OK;
    if (nc_inq_varid(file->id, name.text, &variable) !=
        NC_NOERR) { /* tools that cut out a subset often drop the bounds */
        tw_note(raster->read_context->observer,
                "warning: %s: its time bounds, %s, are absent, so only its times are used",
                raster->path, name.text);
        return THALWEG_OK;
    }
    TW_NC(nc_inq_varndims(file->id, variable, &rank), file, error);
    if (rank == 2)
        TW_NC(nc_inq_vardimid(file->id, variable, dimensions), file, error);
    for (int i = 0; i < 2 && rank == 2; i++)
        TW_NC(nc_inq_dimlen(file->id, dimensions[i], &lengths[i]), file, error);
    if (rank == 1 && times->count == 1) { /* the bounds of a scalar time */
        lengths[0] = 1;
        TW_NC(nc_inq_vardimid(file->id, variable, dimensions), file, error);
        TW_NC(nc_inq_dimlen(file->id, dimensions[0], &lengths[1]), file, error);
    }
    if (lengths[0] != times->count || lengths[1] != 2)
        return TW_RASTER_REFUSE(
            raster, error,
            "its time bounds, %s, are not of the shape (time, 2); correct them, or "
            "remove the attribute bounds",
            name.text);
    TW_TRY(TW_ALLOCATE(times->bounds, 2 * times->count, error));
    TW_NC(nc_get_var_double(file->id, variable, times->bounds), file, error);
    return THALWEG_OK;
}

static thalweg_status read_text_dates(const tw_raster *raster, tw_raster_times *times,
                                      thalweg_error *error)
{
    const tw_ncfile *file = &raster->time_group;
    int ids[2] = {0};
    size_t length = 0;
    TW_NC(nc_inq_vardimid(file->id, raster->time_variable, ids), file, error);
    TW_NC(nc_inq_dimlen(file->id, ids[1], &length), file, error);
    for (size_t k = 0; k < times->count; k++) {
        char text[64] = "";
        const size_t start[] = {k, 0},
                     count[] = {1, length < sizeof text ? length : sizeof text - 1};
        TW_NC(nc_get_vara_text(file->id, raster->time_variable, start, count, text), file, error);
        TW_TRY(tw_raster_locate(raster, tw_date_parse(tw_trim(text), &times->stamps[k], error),
                                error));
    }
    return THALWEG_OK;
}

thalweg_status tw_raster_read_times(const tw_raster *raster, tw_raster_times *times,
                                    thalweg_error *error)
{
    const tw_ncfile *file = &raster->time_group;
    tw_time_unit unit = {.seconds = 1, .is_dated = true};
    nc_type type = NC_NAT;
    *times = (tw_raster_times){.count = raster->records};
    TW_NC(nc_inq_vartype(file->id, raster->time_variable, &type), file, error);
    int rank = 0;
    TW_NC(nc_inq_varndims(file->id, raster->time_variable, &rank), file, error);
    const bool is_text = type == NC_CHAR && rank == 2;
    bool is_stated = is_text;
    if (!is_text)
        TW_TRY(find_unit(raster, &unit, &is_stated, error));
    if (!is_stated)
        return TW_RASTER_REFUSE(
            raster, error,
            "its times have no unit; --assume '%s:time=hours since 2024-09-27' or another",
            raster->path);
    if (times->count > MOST_RECORDS)
        return TW_RASTER_REFUSE(raster, error,
                                "it has over %d records; cut out those of the run with ncks",
                                MOST_RECORDS);
    times->is_atomic = unit.is_atomic;
    times->is_dated = unit.is_dated;
    times->calendar = unit.is_dated ? unit.calendar : TW_GREGORIAN;
    TW_TRY(TW_ALLOCATE(times->stamps, times->count, error));
    if (is_text)
        TW_TRY(read_text_dates(raster, times, error));
    else
        TW_NC(nc_get_var_double(file->id, raster->time_variable, times->stamps), file, error);
    TW_TRY(read_bounds(raster, times, error));
    for (size_t k = 0; k < times->count; k++) {
        double *stamp = &times->stamps[k], *bounds = times->bounds ? &times->bounds[2 * k] : NULL;
        *stamp = tw_time_unit_apply(&unit, *stamp);
        if (!(fabs(*stamp) < TW_LATEST_DATE) || (k > 0 && *stamp <= stamp[-1]))
            return TW_RASTER_REFUSE(
                raster, error,
                "the time of record %zu is missing, or not after the one before it; "
                "sort the records, and remove repeats",
                k + 1);
        for (int i = 0; i < 2 && bounds; i++)
            bounds[i] = tw_time_unit_apply(&unit, bounds[i]);
        if (bounds &&
            !(bounds[1] > bounds[0] && bounds[1] < TW_LATEST_DATE && bounds[0] > -TW_LATEST_DATE &&
              (k == 0 || tw_bounds_meet(bounds[0] - bounds[-1]))))
            return TW_RASTER_REFUSE(
                raster, error,
                "the time bounds of record %zu are empty, or do not start where those "
                "before them end; fill the gaps",
                k + 1);
        if (bounds && k > 0) {
            bounds[1] += k + 1 == times->count ? bounds[0] - bounds[-1] : 0;
            bounds[-1] = bounds[0];
        }
    }
    return THALWEG_OK;
}

void tw_raster_times_free(tw_raster_times *times)
{
    free(times->stamps);
    free(times->bounds);
    *times = (tw_raster_times){0};
}
