/* The one table of settings. A row gives the flag, the key of case files, the help, and for plain
 * values the reading too. */
#ifndef TW_CASE_SETTINGS_H
#define TW_CASE_SETTINGS_H

#include "physics/source/source.h"
#include "physics/structure/structure.h"
#include "terrain/edit/edit.h"

/* That of a kind of structure, source term or edit. */
#define TW_SETTING_OF(kind) TW_SET_##kind
#define TW_NUMBER_SETTING(kind) TW_SETTING_OF(kind),

/* The fields are numbered by their tw_quantity_id. The kinds keep the order of their lists. */
enum {
    TW_SET_LAND_USE_TABLE = TW_QUANTITIES,
    TW_SET_CRS,
    TW_SET_CELL_SIZE,
    TW_SET_EXTENT,
    TW_SET_ASSUME,
    TW_SET_START,
    TW_SET_END,
    TW_SET_UNTIL_STEADY,
    TW_SET_SCHEME,
    TW_SET_ORDER,
    TW_SET_FLUX,
    TW_SET_DETECTOR_CONSTANT,
    TW_SET_CUTOFF,
    TW_SET_CFL,
    TW_SET_LOCAL_STEPS,
    TW_SET_GRAVITY,
    TW_SET_KAPPA,
    TW_SET_GAMMA,
    TW_SET_VOLTAGE,
    TW_SET_PRECISION,
    TW_SET_SIMD,
    TW_SET_WEST,
    TW_SET_EAST,
    TW_SET_SOUTH,
    TW_SET_NORTH,
    TW_SET_BOUNDARY,
    TW_SET_GAUGES,
    TW_SET_SECTIONS,
    TW_SET_OUTPUT,
    TW_SET_EVERY,
    TW_SET_GAUGE_EVERY,
    TW_SET_FIELDS,
    TW_SET_STORE,
    TW_SET_BUDGET_FORM,
    TW_SET_ARRIVAL_DEPTH,
    TW_SET_OVERWRITE,
    TW_SET_SUMMARY,
    TW_SET_CHECKPOINT,
    TW_SET_CHECKPOINT_EVERY,
    TW_SET_RESUME,
    /* clang-format off */
    TW_STRUCTURE_KINDS(TW_NUMBER_SETTING)
    TW_SOURCE_KINDS(TW_NUMBER_SETTING)
    TW_EDIT_KINDS(TW_NUMBER_SETTING)
    TW_SET_SUBGRID,
    TW_SET_CHANNELS,
    TW_SET_OVERLAY,
    TW_SET_DOMAIN,
 TW_SET_WIND,
 TW_SET_WIND_DRAG,
 TW_SET_WATER_DENSITY,
 TW_SET_PRESSURE,
 TW_SET_INVERSE_BAROMETER,
 TW_SET_PERMANENT_WATER,
    TW_SETTINGS
    /* clang-format on */
};

typedef enum {
    TW_OF_FIELDS,
    TW_OF_INPUT,
    TW_OF_GRID,
    TW_OF_EDITS,
    TW_OF_TIME,
    TW_OF_METHOD,
    TW_OF_BOUNDARIES,
    TW_OF_STRUCTURES,
    TW_OF_SOURCES,
    TW_OF_WEATHER,
    TW_OF_STATIONS,
    TW_OF_RESULT,
    TW_OF_RUN_FILES /* beside the result */
} tw_setting_group;

/* They combine as bits. */
enum {
    TW_HAS_DEFAULT = 1, /* info->fallback is a value, and not a description */
    TW_REPEATS = 2,
    TW_ADDS_TO_FILE = 4,   /* flags add to the values of a case file, and do not replace them */
    TW_BESIDE_TERRAIN = 8, /* if it is not given, it is looked for in the terrain's file */
    TW_MAY_BE_OFF = 16     /* the word "off" leaves its member at zero */
};

/* Settings of one of these say the same thing in different ways, so only one may be given. */
typedef enum {
    TW_UNRIVALLED,
    TW_STARTING_WATER,
    TW_FLOW_ALONG_X,
    TW_FLOW_ALONG_Y,
    TW_FRICTION
} tw_rivalry;

typedef enum {
    TW_TEXT_VALUE, /* which the code that needs it reads */
    TW_NUMBER_VALUE,
    TW_DURATION_VALUE,
    TW_DATE_VALUE,
    TW_SWITCH_VALUE,
    TW_EITHER_VALUE, /* the form is A|B, and B means true */
    TW_CHOICE_VALUE  /* the form is A|B|C, which are counted from 0 */
} tw_value_type;

typedef struct {
    const thalweg_setting_info *info;
    tw_setting_group group;
    unsigned flags;
    struct {
        tw_value_type type;
        size_t offset;    /* in tw_options */
        double range[2];  /* a number is above the first, and at most the second */
        const char *noun; /* for a choice, such as "a precision" */
    } value;
    tw_rivalry one_of;
    tw_side side; /* of a boundary; TW_SIDES for the edge of the valid cells */
    const tw_structure_kind *structure;
    int source; /* the number of its kind */
    const tw_edit_kind *edit;
} tw_setting;

extern const tw_setting tw_settings[TW_SETTINGS];

thalweg_status tw_setting_find(const char *name, int *setting, thalweg_error *error);

/* The setting at a place in the public catalogue, or -1 past its end. */
int tw_setting_in_order(size_t index);

int tw_setting_of_side(tw_side side);

static inline bool tw_setting_has(int setting, unsigned flag)
{
    return (tw_settings[setting].flags & flag) != 0;
}

/* Whether two different settings say one thing in two ways, as level and depth do. */
static inline bool tw_settings_compete(int a, int b)
{
    return a != b && tw_settings[a].one_of != TW_UNRIVALLED &&
           tw_settings[a].one_of == tw_settings[b].one_of;
}

#endif
