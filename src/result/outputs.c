#include "result/outputs.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

static double bed(const tw_model *model, ptrdiff_t cell)
{
    return model->terrain.bed[cell];
}

static double depth(const tw_model *model, ptrdiff_t cell)
{
    return model->state.h[cell];
}

static double level(const tw_model *model, ptrdiff_t cell)
{
    return tw_terrain_level(&model->terrain, cell, depth(model, cell));
}

static double qx(const tw_model *model, ptrdiff_t cell)
{
    return model->state.q[TW_X][cell];
}

static double qy(const tw_model *model, ptrdiff_t cell)
{
    return model->state.q[TW_Y][cell];
}

static double u(const tw_model *model, ptrdiff_t cell)
{
    return qx(model, cell) / fmax(depth(model, cell), TW_DRY_DEPTH);
}

static double v(const tw_model *model, ptrdiff_t cell)
{
    return qy(model, cell) / fmax(depth(model, cell), TW_DRY_DEPTH);
}

static double speed(const tw_model *model, ptrdiff_t cell)
{
    return hypot(u(model, cell), v(model, cell));
}

static double froude(const tw_model *model, ptrdiff_t cell)
{
    return speed(model, cell) / sqrt(tw_sound_squared(tw_method_law(&model->method),
                                                      fmax(depth(model, cell), TW_DRY_DEPTH)));
}

static double head(const tw_model *model, ptrdiff_t cell)
{
    const double energy = tw_enthalpy(tw_method_law(&model->method), depth(model, cell)) +
                          pow(speed(model, cell), 2) / 2;
    return depth(model, cell) > 0 ? bed(model, cell) + energy / model->method.gravity : NAN;
}

static double potential(const tw_model *model, ptrdiff_t cell)
{
    return model->method.gravity * bed(model, cell);
}

static double max_depth(const tw_model *model, ptrdiff_t cell)
{
    return model->maxima.depth[cell];
}

static double max_level(const tw_model *model, ptrdiff_t cell)
{
    return tw_terrain_level(&model->terrain, cell, max_depth(model, cell));
}

static double max_speed(const tw_model *model, ptrdiff_t cell)
{
    return sqrt((double)model->maxima.speed_squared[cell]);
}

static double max_hazard(const tw_model *model, ptrdiff_t cell)
{
    return sqrt((double)model->maxima.discharge_squared[cell]);
}

static double arrival_time(const tw_model *model, ptrdiff_t cell)
{
    return max_depth(model, cell) > model->maxima.arrival_depth ? model->maxima.arrival[cell] : NAN;
}

static double time_of_max_depth(const tw_model *model, ptrdiff_t cell)
{
    return max_depth(model, cell) > 0 ? model->maxima.time_of_depth[cell] : NAN;
}

static double infiltrated(const tw_model *model, ptrdiff_t cell)
{
    return model->physics.soil.soaked ? model->physics.soil.soaked[cell] : 0;
}

