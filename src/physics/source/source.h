/* A source term acts on every cell: rain, a loss or a force. Each kind is a constant in a file of
 * its own. Friction is not one, since the scheme balances it against the bed. */
#ifndef TW_PHYSICS_SOURCE_SOURCE_H
#define TW_PHYSICS_SOURCE_SOURCE_H

#include "base/parameter_spec.h"
#include "base/series.h"
#include "physics/budget.h"
#include "scheme/stage.h"

/* Each is a setting. They act in this order. */
#define TW_SOURCE_KINDS(KIND) \
    KIND(rain)                \
    KIND(evaporation)         \
    KIND(soil_recovery)       \
    KIND(infiltration)        \
    KIND(viscosity)           \
    KIND(coriolis)

#define TW_NUMBER_SOURCE(name) TW_SOURCE_##name,
enum { TW_SOURCE_KINDS(TW_NUMBER_SOURCE) TW_SOURCES };

/* Fills FIELD with the values that hold from a series' ROW on, and with 0 in missing cells. */
typedef thalweg_status tw_read_raster_fn(void *rasters, int row, double *field,
                                         thalweg_error *error);

/* In metres and seconds. */
typedef struct {
    tw_parameter now; /* in the step in hand */
    double greatest;  /* of a TW_FIELD_PARAMETER */
    /* Empty unless it varies with time. With rasters, it holds the greatest value of each. */
    tw_series series;

    /* Only for a TW_RAIN_PARAMETER. */
    tw_read_raster_fn *read; /* NULL if it is uniform */
    void *rasters;           /* not owned */
    double *field;
    int row;         /* that `now` holds, or -1 */
    double integral; /* of `now` over the valid cells */
} tw_source_value;

typedef struct tw_source {
    const struct tw_source_kind *kind; /* NULL if the model lacks this term */
    const struct tw_source *others;    /* all of the model, by the number of their kind */
    int law;
    tw_source_value values[TW_MOST_PARAMETERS];
    double *fields[TW_MOST_OWN_FIELDS];
    int term;        /* in the budget, if it has one */
    bool is_idle;    /* in the step in hand */
    double constant; /* of that step, for the kind's own use */
    double rotation; /* see tw_source_terms */
} tw_source;

/* One form of a source term. A setting picks it by NAME:, unless the kind has only one. */
typedef struct {
    const char *name, *form;
    tw_parameter_spec parameters[TW_MOST_PARAMETERS];
    tw_field_spec fields[TW_MOST_OWN_FIELDS];
} tw_source_law;

typedef struct {
    double time, dt;
    tw_budget *budget;
} tw_source_step;

/* WIDTH cells from FIRST on, of a step that stands. */
typedef struct {
    const tw_source *source;
    const tw_terrain *terrain;
    const tw_state *state;
    double dt;
    ptrdiff_t first;
    int width;
    double *lost; /* a sum for each column, to which it adds the depths that have left the model */
    bool is_raining;
} tw_commit_row;

typedef void tw_commit_fn(const tw_commit_row *row);

typedef struct tw_source_kind {
    thalweg_setting_info setting; /* whose name is also that of its term in the budget */
    const tw_source_law *laws;
    int law_count;
    bool adds_water;  /* also to dry cells; it books that itself, in open_step() */
    bool is_implied;  /* an overlay or land use that gives a value of its first law brings it in */
    bool is_settable; /* thalweg_model_set() sets its first parameter, which is a series */

    /* All of these functions may be NULL. Those on rows are TW_VERSIONS; see row_function.h. */

    /* Once all terms are read: refuses values that cannot work. */
    thalweg_status (*review)(const tw_source *source, const tw_terrain *terrain,
                             const thalweg_observer *observer, thalweg_error *error);

    /* In seconds. In it, no wave that the term makes may travel further than REACH. */
    double (*longest_step)(const tw_source *source, double reach, double gravity);

    /* For a term that diffuses: one over the longest step in which it alone would be stable. */
    double (*diffusion_rate)(const tw_source *source, const tw_grid *grid);

    /* Before each attempt at a step, once the values are those of that step. */
    void (*open_step)(tw_source *source, const tw_source_step *step);

    /* In each stage; see source_terms.h. */
    tw_apply_fn *apply_row[TW_INSTRUCTION_SETS];

    /* Once the step stands, for a term that takes water. */
    tw_commit_fn *commit_row[TW_INSTRUCTION_SETS];
} tw_source_kind;

#define TW_DECLARE_SOURCE(name) extern const tw_source_kind tw_##name;
TW_SOURCE_KINDS(TW_DECLARE_SOURCE)

/* Of a force on a cell's first water. Where a stage leaves less than half of that, the force
 * shrinks with it, or a film would be flung aside. */
TW_INLINE double tw_share_of_force(double first_depth, double new_depth)
{
    return tw_clamp(2 * new_depth / tw_max(first_depth, TW_DRY_DEPTH), 0, 1);
}

static inline const tw_source_law *tw_source_law_of(const tw_source *source)
{
    return &source->kind->laws[source->law];
}

#endif
