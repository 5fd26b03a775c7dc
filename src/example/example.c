/* The built-in examples. Each is the files in examples/ that start with its name, and formulas for
 * its rasters. */
#include "base/memory.h"
#include "base/path.h"
#include "base/simd.h"
#include "base/text.h"
#include "exact/bump.h"
#include "example/synthetic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name, *text;
} text_file;

static const text_file text_files[] = {
#include "src/example/case_files.h"
};

static double bell(double distance, double width)
{
    return exp(-pow(distance / width, 2));
}

/* A river that winds east between hills, from a gorge onto a plain. The gorge holds a reservoir
 * whose dam has just gone. */
static tw_sample valley(double x, double y)
{
    const double dam = 900, reservoir_level = 42, river_depth = 1;
    const double across = y - 750 - 230 * sin(x / 330) * (1 - bell(x, 900));
    const double floor = 30 - 0.007 * x, width = 190 + 0.085 * x - 90 * bell(x - dam, 250);
    const double hills = (1 - bell(across, width)) * (45 + 7 * sin(x / 130) * cos(y / 110));
    const double knoll = 13 * bell(hypot(x - 2750, y - 800), 90);
    const double channel = 2 * bell(across, 28);
    const double bed = floor + hills + knoll - channel;
    const double level = x < dam ? reservoir_level : floor - 2 + river_depth;
    return (tw_sample){
        .bed = bed, .depth = fmax(0, level - bed), .roughness = channel > 0.5 ? 0.03 : 0.05};
}

/* A meandering channel, 2 m deep, in a flood plain that falls by 1 in 1000. */
static tw_sample river(double x, double y)
{
    const double across = y - 250 - 90 * sin(M_PI * x / 400) * pow(sin(M_PI * x / 2000), 2);
    const double plain = 20 - 0.001 * x + 6 * pow((y - 250) / 250, 4) +
                         0.25 * sin(x / 70) * cos(y / 45) * (1 - bell(across, 40));
    const double channel = 2 * bell(across, 20);
    return (tw_sample){.bed = plain - channel,
                       .depth = fmax(0, channel - 1),
                       .roughness = channel > 0.3 ? 0.03 : 0.06};
}

/* Side valleys drain into a main one, which leaves in the middle of the east side. */
static tw_sample catchment(double x, double y)
{
    const double across = y - 750 - 90 * sin(x / 260) * (1 - bell(x - 2400, 500));
    const double spurs = pow(sin((x + 0.6 * fabs(across)) / 130 + (across > 0)), 2);
    const double bed =
        160 - 0.02 * x + 0.07 * hypot(across, 25) + 22 * spurs * (1 - bell(across, 260));
    const bool is_inside = pow((x - 1350) / 1330, 4) + pow((y - 750) / 730, 2) < 1;
    return (tw_sample){.bed = is_inside ? bed : TW_MISSING_BED};
}

/* A hillside falls south to a valley, which falls east. An old bank crosses it from the north. */
static tw_sample town(double x, double y)
{
    const double hillside = 0.03 * (hypot(y - 100, 60) - 60),
                 bank = 1.2 * bell(x - 280, 2.5) * (y > 102 && y < 220);
    return (tw_sample){.bed = 26 - 0.01 * x + hillside + bank + 0.08 * sin(x / 17) * cos(y / 13)};
}

/* A mound that the town's lidar lacks. */
static tw_sample town_survey(double x, double y)
{
    return (tw_sample){.bed = town(x, y).bed + 2 * bell(hypot(x - 120, y - 180), 12)};
}

/* The sea lies to the south. A river comes from the north, through a low plain, into a bay. */
static tw_sample estuary(double x, double y)
{
    const double across = x - 8000 - 500 * sin(y / 900) * (1 - bell(y - 12000, 1500));
    const double inland = y - 4500 - 3200 * bell(x - 8000, 2600) - 250 * sin(x / 700);
    const double ground = inland < 0 ? 0.8 - 10 * (1 - exp(inland / 2500)) : 0.8 + 0.0006 * inland;
    const double relief = 0.3 * sin(x / 310) * cos(y / 270) +
                          6 * pow((x - 8000) / 8000, 6) * tw_clamp(inland / 2000, 0, 1);
    const double channel = fmax(0, ground + 3 - 0.0002 * fmax(inland, 0)) * bell(across, 160);
    const double bed = ground + relief - channel;
    return (tw_sample){.bed = bed, .depth = fmax(0, -bed), .roughness = bed < 0 ? 0.022 : 0.05};
}

static tw_sample dam_break(double x, double y)
{
    (void)y;
    return (tw_sample){.depth = x < 50 ? 2 : 0.2};
}

static tw_sample bump(double x, double y)
{
    (void)y;
    return tw_bump_subcritical(x, 9.81);
}

