/* Flow through an opening between two pools: over a weir, or through a culvert.
 *
 * With heads H over the sill, the water in the opening is y = max(2/3 H1, H2) deep, up to the
 * opening's height, and the flow is C A(y) sqrt(2g (H1 - max(y, H2))). That is the broad-crested
 * weir, free or drowned, and the orifice, with no gap between them. */
#ifndef TW_PHYSICS_STRUCTURE_OPENING_H
#define TW_PHYSICS_STRUCTURE_OPENING_H

#include <stdbool.h>

typedef struct {
    double sill, width, height;
    bool is_round;
    double coefficient; /* C */
} tw_opening;

typedef struct {
    double level;         /* if nothing flowed */
    double velocity_head; /* of the water that approaches */
    double give;          /* the fall of the level for each unit of flow that leaves */
} tw_pool;

/* From A to B, through COUNT openings side by side. The levels are those that the flow itself
 * leaves, so it is stable however close they are. */
double tw_opening_flow(const tw_opening *openings, int count, tw_pool a, tw_pool b, double g);

#endif
