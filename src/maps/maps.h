/* The maps that a result can hold, and their list. */
#ifndef TW_MAPS_MAPS_H
#define TW_MAPS_MAPS_H

#include "base/label.h"
#include "scheme/equations.h"
#include "scheme/running_maps.h"

/* In the order of the result. ALWAYS marks those that `fields` need not name, or that only other
 * equations have. */
#define TW_MAP_KINDS(ALWAYS, ON_REQUEST) \
    ALWAYS(bed)                          \
    ON_REQUEST(depth)                    \
    ON_REQUEST(level)                    \
    ON_REQUEST(u)                        \
    ON_REQUEST(v)                        \
    ON_REQUEST(qx)                       \
    ON_REQUEST(qy)                       \
    ON_REQUEST(speed)                    \
    ON_REQUEST(froude)                   \
    ON_REQUEST(head)                     \
    ON_REQUEST(infiltrated)              \
    ALWAYS(max_depth)                    \
    ALWAYS(max_level)                    \
    ALWAYS(max_speed)                    \
    ALWAYS(max_hazard)                   \
    ALWAYS(arrival_time)                 \
    ALWAYS(time_of_max_depth)            \
    ON_REQUEST(flood_duration)           \
    ALWAYS(density)                      \
    ALWAYS(momentum)                     \
    ALWAYS(potential)                    \
    ALWAYS(low_pixel)                    \
    ALWAYS(dam_height)                   \
    ALWAYS(sheet_depth)                  \
    ALWAYS(depression_depth)             \
    ALWAYS(max_sheet_depth)              \
    ALWAYS(max_depression_depth)         \
    ALWAYS(permanent_level)

typedef enum { TW_AT_START, TW_EACH_RECORD, TW_AT_END } tw_map_time;

typedef enum {
    TW_PLAIN_COLOURS,
    TW_DEPTH_COLOURS,
    TW_SPEED_COLOURS,
    TW_TIME_COLOURS,
    TW_SIGNED_COLOURS
} tw_map_colours;

/* Fields that follow every step. Several maps may share one; see running_maps.h. */
typedef struct tw_accumulator {
    tw_field_spec fields[TW_MOST_OWN_FIELDS];
    tw_accumulate_fn *add_row[TW_INSTRUCTION_SETS];
    const struct tw_accumulator *rounded; /* a smaller one for a method that rounds_maps, or NULL */
} tw_accumulator;

enum { TW_MOST_READ_FIELDS = 3 };

/* What the values of one map are worked out from. */
typedef struct {
    const struct tw_map_kind *kind;
    const tw_method *method;
    const tw_terrain *terrain;
    const tw_state *state;
    const void *fields[TW_MOST_READ_FIELDS]; /* those that it reads; NULL if the model lacks one */
} tw_map_input;

typedef struct tw_map_kind {
    /* QGIS pairs vector components by their long names, and needs those to be unique. */
    tw_label label;
    tw_map_time when;
    double (*value)(const tw_map_input *input, ptrdiff_t cell); /* NaN if the cell has none */
    tw_map_colours colours;
    const char *reads[TW_MOST_READ_FIELDS]; /* the names of fields */
    const tw_accumulator *accumulator;      /* or NULL */
    const char *coordinates;                /* a scalar of the result that qualifies it, or NULL */
    bool is_not_of_water, needs_subgrid, needs_permanent_water;
} tw_map_kind;

#define TW_DECLARE_MAP(name) extern const tw_map_kind tw_##name##_map;
TW_MAP_KINDS(TW_DECLARE_MAP, TW_DECLARE_MAP)

#define TW_NUMBER_MAP(name) TW_MAP_##name,
enum { TW_MAP_KINDS(TW_NUMBER_MAP, TW_NUMBER_MAP) TW_MAPS };

extern const tw_map_kind *const tw_maps[TW_MAPS];

static inline double tw_map_double(const tw_map_input *input, int field, ptrdiff_t cell)
{
    return ((const double *)input->fields[field])[cell];
}

static inline double tw_map_float(const tw_map_input *input, int field, ptrdiff_t cell)
{
    return ((const float *)input->fields[field])[cell];
}

/* Whether the cell is of the permanent water, whose levels that FIELD holds. */
static inline bool tw_map_is_permanent(const tw_map_input *input, int field, ptrdiff_t cell)
{
    return input->fields[field] && !isnan(tw_map_double(input, field, cell));
}

/* The value of a cell for a tw_map_input, or NaN outside the domain. */
double tw_map_value(const void *input, ptrdiff_t cell);

/* A choice of maps: bit i stands for tw_maps[i]. */
typedef uint64_t tw_map_set;

bool tw_map_suits(const tw_map_kind *map, const tw_equations *equations);

/* Whether a result of this method holds map number NUMBER. */
bool tw_map_is_written(int number, const tw_method *method);

/* Finds a map of the EQUATIONS, or of any if that is NULL. */
thalweg_status tw_map_find(const char *name, const tw_equations *equations, int *number,
                           thalweg_error *error);

/* The same for a comma-separated list. */
thalweg_status tw_maps_parse(const char *list, const tw_equations *equations, tw_map_set *chosen,
                             thalweg_error *error);

/* Declares the fields of the running maps that the method needs, and lists their accumulators. */
thalweg_status tw_maps_declare(tw_running_maps *running, const tw_method *method, tw_fields *fields,
                               thalweg_error *error);

#endif
