#include "case/settings.h"

#include "base/memory.h"
#include "base/text.h"
#include "maps/maps.h"

#include <stdint.h>
#include <string.h>

#define UNNAMED(map)
#define NAMED(map) " " #map

const tw_setting tw_settings[TW_SETTINGS] = {
    [TW_TERRAIN] = {{"terrain", "FIELD", "CASE itself",
                     "bed elevation (m); missing cells are walls", 0},
                    false},
    [TW_DEPTH] = {{"depth", "FIELD", "h or depth beside the terrain, else dry", "initial depth (m)",
                   0},
                  false},
    [TW_LEVEL] = {{"level", "FIELD", "eta or level beside the terrain",
                   "initial water level (m), in place of depth", 0},
                  false},
    [TW_QX] = {{"qx", "FIELD", "qx beside the terrain, else rest",
                "initial discharge along x (m2/s)", 0},
               false},
    [TW_QY] = {{"qy", "FIELD", "qy beside the terrain, else rest",
                "initial discharge along y (m2/s)", 0},
               false},
    [TW_U] = {{"u", "FIELD", "u beside the terrain",
               "initial velocity along x (m/s), in place of qx", 0},
              false},
    [TW_V] = {{"v", "FIELD", "v beside the terrain",
               "initial velocity along y (m/s), in place of qy", 0},
              false},
    [TW_MANNING] = {{"manning", "FIELD", "manning beside the terrain, else no friction",
                     "Manning's n", 0},
                    false},
    [TW_CHEZY] = {{"chezy", "FIELD", NULL, "Chezy's C, in place of manning", 0}, false},
    [TW_DARCY] = {{"darcy", "FIELD", NULL, "the Darcy-Weisbach f, in place of manning", 0}, false},
    [TW_LAND_USE] = {{"land-use", "FIELD", NULL, "classes of land use, in place of manning", 0},
                     false},
    [TW_DOPING] = {{"doping", "FIELD", NULL,
                    "background density; solves Euler-Poisson in place of a terrain", 0},
                   false},
    [TW_SET_LAND_USE_TABLE] = {{"land-use-table", "FILE", NULL, "CSV of class,manning", 0}, false},
    [TW_SET_CRS] = {{"crs", "CRS", "the terrain's, or UTM if that is in degrees",
                     "of the model: EPSG:CODE, utm, a PROJ string or WKT", 0},
                    false},
    [TW_SET_CELL_SIZE] = {{"cell-size", "LENGTH", "the terrain's",
                           "resample the terrain to square cells of this size (m)", 0},
                          false},
    [TW_SET_EXTENT] = {{"extent", "XMIN,YMIN,XMAX,YMAX", "the terrain's", "crop the terrain", 0},
                       false},
    [TW_SET_ASSUME] = {{"assume", "[FILE[:PART]:]KEY=VALUE", NULL,
                        "settle what a file leaves in doubt; repeatable", 0},
                       false},
    [TW_SET_START] = {{"start", "DATE", "from dated forcing, else 1970-01-01 00:00:00",
                       "date of the initial state", 0},
                      false},
    [TW_SET_END] = {{"end", "DURATION|DATE", NULL, "when the run ends; required", 0}, false},
    [TW_SET_UNTIL_STEADY] = {{"until-steady", "NUMBER", NULL,
                              "stop early once the relative change per step is below this", 0},
                             false},
    [TW_SET_SCHEME] = {{"scheme", "NAME", "hdr-stable", "numerical scheme; see `thalweg schemes`",
                        0},
                       true},
    [TW_SET_ORDER] = {{"order", "NUMBER", "the scheme's lowest", "order of accuracy", 0}, false},
    [TW_SET_FLUX] = {{"flux", "NAME", "the scheme's own", "numerical flux; see `thalweg schemes`",
                      0},
                     false},
    [TW_SET_DETECTOR_CONSTANT] = {{"detector-constant", "NUMBER", "1",
                                   "C_theta of the steady-state detector of hdr at orders 2 and 3",
                                   0},
                                  true},
    [TW_SET_CUTOFF] = {{"cutoff", "NUMBER", "2.5",
                        "C of godunov-cutoff: the steepest slope of a steady depth", 0},
                       true},
    [TW_SET_CFL] = {{"cfl", "NUMBER", "the scheme's own", "Courant number, above 0 and at most 1",
                     0},
                    false},
    [TW_SET_GRAVITY] = {{"gravity", "NUMBER", "9.81", "acceleration of gravity (m/s2)", 0}, true},
    [TW_SET_KAPPA] = {{"kappa", "NUMBER", "gravity / 2",
                       "the pressure is kappa depth^gamma; for subsonic", 0},
                      false},
    [TW_SET_GAMMA] = {{"gamma", "NUMBER", "2", "see kappa; above 1", 0}, false},
    [TW_SET_VOLTAGE] = {{"voltage", "NUMBER", "0",
                         "with doping: the potential at the east end, against the west", 0},
                        false},
    [TW_SET_PRECISION] = {{"precision", "double|single", "double",
                           "of the fluxes; single is faster", 0},
                          true},
    [TW_SET_SIMD] = {{"simd", "NAME", "auto", "instruction set: auto, baseline, avx2 or avx512", 0},
                     true},
    [TW_SET_WEST] = {{"west", "BOUNDARY", "wall", "the side of least x", 0}, true},
    [TW_SET_EAST] = {{"east", "BOUNDARY", "wall", "the side of greatest x", 0}, true},
    [TW_SET_SOUTH] = {{"south", "BOUNDARY", "wall", "the side of least y", 0}, true},
    [TW_SET_NORTH] = {{"north", "BOUNDARY", "wall", "the side of greatest y", 0}, true},
    [TW_SET_BOUNDARY] = {{"boundary", "BOUNDARY[@LINE]", NULL,
                          "on the edge of the valid cells; repeatable", 0},
                         false},
    [TW_SET_SOURCE] = {{"source", "X,Y[,RADIUS]:SERIES", NULL,
                        "inflow (m3/s) at a point or over a disc; repeatable", 0},
                       false},
    [TW_SET_PUMP] = {{"pump", "X1,Y1,X2,Y2:SERIES[,LEVEL]", NULL,
                      "moves the water above LEVEL (m3/s); repeatable", 0},
                     false},
    [TW_SET_CULVERT] = {{"culvert", "X1,Y1,X2,Y2:SIZE[,COEFFICIENT]", NULL,
                         "SIZE is a diameter, or WIDTHxHEIGHT; repeatable", 0},
                        false},
    [TW_SET_WEIR] = {{"weir", "LINE:CREST[,COEFFICIENT]", NULL, "a weir or levee; repeatable", 0},
                     false},
    [TW_SET_RAIN] = {{"rain", "SERIES|FILE", NULL,
                      "uniform (mm/h), or maps in a file, folder or pattern", 0},
                     false},
    [TW_SET_EVAPORATION] = {{"evaporation", "SERIES", NULL, "from wet cells (mm/h)", 0}, false},
    [TW_SET_INFILTRATION] = {{"infiltration", "LAW", NULL, "loss to the soil", 0}, false},
    [TW_SET_GAUGES] = {{"gauges", "FILE", NULL, "CSV of name,x,y, or a vector file", 0}, false},
    [TW_SET_SECTIONS] = {{"sections", "FILE", NULL, "CSV of name,x1,y1,x2,y2, or a vector file", 0},
                         false},
    [TW_SET_OUTPUT] = {{"output", "PATH", "CASE's name + _out.nc", "the result file", 'o'}, false},
    [TW_SET_EVERY] = {{"every", "DURATION", "a twentieth of the run", "time between records", 0},
                      false},
    [TW_SET_GAUGE_EVERY] = {{"gauge-every", "DURATION", "a thousandth of the run",
                             "time between rows of gauges and sections", 0},
                            false},
    [TW_SET_FIELDS] = {{"fields", "LIST", "depth,level,u,v", "any of" TW_MAP_KINDS(UNNAMED, NAMED),
                        0},
                       true},
    [TW_SET_STORE] = {{"store", "single|double", "single", "type of the maps in the result", 0},
                      true},
    [TW_SET_BUDGET_FORM] = {{"budget-form", "both|compact|named", "both",
                             "compact keeps the volumes of a large layer only in tables", 0},
                            false},
    [TW_SET_ARRIVAL_DEPTH] = {{"arrival-depth", "NUMBER", "0.01",
                               "depth (m) that marks the arrival of the flood", 0},
                              true},
    [TW_SET_OVERWRITE] = {{"overwrite", NULL, "no", "replace existing outputs", 0}, true},
    [TW_SET_SUMMARY] = {{"summary", "PATH", NULL, "also write a summary, as JSON", 0}, false},
    [TW_SET_CHECKPOINT] = {{"checkpoint", "PATH", NULL,
                            "save the state at the end, or when interrupted", 0},
                           false},
    [TW_SET_CHECKPOINT_EVERY] = {{"checkpoint-every", "DURATION", NULL, "also save it this often",
                                  0},
                                 false},
    [TW_SET_RESUME] = {{"resume", "PATH", NULL, "go on from a checkpoint of this case", 0}, false},

};

