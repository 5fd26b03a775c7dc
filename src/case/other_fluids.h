/* The settings that turn water into a gas or a plasma, and what those cannot be combined with. */
#ifndef TW_CASE_OTHER_FLUIDS_H
#define TW_CASE_OTHER_FLUIDS_H

#include "case/case.h"
#include "scheme/scheme.h"

/* Sets the equations, and completes the pressure law. The numbers of the method have been read. */
thalweg_status tw_equations_choose(const thalweg_case *study, tw_method *method,
                                   thalweg_error *error);

/* Refuses a grid or a setting that the equations cannot take. */
thalweg_status tw_equations_check(const thalweg_case *study, const tw_method *method,
                                  const tw_grid *grid, thalweg_error *error);

#endif
