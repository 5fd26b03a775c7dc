/* CF NetCDF files of maps, with or without a time axis. Define all variables, then put values.
 *
 * Where ranks share the grid, only the first has the file. All create, close, and define and put
 * maps. */
#ifndef TW_RESULT_MAP_FILE_H
#define TW_RESULT_MAP_FILE_H

#include "base/label.h"
#include "base/work_queue.h"
#include "format/geo/georeference.h"

typedef struct {
    tw_ncfile file;
    const tw_georef *georef;
    nc_type type; /* of the maps */
    int dimension[2], time_dimension;
    double *line;         /* room for one axis */
    tw_work_queue *queue; /* not owned; if set, it compresses and writes the maps */
} tw_map_file;

/* Maps are compressed so many rows at a time. */
enum { TW_CHUNK_ROWS = 64 };

/* The value of a cell; NaN if it is missing. Several threads call it at once. */
typedef double tw_cell_value_fn(const void *source, ptrdiff_t cell);

/* Writes the coordinates and the CRS. Call tw_map_file_close() afterwards, even if this fails. */
thalweg_status tw_map_file_create(tw_map_file *writer, const char *path, const tw_georef *georef,
                                  nc_type type, const char *title, thalweg_error *error);

/* The same without the coordinates, for a file that has no maps. */
thalweg_status tw_map_file_create_bare(tw_map_file *writer, const char *path,
                                       const tw_georef *georef, const char *title,
                                       thalweg_error *error);

/* Makes a GROUP for maps on another grid, which no ranks share. It is not closed itself. */
thalweg_status tw_map_file_add_group(const tw_map_file *writer, const char *name,
                                     const tw_georef *georef, tw_map_file *group,
                                     thalweg_error *error);

thalweg_status tw_map_file_put_label(const tw_map_file *writer, int variable, const tw_label *label,
                                     thalweg_error *error);

/* Passes on the status SO_FAR and its message, unless that is good and closing fails. */
thalweg_status tw_map_file_close(tw_map_file *writer, thalweg_status so_far, thalweg_error *error);

/* Defines a double that is a scalar if DIMENSION is NULL. */
thalweg_status tw_map_file_define_series(const tw_map_file *writer, const tw_label *label,
                                         const int *dimension, int *variable, thalweg_error *error);

thalweg_status tw_map_file_define_time(tw_map_file *writer, double start_date, int *variable,
                                       thalweg_error *error);

typedef enum { TW_PUT_ONCE, TW_PUT_BY_TIME, TW_PUT_REPEATEDLY } tw_map_use;

/* A compressed chunk moves when it is put again, so a kill just then can spoil it. A small map is
 * not compressed if it is put repeatedly. That is safe, and costs next to no time. */
bool tw_map_file_rewrites_in_place(const tw_map_file *writer);

thalweg_status tw_map_file_define_map(const tw_map_file *writer, const tw_label *label,
                                      tw_map_use use, int *variable, thalweg_error *error);

/* PUTS counts how often the map has been put before. By time, that is the number of the record. */
thalweg_status tw_map_file_put_map(const tw_map_file *writer, int variable, tw_map_use use,
                                   size_t puts, tw_cell_value_fn *value, const void *source,
                                   thalweg_error *error);

/* Puts whole ROWS of a map without time, on a grid that no ranks share. */
thalweg_status tw_map_file_put_rows(const tw_map_file *writer, int variable, tw_window rows,
                                    const double *values, thalweg_error *error);

/* Defines a map without time, and puts its values. */
thalweg_status tw_map_file_add_map(const tw_map_file *writer, const tw_label *label,
                                   tw_cell_value_fn *value, const void *source,
                                   thalweg_error *error);

typedef struct {
    tw_label label;
    const double *field;
} tw_layer;

thalweg_status tw_map_file_add_layer(const tw_map_file *writer, const tw_layer *layer,
                                     thalweg_error *error);

/* Writes a whole file of fields without time, in double precision. */
thalweg_status tw_layers_write(const char *path, const tw_georef *georef, const char *title,
                               const tw_layer *layers, size_t count, thalweg_error *error);

#endif
