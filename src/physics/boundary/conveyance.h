/* A boundary seen as a river's cross-section. Each function sets the inflow of its faces, for the
 * state at the start of a stage. */
#ifndef TW_PHYSICS_BOUNDARY_CONVEYANCE_H
#define TW_PHYSICS_BOUNDARY_CONVEYANCE_H

#include "physics/boundary/boundary.h"

void tw_spread_discharge(const tw_boundaries *boundaries, const tw_boundary *boundary,
                         const tw_stage *stage);
void tw_drain_at_normal_depth(const tw_boundaries *boundaries, const tw_boundary *boundary,
                              const tw_stage *stage);
void tw_drain_by_rating(const tw_boundaries *boundaries, tw_boundary *boundary,
                        const tw_stage *stage);

#endif
