/* Writes a raster, an outline or tables in a GIS format, through GDAL. */
#include "base/memory.h"
#include "base/text.h"
#include "format/gdal/library.h"

#include <math.h>
#include <string.h>

/* Not every GIS accepts NaN as nodata. */
static const double NO_DATA = -9999;

static const char STEM[] = "export";

/* The image's values hold COUNT rows from FIRST on. The flush keeps GDAL's cache small. */
static thalweg_status write_rows(const tw_gdal *gdal, GDALRasterBandH band, const tw_image *image,
                                 int first, int count, thalweg_error *error)
{
    const int width = image->size[TW_X];
    for (int j = count - 1; j >= 0; j--) {
        double *row = image->values + j * image->stride;
        for (int i = 0; i < width; i++)
            row[i] = isnan(row[i]) ? NO_DATA : row[i];
        if (gdal->GDALRasterIO(band, GF_Write, 0, image->size[TW_Y] - 1 - first - j, width, 1, row,
                               width, 1, GDT_Float64, 0, 0) != CE_None)
            return tw_gdal_explain_write(gdal, error);
    }
    return gdal->GDALFlushRasterCache(band) == CE_None ? THALWEG_OK
                                                       : tw_gdal_explain_write(gdal, error);
}

static thalweg_status fill_raster(const tw_gdal *gdal, GDALDatasetH dataset,
                                  const tw_gis_output *output, const tw_image *image,
                                  thalweg_error *error)
{
    const int height = image->size[TW_Y];
    tw_affine north_up = image->place;
    north_up.a[3] += height * north_up.a[5];
    north_up.a[5] = -north_up.a[5];
    TW_TRY(tw_gdal_place(gdal, dataset, north_up, image->crs, error));
    GDALRasterBandH band = gdal->GDALGetRasterBand(dataset, 1);
    gdal->GDALSetDescription(band, output->name);
    if (gdal->GDALSetRasterNoDataValue(band, NO_DATA) != CE_None ||
        gdal->GDALSetRasterUnitType(band, output->unit) != CE_None)
        return tw_gdal_explain_write(gdal, error);
    const int rows = output->read_band ? output->band_rows : height;
    for (int first = (height - 1) / rows * rows; first >= 0; first -= rows) {
        if (output->read_band)
            TW_TRY(output->read_band(output->context, first, error));
        TW_TRY(write_rows(gdal, band, image, first, first + rows < height ? rows : height - first,
                          error));
    }
    return THALWEG_OK;
}

/* IS_REVERSED is for Shapefiles, whose rings run the opposite way to the OGC's. */
static thalweg_status add_ring(const tw_gdal *gdal, OGRGeometryH polygon, const tw_corner *corners,
                               int count, const tw_affine *place, bool is_reversed,
                               thalweg_error *error)
{
    OGRGeometryH ring = gdal->OGR_G_CreateGeometry(wkbLinearRing);
    if (!ring)
        return TW_OUT_OF_MEMORY(error);
    gdal->OGR_G_SetPointCount(ring, count + 1);
    for (int k = 0; k <= count; k++) {
        const tw_corner corner = corners[(is_reversed ? count - k : k) % count];
        double x = 0, y = 0;
        tw_affine_apply(place, corner.i, corner.j, &x, &y);
        gdal->OGR_G_SetPoint_2D(ring, k, x, y);
    }
    if (gdal->OGR_G_AddGeometryDirectly(polygon, ring) == OGRERR_NONE)
        return THALWEG_OK;
    gdal->OGR_G_DestroyGeometry(ring);
    return tw_gdal_explain_write(gdal, error);
}

static thalweg_status add_polygon(const tw_gdal *gdal, OGRLayerH layer, const tw_gis_output *output,
                                  int shell, const tw_affine *place, thalweg_error *error)
{
    const tw_outline *outline = output->outline;
    const bool is_reversed = strcmp(output->format, "ESRI Shapefile") == 0;
    OGRFeatureH feature = gdal->OGR_F_Create(gdal->OGR_L_GetLayerDefn(layer));
    if (!feature)
        return TW_OUT_OF_MEMORY(error);
    OGRGeometryH polygon = gdal->OGR_G_CreateGeometry(wkbPolygon);
    thalweg_status status =
        polygon && gdal->OGR_F_SetGeometryDirectly(feature, polygon) == OGRERR_NONE
            ? THALWEG_OK
            : TW_OUT_OF_MEMORY(error);
    for (int k = shell; k >= 0 && status == THALWEG_OK; k = outline->rings[k].next)
        status = add_ring(gdal, polygon, outline->corners + outline->rings[k].first,
                          outline->rings[k].count, place, is_reversed, error);
    if (status == THALWEG_OK && gdal->OGR_L_CreateFeature(layer, feature) != OGRERR_NONE)
        status = tw_gdal_explain_write(gdal, error);
    gdal->OGR_F_Destroy(feature);
    return status;
}

