/* A stack is gridded rain or weather whose records are not those of one NetCDF variable: they are
 * the messages of a GRIB file, or are spread over many files. */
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
    const tw_quantity *quantity;
    tw_read_context *read_context;
    tw_stacked_map *maps; /* its records, in order of time */
    int count;
    tw_nc_word unit;
    tw_calendar calendar;
    bool is_dated, is_numbered;
    bool has_grib_periods, has_means;
    tw_raster open; /* the file that was read last */
    int open_file;
} tw_map_stack;

/* Opens the first file of PATH, which may be a folder or a pattern, as FIRST. If that does not hold
 * all the records as one variable, the stack lists them; else it stays empty. PATH and PART must
 * outlive it. Close both afterwards, even if this fails. */
thalweg_status tw_map_stack_open(tw_map_stack *stack, tw_raster *first, const char *path,
                                 const char *part, const tw_quantity *quantity,
                                 tw_read_context *read_context, thalweg_error *error);

/* Sorts the records, and gives their times, or those of FIRST if the stack is empty. There may be
 * none. Free TIMES afterwards, even if this fails. */
thalweg_status tw_map_stack_times(tw_map_stack *stack, tw_raster *first, bool is_amount,
                                  tw_raster_times *times, thalweg_error *error);

/* Reads a window of one record, from the stack or else from FIRST, in the unit of WANTED. */
thalweg_status tw_map_stack_read(tw_map_stack *stack, tw_raster *first, int record,
                                 const tw_quantity *wanted, tw_window window, double *values,
                                 thalweg_error *error);

void tw_map_stack_close(tw_map_stack *stack);

#endif
