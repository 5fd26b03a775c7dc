#include "format/geo/grid_mapping.h"

#include "base/memory.h"
#include "base/text.h"
#include "format/geo/cf_projection.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* CF, appendix F. */
#define CF_MAPPINGS                                                                               \
    "albers_conical_equal_area azimuthal_equidistant geostationary lambert_azimuthal_equal_area " \
    "lambert_conformal_conic lambert_cylindrical_equal_area latitude_longitude mercator "         \
    "oblique_mercator "                                                                           \
    "orthographic polar_stereographic rotated_latitude_longitude sinusoidal stereographic "       \
    "transverse_mercator vertical_perspective"
#define CF_PARAMETERS                                                                         \
    "grid_mapping_name earth_radius semi_major_axis semi_minor_axis inverse_flattening "      \
    "longitude_of_prime_meridian standard_parallel longitude_of_central_meridian "            \
    "longitude_of_projection_origin "                                                         \
    "straight_vertical_longitude_from_pole latitude_of_projection_origin "                    \
    "scale_factor_at_central_meridian "                                                       \
    "scale_factor_at_projection_origin azimuth_of_central_line false_easting false_northing " \
    "comment"

/* The fit is made at the grid's corners, the middles of its sides, and its centre. */
enum { PROBES = 9, MIDDLE = 4 };

static const double DEGREE = M_PI / 180;

typedef struct {
    const tw_gis *gis;
    const tw_gis_crs *own;
    tw_list earth;                 /* the ellipsoid, as PROJ parameters */
    double complex probes[PROBES]; /* x + iy, in the CRS's unit */
    double metres;                 /* the length of that unit */
} fitting;

/* A conformal projection to fit. Moving its central meridian by one degree rotates the grid by
 * `turn` degrees. `miss` is its greatest error, in metres. */
typedef struct {
    const char *name;
    double longitude, latitude, turn;
    double scale, miss;
    double complex offset;
} candidate;

static tw_list define(const fitting *job, const candidate *fit)
{
    tw_list proj = {""};
    tw_append(proj.text, sizeof proj.text, "+proj=%s +lon_0=%s +lat_0=%s +k=%s +x_0=%s +y_0=%s %s",
              fit->name, tw_number_text(fit->longitude).text, tw_number_text(fit->latitude).text,
              tw_number_text(fit->scale).text, tw_number_text(creal(fit->offset)).text,
              tw_number_text(cimag(fit->offset)).text, job->earth.text);
    return proj;
}

/* Transforms the probes to the CRS TARGET. One that cannot be transformed becomes NaN. */
static void project(const fitting *job, const char *target, double complex images[PROBES])
{
    double x[PROBES], y[PROBES];
    for (int k = 0; k < PROBES; k++) {
        x[k] = creal(job->probes[k]);
        y[k] = cimag(job->probes[k]);
    }
    thalweg_error ignored; /* the candidate then drops out */
    const bool is_done =
        job->gis->transform(job->gis, job->own->wkt, target, PROBES, x, y, &ignored) == THALWEG_OK;
    for (int k = 0; k < PROBES; k++)
        images[k] = is_done ? x[k] + I * y[k] : NAN;
}

/* The scale and rotation about the centre, as a complex factor, that bring the projected points
 * nearest to the probes, by least squares. */
static double complex find_factor(const fitting *job, const double complex images[PROBES])
{
    double complex product = 0, square = 0;
    for (int k = 0; k < PROBES; k++) {
        const double complex image = images[k] - images[MIDDLE];
        product += job->metres * (job->probes[k] - job->probes[MIDDLE]) * conj(image);
        square += image * conj(image);
    }
    return product / square;
}

static candidate fit(const fitting *job, candidate trial)
{
    enum { MOST_TURNS = 6 };
    double complex images[PROBES], factor = 1;
    trial.scale = 1;
    trial.miss = INFINITY;
    for (int k = 0;; k++) {
        project(job, define(job, &trial).text, images);
        factor = find_factor(job, images);
        if (!isfinite(cabs(factor)))
            return trial;
        if (k == MOST_TURNS || trial.turn == 0 || fabs(carg(factor)) < 1e-7)
            break;
        trial.longitude = remainder(trial.longitude - carg(factor) / DEGREE / trial.turn, 360);
    }
    trial.scale = fabs(log(cabs(factor))) < 1 ? cabs(factor) : 1; /* no scale fits mirrored axes */
    trial.offset = job->metres * job->probes[MIDDLE] - trial.scale * images[MIDDLE];
    trial.miss = 0;
    for (int k = 0; k < PROBES; k++)
        trial.miss = fmax(trial.miss, cabs(trial.scale * images[k] + trial.offset -
                                           job->metres * job->probes[k]));
    return trial;
}

/* Picks the best fit. Near the equator, moving the meridian hardly rotates a transverse Mercator,
 * so a polar stereographic projection, which can take any rotation, is tried too. */