static thalweg_status fill_layer(const tw_gdal *gdal, GDALDatasetH dataset,
                                 const tw_gis_output *output, const tw_affine *place,
                                 OGRSpatialReferenceH crs, thalweg_error *error)
{
    /* RFC 7946 has GeoJSON in longitude and latitude. Nine decimals are 0.1 mm. */
    static const char *const in_degrees[] = {"RFC7946=YES", "COORDINATE_PRECISION=9", NULL};
    const bool is_reprojected =
        crs && gdal->OSRIsProjected(crs) && strcmp(output->format, "GeoJSON") == 0;
    OGRLayerH layer = gdal->GDALDatasetCreateLayer(dataset, output->name, crs, wkbPolygon,
                                                   is_reprojected ? (char **)in_degrees : NULL);
    const bool is_batched = strcmp(output->format, "GPKG") == 0;
    if (!layer || (is_batched && gdal->GDALDatasetStartTransaction(dataset, FALSE) != OGRERR_NONE))
        return tw_gdal_explain_write(gdal, error);
    for (int k = 0; k < output->outline->polygon_count; k++)
        TW_TRY(add_polygon(gdal, layer, output, output->outline->shells[k], place, error));
    if (is_batched && gdal->GDALDatasetCommitTransaction(dataset) != OGRERR_NONE)
        return tw_gdal_explain_write(gdal, error);
    return THALWEG_OK;
}

static thalweg_status fill_layers(const tw_gdal *gdal, GDALDatasetH dataset,
                                  const tw_gis_output *output, const tw_image *image,
                                  thalweg_error *error)
{
    OGRSpatialReferenceH crs = NULL;
    thalweg_status status = tw_gdal_parse_crs(gdal, image->crs, &crs, error);
    if (status == THALWEG_OK && output->outline)
        status = fill_layer(gdal, dataset, output, &image->place, crs, error);
    for (int k = 0; k < output->table_count && status == THALWEG_OK; k++)
        if (output->tables[k].count > 0)
            status = tw_gdal_write_table(gdal, dataset, &output->tables[k], crs, error);
    if (crs)
        gdal->OSRRelease(crs);
    return status;
}

static thalweg_status make_files(const tw_gdal *gdal, const char *path, const tw_gis_output *output,
                                 const tw_image *image, thalweg_error *error)
{
    static const char *const options[] = {"COMPRESS=DEFLATE", "PREDICTOR=3", "BIGTIFF=IF_SAFER",
                                          NULL};
    GDALDriverH driver = gdal->GDALGetDriverByName(output->format);
    const bool is_vector = output->outline || output->tables;
    GDALDatasetH dataset =
        is_vector
            ? gdal->GDALCreate(driver, path, 0, 0, 0, GDT_Unknown, NULL)
            : gdal->GDALCreate(driver, path, image->size[TW_X], image->size[TW_Y], 1,
                               output->in_double ? GDT_Float64 : GDT_Float32, (char **)options);
    if (!dataset)
        return tw_gdal_explain_write(gdal, error);
    const thalweg_status status =
        (is_vector ? fill_layers : fill_raster)(gdal, dataset, output, image, error);
    gdal->GDALClose(dataset); /* most of the file is written only now */
    return status == THALWEG_OK && tw_gdal_has_failed(gdal) ? tw_gdal_explain_write(gdal, error)
                                                            : status;
}

thalweg_status tw_gdal_write(const tw_gis *gis, const tw_gis_output *output, const tw_image *image,
                             thalweg_error *error)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    char folder[64] = "", path[128] = "";
    tw_gdal_name_folder(folder, output);
    tw_append(path, sizeof path, "%s/%s%s", folder, STEM, output->ending);
    thalweg_status status = make_files(gdal, path, output, image, error);
    char **names = gdal->VSIReadDir(folder);
    for (char **name = names; name && *name; name++) {
        vsi_l_offset length = 0;
        path[0] = '\0';
        tw_append(path, sizeof path, "%s/%s", folder, *name);
        GByte *bytes = gdal->VSIGetMemFileBuffer(path, &length, TRUE);
        if (status == THALWEG_OK)
            status =
                output->store(output->context, *name + strlen(STEM), bytes, (size_t)length, error);
        gdal->VSIFree(bytes);
    }
    gdal->CSLDestroy(names);
    (void)gdal->VSIRmdir(folder); /* it is empty by now */
    return tw_gdal_leave(gdal, status);
}