/* QGIS pairs vector components by their long names, and needs every long name to be unique. */
const tw_output tw_outputs[TW_OUTPUTS] = {
    {{"bed", "bed elevation", "m", "ground_level_altitude"}, TW_AT_START, bed, NULL, TW_OF_WATER},
    {{"depth", "water depth", "m", "flood_water_thickness"},
     TW_EACH_RECORD,
     depth,
     NULL,
     TW_OF_WATER},
    {{"level", "water level", "m", "water_surface_height_above_reference_datum"},
     TW_EACH_RECORD,
     level,
     NULL,
     TW_OF_WATER},
    {{"u", "x-component of velocity", "m s-1", NULL},
     TW_EACH_RECORD,
     u,
     NULL,
     TW_OF_WATER | TW_OF_PLASMA},
    {{"v", "y-component of velocity", "m s-1", NULL}, TW_EACH_RECORD, v, NULL, TW_OF_WATER},
    {{"qx", "x-component of unit discharge", "m2 s-1", NULL},
     TW_EACH_RECORD,
     qx,
     NULL,
     TW_OF_WATER},
    {{"qy", "y-component of unit discharge", "m2 s-1", NULL},
     TW_EACH_RECORD,
     qy,
     NULL,
     TW_OF_WATER},
    {{"speed", "water speed", "m s-1", "flood_water_speed"},
     TW_EACH_RECORD,
     speed,
     NULL,
     TW_OF_WATER},
    {{"froude", "Froude number", "1", NULL}, TW_EACH_RECORD, froude, NULL, TW_OF_WATER},
    {{"head", "total head", "m", NULL}, TW_EACH_RECORD, head, NULL, TW_OF_WATER},
    {{"infiltrated", "depth of water that has soaked in since the start", "m", NULL},
     TW_EACH_RECORD,
     infiltrated,
     NULL,
     TW_OF_WATER},
    {{"max_depth", "greatest water depth", "m", NULL}, TW_AT_END, max_depth, NULL, TW_OF_WATER},
    {{"max_level", "highest water level", "m", NULL}, TW_AT_END, max_level, NULL, TW_OF_WATER},
    {{"max_speed", "greatest water speed", "m s-1", NULL}, TW_AT_END, max_speed, NULL, TW_OF_WATER},
    {{"max_hazard", "greatest product of depth and speed", "m2 s-1", NULL},
     TW_AT_END,
     max_hazard,
     NULL,
     TW_OF_WATER},
    {{"arrival_time", "time from the start to the arrival of the flood", "s",
      "time_when_flood_water_rises_above_threshold"},
     TW_AT_END,
     arrival_time,
     "arrival_depth",
     TW_OF_WATER},
    {{"time_of_max_depth", "time from the start to the greatest depth", "s",
      "time_of_maximum_flood_depth"},
     TW_AT_END,
     time_of_max_depth,
     NULL,
     TW_OF_WATER},
    {{"density", "density", NULL, NULL}, TW_EACH_RECORD, depth, NULL, TW_OF_PLASMA},
    {{"momentum", "momentum", NULL, NULL}, TW_EACH_RECORD, qx, NULL, TW_OF_PLASMA},
    {{"potential", "potential", NULL, NULL}, TW_EACH_RECORD, potential, NULL, TW_OF_PLASMA},
};

double tw_output_value(const void *source, ptrdiff_t cell)
{
    const tw_output_source *map = source;
    return bed(map->model, cell) == TW_MISSING_BED ? NAN : map->output->value(map->model, cell);
}

/* The message lists the maps of each record, or with LISTS_ALL the others too. */
static thalweg_status find(const char *name, size_t length, int equations, bool lists_all,
                           const tw_output **found, thalweg_error *error)
{
    tw_list known = {""};
    for (*found = tw_outputs; *found < tw_outputs + TW_OUTPUTS; ++*found) {
        if (!((*found)->equations & equations))
            continue;
        const char *candidate = (*found)->label.name;
        if (strlen(candidate) == length && strncmp(candidate, name, length) == 0)
            return THALWEG_OK;
        if (lists_all || (*found)->when == TW_EACH_RECORD)
            tw_list_add(&known, candidate);
    }
    return TW_REFUSE(error, "there is no field '%.*s'; choose from %s", (int)length, name,
                     known.text);
}

thalweg_status tw_output_find(const char *name, int equations, const tw_output **found,
                              thalweg_error *error)
{
    return find(name, strlen(name), equations, true, found, error);
}

thalweg_status tw_outputs_parse(const char *list, int equations, tw_output_set *chosen,
                                thalweg_error *error)
{
    *chosen = 0;
    do {
        const size_t length = strcspn(list, ", ");
        const tw_output *output = NULL;
        TW_TRY(find(list, length, equations, false, &output, error));
        *chosen |= (tw_output_set)1 << (output - tw_outputs);
        list += length + strspn(list + length, ", ");
    } while (*list);
    return THALWEG_OK;
}
