/* Maps of the wind or of the air's pressure over time, interpolated to a lattice of the model. */
#ifndef TW_FORMAT_GRIDDED_GRIDDED_WEATHER_H
#define TW_FORMAT_GRIDDED_GRIDDED_WEATHER_H

#include "format/gridded/node_places.h"
#include "format/gridded/stack.h"
#include "format/table/time_series.h"

typedef struct {
    tw_raster raster;
    tw_map_stack stack;
    tw_raster_times times;
    double *values; /* of the window, in one record */
} tw_weather_variable;

/* Start with zeros. It must stay where it is while it is open. */
typedef struct {
    tw_weather_variable variables[2]; /* the pressure, or the two parts of the wind */
    int count;
    tw_node_places places;
    tw_point
        *norths; /* for the wind: the way of its second part in each cell, in the model's axes */
    tw_series records; /* the time of each map, and its number in the files */
    tw_cover cover;    /* infinite for a map without a time */
    int held;          /* the map that the values are of, or -1 */
} tw_gridded_weather;

/* Opens the next variable. PATH and PART are as for tw_map_stack_open(). */
thalweg_status tw_gridded_weather_open(tw_gridded_weather *maps, const char *path, const char *part,
                                       const tw_quantity *quantity, tw_read_context *read_context,
                                       thalweg_error *error);

/* Once they are open: reads their times, and places them on the model's grid. */
thalweg_status tw_gridded_weather_start(tw_gridded_weather *maps, const tw_georef *georef,
                                        const tw_crs *usual_crs, thalweg_error *error);
void tw_gridded_weather_close(tw_gridded_weather *maps);

double tw_gridded_weather_bytes(const tw_gridded_weather *maps);

/* Reads a map, refuses gaps over the model, and adds its pressures or its speeds there to SEEN. */
thalweg_status tw_gridded_weather_survey(tw_gridded_weather *maps, int map, tw_statistics *seen,
                                         thalweg_error *error);

/* Gives the nodes the pressure, or the wind along an AXIS of the model. */
thalweg_status tw_gridded_weather_read(tw_gridded_weather *maps, int map, int axis, double *nodes,
                                       thalweg_error *error);

#endif
