/* Local time steps: the few blocks with fast water take two steps while the rest take one. This
 * finds those blocks, and holds their water between the two. docs/schemes.md has the method. */
#ifndef TW_MODEL_LOCAL_STEPS_H
#define TW_MODEL_LOCAL_STEPS_H

#include "model/model.h"

/* Finds the zones for a step of DT from the present state. Returns whether that step costs less
 * than covering its time with steps of GLOBAL_DT. */
bool tw_local_steps_plan(tw_model *model, double dt, double global_dt);

/* After the first half: moves the fast blocks' new water into the model's state. */
void tw_local_steps_enter_second_half(const tw_model *model);

/* After the second half: takes that back. */
void tw_local_steps_restore(const tw_model *model);

#endif
