#include "format/geo/cf_projection.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MERIDIAN "longitude_of_central_meridian"
#define ORIGIN "longitude_of_projection_origin"
#define AZIMUTH "azimuth_of_central_line"
#define ORIGIN_SCALE "scale_factor_at_projection_origin"

/* A projection of CF's appendix F: its name in CF and in PROJ, CF's names for PROJ's lon_0 and k,
 * and PROJ's name for CF's standard_parallel. */
typedef struct {
    const char *cf, *proj;
    const char *longitude, *scale, *parallel_term;
} projection;

static const projection projections[] = {
    {"transverse_mercator", "tmerc", MERIDIAN, "scale_factor_at_central_meridian", NULL},
    {"lambert_conformal_conic", "lcc", MERIDIAN, NULL, "lat_1"},
    {"albers_conical_equal_area", "aea", MERIDIAN, NULL, "lat_1"},
    {"lambert_azimuthal_equal_area", "laea", ORIGIN, NULL, NULL},
    {"azimuthal_equidistant", "aeqd", ORIGIN, NULL, NULL},
    {"polar_stereographic", "stere", "straight_vertical_longitude_from_pole", ORIGIN_SCALE,
     "lat_ts"},
    {"stereographic", "stere", ORIGIN, ORIGIN_SCALE, NULL},
    {"mercator", "merc", ORIGIN, ORIGIN_SCALE, "lat_ts"},
    {"lambert_cylindrical_equal_area", "cea", MERIDIAN, ORIGIN_SCALE, "lat_ts"},
    {"sinusoidal", "sinu", ORIGIN, NULL, NULL},
    {"oblique_mercator", "somerc", ORIGIN, ORIGIN_SCALE, NULL},
    {"latitude_longitude", "longlat", NULL, NULL, NULL},
};

double tw_proj_term(const char *proj, const char *name, double usual)
{
    char start[24] = "";
    tw_append(start, sizeof start, "+%s=", name);
    const char *found = strstr(proj, start);
    double value = 0;
    return found && tw_number_scan(found + strlen(start), &value) ? value : usual;
}

static const projection *projection_of(const char *proj)
{
    const bool is_polar = fabs(tw_proj_term(proj, "lat_0", 0)) == 90;
    for (size_t k = 0; k < TW_COUNT(projections); k++) {
        char start[24] = "";
        tw_append(start, sizeof start, "+proj=%s ", projections[k].proj);
        if (strstr(proj, start) &&
            (is_polar || strcmp(projections[k].cf, "polar_stereographic") != 0))
            return &projections[k];
    }
    return NULL;
}

static thalweg_status add_number(tw_crs *crs, const char *name, double value, thalweg_error *error)
{
    return name && !isnan(value) ? tw_crs_add(crs, name, NULL, &value, 1, error) : THALWEG_OK;
}

thalweg_status tw_crs_add_projection(tw_crs *crs, const tw_gis_crs *found, thalweg_error *error)
{
    const char *proj = found->proj;
    char utm[128] = "";
    if (strstr(proj, "+proj=utm ")) {
        tw_append(utm, sizeof utm, "+proj=tmerc +lon_0=%.0f +k=0.9996 +x_0=500000 +y_0=%s",
                  6 * tw_proj_term(proj, "zone", 0) - 183, strstr(proj, "+south") ? "1e7" : "0");
        proj = utm;
    }
    const projection *kind = projection_of(proj);
    const double scale = tw_proj_term(proj, "k", tw_proj_term(proj, "k_0", 1));
    if (!kind || (!kind->scale && scale != 1) || strstr(proj, "+axis="))
        return THALWEG_OK; /* CF cannot express it */
    TW_TRY(tw_crs_add(crs, "grid_mapping_name", kind->cf, NULL, 0, error));
    /* Web Mercator treats the ellipsoid's latitudes as those of a sphere. */
    const bool is_sphere = found->inverse_flattening == 0 || strstr(proj, "+nadgrids=@null");
    TW_TRY(add_number(crs, is_sphere ? "earth_radius" : "semi_major_axis", found->semi_major_axis,
                      error));
    TW_TRY(
        add_number(crs, is_sphere ? NULL : "inverse_flattening", found->inverse_flattening, error));
    TW_TRY(add_number(crs, "longitude_of_prime_meridian", found->prime_meridian, error));
    if (!kind->longitude)
        return THALWEG_OK;
    const double parallels[] = {kind->parallel_term ? tw_proj_term(proj, kind->parallel_term, NAN)
                                                    : NAN,
                                tw_proj_term(proj, "lat_2", NAN)};
    if (!isnan(parallels[0]))
        TW_TRY(tw_crs_add(crs, "standard_parallel", NULL, parallels, isnan(parallels[1]) ? 1 : 2,
                          error));
    else
        TW_TRY(add_number(crs, kind->scale, scale, error));
    if (strcmp(kind->proj, "somerc") == 0) /* the Swiss kind, whose central line runs east */
        TW_TRY(add_number(crs, AZIMUTH, 90, error));
    const double metres = tw_crs_unit(crs) > 0 ? tw_crs_unit(crs) : 1;
    TW_TRY(add_number(crs, kind->longitude, tw_proj_term(proj, "lon_0", 0), error));
    TW_TRY(add_number(crs, "latitude_of_projection_origin", tw_proj_term(proj, "lat_0", 0), error));
    TW_TRY(add_number(crs, "false_easting", tw_proj_term(proj, "x_0", 0) / metres, error));
    return add_number(crs, "false_northing", tw_proj_term(proj, "y_0", 0) / metres, error);
}