static tw_sample diode(double x, double y)
{
    (void)y;
    return (tw_sample){.depth = x > 0.1 && x < 0.5 ? 1 : 100};
}

typedef struct {
    const char *ending; /* of its name, after the example's */
    tw_formula_fn *formula;
    int nx, ny; /* ny is 0 for a channel */
    double cell_size;
    double corner[2];
} raster;

enum { MOST_RASTERS = 3 };

typedef struct {
    thalweg_example_info info;
    raster rasters[MOST_RASTERS];
} example;

static const example examples[] = {
    {{"valley", "a dam breaks above a winding river valley (2D)"},
     {{".nc", valley, 400, 150, .cell_size = 10}}},
    {{"river", "a flood wave passes a bridge and breaches a levee (2D)"},
     {{".nc", river, 200, 50, .cell_size = 10}}},
    {{"storm", "a storm runs off a catchment whose soil takes some of it (2D)"},
     {{".nc", catchment, 160, 100, .cell_size = 15}}},
    {{"bump", "a river flows over a bump, and stays steady to round-off (1D)"},
     {{".nc", bump, 250, .cell_size = 0.1}}},
    {{"dam-break", "Stoker's dam break on a wet, flat bed (1D)"},
     {{".nc", dam_break, 500, .cell_size = 0.2}}},
    {{"euler-poisson", "electrons cross a diode (1D)"}, {{".nc", diode, 100, .cell_size = 0.006}}},
    {{"town", "two storms flood a town that is built from GIS layers (2D)"},
     {{"_tile_west.nc", town, 300, 400, 1, {0, 0}},
      {"_tile_east.nc", town, 300, 400, 1, {300, 0}},
      {"_survey.nc", town_survey, 80, 80, 1, {80, 140}}}},
    {{"surge", "tide, wind, rain and a river flood the land round a bay (2D)"},
     {{".nc", estuary, 160, 120, .cell_size = 100}}},
};

const thalweg_example_info *thalweg_example_at(size_t index)
{
    return index < TW_COUNT(examples) ? &examples[index].info : NULL;
}

static thalweg_status write_raster(const example *chosen, const raster *map, const char *path,
                                   thalweg_error *error)
{
    const double size = map->cell_size;
    tw_grid grid =
        map->ny > 0 ? tw_grid_2d(map->nx, map->ny, size, size) : tw_grid_1d(map->nx, size);
    for (int axis = TW_X; axis <= TW_Y; axis++)
        grid.axis[axis].first += map->corner[axis];
    TW_TRY(tw_path_check_output(path, false, error));
    return tw_synthetic_write(path, chosen->info.description, &grid, map->formula,
                              map->formula == diode, error);
}

/* One of FILE and MAP is NULL. */
static thalweg_status treat_file(const example *chosen, const text_file *file, const raster *map,
                                 const char *directory, bool only_checks, thalweg_error *error)
{
    char *path = NULL;
    TW_TRY(tw_format(&path, error, "%s/%s%s", directory, file ? file->name : chosen->info.name,
                     file ? "" : map->ending));
    thalweg_status status = THALWEG_OK;
    if (tw_path_exists(path))
        status =
            TW_REFUSE(error, "%s: the file exists; remove it, or choose another directory", path);
    else if (!only_checks)
        status = file ? tw_path_write_text(path, file->text, error)
                      : write_raster(chosen, map, path, error);
    free(path);
    return status;
}

static thalweg_status treat_files(const example *chosen, const char *directory, bool only_checks,
                                  thalweg_error *error)
{
    for (const raster *map = chosen->rasters; map < chosen->rasters + MOST_RASTERS && map->formula;
         map++)
        TW_TRY(treat_file(chosen, NULL, map, directory, only_checks, error));
    for (const text_file *file = text_files; file < text_files + TW_COUNT(text_files); file++)
        if (strstr(file->name, chosen->info.name) == file->name)
            TW_TRY(treat_file(chosen, file, NULL, directory, only_checks, error));
    return THALWEG_OK;
}

static thalweg_status write_example(const example *chosen, const char *directory,
                                    thalweg_error *error)
{
    TW_TRY(treat_files(chosen, directory, true, error));
    TW_TRY(tw_path_make_directory(directory, error));
    return treat_files(chosen, directory, false, error);
}

thalweg_status thalweg_example_write(const char *name, const char *directory, thalweg_error *error)
{
    if (!*directory)
        return TW_REFUSE(error, "the directory's name is empty; give one, such as .");
    tw_list known = {""};
    for (size_t i = 0; i < TW_COUNT(examples); i++) {
        if (strcmp(name, examples[i].info.name) == 0)
            return write_example(&examples[i], directory, error);
        tw_list_add(&known, examples[i].info.name);
    }
    return TW_REFUSE(error, "there is no example '%s'; choose from %s", name, known.text);
}
