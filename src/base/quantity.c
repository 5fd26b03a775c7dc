#include "base/quantity.h"

const tw_quantity tw_quantities[TW_QUANTITIES] = {
    [TW_TERRAIN] = {"terrain", "z bed zb elevation terrain dem topo topography altitude",
                    "ground_level_altitude surface_altitude bedrock_altitude "
                    "height_above_mean_sea_level",
                    "m", true, -2e4, 2e4},
    [TW_DEPTH] = {"depth", "h depth", "flood_water_thickness", "m", false, 0, 2e4},
    [TW_LEVEL] = {"level", "eta level", "water_surface_height_above_reference_datum", "m", true,
                  -2e4, 2e4},
    [TW_QX] = {"qx", "qx", "", "m2 s-1", false, -1e7, 1e7},
    [TW_QY] = {"qy", "qy", "", "m2 s-1", false, -1e7, 1e7},
    [TW_U] = {"u", "u", "", "m s-1", false, -1e7, 1e7},
    [TW_V] = {"v", "v", "", "m s-1", false, -1e7, 1e7},
    [TW_MANNING] = {"manning", "manning", "", NULL, false, 0, 1e3},
    [TW_CHEZY] = {"chezy", "chezy", "", NULL, false, 0.1, 1e6},
    [TW_DARCY] = {"darcy", "darcy", "", NULL, false, 0, 1e3},
    [TW_LAND_USE] = {"land-use", "land_use landuse land_cover landcover class", "", NULL, false,
                     -1e15, 1e15},
    [TW_DOPING] = {"doping", "doping", "", NULL, false, 0, 1e12},
};

/* The limits lie far beyond any flood on Earth, and any rain simulator. */
const tw_quantity tw_rain_quantity = {
    "rain",
    "rain rainfall rain_rate intensity precipitation precip pr pre prcp tp",
    "rainfall_rate lwe_precipitation_rate rainfall_flux precipitation_flux rainfall_amount "
    "precipitation_amount "
    "thickness_of_rainfall_amount lwe_thickness_of_precipitation_amount",
    TW_RATE_UNIT,
    false,
    0,
    1e6};

const tw_quantity tw_discharge_quantity = {
    "discharge", "discharge q flow inflow", "", "m3/s", false, -1e12, 1e12};

const tw_quantity tw_wind_quantities[2] = {
    {"eastward wind",
     "u u10 10u u10m u_10m u10n uas ugrd ugrd10m ugrd_10maboveground wind_u wind10_u uwnd "
     "eastward_wind "
     "u-component_of_wind_height_above_ground",
     "eastward_wind x_wind grid_eastward_wind", "m s-1", false, -150, 150},
    {"northward wind",
     "v v10 10v v10m v_10m v10n vas vgrd vgrd10m vgrd_10maboveground wind_v wind10_v vwnd "
     "northward_wind "
     "v-component_of_wind_height_above_ground",
     "northward_wind y_wind grid_northward_wind", "m s-1", false, -150, 150}};

/* The records are 870 and 1085 hPa. */
const tw_quantity tw_air_pressure_quantity = {
    "pressure",
    "pressure msl mslp slp psl pmsl prmsl prmslmsl prmsl_meansealevel pressure_reduced_to_msl_msl "
    "press_msl barometric_pressure air_pressure",
    "air_pressure_at_mean_sea_level air_pressure_at_sea_level",
    "Pa",
    false,
    80000,
    115000};