thalweg_status tw_crs_define(tw_crs *crs, const char *text, tw_read_context *read_context,
                             thalweg_error *error)
{
    TW_TRY(tw_read_context_need_gis(read_context, "a CRS", error));
    char code[32] = "";
    if (!text[strspn(text, TW_DIGITS)])
        tw_append(code, sizeof code, "EPSG:%s", text);
    tw_gis_crs found;
    thalweg_status status =
        read_context->gis->describe_crs(read_context->gis, *code ? code : text, &found, error);
    if (status == THALWEG_OK)
        status = tw_crs_add(crs, "crs_wkt", found.wkt, NULL, 0, error);
    if (status == THALWEG_OK)
        status = tw_crs_add_projection(crs, &found, error);
    free(found.wkt);
    free(found.proj);
    return status;
}

static void put_term(tw_list *proj, const char *name, double value)
{
    if (name && !isnan(value))
        tw_append(proj->text, sizeof proj->text, " +%s=%s", name, tw_number_text(value).text);
}

static void put_earth(tw_list *proj, const tw_crs *crs)
{
    const double axis = tw_crs_number(crs, "semi_major_axis", 0),
                 radius = tw_crs_number(crs, "earth_radius", 0);
    const double flattening = tw_crs_number(crs, "inverse_flattening", 0),
                 minor = tw_crs_number(crs, "semi_minor_axis", 0);
    if (isnan(axis) && isnan(radius))
        tw_append(proj->text, sizeof proj->text, " +ellps=WGS84");
    put_term(proj, "a", isnan(axis) ? radius : axis);
    put_term(proj, flattening > 0 ? "rf" : "b", flattening > 0 ? flattening : minor);
    if (fabs(tw_crs_number(crs, "longitude_of_prime_meridian", 0)) > 0)
        put_term(proj, "pm", tw_crs_number(crs, "longitude_of_prime_meridian", 0));
    for (size_t k = 0; !isnan(tw_crs_number(crs, "towgs84", k)); k++)
        tw_append(proj->text, sizeof proj->text, "%s%s", k == 0 ? " +towgs84=" : ",",
                  tw_number_text(tw_crs_number(crs, "towgs84", k)).text);
}

/* Versions of CF differ in their name for a projection's central longitude. */
static double find_longitude(const tw_crs *crs, const projection *kind)
{
    const char *const names[] = {kind->longitude, ORIGIN, MERIDIAN};
    double longitude = NAN;
    for (size_t k = 0; k < TW_COUNT(names) && kind->longitude && isnan(longitude); k++)
        longitude = tw_crs_number(crs, names[k], 0);
    return longitude;
}

thalweg_status tw_crs_definition(const tw_crs *crs, double metres, char **text,
                                 thalweg_error *error)
{
    const char *stated = tw_crs_statement(crs), *name = tw_crs_text(crs, "grid_mapping_name");
    if (stated)
        return tw_format(text, error, "%s", stated);
    const projection *kind = NULL;
    for (size_t k = 0; k < TW_COUNT(projections) && name; k++)
        kind = strcmp(name, projections[k].cf) == 0 ? &projections[k] : kind;
    if (!kind || (kind->longitude && isnan(find_longitude(crs, kind))))
        return TW_REFUSE(error,
                         "its grid mapping (%s) is unknown or incomplete; give it the attribute "
                         "crs_wkt, or --assume FILE:crs=EPSG:CODE",
                         name ? name : "unnamed");
    const double first = tw_crs_number(crs, "standard_parallel", 0),
                 second = tw_crs_number(crs, "standard_parallel", 1);
    const double latitude = tw_crs_number(crs, "latitude_of_projection_origin", 0),
                 azimuth = tw_crs_number(crs, AZIMUTH, 0);
    const bool is_conic = kind->parallel_term && strcmp(kind->parallel_term, "lat_1") == 0,
               is_polar = strcmp(kind->cf, "polar_stereographic") == 0,
               is_oblique = strcmp(kind->proj, "somerc") == 0 && azimuth != 90;
    tw_list proj = {"+proj="};
    tw_append(proj.text, sizeof proj.text, "%s", is_oblique ? "omerc" : kind->proj);
    put_term(&proj, is_oblique ? "lonc" : "lon_0", find_longitude(crs, kind));
    put_term(&proj, is_oblique ? "alpha" : NULL, azimuth);
    put_term(&proj, is_oblique ? "gamma" : NULL, azimuth);
    put_term(&proj, "lat_0", is_polar && isnan(latitude) ? (first < 0 ? -90 : 90) : latitude);
    put_term(&proj, "k_0", tw_crs_number(crs, kind->scale, 0));
    put_term(&proj, kind->parallel_term, first);
    /* A cone with one standard parallel is tangent there. PROJ would put the second one on the
     * equator. */
    put_term(&proj, "lat_2", is_conic && isnan(second) ? first : second);
    put_term(&proj, "x_0", tw_crs_number(crs, "false_easting", 0) * metres);
    /* PROJ replaces a tmerc that has the parameters of a UTM zone with its utm, which refuses a
     * sphere. A micrometre more of false northing prevents that. */
    const double northing = tw_crs_number(crs, "false_northing", 0) * metres;
    const bool needs_nudge =
        strcmp(kind->proj, "tmerc") == 0 && !(tw_crs_number(crs, "inverse_flattening", 0) > 0);
    put_term(&proj, "y_0", needs_nudge ? (isnan(northing) ? 0 : northing) + 1e-6 : northing);
    put_earth(&proj, crs);
    return tw_format(text, error, "%s", proj.text);
}

thalweg_status tw_crs_output_definition(const tw_crs *crs, double metres, char **text,
                                        thalweg_error *error)
{
    char *whole = NULL;
    thalweg_status status = tw_crs_definition(crs, metres, &whole, error);
    if (status == THALWEG_OK)
        status = tw_crs_for_heights(whole, text, error);
    free(whole);
    return status;
}
