/* Pointers to the functions of the loaded GDAL library, and the helpers that this folder shares. */
#ifndef TW_FORMAT_GDAL_LIBRARY_H
#define TW_FORMAT_GDAL_LIBRARY_H

#include "format/gdal/gis.h"

#include <cpl_http.h>
#include <cpl_minixml.h>
#include <gdal.h>
#include <gdalwarper.h>
#include <ogr_srs_api.h>

/* clang-format off */
#define TW_GDAL_FUNCTIONS(X) \
    X(CPLCopyFile) X(CPLDestroyXMLNode) X(CPLErrorReset) X(CPLGetLastErrorMsg) \
    X(CPLGetLastErrorType) X(CPLGetXMLNode) X(CPLGetXMLValue) X(CPLHTTPPopFetchCallback) \
    X(CPLHTTPPushFetchCallback) X(CPLParseXMLString) X(CPLPopErrorHandler) X(CPLPushErrorHandler) \
    X(CPLQuietErrorHandler) X(CPLSetThreadLocalConfigOption) X(CPLStripXMLNamespace) \
    X(CSLAddString) X(CSLDestroy) X(GDALAddBand) X(GDALAllRegister) X(GDALClose) X(GDALCreate) \
    X(GDALCreateWarpOptions) X(GDALDatasetCommitTransaction) X(GDALDatasetCreateLayer) \
    X(GDALDatasetGetLayer) X(GDALDatasetGetLayerCount) X(GDALDatasetStartTransaction) \
    X(GDALDestroyWarpOptions) X(GDALFlushRasterCache) X(GDALGetDescription) \
    X(GDALGetDriverByName) X(GDALGetDriverShortName) X(GDALGetFileList) X(GDALGetGeoTransform) \
    X(GDALGetMaskBand) X(GDALGetMaskFlags) X(GDALGetMetadata) X(GDALGetMetadataItem) \
    X(GDALGetProjectionRef) X(GDALGetRasterBand) X(GDALGetRasterColorInterpretation) \
    X(GDALGetRasterCount) X(GDALGetRasterDataType) X(GDALGetRasterNoDataValue) \
    X(GDALGetRasterOffset) X(GDALGetRasterScale) X(GDALGetRasterUnitType) X(GDALGetRasterXSize) \
    X(GDALGetRasterYSize) X(GDALIdentifyDriverEx) X(GDALOpenEx) X(GDALRasterIO) \
    X(GDALReprojectImage) X(GDALSetDescription) X(GDALSetGeoTransform) \
    X(GDALSetRasterNoDataValue) X(GDALSetRasterUnitType) X(GDALSetSpatialRef) \
    X(OCTDestroyCoordinateTransformation) X(OCTNewCoordinateTransformation) X(OCTTransformEx) \
    X(OGR_FD_GetFieldCount) X(OGR_FD_GetFieldDefn) X(OGR_F_Create) X(OGR_F_Destroy) \
    X(OGR_F_GetFID) X(OGR_F_GetFieldAsString) X(OGR_F_GetGeometryRef) \
    X(OGR_F_SetFieldDouble) X(OGR_F_SetFieldString) X(OGR_Fld_Create) X(OGR_Fld_Destroy) \
    X(OGR_F_SetGeometryDirectly) X(OGR_Fld_GetNameRef) X(OGR_L_CreateField) X(OGR_GT_Flatten) \
    X(OGR_G_AddGeometryDirectly) X(OGR_G_CreateGeometry) X(OGR_G_DestroyGeometry) \
    X(OGR_G_GetGeometryCount) X(OGR_G_GetGeometryRef) X(OGR_G_GetGeometryType) \
    X(OGR_G_GetLinearGeometry) X(OGR_G_GetPointCount) X(OGR_G_GetPoints) \
    X(OGR_G_HasCurveGeometry) X(OGR_G_Is3D) X(OGR_G_IsEmpty) \
    X(OGR_G_SetPointCount) X(OGR_G_SetPoint_2D) X(OGR_L_CreateFeature) X(OGR_L_GetLayerDefn) \
    X(OGR_L_GetName) X(OGR_L_GetNextFeature) X(OGR_L_GetSpatialRef) X(OGR_L_ResetReading) \
    X(OSRExportToProj4) X(OSRExportToWkt) X(OSRGetInvFlattening) X(OSRGetPrimeMeridian) \
    X(OSRGetSemiMajor) X(OSRIsGeographic) X(OSRIsProjected) X(OSRNewSpatialReference) \
    X(OSRRelease) X(OSRSetAxisMappingStrategy) X(OSRSetFromUserInput) X(VSICalloc) X(VSIFCloseL) \
    X(VSIFOpenL) X(VSIFPrintfL) X(VSIFReadL) X(VSIFWriteL) X(VSIFileFromMemBuffer) X(VSIFree) \
    X(VSIGetMemFileBuffer) X(VSIIngestFile) X(VSIReadDir) X(VSIReadDirRecursive) X(VSIRmdir) \
    X(VSIRmdirRecursive)
