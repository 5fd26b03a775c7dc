#include "format/geo/georeference.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void tw_georef_free(tw_georef *georef)
{
    free(georef->centres[TW_X]);
    free(georef->centres[TW_Y]);
    free(georef->widths);
    tw_crs_free(&georef->crs);
    *georef = (tw_georef){0};
}

bool tw_georef_is_in_feet(const tw_georef *georef)
{
    return fabs(tw_georef_metres(georef) - TW_FOOT) < 1e-5;
}

void tw_georef_set_unit(tw_georef *georef, double metres)
{
    for (int axis = 0; axis < georef->grid.dimensions; axis++)
        georef->grid.axis[axis].spacing = georef->grid.axis[axis].map_step * metres;
    georef->unit.text[0] = '\0';
    if (metres == TW_FOOT || fabs(metres - TW_SURVEY_FOOT) < 1e-12)
        tw_append(georef->unit.text, sizeof georef->unit.text,
                  metres == TW_FOOT ? "ft" : "US_survey_foot");
    else if (metres != 1)
        tw_append(georef->unit.text, sizeof georef->unit.text, "%s m", tw_number_text(metres).text);
}

tw_affine tw_georef_affine(const tw_georef *georef, double scale)
{
    const tw_axis *x = &georef->grid.axis[TW_X], *y = &georef->grid.axis[TW_Y];
    tw_affine place = {
        {x->first - x->map_step / 2, x->map_step, 0, y->first - y->map_step / 2, 0, y->map_step}};
    if (georef->is_rotated)
        place = georef->rotation;
    for (int k = 0; k < 3 * georef->grid.dimensions; k++)
        place.a[k] *= scale;
    return place;
}

static double scale_to(const tw_georef *georef, double metres)
{
    const double scale = tw_georef_metres(georef) / metres;
    /* The survey foot and the international foot are so close that files confuse them. */
    return fabs(scale - 1) < 1e-5 ? 1 : scale;
}

tw_affine tw_georef_crs_affine(const tw_georef *georef)
{
    const double unit = tw_crs_unit(&georef->crs);
    return tw_georef_affine(georef, scale_to(georef, unit > 0 ? unit : 1));
}

/* A PROJ string without a unit is in metres. A bare EPSG code does not show its unit. */
double tw_georef_output_scale(const tw_georef *georef)
{
    const char *text = tw_crs_is_known(&georef->crs) ? tw_crs_statement(&georef->crs) : NULL;
    const double unit = tw_crs_unit(&georef->crs);
    return text && (unit > 0 || strstr(text, "+proj=")) ? scale_to(georef, unit > 0 ? unit : 1) : 1;
}

tw_nc_word tw_georef_output_unit(const tw_georef *georef)
{
    tw_georef output = {.unit = georef->unit};
    if (tw_georef_output_scale(georef) != 1)
        tw_georef_set_unit(&output, tw_crs_unit(&georef->crs) > 0 ? tw_crs_unit(&georef->crs) : 1);
    return *output.unit.text ? output.unit : (tw_nc_word){"m"};
}

tw_place tw_georef_place(const tw_georef *georef, int i, int j)
{
    tw_place place = {""};
    if (!georef->is_rotated && !georef->is_curvilinear)
        return tw_grid_place(&georef->grid, i, j);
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

tw_grid_label tw_georef_text(const tw_georef *georef)
{
    const tw_axis *x = &georef->grid.axis[TW_X], *y = &georef->grid.axis[TW_Y];
    if (!georef->is_geographic && !georef->is_rotated && !georef->is_curvilinear)
        return tw_grid_text(&georef->grid);
    tw_grid_label label = {""};
    tw_append(label.text, sizeof label.text, "%d x %d cells", x->cells, y->cells);
    if (georef->is_curvilinear) {
        tw_append(label.text, sizeof label.text, " with their own longitudes and latitudes");
        return label;
    }
    tw_append(label.text, sizeof label.text, " of %g x %g %s", x->spacing, y->spacing,
              georef->is_geographic ? "degrees" : "m");
    if (georef->is_rotated)
        tw_append(label.text, sizeof label.text,
                  ", rotated by %.4g degrees about x = %.10g, y = %.10g",
                  atan2(georef->rotation.a[4], georef->rotation.a[1]) * 180 / M_PI,
                  georef->rotation.a[0], georef->rotation.a[3]);
    else
        tw_append(label.text, sizeof label.text, ", the first at %s",
                  tw_grid_place(&georef->grid, 0, 0).text);
    return label;
}
