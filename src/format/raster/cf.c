/* From a NetCDF variable's dimensions and coordinates to a grid (CF 4 and 5). */
#include "base/memory.h"
#include "base/text.h"
#include "format/raster/layout.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ROLE_TIME = TW_Y + 1, ROLE_UNKNOWN };

typedef struct {
    int id, position;
    tw_nc_word name, unit, standard_name;
    size_t length;
    tw_ncfile group;
    int coordinates; /* the id of its coordinate variable in that group, or -1 */
    int role;        /* TW_X, TW_Y, or one of the above */
} dimension;

static int angle_by_name(const char *name)
{
    if (tw_is_among(name, "lon long longitude degrees_east degree_east degrees_e degree_e"))
        return TW_X;
    return tw_is_among(name, "lat latitude degrees_north degree_north degrees_n degree_n")
               ? TW_Y
               : ROLE_UNKNOWN;
}

static int role_by_name(const char *name)
{
    if (tw_is_among(name, "x nx xc easting east col column rlon projection_x_coordinate"))
        return TW_X;
    if (tw_is_among(name, "y ny yc northing north row rlat projection_y_coordinate"))
        return TW_Y;
    return tw_is_among(name, "t time") ? ROLE_TIME : angle_by_name(name);
}

/* Finds a dimension's coordinate variable among those that lie along it. In order of preference:
 * valid_time (the dates of a forecast's steps), the one with the dimension's name, one with a usual
 * name such as x, and one whose unit counts from a date. */
static thalweg_status find_coordinates(dimension *found, thalweg_error *error)
{
    const tw_ncfile *group = &found->group;
    int count = 0, best = 0;
    TW_NC(nc_inq_nvars(group->id, &count), group, error);
    for (int variable = 0; variable < count; variable++) {
        tw_nc_word name;
        int rank = 0, along = -1;
        TW_NC(nc_inq_var(group->id, variable, name.text, NULL, &rank, NULL, NULL), group, error);
        if (rank == 1)
            TW_NC(nc_inq_vardimid(group->id, variable, &along), group, error);
        if (along != found->id)
            continue;
        bool has_dates = false;
        TW_TRY(tw_nc_holds_dates(group, variable, &has_dates, error));
        const int claim =
            strcmp(name.text, "valid_time") == 0       ? 4
            : strcmp(name.text, found->name.text) == 0 ? 3
            : role_by_name(name.text) != ROLE_UNKNOWN
                ? 2
                : has_dates && found->length > 1 && role_by_name(found->name.text) > TW_Y;
        if (claim > best) {
            best = claim;
            found->coordinates = variable;
        }
    }
    return THALWEG_OK;
}

static thalweg_status identify(const tw_ncfile *file, dimension *found, thalweg_error *error)
{
    tw_ncfile *group = &found->group;
    *group = *file;
    found->coordinates = -1;
    TW_NC(nc_inq_dim(file->id, found->id, found->name.text, &found->length), file, error);
    do
        TW_TRY(find_coordinates(found, error));
    while (found->coordinates < 0 && nc_inq_grp_parent(group->id, &group->id) == NC_NOERR);
    tw_nc_word axis = {""};
    if (found->coordinates >= 0) {
        const int variable = found->coordinates;
        TW_NC(nc_inq_varname(group->id, variable, found->name.text), file, error);
        TW_TRY(tw_nc_get_word(group, variable, "axis", &axis, error));
        TW_TRY(tw_nc_get_unit(group, variable, &found->unit, error));
        TW_TRY(tw_nc_get_word(group, variable, "standard_name", &found->standard_name, error));
    }
    const char *const clues[] = {axis.text, found->standard_name.text, found->unit.text,
                                 found->name.text};
    found->role = tw_find_text(found->unit.text, " since ") ? ROLE_TIME : ROLE_UNKNOWN;
    for (size_t i = 0; i < TW_COUNT(clues) && found->role == ROLE_UNKNOWN; i++)
        found->role = role_by_name(clues[i]);
    return THALWEG_OK;
}

static void take_times(tw_raster *raster, const dimension *along)
{
    raster->time_group = along->group;
    raster->time_variable = along->coordinates;
    raster->time_position = along->position;
    raster->records = along->length;
    raster->start[along->position] = along->length - 1;
    if (along->length > 1)
        TW_RASTER_REMARK(raster, "the last of %zu times", along->length);
}