/* clang-format on */

#define TW_GDAL_MEMBER(name) __typeof__(name) *(name);

typedef struct {
    tw_gis gis;
    TW_GDAL_FUNCTIONS(TW_GDAL_MEMBER)
} tw_gdal;

/* Bracket all calls to GDAL with these two. In between, GDAL prints nothing and uses no network on
 * this thread. tw_gdal_leave() returns STATUS. */
const tw_gdal *tw_gdal_enter(const tw_gis *gis);
thalweg_status tw_gdal_leave(const tw_gdal *gdal, thalweg_status status);

bool tw_gdal_has_failed(const tw_gdal *gdal);

/* GDAL's last error message, or a placeholder if it has none. */
const char *tw_gdal_reason(const tw_gdal *gdal);

/* Turns that into the message of a failed write. Always returns THALWEG_FAILED. */
thalweg_status tw_gdal_explain_write(const tw_gdal *gdal, thalweg_error *error);

thalweg_status tw_gdal_write_table(const tw_gdal *gdal, GDALDatasetH dataset,
                                   const tw_gis_table *table, OGRSpatialReferenceH crs,
                                   thalweg_error *error);

/* Release *crs afterwards, even if this fails. If TEXT is NULL, so is *crs. */
thalweg_status tw_gdal_parse_crs(const tw_gdal *gdal, const char *text, OGRSpatialReferenceH *crs,
                                 thalweg_error *error);

/* Sets a dataset's geotransform, and its CRS unless that is NULL. */
thalweg_status tw_gdal_place(const tw_gdal *gdal, GDALDatasetH dataset, tw_affine place,
                             const char *crs, thalweg_error *error);

/* A dataset over the image's own memory. Close it afterwards, even if this fails. */
thalweg_status tw_gdal_wrap(const tw_gdal *gdal, const tw_image *image, GDALDatasetH *dataset,
                            thalweg_error *error);

/* Makes a unique name for a folder in /vsimem, from OWNER's address. */
void tw_gdal_name_folder(char folder[64], const void *owner);

/* Puts the input's content in such a folder, with its sidecar files. Sets *copy to a new string:
 * its path there. */
thalweg_status tw_gdal_stage(const tw_gdal *gdal, const tw_gis_input *input, const char *folder,
                             char **copy, thalweg_error *error);

/* Sets *format to NULL if GDAL does not know the file. Refuses one that points at a network. */
thalweg_status tw_gdal_identify(const tw_gdal *gdal, const char *path, const char **format,
                                thalweg_error *error);

GDALDatasetH tw_gdal_open_as(const tw_gdal *gdal, const char *path, const char *format);

bool tw_gdal_is_signed_byte(const tw_gdal *gdal, GDALRasterBandH band);

/* These set raster->files and raster->tiles. */
thalweg_status tw_gdal_list_files(const tw_gdal *gdal, tw_gis_raster *raster, thalweg_error *error);
thalweg_status tw_gdal_list_tiles(const tw_gdal *gdal, tw_gis_raster *raster, thalweg_error *error);

/* Sets to NaN the values in WINDOW that no tile covers. */
thalweg_status tw_gdal_blank_gaps(const tw_gis_raster *raster, tw_window window, double *values,
                                  thalweg_error *error);

tw_gis_open_fn tw_gdal_open_raster;
tw_gis_band_fn tw_gdal_choose_band;
tw_gis_member_fn tw_gdal_find_member;
tw_gis_unpack_fn tw_gdal_unpack;
tw_gis_sheet_fn tw_gdal_read_sheet;
tw_gis_read_fn tw_gdal_read_raster;
tw_gis_item_fn tw_gdal_raster_item;
tw_gis_close_fn tw_gdal_close_raster;
tw_gis_describe_fn tw_gdal_describe_crs;
tw_gis_transform_fn tw_gdal_transform;
tw_gis_warp_fn tw_gdal_warp;
tw_gis_visit_fn tw_gdal_visit_features;
tw_gis_write_fn tw_gdal_write;

#endif
