/* The level of the sea at each face of a boundary: between tide stations, under the air's pressure,
 * and behind an incoming wave. */
#ifndef TW_PHYSICS_BOUNDARY_SEA_H
#define TW_PHYSICS_BOUNDARY_SEA_H

#include "physics/boundary/boundary.h"
#include "physics/weather.h"

/* Puts a boundary's stations in their order along the coast, unless they have it. */
thalweg_status tw_stations_chain(tw_boundary *boundary, thalweg_error *error);

/* Once the lakes are found: gives each face its two stations. */
void tw_seas_start(const tw_boundaries *boundaries, const tw_grid *grid);

/* Sets the offsets of the faces, for a step whose middle is at TIME. The weather is there too. */
void tw_seas_open_step(const tw_boundaries *boundaries, const tw_weather *weather, double time);

#endif