/* Of several heights in the air, picks that of 10 m, where the wind is measured. Returns whether
 * the raster then lies at one place along that dimension. */
static bool take_level(tw_raster *raster, const dimension *along)
{
    const char *name = along->name.text;
    const bool is_height = tw_find_text(name, "height") != NULL;
    const bool is_single = along->length == 1;
    if (along->coordinates < 0 ||
        !(is_height || tw_find_text(name, "lev") || tw_find_text(name, "isobaric")))
        return is_single;
    double value = NAN;
    for (size_t k = 0; k < along->length && (k == 0 || (is_height && value != 10)); k++) {
        if (nc_get_var1_double(along->group.id, along->coordinates, &k, &value) != NC_NOERR)
            return is_single; /* its levels are text */
        raster->start[along->position] = is_height && value == 10 ? k : 0;
    }
    if (!is_height || value != 10)
        tw_append(raster->level.text, sizeof raster->level.text, "%s = %g", name, value);
    return is_single || (is_height && value == 10);
}

/* Sets SPATIAL to the dimensions that span space, in the file's order, and notes that of time. */
static thalweg_status sort_dimensions(tw_raster *raster, dimension spatial[2], thalweg_error *error)
{
    const tw_ncfile *file = raster->file;
    int rank = 0, ids[TW_MOST_RASTER_DIMENSIONS], *count = &raster->georef.grid.dimensions;
    *count = 0;
    TW_NC(nc_inq_varndims(file->id, raster->variable, &rank), file, error);
    if (rank > TW_MOST_RASTER_DIMENSIONS)
        return TW_RASTER_REFUSE(raster, error, "it has %d dimensions; cut out one map with ncks",
                                rank);
    TW_NC(nc_inq_vardimid(file->id, raster->variable, ids), file, error);
    for (int i = 0; i < rank; i++) {
        dimension next = {.id = ids[i], .position = i};
        TW_TRY(identify(file, &next, error));
        if (next.length == 0)
            return TW_RASTER_REFUSE(raster, error,
                                    "its dimension %s is empty; give a file that holds data",
                                    next.name.text);
        if (next.role == ROLE_TIME && next.length > 1 && raster->records > 1)
            return TW_RASTER_REFUSE(raster, error,
                                    "it has two dimensions of time; keep one with ncks");
        if (next.role == ROLE_TIME && raster->records == 1)
            take_times(raster, &next);
        if (next.role == ROLE_TIME || (next.role == ROLE_UNKNOWN &&
                                       (next.length == 1 || rank > 2) && take_level(raster, &next)))
            continue;
        if (*count == 2)
            return TW_RASTER_REFUSE(raster, error,
                                    "it varies along %s, %s and %s; keep one value of the extra "
                                    "dimension, with `ncks -d NAME,0`",
                                    spatial[0].name.text, spatial[1].name.text, next.name.text);
        if (next.length > TW_MOST_CELLS_ALONG)
            return TW_RASTER_REFUSE(raster, error,
                                    "it has over %d cells along %s; crop or coarsen it",
                                    TW_MOST_CELLS_ALONG, next.name.text);
        spatial[(*count)++] = next;
    }
    if (*count == 0)
        return TW_RASTER_REFUSE(raster, error,
                                "it does not vary in space; name a variable on x, or x and y");
    return THALWEG_OK;
}

/* Looks for variables of each cell's longitude and latitude, on the two SPATIAL dimensions. */
static thalweg_status find_degrees(tw_raster *raster, const dimension spatial[2],
                                   thalweg_error *error)
{
    const tw_ncfile *file = raster->file;
    int count = 0;
    TW_NC(nc_inq_nvars(file->id, &count), file, error);
    for (int variable = 0; variable < count; variable++) {
        tw_nc_word name, unit;
        int rank = 0, ids[TW_MOST_RASTER_DIMENSIONS];
        TW_NC(nc_inq_var(file->id, variable, name.text, NULL, &rank, NULL, NULL), file, error);
        if (rank < 2 || rank > TW_MOST_RASTER_DIMENSIONS)
            continue;
        TW_NC(nc_inq_vardimid(file->id, variable, ids), file, error);
        TW_TRY(tw_nc_get_word(file, variable, "units", &unit, error));
        const int axis = angle_by_name(angle_by_name(unit.text) <= TW_Y ? unit.text : name.text);
        if (axis <= TW_Y && ids[rank - 2] == spatial[0].id && ids[rank - 1] == spatial[1].id)
            raster->degrees[axis] = variable;
    }
    if (raster->degrees[TW_X] < 0 || raster->degrees[TW_Y] < 0)
        raster->degrees[TW_X] = raster->degrees[TW_Y] = -1;
    return THALWEG_OK;
}

