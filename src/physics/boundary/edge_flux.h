/* The fluxes that boundaries impose. */
#ifndef TW_PHYSICS_BOUNDARY_EDGE_FLUX_H
#define TW_PHYSICS_BOUNDARY_EDGE_FLUX_H

#include "physics/boundary/boundary.h"

/* After the start: refuses a boundary that cannot do what it should. */
thalweg_status tw_boundary_check(const tw_boundaries *boundaries, const tw_boundary *boundary,
                                 const tw_grid *grid, const tw_roughness_fields *roughness,
                                 thalweg_error *error);

/* The speed of the waves that changing levels can send in before their next rows. */
double tw_boundaries_wave_speed(const tw_boundaries *boundaries, double time);

void tw_boundaries_open_step(tw_boundaries *boundaries, double time, double dt);

/* Before each stage: shares each discharge among its faces. */
void tw_boundaries_prepare(tw_boundaries *boundaries, const tw_stage *stage);

/* The flux out through a face, from the flow just inside it (velocity outward). */
tw_transport tw_boundary_flux(const tw_boundaries *boundaries, tw_boundary_face *face,
                              tw_face_state inside, bool counts);

/* After each stage: sums the faces in a fixed order, whichever threads computed them. */
void tw_boundaries_book(const tw_boundaries *boundaries, const tw_stage *stage, tw_budget *budget);

#endif
