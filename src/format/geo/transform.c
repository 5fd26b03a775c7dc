#include "format/geo/transform.h"

#include "base/memory.h"
#include "base/text.h"
#include "format/geo/cf_projection.h"

#include <math.h>
#include <stdlib.h>

/* A window is sampled on a lattice with this many steps along each side. */
enum { STEPS = 32, PROBES = (STEPS + 1) * (STEPS + 1) };

tw_georef tw_plane(const tw_crs *crs, double metres, bool is_geographic)
{
    tw_georef plane = {.grid = tw_grid_2d(1, 1, 1, 1), .crs = *crs, .is_geographic = is_geographic};
    tw_georef_set_unit(&plane, metres);
    return plane;
}

static thalweg_status define(const tw_georef *georef, char **text, thalweg_error *error)
{
    if (!tw_crs_is_known(&georef->crs))
        return georef->is_geographic ? tw_format(text, error, TW_LONGITUDE_LATITUDE)
                                     : TW_REFUSE(error, "it is in degrees, and the terrain has no "
                                                        "CRS; set one with --crs EPSG:CODE");
    if (georef->is_geographic != tw_crs_is_geographic(&georef->crs))
        return TW_REFUSE(error,
                         "the unit of its coordinates does not suit its CRS (%s); correct one, or "
                         "--assume FILE:crs=EPSG:CODE",
                         tw_crs_name(&georef->crs).text);
    return tw_crs_definition(&georef->crs, tw_georef_metres(georef), text, error);
}

thalweg_status tw_transform_open(tw_transform *transform, const tw_georef *source,
                                 const tw_georef *target, tw_read_context *read_context,
                                 thalweg_error *error)
{
    *transform = (tw_transform){.read_context = read_context, .georefs = {source, target}};
    const bool is_shared =
        source->is_geographic == target->is_geographic && tw_crs_agree(&source->crs, &target->crs);
    for (int end = 0; end < 2; end++) {
        const tw_georef *georef = transform->georefs[end];
        transform->place[end] = is_shared ? tw_georef_affine(georef, tw_georef_metres(georef))
                                          : tw_georef_crs_affine(georef);
        if (!is_shared)
            TW_TRY(define(georef, &transform->crs[end], error));
    }
    return is_shared ? THALWEG_OK
                     : tw_read_context_need_gis(read_context,
                                                source->is_geographic
                                                    ? "it is in degrees, and projecting it"
                                                    : "it is in another CRS, and reprojecting it",
                                                error);
}

void tw_transform_close(tw_transform *transform)
{
    free(transform->crs[0]);
    free(transform->crs[1]);
    *transform = (tw_transform){0};
}

/* The faces of an uneven channel lie midway between its centres. */
static double position_in_channel(const tw_axis *axis, double metres)
{
    const double unit = axis->spacing / axis->map_step, *centres = axis->centres;
    int low = 0, high = axis->cells - 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (metres < (centres[middle] + centres[middle + 1]) / 2 * unit)
            high = middle;
        else
            low = middle + 1;
    }
    const double face = low > 0 ? (centres[low - 1] + centres[low]) / 2 * unit
                                : centres[0] * unit - axis->widths[0] / 2;
    return low + (metres - face) / axis->widths[low];
}

thalweg_status tw_transform_carry(const tw_transform *transform, int end, int count, double *x,
                                  double *y, thalweg_error *error)
{
    const double *a = transform->place[end].a, *b = transform->place[1 - end].a;
    for (int k = 0; k < count; k++) {
        const double i = x[k], j = y[k];
        x[k] = a[0] + a[1] * i + a[2] * j;
        y[k] = a[3] + a[4] * i + a[5] * j;
        if (transform->georefs[end]->is_geographic && fabs(y[k]) > 90)
            y[k] = copysign(90, y[k]);
    }
    const tw_gis *gis = transform->read_context->gis;
    if (transform->crs[end])
        TW_TRY(
            gis->transform(gis, transform->crs[end], transform->crs[1 - end], count, x, y, error));
    const tw_georef *other = transform->georefs[1 - end];
    const tw_axis *along = &other->grid.axis[TW_X];
    const double area = b[1] * b[5] - b[2] * b[4];
    for (int k = 0; k < count; k++) {
        double east = x[k] - b[0];
        const double north = y[k] - b[3];
        if (other->is_geographic) /* longitudes may run from -180 or from 0 */
            east -= 360 * round((east - b[1] * along->cells / 2) / 360);
        x[k] =
            along->widths ? position_in_channel(along, x[k]) : (b[5] * east - b[2] * north) / area;
        y[k] = (b[1] * north - b[4] * east) / area;
    }
    return THALWEG_OK;
}