static thalweg_status find_unit(tw_raster *raster, const dimension *along, double *metres,
                                thalweg_error *error)
{
    const bool is_angle =
        angle_by_name(along->name.text) <= TW_Y || angle_by_name(along->standard_name.text) <= TW_Y;
    const bool is_projected = tw_crs_unit(&raster->georef.crs) > 0;
    return tw_raster_take_map_unit(
        raster, !*along->unit.text && is_angle && !is_projected ? "degrees" : along->unit.text,
        metres, error);
}

static thalweg_status read_centres(tw_raster *raster, const dimension *along, int axis,
                                   thalweg_error *error)
{
    const tw_ncfile *file = &along->group;
    if (along->coordinates < 0)
        return TW_RASTER_REFUSE(raster, error,
                                "its dimension %s has no coordinates, so the cell size is "
                                "unknown; add a variable of that name with the cell centres",
                                along->name.text);
    tw_nc_numbers scale, offset;
    TW_TRY(tw_nc_get_numbers(file, along->coordinates, "scale_factor", &scale, error));
    TW_TRY(tw_nc_get_numbers(file, along->coordinates, "add_offset", &offset, error));
    TW_TRY(TW_ALLOCATE(raster->georef.centres[axis], along->length, error));
    double *centres = raster->georef.centres[axis];
    TW_NC(nc_get_var_double(file->id, along->coordinates, centres), file, error);
    for (size_t i = 0; i < along->length; i++)
        centres[i] = centres[i] * (scale.count ? scale.value[0] : 1) + offset.value[0];

    /* Longitudes may jump where they pass 180 or 360 degrees. */
    for (size_t i = 1; i < along->length && raster->georef.is_geographic; i++)
        centres[i] -= 360 * round((centres[i] - centres[i - 1]) / 360);

    const size_t last = along->length - 1;
    raster->reversed[axis] = centres[last] < centres[0];
    for (size_t i = 0; raster->reversed[axis] && i < last - i; i++) {
        const double kept = centres[i];
        centres[i] = centres[last - i];
        centres[last - i] = kept;
    }
    return THALWEG_OK;
}

/* Faces lie midway between centres, and an end cell is symmetric about its centre. */
static thalweg_status fit_uneven_channel(tw_raster *raster, const dimension *along, double metres,
                                         thalweg_error *error)
{
    tw_georef *georef = &raster->georef;
    const double *centres = georef->centres[TW_X];
    const int last = (int)along->length - 1;
    TW_TRY(TW_ALLOCATE(georef->widths, along->length, error));
    double least = INFINITY;
    for (int i = 0; i <= last; i++) {
        const int before = i > 0 ? i - 1 : i, after = i < last ? i + 1 : i;
        if (i < last && !(centres[after] > centres[i] && isfinite(centres[after] - centres[i])))
            return TW_RASTER_REFUSE(
                raster, error,
                "%s does not run in one direction, near %.10g; sort it, and remove repeats",
                along->name.text, centres[i]);
        georef->widths[i] = (centres[after] - centres[before]) / (after - before) * metres;
        least = fmin(least, georef->widths[i]);
    }
    georef->grid.axis[TW_X] =
        (tw_axis){last + 1, least, centres[0], least / metres, centres, georef->widths};
    return THALWEG_OK;
}

/* Fits an even spacing. Centres may be off by a hundredth of a cell, or by more if rounding to
 * single precision explains it. */
