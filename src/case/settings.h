/* The one table of settings. It gives the flags, the keys of case files, and the help. */
#ifndef TW_CASE_SETTINGS_H
#define TW_CASE_SETTINGS_H

#include "base/error.h"
#include "base/quantity.h"

/* The fields come first, under their tw_quantity_id. The sides follow the order of tw_side. */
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
    TW_SET_SOURCE,
    TW_SET_PUMP,
    TW_SET_CULVERT,
    TW_SET_WEIR,
    TW_SET_RAIN,
    TW_SET_EVAPORATION,
    TW_SET_INFILTRATION,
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
    TW_SETTINGS
};

typedef struct {
    thalweg_setting_info info;
    bool has_fixed_default; /* info.fallback is a value, and not a description */
} tw_setting;

extern const tw_setting tw_settings[TW_SETTINGS];

thalweg_status tw_setting_find(const char *name, int *setting, thalweg_error *error);

/* Whether two different settings say one thing in two ways, as level and depth do. */
bool tw_settings_compete(int a, int b);

static inline bool tw_setting_repeats(int setting)
{
    return setting == TW_SET_ASSUME || (setting >= TW_SET_WEST && setting <= TW_SET_WEIR);
}

#endif
