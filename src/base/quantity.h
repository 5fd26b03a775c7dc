/* The quantities that are read from rasters and tables, with their names, units and ranges. */
#ifndef TW_BASE_QUANTITY_H
#define TW_BASE_QUANTITY_H

#include <stdbool.h>
#include <stddef.h>

/* The model takes rates of rain and loss in m/s, and users give them in this. */
#define TW_RATE_UNIT "mm h-1"
#define TW_RATE_UNIT_IN_SI (1e-3 / 3600)

typedef struct {
    const char *setting;
    const char *names; /* space-separated, as are the standard names */
    const char *standard_names;
    const char *unit;   /* NULL if the number is the same in all systems of units */
    bool is_height;     /* so `positive = "down"` turns its sign */
    double least, most; /* beyond these a value is a mistake */
} tw_quantity;

typedef enum {
    TW_TERRAIN,
    TW_DEPTH,
    TW_LEVEL,
    TW_QX,
    TW_QY,
    TW_U,
    TW_V,
    TW_MANNING,
    TW_CHEZY,
    TW_DARCY,
    TW_LAND_USE,
    TW_DOPING,
    TW_QUANTITIES
} tw_quantity_id;

extern const tw_quantity tw_quantities[TW_QUANTITIES];

/* Those that vary with time, beside depth and level. */
extern const tw_quantity tw_rain_quantity, tw_discharge_quantity;

/* The wind to the east and to the north, and the air's pressure at sea level. */
extern const tw_quantity tw_wind_quantities[2], tw_air_pressure_quantity;

#endif
