#include "format/geo/georeference.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void tw_map_free(tw_map *map)
{
    free(map->centres[TW_X]);
    free(map->centres[TW_Y]);
    free(map->widths);
    tw_crs_free(&map->crs);
    *map = (tw_map){0};
}

bool tw_map_is_in_feet(const tw_map *map)
{
    return fabs(tw_map_metres(map) - TW_FOOT) < 1e-5;
}

void tw_map_set_unit(tw_map *map, double metres)
{
    for (int axis = 0; axis < map->grid.dimensions; axis++)
        map->grid.axis[axis].spacing = map->grid.axis[axis].map_step * metres;
    map->unit.text[0] = '\0';
    if (metres == TW_FOOT || fabs(metres - TW_SURVEY_FOOT) < 1e-12)
        tw_append(map->unit.text, sizeof map->unit.text,
                  metres == TW_FOOT ? "ft" : "US_survey_foot");
    else if (metres != 1)
        tw_append(map->unit.text, sizeof map->unit.text, "%s m", tw_number_text(metres).text);
}

tw_affine tw_map_affine(const tw_map *map, double scale)
{
    const tw_axis *x = &map->grid.axis[TW_X], *y = &map->grid.axis[TW_Y];
    tw_affine place = {
        {x->first - x->map_step / 2, x->map_step, 0, y->first - y->map_step / 2, 0, y->map_step}};
    if (map->is_rotated)
        place = map->rotation;
    for (int k = 0; k < 3 * map->grid.dimensions; k++)
        place.a[k] *= scale;
    return place;
}

static double scale_to(const tw_map *map, double metres)
{
    const double scale = tw_map_metres(map) / metres;
    /* The two feet are so alike that files name one for the other. */
    return fabs(scale - 1) < 1e-5 ? 1 : scale;
}

tw_affine tw_map_crs_affine(const tw_map *map)
{
    const double unit = tw_crs_unit(&map->crs);
    return tw_map_affine(map, scale_to(map, unit > 0 ? unit : 1));
}

/* A PROJ string without a unit is in metres, and a bare EPSG code does not tell. */
double tw_map_output_scale(const tw_map *map)
{
    const char *text = tw_crs_is_known(&map->crs) ? tw_crs_statement(&map->crs) : NULL;
    const double unit = tw_crs_unit(&map->crs);
    return text && (unit > 0 || strstr(text, "+proj=")) ? scale_to(map, unit > 0 ? unit : 1) : 1;
}

tw_nc_word tw_map_output_unit(const tw_map *map)
{
    tw_map output = {.unit = map->unit};
    if (tw_map_output_scale(map) != 1)
        tw_map_set_unit(&output, tw_crs_unit(&map->crs) > 0 ? tw_crs_unit(&map->crs) : 1);
    return *output.unit.text ? output.unit : (tw_nc_word){"m"};
}

tw_place tw_map_place(const tw_map *map, int i, int j)
{
    tw_place place = {""};
    if (!map->is_rotated && !map->is_curvilinear)
        return tw_grid_place(&map->grid, i, j);
    tw_append(place.text, sizeof place.text, "column %d, row %d", i + 1, j + 1);
    return place;
}

static double metres_along(const tw_axis *axis, int index)
{
    return tw_centre(axis, index) * (axis->spacing / axis->map_step);
}

static bool axes_match(const tw_axis *a, const tw_axis *b)
{
    const double tolerance = 0.01 * a->spacing;
    if (a->cells != b->cells)
        return false;
    for (int i = 0; i < a->cells; i++)
        if (!(fabs(metres_along(a, i) - metres_along(b, i)) <= tolerance))
            return false;
    return true;
}

bool tw_grids_match(const tw_grid *a, const tw_grid *b)
{
    return a->dimensions == b->dimensions && axes_match(&a->axis[TW_X], &b->axis[TW_X]) &&
           axes_match(&a->axis[TW_Y], &b->axis[TW_Y]);
}

tw_grid_label tw_grid_text(const tw_grid *grid)
{
    const tw_axis *x = &grid->axis[TW_X], *y = &grid->axis[TW_Y];
    tw_grid_label label = {""};
    if (grid->dimensions == 1)
        tw_append(label.text, sizeof label.text, "a channel of %d cells of %g m%s", x->cells,
                  x->spacing, x->widths ? " or more" : "");
    else
        tw_append(label.text, sizeof label.text, "%d x %d cells of %g x %g m", x->cells, y->cells,
                  x->spacing, y->spacing);
    tw_append(label.text, sizeof label.text, ", the first at %s", tw_grid_place(grid, 0, 0).text);
    return label;
}

tw_grid_label tw_map_text(const tw_map *map)
{
    const tw_axis *x = &map->grid.axis[TW_X], *y = &map->grid.axis[TW_Y];
    if (!map->is_geographic && !map->is_rotated && !map->is_curvilinear)
        return tw_grid_text(&map->grid);
    tw_grid_label label = {""};
    tw_append(label.text, sizeof label.text, "%d x %d cells", x->cells, y->cells);
    if (map->is_curvilinear) {
        tw_append(label.text, sizeof label.text, " with their own longitudes and latitudes");
        return label;
    }
    tw_append(label.text, sizeof label.text, " of %g x %g %s", x->spacing, y->spacing,
              map->is_geographic ? "degrees" : "m");
    if (map->is_rotated)
        tw_append(label.text, sizeof label.text,
                  ", rotated by %.4g degrees about x = %.10g, y = %.10g",
                  atan2(map->rotation.a[4], map->rotation.a[1]) * 180 / M_PI, map->rotation.a[0],
                  map->rotation.a[3]);
    else
        tw_append(label.text, sizeof label.text, ", the first at %s",
                  tw_grid_place(&map->grid, 0, 0).text);
    return label;
}
