/* A stack is gridded rain whose records are not those of one NetCDF variable: they are the messages
 * of a GRIB file, or are spread over many files. */
#ifndef TW_FORMAT_GRIDDED_STACK_H
#define TW_FORMAT_GRIDDED_STACK_H

#include "format/gridded/dated_name.h"
#include "format/raster/file_list.h"
#include "format/raster/raster.h"

typedef struct {
    int file;         /* or -1 for a gap in time */
    int index;        /* its band or record in that file */
    tw_period period; /* of zero length if only a time is known */
    double constant;  /* replaces all its values, unless it is NaN */
    bool runs_on;     /* its amount includes that of the record before it */
} tw_stacked_map;

/* Do not move or copy an open stack: it may point into itself. */
typedef struct {
    tw_file_list files;
    const char *part;
    tw_read_context *read_context;
    tw_stacked_map *maps; /* its records, in order of time */
    int count;
    tw_nc_word unit;
    tw_calendar calendar;
    bool is_dated, is_numbered;
    bool has_grib_periods, has_means;
    tw_raster open; /* the file that was read last */
    int open_file;
} tw_rain_stack;

/* Whether a raster that tw_raster_open_bands() has opened needs a stack. */
thalweg_status tw_rain_stack_is_needed(const tw_raster *raster, bool *is_needed,
                                       thalweg_error *error);

/* Lists the records of all files, which must be on the grid of FIRST. Selects the band of FIRST
 * that holds the rain. */
thalweg_status tw_rain_stack_list(tw_rain_stack *stack, tw_raster *first, thalweg_error *error);

/* Sorts the records, and gives their times. Free TIMES afterwards, even if this fails. */
thalweg_status tw_rain_stack_order(tw_rain_stack *stack, const tw_raster *first, bool is_amount,
                                   tw_raster_times *times, thalweg_error *error);

/* Selects a record in stack->open, and first opens its file if need be. */
thalweg_status tw_rain_stack_seek(tw_rain_stack *stack, const tw_stacked_map *map,
                                  thalweg_error *error);

void tw_rain_stack_close(tw_rain_stack *stack);

#endif