const thalweg_setting_info *thalweg_setting_at(size_t index)
{
    return index < TW_SETTINGS ? &tw_settings[index].info : NULL;
}

thalweg_status tw_setting_find(const char *name, int *setting, thalweg_error *error)
{
    size_t least = SIZE_MAX;
    for (int i = 0; i < TW_SETTINGS; i++) {
        const size_t distance = tw_edit_distance(name, tw_settings[i].info.name);
        if (distance < least) {
            least = distance;
            *setting = i;
        }
    }
    const char *nearest = tw_settings[*setting].info.name;
    if (strcmp(name, nearest) != 0)
        return TW_REFUSE(error,
                         "there is no setting '%s'; the nearest is '%s', and `thalweg run "
                         "--help` lists them all",
                         name, nearest);
    return THALWEG_OK;
}

static int first_of_its_kind(int setting)
{
    static const int pairs[][2] = {{TW_DEPTH, TW_LEVEL},   {TW_QX, TW_U},
                                   {TW_QY, TW_V},          {TW_MANNING, TW_CHEZY},
                                   {TW_MANNING, TW_DARCY}, {TW_MANNING, TW_LAND_USE}};
    for (size_t i = 0; i < TW_COUNT(pairs); i++)
        if (pairs[i][1] == setting)
            return pairs[i][0];
    return setting;
}

bool tw_settings_compete(int a, int b)
{
    return a != b && first_of_its_kind(a) == first_of_its_kind(b);
}
