/* Resamples one image in memory onto another, with GDAL's warper. */
#include "base/text.h"
#include "format/gdal/library.h"

#include <math.h>

/* The error allowed, in cells, where GDAL interpolates between exactly transformed points. */
static const double POSITION_ERROR = 1e-3;

thalweg_status tw_gdal_place(const tw_gdal *gdal, GDALDatasetH dataset, tw_affine place,
                             const char *crs, thalweg_error *error)
{
    OGRSpatialReferenceH parsed = NULL;
    thalweg_status status = tw_gdal_parse_crs(gdal, crs, &parsed, error);
    if (status == THALWEG_OK && (gdal->GDALSetGeoTransform(dataset, place.a) != CE_None ||
                                 (parsed && gdal->GDALSetSpatialRef(dataset, parsed) != CE_None)))
        status = TW_FAIL(error, "GDAL cannot place a raster (%s); try another CRS",
                         tw_gdal_reason(gdal));
    if (parsed)
        gdal->OSRRelease(parsed);
    return status;
}

thalweg_status tw_gdal_wrap(const tw_gdal *gdal, const tw_image *image, GDALDatasetH *dataset,
                            thalweg_error *error)
{
    char start[64] = "", stride[64] = "", *options[] = {start, stride, NULL};
    tw_append(start, sizeof start, "DATAPOINTER=%p", (void *)image->values);
    tw_append(stride, sizeof stride, "LINEOFFSET=%td", image->stride * (ptrdiff_t)sizeof(double));
    *dataset = gdal->GDALCreate(gdal->GDALGetDriverByName("MEM"), "", image->size[TW_X],
                                image->size[TW_Y], 0, GDT_Float64, NULL);
    if (!*dataset || gdal->GDALAddBand(*dataset, GDT_Float64, options) != CE_None ||
        gdal->GDALSetRasterNoDataValue(gdal->GDALGetRasterBand(*dataset, 1), NAN) != CE_None)
        return TW_FAIL(error, "GDAL cannot hold a raster (%s); close other programs",
                       tw_gdal_reason(gdal));
    return tw_gdal_place(gdal, *dataset, image->place, image->crs, error);
}

static thalweg_status warp(const tw_gdal *gdal, GDALDatasetH ends[2], tw_resampling method,
                           thalweg_error *error)
{
    static const GDALResampleAlg methods[] = {[TW_NEAREST] = GRA_NearestNeighbour,
                                              [TW_BILINEAR] = GRA_Bilinear,
                                              [TW_AVERAGE] = GRA_Average,
                                              [TW_COMMONEST] = GRA_Mode,
                                              [TW_HIGHEST] = GRA_Max};
    GDALWarpOptions *options = gdal->GDALCreateWarpOptions();
    if (method == TW_BILINEAR) /* else GDAL widens the stencil of a rotated raster */
        options->papszWarpOptions = gdal->CSLAddString(
            gdal->CSLAddString(options->papszWarpOptions, "XSCALE=1"), "YSCALE=1");
    const CPLErr outcome = gdal->GDALReprojectImage(ends[0], NULL, ends[1], NULL, methods[method],
                                                    0, POSITION_ERROR, NULL, NULL, options);
    gdal->GDALDestroyWarpOptions(options);
    return outcome == CE_None
               ? THALWEG_OK
               : TW_REFUSE(
                     error,
                     "it cannot be resampled (%s); check its CRS, or resample it with gdalwarp",
                     tw_gdal_reason(gdal));
}

thalweg_status tw_gdal_warp(const tw_gis *gis, const tw_image *source, const tw_image *target,
                            tw_resampling method, thalweg_error *error)
{
    const tw_gdal *gdal = tw_gdal_enter(gis);
    GDALDatasetH ends[2] = {NULL, NULL};
    thalweg_status status = tw_gdal_wrap(gdal, source, &ends[0], error);
    if (status == THALWEG_OK)
        status = tw_gdal_wrap(gdal, target, &ends[1], error);
    if (status == THALWEG_OK)
        status = warp(gdal, ends, method, error);
    for (int k = 0; k < 2; k++)
        if (ends[k])
            gdal->GDALClose(ends[k]);
    return tw_gdal_leave(gdal, status);
}