thalweg_status tw_transform_reach(const tw_transform *transform, int end, tw_window window,
                                  tw_box *box, thalweg_error *error)
{
    double at[2][PROBES];
    for (int k = 0; k < PROBES; k++) {
        const int steps[] = {k % (STEPS + 1), k / (STEPS + 1)};
        for (int axis = TW_X; axis <= TW_Y; axis++)
            at[axis][k] = window.first[axis] + (double)window.count[axis] * steps[axis] / STEPS;
    }
    TW_TRY(tw_transform_carry(transform, end, PROBES, at[TW_X], at[TW_Y], error));
    *box = (tw_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        for (int k = 0; k < PROBES; k++) {
            box->least[axis] = fmin(box->least[axis], at[axis][k]);
            box->most[axis] = fmax(box->most[axis], at[axis][k]);
        }
    }
    const tw_georef *other = transform->georefs[1 - end];
    const tw_axis *along = &other->grid.axis[TW_X];
    if (other->is_geographic && (box->most[TW_X] - box->least[TW_X]) * along->spacing >
                                    180) { /* the box crosses the seam where longitudes wrap */
        box->least[TW_X] = fmin(box->least[TW_X], 0);
        box->most[TW_X] = fmax(box->most[TW_X], along->cells);
    }
    return THALWEG_OK;
}

tw_window tw_box_window(tw_box box, int margin, const tw_grid *grid)
{
    const double rounding = 1e-6;
    tw_window window;
    for (int axis = TW_X; axis <= TW_Y; axis++) {
        const double cells = grid->axis[axis].cells;
        const double first = fmin(cells, fmax(0, floor(box.least[axis] + rounding) - margin));
        const double end = fmax(first, fmin(cells, ceil(box.most[axis] - rounding) + margin));
        window.first[axis] = (int)first;
        window.count[axis] = (int)(end - first);
    }
    return window;
}

thalweg_status tw_transform_area(const tw_transform *transform, double x, double y, double *area,
                                 thalweg_error *error)
{
    double i[] = {x - 0.5, x + 0.5, x, x}, j[] = {y, y, y - 0.5, y + 0.5};
    TW_TRY(tw_transform_carry(transform, TW_SOURCE_END, 4, i, j, error));
    *area = fabs((i[1] - i[0]) * (j[3] - j[2]) - (j[1] - j[0]) * (i[3] - i[2]));
    return THALWEG_OK;
}

thalweg_status tw_middle_in_degrees(const tw_georef *georef, tw_read_context *read_context,
                                    double degrees[2], thalweg_error *error)
{
    const tw_georef globe = tw_plane(&(tw_crs){0}, 1, true);
    for (int axis = TW_X; axis <= TW_Y; axis++)
        degrees[axis] = georef->grid.axis[axis].cells / 2.0;
    tw_transform transform;
    thalweg_status status = tw_transform_open(&transform, georef, &globe, read_context, error);
    if (status == THALWEG_OK)
        status =
            tw_transform_carry(&transform, TW_SOURCE_END, 1, &degrees[TW_X], &degrees[TW_Y], error);
    tw_transform_close(&transform);
    return status;
}

/* Carries each position to the globe, and back from a little south and a little north of there. */
static thalweg_status step_north(const tw_transform *transform, int count, double *x, double *y,
                                 double *south, thalweg_error *error)
{
    const double step = 1e-3;
    TW_TRY(tw_transform_carry(transform, TW_SOURCE_END, count, x, y, error));
    for (int k = 0; k < count; k++) {
        south[k] = x[k];
        south[count + k] = y[k] - step;
        y[k] += step;
    }
    TW_TRY(tw_transform_carry(transform, TW_TARGET_END, count, x, y, error));
    return tw_transform_carry(transform, TW_TARGET_END, count, south, south + count, error);
}

thalweg_status tw_find_north(const tw_georef *georef, tw_read_context *read_context, int count,
                             double *x, double *y, thalweg_error *error)
{
    const tw_georef globe = tw_plane(&(tw_crs){0}, 1, true);
    const bool is_placed = tw_crs_is_known(&georef->crs) && georef->grid.dimensions == 2;
    tw_transform transform = {0};
    double *south = NULL;
    thalweg_status status = TW_ALLOCATE(south, 2 * (size_t)count, error);
    if (status == THALWEG_OK && is_placed)
        status = tw_transform_open(&transform, georef, &globe, read_context, error);
    if (status == THALWEG_OK && is_placed)
        status = step_north(&transform, count, x, y, south, error);
    for (int k = 0; k < count && status == THALWEG_OK; k++) {
        const double across = (x[k] - south[k]) * georef->grid.axis[TW_X].spacing;
        const double up = (y[k] - south[count + k]) * georef->grid.axis[TW_Y].spacing;
        const double length = is_placed ? hypot(across, up) : NAN;
        x[k] = length > 0 ? across / length : 0;
        y[k] = length > 0 ? up / length : 1;
    }
    tw_transform_close(&transform);
    free(south);
    return status;
}
