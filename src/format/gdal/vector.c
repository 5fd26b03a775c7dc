/* Reads the features of a vector file through GDAL, and passes them to a visitor. */
#include "base/memory.h"
#include "base/text.h"
#include "format/gdal/library.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const tw_gdal *gdal;
    const char *path;
    const tw_gis_visitor *visitor;
    GDALDatasetH dataset;
    OGRLayerH layer;
    char *crs, **files, **fields, **values;
    int field_count, feature;
} visit;

static thalweg_status choose_layer(visit *job, const char *name, thalweg_error *error)
{
    const tw_gdal *gdal = job->gdal;
    const int count = gdal->GDALDatasetGetLayerCount(job->dataset);
    tw_list known = {""};
    for (int k = 0; k < count; k++) {
        job->layer = gdal->GDALDatasetGetLayer(job->dataset, k);
        if (count == 1 || (name && strcasecmp(name, gdal->OGR_L_GetName(job->layer)) == 0))
            return THALWEG_OK;
        tw_list_add(&known, gdal->OGR_L_GetName(job->layer));
    }
    return TW_REFUSE(error, "%s: it has %d layers (%s)%s%s; choose one with %s:LAYER", job->path,
                     count, known.text, name ? ", and none is called " : "", name ? name : "",
                     job->path);
}

static thalweg_status visit_layer(visit *job, thalweg_error *error)
{
    const tw_gdal *gdal = job->gdal;
    OGRFeatureDefnH form = gdal->OGR_L_GetLayerDefn(job->layer);
    job->field_count = gdal->OGR_FD_GetFieldCount(form);
    for (int k = 0; k < job->field_count; k++)
        job->fields = gdal->CSLAddString(
            job->fields, gdal->OGR_Fld_GetNameRef(gdal->OGR_FD_GetFieldDefn(form, k)));
    OGRSpatialReferenceH crs = gdal->OGR_L_GetSpatialRef(job->layer);
    if (crs && gdal->OSRExportToWkt(crs, &job->crs) != OGRERR_NONE)
        return TW_REFUSE(error, "%s: its CRS cannot be read (%s); save it in another", job->path,
                         tw_gdal_reason(gdal));
    /* A GeoPackage without a CRS reports a placeholder whose name starts with "Undefined". */
    const bool has_crs = crs && !strstr(job->crs, "\"Undefined ");
    job->files = gdal->GDALGetFileList(job->dataset);
    const tw_gis_layer layer = {gdal->OGR_L_GetName(job->layer), has_crs ? job->crs : "",
                                (const char *const *)job->fields, job->field_count, job->files};
    return job->visitor->layer(job->visitor->context, &layer, error);
}

/* RING is its number in its polygon, of which 0 is the outer one, or -1. */
static thalweg_status visit_points(const visit *job, OGRGeometryH shape, int ring,
                                   thalweg_error *error)
{
    const tw_gdal *gdal = job->gdal;

    const OGRwkbGeometryType type =
        shape ? gdal->OGR_GT_Flatten(gdal->OGR_G_GetGeometryType(shape)) : wkbNone;
    const int count =
        type == wkbPoint || type == wkbLineString ? gdal->OGR_G_GetPointCount(shape) : 0;
    if (!shape || gdal->OGR_G_IsEmpty(shape))
        return job->visitor->part(job->visitor->context, &(tw_gis_part){.feature = job->feature},
                                  error);
    if (count == 0)
        return TW_REFUSE(error,
                         "%s: feature %d is a 3D surface; make it a point, a line or a polygon",
                         job->path, job->feature);
    double *xyz = NULL;
    TW_TRY(TW_ALLOCATE(xyz, 3 * (size_t)count, error));
    const int stride = 3 * sizeof *xyz,
              found = gdal->OGR_G_GetPoints(shape, xyz, stride, xyz + 1, stride, xyz + 2, stride);
    const tw_gis_part part = {job->feature, (const char *const *)job->values, xyz,
                              found,        gdal->OGR_G_Is3D(shape),          ring >= 0,
                              ring > 0};
    const thalweg_status status = job->visitor->part(job->visitor->context, &part, error);
    free(xyz);
    return status;
}

