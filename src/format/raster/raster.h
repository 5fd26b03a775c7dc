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

typedef struct tw_raster tw_raster;

/* For a raster whose values are worked out, and not stored in one file. */
typedef struct {
    /* As tw_raster_read_window(). NULL for other rasters. */
    thalweg_status (*read)(tw_raster *raster, tw_window window, double *values, ptrdiff_t stride,
                           thalweg_error *error);
    void (*free)(void *context); /* may be NULL */
    void *context;
} tw_derived_raster;

/* Do not move or copy an open raster: it may point into itself. */
struct tw_raster {
    char *path;
    tw_nc_word name; /* of the variable; for a band, its number if that was given */
    tw_read_context *read_context;
    tw_raster_file source;
    tw_georef georef;
    bool reversed[2], x_is_slowest;
    bool states_map_unit;
    bool is_patch; /* the reader sets it, so that only cells whose centres it covers get a value */

    /* For NetCDF. */
    const tw_ncfile *file; /* NULL for GDAL */
    tw_ncfile own_file;
    int variable;
    int position[2]; /* each axis's index among the dimensions; both -1 if one holds all cells */
    size_t start[TW_MOST_RASTER_DIMENSIONS]; /* the index to read on the other dimensions */
    int degrees[2]; /* ids of the 2D longitude and latitude variables, or -1 */
    tw_ncfile time_group;
    int time_variable, time_position; /* -1 if it has no times */
    size_t records;
    tw_nc_word level; /* such as "plev = 850", if it lies at a level of the air other than 10 m */
    double time;      /* of the record that tw_raster_seek() picked; NaN before */

    tw_gis_raster band;
    bool is_checked; /* its text has been checked, if it is an ASCII grid */

    tw_statistics statistics; /* of the last values read */
    tw_stray_marks strays;    /* among all values in metres read so far */
    char remarks[640];        /* what had to be assumed or converted, each after "; " */
    bool has_value_remarks, has_grid_remarks, has_warned;

    tw_derived_raster derived;
};

/* Picks the record at TIME, in seconds on the file's own time axis, or the last one if TIME is NaN.
 * Call it once, after opening. A raster without times is accepted for any TIME. */
thalweg_status tw_raster_seek(tw_raster *raster, double time, thalweg_error *error);

/* The times of a raster's records: dates in the file's calendar if is_dated, or else seconds. */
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

/* The raster must have times. Call tw_raster_times_free() afterwards, even if this fails. */
thalweg_status tw_raster_read_times(const tw_raster *raster, tw_raster_times *times,
                                    thalweg_error *error);
void tw_raster_times_free(tw_raster_times *times);

/* An attribute of the variable, or an item of the band's metadata. It may be empty. */
thalweg_status tw_raster_word(const tw_raster *raster, const char *name, tw_nc_word *word,
                              thalweg_error *error);

/* The unit of the values, from --assume or else from the file. It may be empty. */
thalweg_status tw_raster_unit(const tw_raster *raster, tw_nc_word *unit, thalweg_error *error);

/* For a raster without a unit: warns if its name or its description mentions one other than
 * WANTED. */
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

/* Notes UNIT, which may be empty, as that of the coordinates. Sets *metres to its length, or to 1
 * if it is empty or an angle. */
thalweg_status tw_raster_take_map_unit(tw_raster *raster, const char *unit, double *metres,
                                       thalweg_error *error);

/* Reads the numbers as stored, without unpacking. WINDOW and SLAB follow the file's own order of
 * rows and columns. */
thalweg_status tw_raster_read_stored(tw_raster *raster, tw_window window, double *slab,
                                     thalweg_error *error);

/* Estimates the memory that NetCDF or GDAL holds while a window of CELLS cells is read from one
 * record after another. */
double tw_raster_cache_bytes(const tw_raster *raster, double cells);

/* "FILE:VARIABLE", or just the file. */
typedef struct {
    char text[1024];
} tw_raster_label;

tw_raster_label tw_raster_text(const tw_raster *raster);

const char *tw_raster_assumed(const tw_raster *raster, tw_assumption_key key);

/* If STATUS is a failure, puts the raster's label before the message. Returns STATUS. */
thalweg_status tw_raster_locate(const tw_raster *raster, thalweg_status status,
                                thalweg_error *error);

#define TW_RASTER_REFUSE(raster, error, ...) \
    (tw_raster_locate(raster, TW_REFUSE(error, __VA_ARGS__), error), THALWEG_BAD_INPUT)

#define TW_RASTER_REMARK(raster, ...) \
    tw_append((raster)->remarks, sizeof((raster)->remarks), "; " __VA_ARGS__)

#endif
