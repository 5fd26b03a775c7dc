/* Rain, from a series or from maps that are read as they are needed. */
#ifndef TW_PHYSICS_SOURCE_RAIN_H
#define TW_PHYSICS_SOURCE_RAIN_H

#include "base/series.h"
#include "scheme/stage.h"

/* Fills FIELD with the rates in m/s that hold from row number ROW on, and 0 in missing cells. */
typedef thalweg_status tw_rain_map_fn(void *maps, int row, double *field, thalweg_error *error);

typedef struct {
    tw_series rates;      /* stepped, in m/s; with maps, the heaviest of each */
    tw_rain_map_fn *read; /* NULL if the rain is uniform */
    void *maps;           /* not owned */
    double *field;
    int term;

    /* What holds now. */
    int row; /* -1 before the first step */
    double heaviest, discharge;
    tw_parameter rate;
} tw_rain;

/* AREA is that of the valid cells. */
thalweg_status tw_rain_update(tw_rain *rain, const tw_grid *grid, double area, double time,
                              thalweg_error *error);

/* Whether it stays as it is from TIME until END. */
bool tw_rain_is_level(const tw_rain *rain, double time, double end);

#endif
