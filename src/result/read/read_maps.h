/* The maps of a result, or of a case's raster, by name and record, thinned to fit a picture. */
#ifndef TW_RESULT_READ_READ_MAPS_H
#define TW_RESULT_READ_READ_MAPS_H

#include "format/raster/raster.h"

/* It must stay where it is while it is open. */
typedef struct {
    const tw_ncfile *file;
    tw_readers *readers;
    tw_raster clock; /* a map that gives the grid, and the records if the file has any */
    size_t records;
    int step, count[2]; /* every so many cells are kept, which leaves this many */
    double gravity;
    double *spare[2];
} tw_layers;

/* Call tw_layers_close() afterwards, even if this fails. */
thalweg_status tw_layers_open(tw_layers *layers, const tw_ncfile *file, int most_along,
                              tw_readers *readers, thalweg_error *error);
void tw_layers_close(tw_layers *layers);

static inline size_t tw_layers_size(const tw_layers *layers)
{
    return (size_t)layers->count[TW_X] * (size_t)layers->count[TW_Y];
}

/* The record at TIME, or the last for NaN. */
thalweg_status tw_layers_find_record(tw_layers *layers, double time, size_t *record,
                                     thalweg_error *error);

/* NaN if the file has no times. */
thalweg_status tw_layers_time(tw_layers *layers, size_t record, double *time, thalweg_error *error);

/* Whether the file holds it, or for depth, level, speed and head, what it follows from. */
bool tw_layers_have(const tw_layers *layers, const char *name);

typedef struct {
    tw_nc_word long_name, unit;
    bool has_times;
} tw_layer_label;

/* LABEL may be NULL. */
thalweg_status tw_layers_read(const tw_layers *layers, const char *name, size_t record,
                              double *values, tw_layer_label *label, thalweg_error *error);

#endif
