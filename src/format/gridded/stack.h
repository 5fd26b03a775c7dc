/* Maps of rain that are not the records of one variable: the messages of GRIB, or many files. */
#ifndef TW_FORMAT_GRIDDED_STACK_H
#define TW_FORMAT_GRIDDED_STACK_H

#include "format/gridded/dated_name.h"
#include "format/gridded/file_list.h"
#include "format/raster/raster.h"

typedef struct {
    int file;         /* or -1 for a time that no map covers */
    int index;        /* its band, or its record */
    tw_period period; /* of no length, if only a time is known */
    double constant;  /* to take in place of its values, or NaN */
    bool runs_on;     /* its amount includes that of the map before it */
} tw_stacked_map;

/* It must stay where it is while it is open. */
typedef struct {
    tw_file_list files;
    const char *part;
    tw_read_context *read_context;
    tw_stacked_map *maps; /* in the order of time */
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

/* Lists the maps of its files, whose grid must be that of FIRST. Moves that to the band of the
 * rain. */
thalweg_status tw_rain_stack_list(tw_rain_stack *stack, tw_raster *first, thalweg_error *error);

/* Puts them in order, and gives their times. Free those afterwards, even if this fails. */
thalweg_status tw_rain_stack_order(tw_rain_stack *stack, const tw_raster *first, bool is_amount,
                                   tw_raster_times *times, thalweg_error *error);

/* Opens the file of a map, unless it is open, and moves to that map. */
thalweg_status tw_rain_stack_seek(tw_rain_stack *stack, const tw_stacked_map *map,
                                  thalweg_error *error);

void tw_rain_stack_close(tw_rain_stack *stack);

#endif
