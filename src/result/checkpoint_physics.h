/* What a checkpoint holds of the budget, the open boundaries and the structures. */
#ifndef TW_RESULT_CHECKPOINT_PHYSICS_H
#define TW_RESULT_CHECKPOINT_PHYSICS_H

#include "format/netcdf/file.h"
#include "model/physics.h"

thalweg_status tw_checkpoint_put_physics(const tw_ncfile *file, const tw_physics *physics,
                                         thalweg_error *error);
thalweg_status tw_checkpoint_get_physics(const tw_ncfile *file, tw_physics *physics,
                                         thalweg_error *error);

/* Refuses a checkpoint whose part NAME is absent or damaged. */
thalweg_status tw_checkpoint_refuse(const tw_ncfile *file, const char *name, thalweg_error *error);

#endif
