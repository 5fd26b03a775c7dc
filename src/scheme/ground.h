/* What the ground does to the water on it, and the rain that falls there. */
#ifndef TW_SCHEME_GROUND_H
#define TW_SCHEME_GROUND_H

#include "terrain/terrain.h"

/* Their parameters are in metres and seconds. */
typedef enum {
    TW_IMPERVIOUS,
    TW_CONSTANT_RATE, /* the rate */
    TW_GREEN_AMPT,    /* the conductivity, the suction and the moisture deficit */
    TW_HORTON,        /* the first rate, the final rate and the decay */
    TW_CURVE_NUMBER,  /* the number, and the initial abstraction over the retention */
    TW_SOIL_LAWS
} tw_soil_law;

enum { TW_MOST_SOIL_PARAMETERS = 3 };

/* The fields are depths. A step fills `taken`, which joins the others once the step stands. */
typedef struct {
    tw_soil_law law;
    tw_parameter parameter[TW_MOST_SOIL_PARAMETERS];
    double *taken, *soaked;
    double *excess; /* what has soaked in above Horton's final rate; NULL for other laws */
} tw_soil;

#endif