/* NOLINTNEXTLINE(misc-no-recursion): GDAL limits how deep collections may nest. */
static thalweg_status visit_geometry(const visit *job, OGRGeometryH shape, thalweg_error *error)
{
    const tw_gdal *gdal = job->gdal;
    const OGRwkbGeometryType type =
        shape ? gdal->OGR_GT_Flatten(gdal->OGR_G_GetGeometryType(shape)) : wkbNone;
    const int parts = type >= wkbPolygon && type <= wkbGeometryCollection
                          ? gdal->OGR_G_GetGeometryCount(shape)
                          : 0;
    for (int k = 0; k < parts; k++) {
        OGRGeometryH part = gdal->OGR_G_GetGeometryRef(shape, k);
        TW_TRY(type == wkbPolygon ? visit_points(job, part, k, error)
                                  : visit_geometry(job, part, error));
    }
    return parts > 0 ? THALWEG_OK : visit_points(job, shape, -1, error);
}

static thalweg_status visit_feature(visit *job, OGRFeatureH feature, thalweg_error *error)
{
    const double degrees_per_side = 1; /* of the polygon that stands for an arc */
    const tw_gdal *gdal = job->gdal;
    gdal->CSLDestroy(job->values);
    job->values = NULL;
    for (int k = 0; k < job->field_count; k++)
        job->values = gdal->CSLAddString(job->values, gdal->OGR_F_GetFieldAsString(feature, k));
    OGRGeometryH shape = gdal->OGR_F_GetGeometryRef(feature);
    OGRGeometryH straight = shape && gdal->OGR_G_HasCurveGeometry(shape, FALSE)
                                ? gdal->OGR_G_GetLinearGeometry(shape, degrees_per_side, NULL)
                                : NULL;
    const thalweg_status status = visit_geometry(job, straight ? straight : shape, error);
    if (straight)
        gdal->OGR_G_DestroyGeometry(straight);
    return status;
}

static thalweg_status visit_file(visit *job, const char *layer, thalweg_error *error)
{
    static const char *const formats[] = {"GeoJSON", "ESRI Shapefile", "GPKG", "FlatGeobuf", NULL};
    const tw_gdal *gdal = job->gdal;
    job->dataset =
        gdal->GDALOpenEx(job->path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, formats, NULL, NULL);
    if (job->dataset && !tw_gdal_has_failed(gdal)) {
        TW_TRY(choose_layer(job, layer, error));
        TW_TRY(visit_layer(job, error));
        for (OGRFeatureH feature = NULL; (feature = gdal->OGR_L_GetNextFeature(job->layer));) {
            job->feature++;
            const thalweg_status status =
                tw_gdal_has_failed(gdal) ? THALWEG_OK : visit_feature(job, feature, error);
            gdal->OGR_F_Destroy(feature);
            TW_TRY(status);
        }
    }
    if (!job->dataset || tw_gdal_has_failed(gdal))
        return TW_REFUSE(
            error,
            "%s: cannot be read (%s); it is damaged or incomplete, so copy or export it again",
            job->path, tw_gdal_reason(gdal));
    return THALWEG_OK;
}

thalweg_status tw_gdal_visit_features(const tw_gis *gis, const char *path, const char *layer,
                                      const tw_gis_visitor *visitor, thalweg_error *error)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    visit job = {.gdal = gdal, .path = path, .visitor = visitor};
    const thalweg_status status = visit_file(&job, layer, error);
    gdal->VSIFree(job.crs);
    gdal->CSLDestroy(job.files);
    gdal->CSLDestroy(job.fields);
    gdal->CSLDestroy(job.values);
    if (job.dataset)
        gdal->GDALClose(job.dataset);
    return tw_gdal_leave(gdal, status);
}
