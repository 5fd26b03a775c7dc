/* All that acts on the water besides the scheme, and the budget that it keeps.
 *
 * Steps end on the rows of every series, so a series' mean over a step is exact. */
#ifndef TW_MODEL_PHYSICS_H
#define TW_MODEL_PHYSICS_H

#include "physics/boundary/boundary.h"
#include "physics/source/sources.h"
#include "physics/structure/structures.h"
#include "physics/weather.h"

typedef struct {
    tw_budget budget;
    tw_special_faces special_faces;
    tw_boundaries boundaries;
    tw_structures structures;
    tw_sources sources;
    tw_weather weather;
} tw_physics;

void tw_physics_free(tw_physics *physics);

void tw_physics_start(tw_physics *physics, const tw_terrain *terrain, const tw_state *state);

typedef void tw_series_fn(tw_series *series, void *context);

/* Visits every series over time. Some are empty, and some borrow their rows from others. */
void tw_physics_each_series(tw_physics *physics, tw_series_fn *visit, void *context);

/* The first row of any series after TIME, or infinity. */
double tw_physics_next_row(tw_physics *physics, double time);

/* The rate of the rain, which a case or a caller may give as rasters. */
static inline tw_source_value *tw_physics_rain(tw_physics *physics)
{
    return &physics->sources.all[TW_SOURCE_rain].values[0];
}

/* Whether nothing changes from TIME until END. */
bool tw_physics_is_level(tw_physics *physics, double time, double end);

/* On a dry grid, only the water that is about to arrive bounds the step. In it, no wave of that
 * water may travel further than REACH. */
double tw_physics_longest_step(const tw_physics *physics, double time, double reach);

void tw_physics_open_step(tw_physics *physics, const tw_method *method, const tw_grid *grid,
                          long number, double time, double dt);

/* A tw_side_flux_fn, a tw_is_wall_fn, a tw_special_face_fn and a tw_passed_fn. */
tw_transport tw_physics_side_flux(void *physics, tw_side side, int index, tw_face_state inside,
                                  bool counts);
bool tw_physics_is_wall(const void *physics, tw_side side, int index);
double tw_physics_at_special_face(void *physics, const tw_special_face *special, tw_face_state left,
                                  tw_face_state right, bool counts, tw_face_flux *flux);
double *tw_physics_passed_at(void *physics, const tw_special_face *special);

/* Books what the stage has passed, and lets the structures move water. */
void tw_physics_close_stage(tw_physics *physics, const tw_stage *stage);

#endif
