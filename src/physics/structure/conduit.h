/* Water that enters, leaves or moves without crossing a face: sources, sinks, pumps and culverts.
 */
#ifndef TW_PHYSICS_STRUCTURE_CONDUIT_H
#define TW_PHYSICS_STRUCTURE_CONDUIT_H

#include "base/series.h"
#include "physics/budget.h"
#include "physics/structure/opening.h"
#include "physics/structure/patch.h"
#include "scheme/stage.h"

typedef enum { TW_SOURCE, TW_PUMP, TW_CULVERT } tw_conduit_kind;

/* A positive flow runs from the first end to the second. A source has only the second, and the ends
 * of the others are single cells. */
typedef struct {
    tw_conduit_kind kind;
    tw_patch ends[2];
    tw_series discharges; /* of a source or a pump */
    double start_level;   /* a pump takes only the water above it */
    tw_opening barrel;    /* of a culvert */
    int term;
} tw_conduit;

void tw_conduit_free(tw_conduit *conduit);

/* Acts on the state that a stage has made, as if it had been a part of that stage. The step starts
 * at TIME. */
void tw_conduit_act(const tw_conduit *conduit, const tw_stage *stage, double time,
                    tw_budget *budget);

#endif
