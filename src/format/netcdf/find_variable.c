#include "format/netcdf/find_variable.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int count, group, variable; /* group and variable are those of the last one added */
    tw_list names;
} candidates;

typedef struct {
    const tw_quantity *quantity;
    const char *wanted; /* may be NULL */
    candidates rasters, by_name, by_standard_name;
} survey;

static void add(candidates *list, const tw_ncfile *group, int variable, const char *name)
{
    list->count++;
    list->group = group->id;
    list->variable = variable;
    tw_list_add(&list->names, name);
}

static bool is_auxiliary(const char *name, const char *unit)
{
    const char *suffix = strrchr(name, '_');
    return tw_is_among(name, "x y lon lat longitude latitude volume spacing dimension") ||
           strncmp(name, "volume_", strlen("volume_")) == 0 ||
           strncmp(unit, "degree", strlen("degree")) == 0 || strstr(unit, " since ") ||
           (suffix && tw_is_among(suffix, "_bnds _bounds _range"));
}

static thalweg_status survey_variable(survey *found, const tw_ncfile *group, int variable,
                                      thalweg_error *error)
{
    tw_nc_word name, path, standard_name, unit;
    nc_type type = NC_NAT;
    int rank = 0, dimension = 0;
    TW_NC(nc_inq_var(group->id, variable, name.text, &type, &rank, NULL, NULL), group, error);
    TW_TRY(tw_nc_get_path(group, variable, &path, error));
    TW_TRY(tw_nc_get_word(group, variable, "standard_name", &standard_name, error));
    TW_TRY(tw_nc_get_word(group, variable, "units", &unit, error));
    if (found->wanted && (strcmp(found->wanted, name.text) == 0 ||
                          strcmp(found->wanted + (*found->wanted == '/'), path.text) == 0))
        add(&found->by_name, group, variable, path.text);
    const bool is_coordinate =
        rank == 1 && nc_inq_dimid(group->id, name.text, &dimension) == NC_NOERR;
    if (rank == 0 || !tw_nc_is_numeric(type) || is_coordinate || is_auxiliary(name.text, unit.text))
        return THALWEG_OK;
    add(&found->rasters, group, variable, path.text);
    if (!found->wanted && tw_is_among(name.text, found->quantity->names))
        add(&found->by_name, group, variable, path.text);
    if (tw_is_among(standard_name.text, found->quantity->standard_names))
        add(&found->by_standard_name, group, variable, path.text);
    return THALWEG_OK;
}

static thalweg_status survey_group(survey *found, const tw_ncfile *group, thalweg_error *error)
{
    int count = 0;
    TW_NC(nc_inq_nvars(group->id, &count), group, error);
    for (int variable = 0; variable < count; variable++)
        TW_TRY(survey_variable(found, group, variable, error));
    return THALWEG_OK;
}

/* Visits all groups, breadth first. The caller frees *groups, which is the queue. */
static thalweg_status survey_file(survey *found, const tw_ncfile *file, int **groups,
                                  thalweg_error *error)
{
    TW_TRY(TW_ALLOCATE(*groups, 1, error));
    (*groups)[0] = file->root;
    for (int k = 0, count = 1; k < count; k++) {
        tw_ncfile group = *file;
        int inner = 0;
        group.id = (*groups)[k];
        TW_TRY(survey_group(found, &group, error));
        TW_NC(nc_inq_grps(group.id, &inner, NULL), file, error);
        int *longer = realloc(*groups, ((size_t)count + (size_t)inner) * sizeof *longer);
        if (!longer)
            return TW_OUT_OF_MEMORY(error);
        *groups = longer;
        TW_NC(nc_inq_grps(group.id, NULL, longer + count), file, error);
        count += inner;
    }
    return THALWEG_OK;
}

static thalweg_status choose(const candidates *list, const tw_quantity *quantity,
                             const tw_ncfile *file, int *variable, thalweg_error *error)
{
    if (list->count > 1)
        return TW_REFUSE(error, "%s: the %s could be any of %s; choose with --%s %s:VARIABLE",
                         file->path, quantity->setting, list->names.text, quantity->setting,
                         file->path);
    *variable = list->count == 1 ? list->variable : -1;
    return THALWEG_OK;
}

static const candidates *recognised(const survey *found)
{
    return found->by_name.count > 0 || found->wanted ? &found->by_name : &found->by_standard_name;
}

thalweg_status tw_quantity_recognise(const tw_quantity *quantity, const tw_ncfile *file,
                                     int *variable, thalweg_error *error)
{
    survey found = {.quantity = quantity};
    TW_TRY(survey_group(&found, file, error));
    return choose(recognised(&found), quantity, file, variable, error);
}

thalweg_status tw_quantity_find(const tw_quantity *quantity, tw_ncfile *file, const char *name,
                                int *variable, thalweg_error *error)
{
    if (name && nc_inq_varid(file->id, name, variable) == NC_NOERR)
        return THALWEG_OK;
    survey found = {.quantity = quantity, .wanted = name};
    int *groups = NULL;
    const thalweg_status status = survey_file(&found, file, &groups, error);
    free(groups);
    TW_TRY(status);
    if (found.rasters.count == 0)
        return TW_REFUSE(
            error,
            "%s: there is no raster; give a file with a numeric variable on x, or on x and y",
            file->path);
    const candidates *best = recognised(&found);
    if (name && best->count == 0)
        return TW_REFUSE(error, "%s: there is no variable '%s'; choose from %s", file->path, name,
                         found.rasters.names.text);
    best = best->count > 0 ? best : &found.rasters;
    file->id = best->group;
    return choose(best, quantity, file, variable, error);
}
