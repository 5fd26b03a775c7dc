/* Parses and describes a CRS, and transforms points between two, through GDAL. */
#include "base/memory.h"
#include "base/text.h"
#include "format/gdal/library.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

thalweg_status tw_gdal_parse_crs(const tw_gdal *gdal, const char *text, OGRSpatialReferenceH *crs,
                                 thalweg_error *error)
{
    *crs = NULL;
    if (!text)
        return THALWEG_OK;
    if (strstr(text, "/vsi") || (strstr(text, "://") && !strchr(text, '[')))
        return TW_REFUSE(error, "a CRS cannot be fetched from '%.200s'; write it like EPSG:32632",
                         text);
    *crs = gdal->OSRNewSpatialReference(NULL);
    if (!*crs)
        return TW_OUT_OF_MEMORY(error);
    if (gdal->OSRSetFromUserInput(*crs, text) != OGRERR_NONE)
        return TW_REFUSE(
            error,
            "'%.200s' is not a known CRS; write it like EPSG:32632, or as a PROJ string or WKT",
            text);
    gdal->OSRSetAxisMappingStrategy(*crs, OAMS_TRADITIONAL_GIS_ORDER);
    return THALWEG_OK;
}

static thalweg_status describe(const tw_gdal *gdal, OGRSpatialReferenceH parsed, tw_gis_crs *crs,
                               thalweg_error *error)
{
    char *wkt = NULL, *proj = NULL;
    thalweg_status status =
        gdal->OSRExportToWkt(parsed, &wkt) == OGRERR_NONE
            ? tw_format(&crs->wkt, error, "%s", wkt)
            : TW_REFUSE(error, "the CRS has no well-known text (%s); give another",
                        tw_gdal_reason(gdal));
    const bool is_on_earth = gdal->OSRIsProjected(parsed) || gdal->OSRIsGeographic(parsed);
    const bool has_proj = is_on_earth && gdal->OSRExportToProj4(parsed, &proj) == OGRERR_NONE;
    if (status == THALWEG_OK)
        status = tw_format(&crs->proj, error, "%s", has_proj ? proj : "");
    gdal->VSIFree(wkt);
    gdal->VSIFree(proj);
    crs->semi_major_axis = gdal->OSRGetSemiMajor(parsed, NULL);
    crs->inverse_flattening = gdal->OSRGetInvFlattening(parsed, NULL);
    crs->prime_meridian = gdal->OSRGetPrimeMeridian(parsed, NULL);
    return status;
}

thalweg_status tw_gdal_describe_crs(const tw_gis *gis, const char *text, tw_gis_crs *crs,
                                    thalweg_error *error)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    OGRSpatialReferenceH parsed = NULL;
    *crs = (tw_gis_crs){0};
    thalweg_status status = tw_gdal_parse_crs(gdal, text, &parsed, error);
    if (status == THALWEG_OK)
        status = describe(gdal, parsed, crs, error);
    if (parsed)
        gdal->OSRRelease(parsed);
    return tw_gdal_leave(gdal, status);
}

static thalweg_status transform(const tw_gdal *gdal, OGRSpatialReferenceH ends[2], int count,
                                double *x, double *y, thalweg_error *error)
{
    int *is_done = NULL;
    TW_TRY(TW_ALLOCATE(is_done, (size_t)count, error));
    OGRCoordinateTransformationH way = gdal->OCTNewCoordinateTransformation(ends[0], ends[1]);
    for (int k = 0; k < count; k++)
        if (!isfinite(x[k]) || !isfinite(y[k]))
            x[k] = y[k] = HUGE_VAL; /* PROJ skips such points */
    if (way) {
        (void)gdal->OCTTransformEx(way, count, x, y, NULL,
                                   is_done); /* each point has its own flag */
        gdal->OCTDestroyCoordinateTransformation(way);
    }
    for (int k = 0; k < count; k++)
        if (!is_done[k] || !isfinite(x[k]) || !isfinite(y[k]))
            x[k] = y[k] = NAN;
    free(is_done);
    return way ? THALWEG_OK
               : TW_REFUSE(
                     error,
                     "there is no way from one CRS to the other (%.200s); give both as EPSG codes",
                     tw_gdal_reason(gdal));
}

thalweg_status tw_gdal_transform(const tw_gis *gis, const char *from, const char *to, int count,
                                 double *x, double *y, thalweg_error *error)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    OGRSpatialReferenceH ends[2] = {NULL, NULL};
    thalweg_status status = tw_gdal_parse_crs(gdal, from, &ends[0], error);
    if (status == THALWEG_OK)
        status = tw_gdal_parse_crs(gdal, to, &ends[1], error);
    if (status == THALWEG_OK)
        status = transform(gdal, ends, count, x, y, error);
    for (int k = 0; k < 2; k++)
        if (ends[k])
            gdal->OSRRelease(ends[k]);
    return tw_gdal_leave(gdal, status);
}
