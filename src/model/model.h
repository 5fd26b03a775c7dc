/* A model is terrain, water and a method. It knows nothing of files or settings.
 *
 * Create it, fill in the bed, the state, the roughness and the physics, start it, and step it.
 * Where ranks share the grid, all of them call each function that is not about one cell. */
#ifndef TW_MODEL_MODEL_H
#define TW_MODEL_MODEL_H

#include "maps/maps.h"
#include "model/physics.h"
#include "model/wet_region.h"
#include "model/zone_store.h"
#include "parallel/workers.h"
#include "scheme/scheme.h"

/* The volume that each source term has taken. */
typedef struct {
    double by_source[TW_SOURCES];
} tw_losses;

enum { TW_MOST_TILE_PARTS = 4 };

/* The greatest depth before or after a step, and the greatest changes in it. */
typedef struct {
    double deepest, in_h, in_q;
} tw_changes;

typedef struct {
    tw_sweep parts[TW_MOST_TILE_PARTS]; /* of the last stage, from south to north */
    tw_losses losses;
    tw_changes changes;
} tw_tile_report;

typedef struct tw_model {
    tw_grid grid;
    tw_method method;

    tw_terrain terrain;

    tw_state state;
    tw_physics physics;

    double time, last_step;
    double usual_step; /* the lesser of the last step and of the one in hand before any cut */
    long steps, repeated_steps;
    long local_steps;              /* among the steps that this process took */
    long steps_short_of_viscosity; /* the same: too long for all of it to act */
    int short_steps;               /* in a row, up to now */
    size_t cells;                  /* that are not missing */
    double area, volume_start;

    tw_fields fields;                       /* all but those of the terrain */
    double *own_fields[TW_MOST_OWN_FIELDS]; /* those that the equations declare */
    tw_running_maps running_maps;           /* they lag one step until tw_model_settle_maps() */
    double seconds_counted;                 /* of the step in hand, by the running maps */
    tw_state stages[TW_MOST_STAGES];
    tw_history history;
    tw_tile *tiles;
    tw_tile_report *reports; /* one for each tile */
    int tile_count;          /* of this rank */
    tw_losses *band_losses;  /* one for each row of tiles in the whole grid */
    tw_workers *workers;
    tw_wet_region wet_region;
    tw_zone_store zone_store;
    double crossing_rate; /* of `state`; see tw_kernels */
    tw_tile fastest_tile; /* that has this rate; it has no rows if only other ranks have it */
} tw_model;

/* The bytes of the fields that tw_model_create() would make. */
double tw_model_bytes(const tw_grid *grid, const tw_method *method);

/* The model must then stay where it is. Call tw_model_free() afterwards, even if this fails. */
thalweg_status tw_model_create(tw_model *model, const tw_grid *grid, const tw_method *method,
                               thalweg_error *error);
void tw_model_free(tw_model *model);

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

/* Takes one step, which ends at UNTIL or at the next row of a time series if it can reach that far.
 * A failure leaves the state as it was. */
thalweg_status tw_model_step(tw_model *model, double until, thalweg_error *error);

/* Brings the running maps up to the present state. */
void tw_model_settle_maps(tw_model *model);

/* After steps, and before the budget is read. It is a merge; see team.h. */
void tw_model_settle_budget(tw_model *model);

/* For tw_map_value(). It lasts until the next step. */
tw_map_input tw_model_map(const tw_model *model, const tw_map_kind *kind);

/* The bed that the scheme sees. It is the terrain's, unless the equations find their own. */
static inline double *tw_model_bed(const tw_model *model)
{
    return tw_has_terrain(&model->method) ? model->terrain.bed : model->own_fields[0];
}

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

typedef void tw_tile_fn(const tw_model *model, int number);

/* Shares the tiles among those threads. */
void tw_model_each_tile(const tw_model *model, tw_tile_fn *work);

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