static candidate choose(const fitting *job)
{
    double complex places[PROBES];
    tw_list globe = {"+proj=longlat "};
    tw_append(globe.text, sizeof globe.text, "%s", job->earth.text);
    project(job, globe.text, places);
    const double longitude = creal(places[MIDDLE]), latitude = cimag(places[MIDDLE]),
                 pole = copysign(1, latitude);
    const char *proj = job->own->proj;
    const candidate trials[] = {
        {"tmerc", longitude, latitude, .turn = sin(latitude * DEGREE)},
        {"stere", longitude, 90 * pole, .turn = pole},
        {"stere", tw_proj_term(proj, "lon_0", 0), tw_proj_term(proj, "lat_0", 0), .turn = 0}};
    const size_t count = TW_COUNT(trials) - !strstr(proj, "+proj=sterea");
    candidate best = {.miss = INFINITY};
    for (size_t k = 0; k < count && isfinite(latitude); k++) {
        const candidate next = fit(job, trials[k]);
        best = next.miss < best.miss ? next : best;
    }
    return best;
}

static thalweg_status add_fitted(tw_georef *georef, const tw_gis *gis, const tw_gis_crs *own,
                                 thalweg_error *error)
{
    fitting job = {gis, own,
                   .metres = tw_crs_unit(&georef->crs) > 0 ? tw_crs_unit(&georef->crs) : 1};
    const bool is_sphere = own->inverse_flattening == 0;
    tw_append(job.earth.text, sizeof job.earth.text, "+a=%s +%s=%s",
              tw_number_text(own->semi_major_axis).text, is_sphere ? "b" : "rf",
              tw_number_text(is_sphere ? own->semi_major_axis : own->inverse_flattening).text);
    const tw_affine place = tw_georef_crs_affine(georef);
    for (int k = 0, row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            double x = 0, y = 0;
            tw_affine_apply(&place, georef->grid.axis[TW_X].cells * column / 2.0,
                            georef->grid.axis[TW_Y].cells * row / 2.0, &x, &y);
            job.probes[k++] = x + I * y;
        }
    }
    const candidate best = choose(&job);
    if (!isfinite(best.miss))
        return THALWEG_OK;
    tw_list proj = define(&job, &best), comment = {""};
    tw_append(
        comment.text, sizeof comment.text,
        "CF lacks the projection that crs_wkt defines. These attributes are of another, which "
        "differs from it by up to %.2f m on this grid.",
        best.miss);
    TW_TRY(tw_crs_add_projection(
        &georef->crs,
        &(tw_gis_crs){NULL, proj.text, own->semi_major_axis, own->inverse_flattening, 0}, error));
    return tw_crs_add(&georef->crs, "comment", comment.text, NULL, 0, error);
}

static thalweg_status derive(tw_georef *georef, const tw_read_context *read_context,
                             const tw_gis_crs *own, thalweg_error *error)
{
    tw_crs *crs = &georef->crs;
    const bool had_unit = tw_crs_unit(crs) > 0;
    tw_crs_remove(crs, CF_PARAMETERS);
    if (!tw_crs_text(crs, "crs_wkt") && !tw_crs_text(crs, "spatial_ref"))
        TW_TRY(tw_crs_add(crs, "crs_wkt", own->wkt, NULL, 0, error));
    if (!*georef->unit.text && tw_georef_output_scale(georef) != 1 && !had_unit) {
        tw_note(read_context->observer,
                "warning: the terrain's coordinates have no unit, and were taken as metres, but "
                "its CRS (%s) has "
                "another; give them the attribute units",
                tw_crs_name(crs).text);
        tw_crs_remove(crs, "crs_wkt");
        return THALWEG_OK;
    }
    TW_TRY(tw_crs_add_projection(crs, own, error));
    return tw_crs_text(crs, "grid_mapping_name")
               ? THALWEG_OK
               : add_fitted(georef, read_context->gis, own, error);
}

/* Existing attributes can be stale. CF's false easting and northing are in the unit of the
 * coordinates, which the result may change, and a fit holds only for the grid that it was made
 * on. */
bool tw_grid_mapping_is_lacking(const tw_georef *georef)
{
    const tw_crs *crs = &georef->crs;
    const char *name = tw_crs_text(crs, "grid_mapping_name"),
               *comment = tw_crs_text(crs, "comment");
    const bool is_fitted = comment && strstr(comment, "CF lacks");
    return tw_crs_statement(crs) && tw_crs_is_known(crs) && georef->grid.dimensions == 2 &&
           (!name || !tw_is_among(name, CF_MAPPINGS) || tw_georef_output_scale(georef) != 1 ||
            is_fitted);
}

thalweg_status tw_grid_mapping_complete(tw_georef *georef, tw_read_context *read_context,
                                        thalweg_error *error)
{
    if (!tw_grid_mapping_is_lacking(georef))
        return THALWEG_OK;
    thalweg_error ignored; /* the attributes then stay as the terrain has them */
    if (tw_read_context_need_gis(read_context, "", &ignored) != THALWEG_OK)
        return THALWEG_OK;
    tw_gis_crs own;
    thalweg_status status = THALWEG_OK;
    if (read_context->gis->describe_crs(read_context->gis, tw_crs_statement(&georef->crs), &own,
                                        &ignored) == THALWEG_OK)
        status = derive(georef, read_context, &own, error);
    free(own.wkt);
    free(own.proj);
    return status;
}
