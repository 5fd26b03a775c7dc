/* A model that its caller steps, feeds and reads. It writes no files.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * Models do not disturb each other, and different threads may use different models at once. Arrays
 * hold one number for each cell, in rows from the south that each run from the west. COUNT is their
 * length, which is checked. Times are seconds from the start of the case. */
#ifndef THALWEG_MODEL_H
#define THALWEG_MODEL_H

#include <thalweg/thalweg.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct thalweg_model thalweg_model;

/* Reads the case's input, and describes it to the observer, which may be NULL. Neither is needed
 * afterwards. *opened is NULL on failure. */
thalweg_status thalweg_model_open(const thalweg_case *study, const thalweg_observer *observer,
                                  thalweg_model **opened, thalweg_error *error);
void thalweg_model_free(thalweg_model *model);

/* x and y are in the unit of the terrain's coordinates. In an uneven channel dx is the least. */
thalweg_grid thalweg_model_grid(const thalweg_model *model);

/* The pixels under the cells of subgrid terrain, or else the cells themselves. */
thalweg_grid thalweg_model_pixel_grid(const thalweg_model *model);

/* Time. */

double thalweg_model_time(const thalweg_model *model);

/* The case's end, or else that of its forcing files, or else infinity. */
double thalweg_model_end(const thalweg_model *model);

/* The setting `every`, which is 0 if neither it nor the end is set. */
double thalweg_model_interval(const thalweg_model *model);

/* When a run of the case would write its next record. Stop at these times to get that run's bits.
 */
double thalweg_model_next_record(const thalweg_model *model);

/* The first takes one time step, which does not pass UNTIL. The second takes as many as reach it. A
 * step that fails leaves the model as it was. */
thalweg_status thalweg_model_step(thalweg_model *model, double until, thalweg_error *error);
thalweg_status thalweg_model_advance(thalweg_model *model, double until, thalweg_error *error);

/* Fields. */

/* NAME is that of a map in a result, such as depth or max_speed, whose missing values are NaN. It
 * may also be x or y, for the nx or ny centres of the cells. */
thalweg_status thalweg_model_get(thalweg_model *model, const char *name, double *values,
                                 size_t count, thalweg_error *error);

/* Forcing. A value holds from now on, in the place of the case's own. */

/* NAME is rain or evaporation, in mm/h, or the name or the feature of a term that has a control. */
thalweg_status thalweg_model_set(thalweg_model *model, const char *name, double value,
                                 thalweg_error *error);

/* In mm/h. The values in missing cells are passed over. */
thalweg_status thalweg_model_set_rain(thalweg_model *model, const double *rates, size_t count,
                                      thalweg_error *error);

/* The rain that the next step would get, in mm/h. */
thalweg_status thalweg_model_get_rain(thalweg_model *model, double *rates, size_t count,
                                      thalweg_error *error);

/* The wind at 10 m, along the grid's x and y, in m/s. It takes the place of the case's, and holds
 * until it is set again. The values in missing cells are passed over. */
thalweg_status thalweg_model_set_wind(thalweg_model *model, const double *x, const double *y,
                                      size_t count, thalweg_error *error);

/* The same for the air's pressure at sea level, in Pa. */
thalweg_status thalweg_model_set_pressure(thalweg_model *model, const double *pressures,
                                          size_t count, thalweg_error *error);

/* As they act now. Values that were set come back as means over each cell and its neighbours.
 * Without a wind it is calm, and without a pressure that is 101325 Pa. */
thalweg_status thalweg_model_get_wind(thalweg_model *model, double *x, double *y, size_t count,
                                      thalweg_error *error);
thalweg_status thalweg_model_get_pressure(thalweg_model *model, double *pressures, size_t count,
                                          thalweg_error *error);

/* The water budget, in m3 since the start. */

typedef struct thalweg_budget {
    double start, now, in, out;
    double error; /* (now - start - in + out) over the larger of start and in */
} thalweg_budget;

thalweg_budget thalweg_model_budget(const thalweg_model *model);

/* Later releases may append members. */
typedef struct thalweg_term {
    const char *name;    /* as in the summary: west, source_2, rain, ... */
    const char *kind;    /* boundary, source, rain, loss, structure or section */
    double in, out;      /* for a structure or a section: forward and backward */
    const char *control; /* what can be set, such as discharge, level or opening; or NULL */
    double value;        /* of the control, now */
    const char *feature; /* the name that its layer or its flag gave it, or NULL */
} thalweg_term;

/* NULL past the last. The term lasts until the next call on this model. */
const thalweg_term *thalweg_model_term_at(thalweg_model *model, size_t index);

#ifdef __cplusplus
}
#endif

#endif
