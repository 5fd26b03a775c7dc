/* The wind and the air's pressure over a model. Each is the same everywhere, or is given by maps
 * between which it varies linearly in time. */
#ifndef TW_PHYSICS_WEATHER_H
#define TW_PHYSICS_WEATHER_H

#include "base/series.h"
#include "grid/drive.h"

/* In Pa and in kg/m3. */
#define TW_STANDARD_PRESSURE 101325.0
#define TW_FRESH_WATER_DENSITY 1000.0

/* The wind is along the model's axes, in m/s at 10 m. The pressure is in Pa. */
typedef enum { TW_WIND_X, TW_WIND_Y, TW_AIR_PRESSURE, TW_WEATHER_PARTS } tw_weather_id;

/* Gives each node of the lattice its value in one map. */
typedef thalweg_status tw_read_weather_fn(void *maps, tw_weather_id part, int record, double *nodes,
                                          thalweg_error *error);

typedef struct {
    tw_series series;         /* of its value, or with a reader of the number of each map */
    tw_read_weather_fn *read; /* or NULL */
    void *maps;               /* not owned */
    bool is_uniform;
    tw_lattice lattice; /* the same for both parts of the wind */
    double *nodes[2];   /* of the map before the time in hand, and of that after; or NULL */
    int records[2];     /* that those hold, or -1 */
    double share;       /* of the later map, in the step in hand */
} tw_weather_part;

/* Start with zeros, and set the constants before any part is used. */
typedef struct {
    tw_weather_part parts[TW_WEATHER_PARTS];
    double drag;          /* the coefficient, or NaN for Garratt's */
    double density;       /* of the water */
    double rest_pressure; /* at which level boundaries hold as given; 0 if they do at any */
    tw_drive drive;
} tw_weather;

void tw_weather_free(tw_weather *weather);

static inline bool tw_weather_has(const tw_weather *weather, tw_weather_id part)
{
    return weather->parts[part].nodes[0] != NULL;
}

/* Takes the wind, with both its parts, or the pressure into use. It is uniform, and follows its
 * series, if PITCH is 0. Else the caller gives it a reader, or fills the earlier nodes itself. */
thalweg_status tw_weather_lay(tw_weather *weather, tw_weather_id part, const tw_grid *grid,
                              int pitch, thalweg_error *error);

double tw_weather_bytes(const tw_weather *weather);

/* Reads the maps that hold at TIME and after it. */
thalweg_status tw_weather_update(tw_weather *weather, double time, thalweg_error *error);

/* After that: moves to a TIME that is no later than the next row of any series. */
void tw_weather_move(tw_weather *weather, double time);

/* The same, and finds the drive on the rows of this rank. */
void tw_weather_open_step(tw_weather *weather, const tw_grid *grid, double gravity, double time);

/* At the time in hand. X and Y count cells from the south-west corner. */
double tw_weather_at(const tw_weather_part *part, double x, double y);

/* The inverse barometer, (p_rest - p)/(rho g), at such a place. */
double tw_weather_sea_rise(const tw_weather *weather, double gravity, double x, double y);

#endif
