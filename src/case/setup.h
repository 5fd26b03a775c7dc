/* A case once it is read: its options, its model, and the places that it records. */
#ifndef TW_CASE_SETUP_H
#define TW_CASE_SETUP_H

#include "case/case.h"
#include "case/options.h"
#include "format/disk/output_lock.h"
#include "format/gridded/gridded_rain.h"
#include "format/gridded/gridded_weather.h"
#include "result/station_file.h"

typedef struct {
    const tw_given *given;
    const char *path;
    tw_cover cover;
} tw_named_cover;

enum { TW_GAUGES, TW_SECTIONS, TW_STRUCTURES, TW_STATION_KINDS };

typedef struct {
    tw_station *all;
    ptrdiff_t *keys;       /* the cell of a gauge, the term of a section, or a structure's number */
    struct tw_spot *spots; /* the pixel of each gauge, on subgrid terrain */
    int count;
    int sparse_count; /* the last ones, from large layers; see tw_station_layout */
    int last_row;     /* of the last one's feature, while they are read */
} tw_stations;

typedef struct {
    const thalweg_case *study;
    const thalweg_observer *observer;
    double began; /* on the clock of OpenMP */
    int *cuts;    /* of a grid that ranks share */
    tw_read_context read_context;
    tw_options options;
    tw_output_lock locks[TW_OUTPUT_FILES]; /* of the outputs, once they are to be written */
    tw_georef georef;
    /* Of rasters that give none: that of the terrain's file, if it is projected. */
    tw_crs usual_crs;
    struct tw_pixel_source *pixels;      /* of subgrid terrain, until they are no longer needed */
    struct tw_field_input *field_inputs; /* by quantity; the same */
    struct tw_overlays *overlays;        /* the same */
    struct tw_land_use *land_use;        /* the same; NULL without classes */
    tw_grid pixel_grid;                  /* of subgrid terrain */
    double pixel_bytes;                  /* that working on the pixels takes */
    tw_model model;
    double *permanent_level; /* among the fields of the model, or NULL */
    tw_gridded_rain gridded_rain;
    tw_gridded_weather gridded_wind, gridded_pressure;
    tw_stations stations[TW_STATION_KINDS];
    /* Each field's source as text, and the values of each setting that repeats, a line each. */
    char *inputs[TW_SETTINGS];

    /* For the readers of boundaries, structures and source terms. */
    char **paths;
    tw_table wide_table; /* the last with a column for each of many features, kept for the next */
    tw_named_cover *covers;
    int path_count, cover_count, boundaries_reviewed;
} tw_setup;

#endif
