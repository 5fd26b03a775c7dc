/* The maps of a result, or of a case's raster, by name and record, thinned to fit a picture. */
#ifndef TW_RESULT_READ_READ_MAPS_H
#define TW_RESULT_READ_READ_MAPS_H

#include "format/raster/raster.h"

/* It must stay where it is while it is open. */
typedef struct {
    const tw_ncfile *file;
    tw_read_context *read_context;
    tw_raster clock; /* a map that gives the grid, and the records if the file has any */
    size_t records;
    int step, count[2]; /* every so many cells are kept, which leaves this many */
    double gravity;
    double *spare[2];
} tw_map_reader;

/* Call tw_map_reader_close() afterwards, even if this fails. */
thalweg_status tw_map_reader_open(tw_map_reader *layers, const tw_ncfile *file, int most_along,
                                  tw_read_context *read_context, thalweg_error *error);
void tw_map_reader_close(tw_map_reader *layers);

static inline size_t tw_map_reader_size(const tw_map_reader *layers)
{
    return (size_t)layers->count[TW_X] * (size_t)layers->count[TW_Y];
}

/* The record at TIME, or the last for NaN. */
thalweg_status tw_map_reader_find_record(tw_map_reader *layers, double time, size_t *record,
                                         thalweg_error *error);

/* NaN if the file has no times. */
thalweg_status tw_map_reader_time(tw_map_reader *layers, size_t record, double *time,
                                  thalweg_error *error);

/* Whether the file holds it, or for depth, level, speed and head, what it follows from. */
bool tw_map_reader_has(const tw_map_reader *layers, const char *name);

typedef struct {
    tw_nc_word long_name, unit;
    bool has_times;
} tw_layer_label;

/* LABEL may be NULL. */
thalweg_status tw_map_reader_read(const tw_map_reader *layers, const char *name, size_t record,
                                  double *values, tw_layer_label *label, thalweg_error *error);

/* Returns the least step that leaves at most MOST_ALONG cells along each axis, and sets their
 * COUNT. */
int tw_thin_to_fit(const tw_grid *grid, int most_along, int count[2]);

/* Appends every so many cells of a BAND of whole ROWS to VALUES, and returns their new end. */
double *tw_thin_band(const double *band, tw_window rows, int step, double *values);

#endif
