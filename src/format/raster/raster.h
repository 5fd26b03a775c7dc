/* One variable of a NetCDF file, or one band of a file that GDAL reads, as values on a grid. */
#ifndef TW_FORMAT_RASTER_RASTER_H
#define TW_FORMAT_RASTER_RASTER_H

#include "base/quantity.h"
#include "base/statistics.h"
#include "format/geo/georeference.h"
#include "format/raster/stray_marks.h"
#include "format/raster/unpack.h"
#include "format/text/calendar.h"

enum { TW_MOST_RASTER_DIMENSIONS = 8 };

/* It must stay where it is while it is open. */
typedef struct {
    char *path;
    tw_nc_word name; /* of the variable; for a band, its number if that was given */
    tw_read_context *read_context;
    tw_raster_file source;
    tw_georef georef;
    bool reversed[2], x_is_slowest;
    bool states_map_unit;

    /* For NetCDF. */
    const tw_ncfile *file; /* NULL for GDAL */
    tw_ncfile own_file;
    int variable;
    int position[2]; /* of each axis among the dimensions; -1 for both if one dimension holds all
                        cells */
    size_t start[TW_MOST_RASTER_DIMENSIONS]; /* along the other dimensions */
    int degrees[2]; /* the variables of each cell's longitude and latitude, or -1 */
    tw_ncfile time_group;
    int time_variable, time_position; /* -1 if it has no times */
    size_t records;
    double time; /* of the record, once sought; else NaN */

    tw_gis_raster band;
    bool is_checked; /* as a text grid */

    tw_statistics statistics; /* of the last values read */
    tw_stray_marks strays;    /* of all lengths read so far */
    char remarks[640];        /* on what had to be assumed or converted, each after "; " */
    bool has_value_remarks, has_warned;
} tw_raster;

/* Once after opening: picks the record at TIME, in seconds on the file's own axis, or the last one
 * if TIME is NaN. A raster without times serves for any. */
thalweg_status tw_raster_seek(tw_raster *raster, double time, thalweg_error *error);

/* Dates in the file's calendar, or else seconds. */
typedef struct {
    size_t count;
    double *stamps;
    double *bounds; /* two for each stamp, without gaps; or NULL */
    bool is_dated, is_atomic;
    tw_calendar calendar;
} tw_raster_times;

/* For a NetCDF raster whose dimensions give no times: looks for a scalar time, or for dates as
 * text. */
thalweg_status tw_raster_find_times(tw_raster *raster, thalweg_error *error);

/* For a raster that has times. Free them afterwards, even if this fails. */
thalweg_status tw_raster_read_times(const tw_raster *raster, tw_raster_times *times,
                                    thalweg_error *error);
void tw_raster_times_free(tw_raster_times *times);

/* An attribute of the variable, or an item of the band's metadata. It may be empty. */
thalweg_status tw_raster_word(const tw_raster *raster, const char *name, tw_nc_word *word,
                              thalweg_error *error);

/* The unit of the values, as assumed or else as the file has it. It may be empty. */
thalweg_status tw_raster_unit(const tw_raster *raster, tw_nc_word *unit, thalweg_error *error);

/* For a raster without a unit: warns if its name or its description mentions one other than WANTED.
 */
thalweg_status tw_raster_doubt_unit(const tw_raster *raster, const char *wanted,
                                    thalweg_error *error);

/* Fills rows of VALUES from the south, in the quantity's unit and with NaN where a value is
 * missing. */
thalweg_status tw_raster_read_window(tw_raster *raster, const tw_quantity *quantity,
                                     tw_window window, double *values, ptrdiff_t stride,
                                     thalweg_error *error);

/* The same for all cells, into a field on the raster's own grid. */
thalweg_status tw_raster_read(tw_raster *raster, const tw_quantity *quantity, double *field,
                              thalweg_error *error);

/* The same for the rows of this rank, on a GRID that matches. */
thalweg_status tw_raster_read_strip(tw_raster *raster, const tw_quantity *quantity,
                                    const tw_grid *grid, double *field, thalweg_error *error);

/* Takes in the unit of the coordinates, which may be empty, and gives its length. */
thalweg_status tw_raster_take_map_unit(tw_raster *raster, const char *unit, double *metres,
                                       thalweg_error *error);

/* Reads stored numbers in the file's order. The window is counted in that order too. */
thalweg_status tw_raster_read_stored(tw_raster *raster, tw_window window, double *slab,
                                     thalweg_error *error);

/* About what its library holds while a window of so many CELLS is read from record after record. */
double tw_raster_cache_bytes(const tw_raster *raster, double cells);

/* "FILE:VARIABLE", or just the file. */
typedef struct {
    char text[1024];
} tw_raster_label;

tw_raster_label tw_raster_text(const tw_raster *raster);

const char *tw_raster_assumed(const tw_raster *raster, tw_assumption_key key);

/* Puts that label before the message of a failed call, and passes its status on. */
thalweg_status tw_raster_locate(const tw_raster *raster, thalweg_status status,
                                thalweg_error *error);

#define TW_RASTER_REFUSE(raster, error, ...) \
    (tw_raster_locate(raster, TW_REFUSE(error, __VA_ARGS__), error), THALWEG_BAD_INPUT)

#define TW_RASTER_REMARK(raster, ...) \
    tw_append((raster)->remarks, sizeof((raster)->remarks), "; " __VA_ARGS__)

#endif