static thalweg_status fit_axis(tw_raster *raster, const dimension *along, int axis, double metres,
                               thalweg_error *error)
{
    const double *centres = raster->georef.centres[axis];
    const int last = (int)along->length - 1;
    const double step = last > 0 ? (centres[last] - centres[0]) / last : 1;
    tw_axis *fitted = &raster->georef.grid.axis[axis];
    *fitted = (tw_axis){last + 1, step * metres, centres[0], step, NULL, NULL};

    nc_type type = NC_NAT;
    TW_NC(nc_inq_vartype(along->group.id, along->coordinates, &type), raster->file, error);
    const double rounding = FLT_EPSILON * fmax(fabs(centres[0]), fabs(centres[last]));
    const double tolerance = fmax(0.01 * step, type == NC_FLOAT ? fmin(rounding, step / 2) : 0);
    double worst = 0;
    for (int i = 0; i <= last; i++) {
        const double offset = fabs(centres[i] - tw_centre(fitted, i));
        const bool is_even = step > 0 && offset <= tolerance;
        if (!is_even && raster->georef.grid.dimensions == 1)
            return fit_uneven_channel(raster, along, metres, error);
        if (!is_even)
            return TW_RASTER_REFUSE(raster, error,
                                    "%s is not evenly spaced, near %.10g; resample it to a "
                                    "regular grid",
                                    along->name.text, centres[i]);
        worst = fmax(worst, offset);
    }
    if (worst > 1e-6 * step) { /* drop these centres: GDAL would not take them for a regular grid */
        free(raster->georef.centres[axis]);
        raster->georef.centres[axis] = NULL;
    }
    return THALWEG_OK;
}

/* An axis with one coordinate has no spacing, so it takes that of the other axis. */
static thalweg_status size_lone_cells(tw_raster *raster, thalweg_error *error)
{
    tw_grid *grid = &raster->georef.grid;
    if (grid->axis[TW_X].cells == 1 && grid->axis[TW_Y].cells == 1)
        return TW_RASTER_REFUSE(
            raster, error,
            "it has a single cell, of unknown size; give at least two, or for rain a series");
    for (int axis = 0; grid->dimensions == 2 && axis < 2; axis++) {
        if (grid->axis[axis].cells == 1) {
            grid->axis[axis].spacing = grid->axis[1 - axis].spacing;
            grid->axis[axis].map_step = grid->axis[1 - axis].map_step;
            TW_RASTER_REMARK(raster, "one cell wide, taken as square");
        }
    }
    return THALWEG_OK;
}

thalweg_status tw_cf_layout(tw_raster *raster, thalweg_error *error)
{
    dimension spatial[2] = {{.role = ROLE_UNKNOWN}, {.role = ROLE_UNKNOWN}};
    TW_TRY(sort_dimensions(raster, spatial, error));

    /* Where the names do not tell, the order is CF's: (y, x). */
    const int count = raster->georef.grid.dimensions == 2 ? 2 : 1;
    if (spatial[0].role == spatial[1].role && spatial[0].role != ROLE_UNKNOWN)
        return TW_RASTER_REFUSE(raster, error,
                                "%s and %s are the same axis; give their coordinates the "
                                "attributes axis = \"X\" and \"Y\"",
                                spatial[0].name.text, spatial[1].name.text);
    raster->x_is_slowest = count == 1 || spatial[0].role == TW_X || spatial[1].role == TW_Y;
    if (count == 2)
        TW_TRY(find_degrees(raster, spatial, error));
    tw_georef *georef = &raster->georef;
    georef->is_curvilinear =
        raster->degrees[TW_X] >= 0 && (spatial[0].coordinates < 0 || spatial[1].coordinates < 0);
    double metres[2] = {1, 1};
    bool is_angle[2] = {false, false};
    for (int axis = 0; axis < count; axis++) {
        const dimension *along = &spatial[raster->x_is_slowest ? axis : 1 - axis];
        raster->position[axis] = along->position;
        georef->grid.axis[axis] = tw_grid_1d((int)along->length, 1).axis[TW_X];
        if (georef->is_curvilinear)
            continue;
        TW_TRY(find_unit(raster, along, &metres[axis], error));
        is_angle[axis] = georef->is_geographic;
        TW_TRY(read_centres(raster, along, axis, error));
        TW_TRY(fit_axis(raster, along, axis, metres[axis], error));
    }
    georef->is_geographic &= !georef->is_curvilinear;
    if (count == 2 &&
        (fabs(metres[TW_X] / metres[TW_Y] - 1) > 1e-9 || is_angle[TW_X] != is_angle[TW_Y]))
        return TW_RASTER_REFUSE(raster, error,
                                "x and y are in different units; give both the same");
    return size_lone_cells(raster, error);
}
