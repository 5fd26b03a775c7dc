#include "case/settings.h"

#include "base/memory.h"
#include "base/text.h"
#include "case/options.h"

#include <stdint.h>
#include <string.h>

#define INFO(name, form, fallback, help) \
    &(const thalweg_setting_info)        \
    {                                    \
        name, form, fallback, help, 0    \
    }

/* Each says how a value is read, and which member of tw_options takes it. A member of another type
 * does not compile. */
/* clang-format off */
/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define AT(type, member) _Generic(((tw_options *)NULL)->member, type: offsetof(tw_options, member))
/* clang-format on */
#define NUMBER(member, above, most) \
    .value = {TW_NUMBER_VALUE, AT(double, member), .range = {above, most}}
#define DURATION(member) .value = {TW_DURATION_VALUE, .offset = AT(double, member)}
#define DATE(member) .value = {TW_DATE_VALUE, .offset = AT(double, member)}
#define SWITCH(member) .value = {TW_SWITCH_VALUE, .offset = AT(bool, member)}
#define EITHER(member, what) .value = {TW_EITHER_VALUE, AT(bool, member), .noun = (what)}
#define CHOICE(member, what) .value = {TW_CHOICE_VALUE, AT(int, member), .noun = (what)}

/* Each kind brings its own row. */
#define STRUCTURE(kind)                                                        \
    [TW_SETTING_OF(kind)] = {&tw_##kind.setting, TW_OF_STRUCTURES, TW_REPEATS, \
                             .structure = &tw_##kind},

#define SOURCE(kind) \
    [TW_SETTING_OF(kind)] = {&tw_##kind.setting, TW_OF_SOURCES, .source = TW_SOURCE_##kind},

#define EDIT(kind) \
    [TW_SETTING_OF(kind)] = {&tw_##kind.setting, TW_OF_EDITS, TW_REPEATS, .edit = &tw_##kind},

#define UNNAMED(map)
#define NAMED(map) " " #map

const tw_setting tw_settings[TW_SETTINGS] = {
    [TW_TERRAIN] = {INFO("terrain", "FIELD", "CASE itself",
                         "bed elevation (m); missing cells are walls"),
                    .group = TW_OF_FIELDS, .flags = TW_BESIDE_TERRAIN},
    [TW_DEPTH] = {INFO("depth", "FIELD", "h or depth beside the terrain, else dry",
                       "initial depth (m)"),
                  .group = TW_OF_FIELDS, .flags = TW_BESIDE_TERRAIN, .one_of = TW_STARTING_WATER},
    [TW_LEVEL] = {INFO("level", "FIELD", "eta or level beside the terrain",
                       "initial water level (m), in place of depth"),
                  .group = TW_OF_FIELDS, .flags = TW_BESIDE_TERRAIN, .one_of = TW_STARTING_WATER},
    [TW_QX] = {INFO("qx", "FIELD", "qx beside the terrain, else rest",
                    "initial discharge along x (m2/s)"),
               .group = TW_OF_FIELDS, .flags = TW_BESIDE_TERRAIN, .one_of = TW_FLOW_ALONG_X},
    [TW_QY] = {INFO("qy", "FIELD", "qy beside the terrain, else rest",
                    "initial discharge along y (m2/s)"),
               .group = TW_OF_FIELDS, .flags = TW_BESIDE_TERRAIN, .one_of = TW_FLOW_ALONG_Y},
    [TW_U] = {INFO("u", "FIELD", "u beside the terrain",
                   "initial velocity along x (m/s), in place of qx"),
              .group = TW_OF_FIELDS, .flags = TW_BESIDE_TERRAIN, .one_of = TW_FLOW_ALONG_X},
    [TW_V] = {INFO("v", "FIELD", "v beside the terrain",
                   "initial velocity along y (m/s), in place of qy"),
              .group = TW_OF_FIELDS, .flags = TW_BESIDE_TERRAIN, .one_of = TW_FLOW_ALONG_Y},
    [TW_MANNING] = {INFO("manning", "FIELD", "manning beside the terrain, else no friction",
                         "Manning's n"),
                    .group = TW_OF_FIELDS, .flags = TW_BESIDE_TERRAIN, .one_of = TW_FRICTION},
    [TW_CHEZY] = {INFO("chezy", "FIELD", NULL, "Chezy's C, in place of manning"),
                  .group = TW_OF_FIELDS, .one_of = TW_FRICTION},
    [TW_DARCY] = {INFO("darcy", "FIELD", NULL, "the Darcy-Weisbach f, in place of manning"),
                  .group = TW_OF_FIELDS, .one_of = TW_FRICTION},
    [TW_LAND_USE] = {INFO("land-use", "FIELD", NULL, "classes of land use, in place of manning"),
                     .group = TW_OF_FIELDS, .one_of = TW_FRICTION},
    [TW_DOPING] = {INFO("doping", "FIELD", NULL,
                        "background density; solves Euler-Poisson in place of a terrain"),
                   .group = TW_OF_FIELDS},
    [TW_SET_LAND_USE_TABLE] = {INFO("land-use-table", "FILE", NULL,
                                    "CSV of class,manning, and perhaps losses"),
                               .group = TW_OF_INPUT},
    [TW_SET_CRS] = {INFO("crs", "CRS", "the terrain's, or UTM if that is in degrees",
                         "of the model: EPSG:CODE, utm, a PROJ string or WKT"),
                    .group = TW_OF_GRID},
    [TW_SET_CELL_SIZE] = {INFO("cell-size", "LENGTH", "the terrain's",
                               "resample the terrain to square cells of this size (m)"),
                          .group = TW_OF_GRID},
    [TW_SET_SUBGRID] = {INFO("subgrid", NULL, "no",
                             "with cell-size: keep the terrain's own pixels inside each cell"),
                        .group = TW_OF_GRID, .flags = TW_HAS_DEFAULT, SWITCH(is_subgrid)},
    [TW_SET_CHANNELS] = {INFO("channels", "FILE", NULL,
                              "with subgrid: outlines of streams to keep open; repeatable"),
                         .group = TW_OF_GRID, .flags = TW_REPEATS},
    [TW_SET_OVERLAY] = {INFO("overlay", "SETTING:FILE[:VALUE]", NULL,
                             "lay polygons, lines or a raster over a FIELD; repeatable"),
                        .group = TW_OF_EDITS, .flags = TW_REPEATS | TW_ADDS_TO_FILE},
    [TW_SET_DOMAIN] = {INFO("domain", "FILE", "all the terrain",
                            "polygons; cells outside them are missing"),
                       .group = TW_OF_GRID},
    [TW_SET_EXTENT] = {INFO("extent", "XMIN,YMIN,XMAX,YMAX", "the terrain's", "crop the terrain"),
                       .group = TW_OF_GRID},
    [TW_SET_ASSUME] = {INFO("assume", "[FILE[:PART]:]KEY=VALUE", NULL,
                            "settle what a file leaves in doubt; repeatable"),
                       .group = TW_OF_INPUT, .flags = TW_REPEATS | TW_ADDS_TO_FILE},
    [TW_SET_START] = {INFO("start", "DATE", "from dated forcing, else 1970-01-01 00:00:00",
                           "date of the initial state"),
                      .group = TW_OF_TIME, DATE(start_date)},
    [TW_SET_END] = {INFO("end", "DURATION|DATE", NULL, "when the run ends; required"),
                    .group = TW_OF_TIME},
    [TW_SET_UNTIL_STEADY] = {INFO("until-steady", "NUMBER", NULL,
                                  "stop early once the relative change per step is below this"),
                             .group = TW_OF_TIME, .flags = TW_MAY_BE_OFF,
                             NUMBER(until_steady, 0, 1)},
    [TW_SET_SCHEME] = {INFO("scheme", "NAME", "hdr-stable",
                            "numerical scheme; see `thalweg schemes`"),
                       .group = TW_OF_METHOD, .flags = TW_HAS_DEFAULT},
    [TW_SET_ORDER] = {INFO("order", "NUMBER", "the scheme's lowest", "order of accuracy"),
                      .group = TW_OF_METHOD},
    [TW_SET_FLUX] = {INFO("flux", "NAME", "the scheme's own",
                          "numerical flux; see `thalweg schemes`"),
                     .group = TW_OF_METHOD},
    [TW_SET_DETECTOR_CONSTANT] =
        {
            INFO("detector-constant", "NUMBER",
                 "1", "C_theta of the steady-state detector of hdr at orders 2 and 3"),
            .group = TW_OF_METHOD, .flags = TW_HAS_DEFAULT,
            NUMBER(method.detector_constant, 0, 1e12)},
    [TW_SET_CUTOFF] = {INFO("cutoff", "NUMBER", "2.5",
                            "C of godunov-cutoff: the steepest slope of a steady depth"),
                       .group = TW_OF_METHOD, .flags = TW_HAS_DEFAULT,
                       NUMBER(method.cutoff, 0, 1e12)},
    [TW_SET_CFL] = {INFO("cfl", "NUMBER", "the scheme's own",
                         "Courant number, above 0 and at most 1"),
                    .group = TW_OF_METHOD, NUMBER(method.cfl, 0, 1)},
    [TW_SET_LOCAL_STEPS] = {INFO("local-steps", "auto|yes|no", "auto",
                                 "let slow water take double steps; auto does so with rain"),
                            .group = TW_OF_METHOD, .flags = TW_HAS_DEFAULT,
                            CHOICE(local_steps, "a choice")},
    [TW_SET_GRAVITY] = {INFO("gravity", "NUMBER", "9.81", "acceleration of gravity (m/s2)"),
                        .group = TW_OF_METHOD, .flags = TW_HAS_DEFAULT,
                        NUMBER(method.gravity, 0, 1000)},
    [TW_SET_KAPPA] = {INFO("kappa", "NUMBER", "gravity / 2",
                           "the pressure is kappa depth^gamma; for subsonic"),
                      .group = TW_OF_METHOD, NUMBER(method.law.kappa, 0, 1e12)},
    [TW_SET_GAMMA] = {INFO("gamma", "NUMBER", "2", "see kappa; above 1"), .group = TW_OF_METHOD,
                      NUMBER(method.law.gamma, 1, 10)},
    [TW_SET_VOLTAGE] = {INFO("voltage", "NUMBER", "0",
                             "with doping: the potential at the east end, against the west"),
                        .group = TW_OF_METHOD, NUMBER(method.voltage, -1e12, 1e12)},
    [TW_SET_PRECISION] = {INFO("precision", "double|single|full", "double",
                               "single is faster, and full rounds nothing to a float"),
                          .group = TW_OF_METHOD, .flags = TW_HAS_DEFAULT,
                          CHOICE(method.precision, "a precision")},
    [TW_SET_SIMD] = {INFO("simd", "NAME", "auto",
                          "instruction set: auto, baseline, avx2 or avx512"),
                     .group = TW_OF_METHOD, .flags = TW_HAS_DEFAULT},
    [TW_SET_WEST] = {INFO("west", "BOUNDARY", "wall", "the side of least x"),
                     .group = TW_OF_BOUNDARIES, .flags = TW_REPEATS | TW_HAS_DEFAULT,
                     .side = TW_WEST},
    [TW_SET_EAST] = {INFO("east", "BOUNDARY", "wall", "the side of greatest x"),
                     .group = TW_OF_BOUNDARIES, .flags = TW_REPEATS | TW_HAS_DEFAULT,
                     .side = TW_EAST},
    [TW_SET_SOUTH] = {INFO("south", "BOUNDARY", "wall", "the side of least y"),
                      .group = TW_OF_BOUNDARIES, .flags = TW_REPEATS | TW_HAS_DEFAULT,
                      .side = TW_SOUTH},
    [TW_SET_NORTH] = {INFO("north", "BOUNDARY", "wall", "the side of greatest y"),
                      .group = TW_OF_BOUNDARIES, .flags = TW_REPEATS | TW_HAS_DEFAULT,
                      .side = TW_NORTH},
    [TW_SET_BOUNDARY] = {INFO("boundary", "BOUNDARY[@LINE]", NULL,
                              "on the edge of the valid cells; repeatable"),
                         .group = TW_OF_BOUNDARIES, .flags = TW_REPEATS, .side = TW_SIDES},
    [TW_SET_WIND] = {INFO("wind", "SPEED,DIRECTION|FILE", NULL,
                          "at 10 m (m/s, degrees that it comes from), or a table or maps"),
                     .group = TW_OF_WEATHER},
    [TW_SET_WIND_DRAG] = {INFO("wind-drag", "NUMBER|garratt", "garratt",
                               "the wind's drag coefficient"),
                          .group = TW_OF_WEATHER, .flags = TW_HAS_DEFAULT},
    [TW_SET_WATER_DENSITY] = {INFO("water-density", "NUMBER", "1000",
                                   "against wind and pressure (kg/m3)"),
                              .group = TW_OF_WEATHER, .flags = TW_HAS_DEFAULT},
    [TW_SET_PRESSURE] = {INFO("pressure", "FILE|SERIES", NULL,
                              "of the air at sea level (Pa): maps, or uniform"),
                         .group = TW_OF_WEATHER},
    [TW_SET_INVERSE_BAROMETER] = {INFO("inverse-barometer", "yes|no|PRESSURE", "no",
                                       "raise level boundaries where the pressure is below this"),
                                  .group = TW_OF_WEATHER, .flags = TW_HAS_DEFAULT},
    [TW_SET_PERMANENT_WATER] = {INFO("permanent-water", "start|LEVEL", NULL,
                                     "what is wet at the start, or below this level, is no flood"),
                                .group = TW_OF_RESULT},
    [TW_SET_GAUGES] = {INFO("gauges", "FILE", NULL, "CSV of name,x,y, or a vector file"),
                       .group = TW_OF_STATIONS},
    [TW_SET_SECTIONS] = {INFO("sections", "FILE", NULL,
                              "CSV of name,x1,y1,x2,y2, or a vector file"),
                         .group = TW_OF_STATIONS},
    [TW_SET_OUTPUT] = {&(const thalweg_setting_info){"output", "PATH", "CASE's name + _out.nc",
                                                     "the result file", 'o'},
                       .group = TW_OF_RESULT},
    [TW_SET_EVERY] = {INFO("every", "DURATION", "a twentieth of the run", "time between records"),
                      .group = TW_OF_RESULT, DURATION(every)},
    [TW_SET_GAUGE_EVERY] = {INFO("gauge-every", "DURATION", "a thousandth of the run",
                                 "time between rows of gauges and sections"),
                            .group = TW_OF_RESULT, DURATION(gauge_every)},
    [TW_SET_FIELDS] = {INFO("fields", "LIST", "depth,level,u,v",
                            "any of" TW_MAP_KINDS(UNNAMED, NAMED)),
                       .group = TW_OF_RESULT, .flags = TW_HAS_DEFAULT},
    [TW_SET_STORE] = {INFO("store", "single|double", "single", "type of the maps in the result"),
                      .group = TW_OF_RESULT, .flags = TW_HAS_DEFAULT, EITHER(in_double, "a type")},
    [TW_SET_BUDGET_FORM] = {INFO("budget-form", "both|compact|named", "both",
                                 "compact keeps the volumes of a large layer only in tables"),
                            .group = TW_OF_RESULT, CHOICE(budget_form, "a form")},
    [TW_SET_ARRIVAL_DEPTH] = {INFO("arrival-depth", "NUMBER", "0.01",
                                   "depth (m) that marks the arrival of the flood"),
                              .group = TW_OF_RESULT, .flags = TW_HAS_DEFAULT,
                              NUMBER(method.arrival_depth, 0, 2e4)},
    [TW_SET_OVERWRITE] = {INFO("overwrite", NULL, "no", "replace existing outputs"),
                          .group = TW_OF_RESULT, .flags = TW_HAS_DEFAULT, SWITCH(overwrite)},
    [TW_SET_SUMMARY] = {INFO("summary", "PATH", NULL, "also write a summary, as JSON"),
                        .group = TW_OF_RUN_FILES},
    [TW_SET_CHECKPOINT] = {INFO("checkpoint", "PATH", NULL,
                                "save the state at the end, or when interrupted"),
                           .group = TW_OF_RUN_FILES},
    [TW_SET_CHECKPOINT_EVERY] = {INFO("checkpoint-every", "DURATION", NULL,
                                      "also save it this often"),
                                 .group = TW_OF_RUN_FILES, DURATION(checkpoint_every)},
    [TW_SET_RESUME] = {INFO("resume", "PATH", NULL, "go on from a checkpoint of this case"),
                       .group = TW_OF_RUN_FILES},
    TW_STRUCTURE_KINDS(STRUCTURE) TW_SOURCE_KINDS(SOURCE) TW_EDIT_KINDS(EDIT)};

/* Programs may count on the order of the first release. Later settings follow these. */
/* clang-format off */
static const int first_release[] = {
    TW_TERRAIN, TW_DEPTH, TW_LEVEL, TW_QX, TW_QY, TW_U, TW_V,
    TW_MANNING, TW_CHEZY, TW_DARCY, TW_LAND_USE, TW_DOPING, TW_SET_LAND_USE_TABLE,
    TW_SET_CRS, TW_SET_CELL_SIZE, TW_SET_EXTENT, TW_SET_ASSUME,
    TW_SET_START, TW_SET_END, TW_SET_UNTIL_STEADY,
    TW_SET_SCHEME, TW_SET_ORDER, TW_SET_FLUX, TW_SET_DETECTOR_CONSTANT, TW_SET_CUTOFF, TW_SET_CFL,
    TW_SET_GRAVITY, TW_SET_KAPPA, TW_SET_GAMMA, TW_SET_VOLTAGE, TW_SET_PRECISION, TW_SET_SIMD,
    TW_SET_WEST, TW_SET_EAST, TW_SET_SOUTH, TW_SET_NORTH, TW_SET_BOUNDARY,
    TW_SETTING_OF(inflow), TW_SETTING_OF(pump), TW_SETTING_OF(culvert), TW_SETTING_OF(weir),
    TW_SETTING_OF(rain), TW_SETTING_OF(evaporation), TW_SETTING_OF(infiltration),
    TW_SET_GAUGES, TW_SET_SECTIONS, TW_SET_OUTPUT, TW_SET_EVERY, TW_SET_GAUGE_EVERY, TW_SET_FIELDS,
    TW_SET_STORE, TW_SET_BUDGET_FORM, TW_SET_ARRIVAL_DEPTH, TW_SET_OVERWRITE,
    TW_SET_SUMMARY, TW_SET_CHECKPOINT, TW_SET_CHECKPOINT_EVERY, TW_SET_RESUME};
/* clang-format on */

static bool is_of_first_release(int setting)
{
    for (size_t k = 0; k < TW_COUNT(first_release); k++)
        if (first_release[k] == setting)
            return true;
    return false;
}

int tw_setting_in_order(size_t index)
{
    if (index < TW_COUNT(first_release))
        return first_release[index];
    size_t later = TW_COUNT(first_release);
    for (int setting = 0; setting < TW_SETTINGS; setting++)
        if (!is_of_first_release(setting) && later++ == index)
            return setting;
    return -1;
}

const thalweg_setting_info *thalweg_setting_at(size_t index)
{
    const int setting = tw_setting_in_order(index);
    return setting < 0 ? NULL : tw_settings[setting].info;
}

thalweg_status tw_setting_find(const char *name, int *setting, thalweg_error *error)
{
    size_t least = SIZE_MAX;
    for (int i = 0; i < TW_SETTINGS; i++) {
        const size_t distance = tw_edit_distance(name, tw_settings[i].info->name);
        if (distance < least) {
            least = distance;
            *setting = i;
        }
    }
    const char *nearest = tw_settings[*setting].info->name;
    if (strcmp(name, nearest) != 0)
        return TW_REFUSE(error,
                         "there is no setting '%s'; the nearest is '%s', and `thalweg run "
                         "--help` lists them all",
                         name, nearest);
    return THALWEG_OK;
}

int tw_setting_of_side(tw_side side)
{
    int setting = 0;
    while (tw_settings[setting].group != TW_OF_BOUNDARIES || tw_settings[setting].side != side)
        setting++;
    return setting;
}
