/* What infiltration and the recovery of the soil know of each other. */
#ifndef TW_PHYSICS_SOURCE_SOIL_H
#define TW_PHYSICS_SOURCE_SOIL_H

#include "physics/source/source.h"

/* The fields of infiltration. A step fills TAKEN, which joins SOAKED once the step stands. EXCESS
 * is what has soaked in above Horton's final rate. On subgrid terrain the first two are means over
 * the cell, while the soil follows the depth under the ground that has water on it: LOCALLY_TAKEN
 * and LOCALLY_SOAKED. */
enum { TW_TAKEN, TW_SOAKED, TW_LOCALLY_TAKEN, TW_LOCALLY_SOAKED, TW_EXCESS };

/* Those of recovery: the depth that the soil has lost again, and the time until which it was wet.
 */
enum { TW_RECOVERED, TW_WET_UNTIL };

/* The depth that lowers the capacity of a SOIL, before any recovery. */
static inline const double *tw_soil_intake(const tw_source *soil)
{
    double *const *fields = soil->fields;
    return fields[fields[TW_EXCESS]           ? TW_EXCESS
                  : fields[TW_LOCALLY_SOAKED] ? TW_LOCALLY_SOAKED
                                              : TW_SOAKED];
}

#endif
