/* A model is terrain, water and a method. It knows nothing of files or settings.
 *
 * Create it, fill in the bed, the state, the roughness and the forcing, start it, and step it.
 * Where ranks share the grid, all of them call each function that is not about one cell. */
#ifndef TW_MODEL_MODEL_H
#define TW_MODEL_MODEL_H

#include "model/physics.h"
#include "model/wet_region.h"
#include "scheme/scheme.h"

typedef struct {
    double crossing_rate;
    tw_losses losses;
} tw_tile_report;

typedef struct {
    tw_grid grid;
    tw_method method;

    tw_terrain terrain;
    double *doping; /* of a plasma, and else NULL */
    tw_state state;
    tw_physics physics;

    double time, last_step;
    long steps, repeated_steps;
    int short_steps; /* in a row, up to now */
    size_t cells;    /* that are not missing */
    double area, volume_start;
    tw_maxima maxima; /* they lag one step until tw_model_settle_maxima() */

    void *memory, *soil_memory, *rain_memory; /* of the fields */
    int soil_fields;                          /* in that memory */
    double *float_pairs[2];                   /* each is the room for two of the maxima */
    tw_state stages[TW_MOST_STAGES];
    tw_history history;
    tw_tile *tiles;
    tw_tile_report *reports; /* one for each tile */
    int tile_count;          /* of this rank */
    tw_losses *band_losses;  /* one for each row of tiles in the whole grid */
    tw_wet_region wet_region;
    double crossing_rate; /* of `state`; see tw_kernels */
    tw_tile fastest_tile; /* that has this rate; it has no rows if only other ranks have it */
} tw_model;

/* The memory that a model on this grid needs, in bytes. */
double tw_model_bytes(const tw_grid *grid, const tw_method *method);

/* How many fields a soil adds to that. */
int tw_soil_field_count(tw_soil_law law, const bool is_map[TW_MOST_SOIL_PARAMETERS]);

/* Call tw_model_free() afterwards, even if this fails. */
thalweg_status tw_model_create(tw_model *model, const tw_grid *grid, const tw_method *method,
                               thalweg_error *error);
void tw_model_free(tw_model *model);

/* Makes the soil's fields, and one for each parameter whose IS_MAP is set. Fill those in. */
thalweg_status tw_model_add_soil(tw_model *model, tw_soil_law law,
                                 const bool is_map[TW_MOST_SOIL_PARAMETERS], thalweg_error *error);

/* Enters the rain in the budget, unless it has rates already. READ is NULL if it is uniform. Fill
 * in its rates. */
thalweg_status tw_model_add_rain(tw_model *model, tw_rain_map_fn *read, void *maps,
                                 thalweg_error *error);

/* Sets all that a cell holds. Its roughness counts only if that of the terrain varies. */
void tw_model_put(tw_model *model, int i, int j, tw_sample sample);
tw_sample tw_model_get(const tw_model *model, int i, int j);

/* Finds `cells` and `area`, for a caller that needs them before the start. */
void tw_model_survey(tw_model *model);

void tw_model_start(tw_model *model);

/* After the start: refuses a scheme that cannot run this model. */
thalweg_status tw_model_admit(const tw_model *model, thalweg_error *error);

/* Must follow any change that the caller makes to the state after the start. */
void tw_model_refresh(tw_model *model);

/* Takes one step, which ends at UNTIL or at a row of the forcing if it can reach that far. A
 * failure leaves the state as it was. */
thalweg_status tw_model_step(tw_model *model, double until, thalweg_error *error);

void tw_model_settle_maxima(tw_model *model);

/* The step that the present state allows, in seconds. Infinite on a dry grid. */
double tw_model_stable_step(const tw_model *model);

/* The cell that bounds that step. */
ptrdiff_t tw_model_limiting_cell(const tw_model *model);

/* The state before the last step. It lasts until the next is tried. */
static inline const tw_state *tw_model_previous(const tw_model *model)
{
    return &model->stages[tw_method_stages(&model->method) - 1];
}

/* The largest change of a depth or a discharge in the last step, relative to the greatest depth H
 * or to H sqrt(g H). A step that was cut short counts as if it had been whole. */
double tw_model_change(const tw_model *model);

int tw_model_threads(const tw_model *model);

double tw_model_volume(const tw_model *model);

/* (now - start - in + out) over the larger of start and in. */
double tw_model_volume_error(const tw_model *model);

static inline bool tw_model_is_periodic(const tw_model *model, int axis)
{
    return model->method.sides[axis == TW_X ? TW_WEST : TW_SOUTH].kind == TW_PERIODIC;
}

/* Fills a field's halo across the periodic sides. Elsewhere the halo is missing ground. */
void tw_model_wrap(const tw_model *model, double *field);

#endif
