#include "config.h"

#include "base/memory.h"
#include "base/text.h"
#include "format/gdal/library.h"

#include <dlfcn.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#define SLOT(name) {#name, offsetof(tw_gdal, name)},

static const struct {
    const char *name;
    size_t offset;
} slots[] = {TW_GDAL_FUNCTIONS(SLOT)};

static const struct {
    const char *name, *value;
} settings[] = {
    /* Blocks GDAL's network file systems: they may open only a file of this name. */
    {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
    /* Otherwise the vertical CRS of a GeoTIFF 1.0 is left out, and with it the unit and the sign of
     * the heights. */
    {"GTIFF_REPORT_COMPD_CS", "YES"},
    /* Otherwise reading a gzip file leaves a .properties file beside it. */
    {"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"},
    /* Otherwise opening each file in a folder of thousands lists the whole folder. */
    {"GDAL_READDIR_LIMIT_ON_OPEN", "200"},
    /* Otherwise each ring of a Shapefile is tested against every other, to orient it. Our rings are
     * already oriented. */
    {"SHAPE_REWIND_ON_WRITE", "NO"},
    /* Every cell of a sheet is read as text, as in a CSV file. */
    {"OGR_XLSX_HEADERS", "DISABLE"},
    {"OGR_XLSX_FIELD_TYPES", "STRING"},
    {"OGR_ODS_HEADERS", "DISABLE"},
    {"OGR_ODS_FIELD_TYPES", "STRING"},
};

/* The library is never unloaded, since it registers exit handlers. */
static bool find_functions(tw_gdal *gdal)
{
    void *library = dlopen(TW_GDAL_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    for (size_t k = 0; library && k < TW_COUNT(slots); k++) {
        void *function = dlsym(library, slots[k].name);
        if (!function)
            return false;
        memcpy((char *)gdal + slots[k].offset, &function, sizeof function);
    }
    return library != NULL;
}

thalweg_status tw_gis_load(tw_gis **gis, const char *purpose, thalweg_error *error)
{
    tw_gdal *gdal = NULL;
    *gis = NULL;
    TW_TRY(TW_ALLOCATE(gdal, 1, error));
    if (!find_functions(gdal)) {
        free(gdal);
        return TW_REFUSE(
            error,
            "%s needs GDAL, which cannot be loaded (%s); install it, or configure and build again",
            purpose, dlerror());
    }
    gdal->gis = (tw_gis){.open_raster = tw_gdal_open_raster,
                         .read_raster = tw_gdal_read_raster,
                         .raster_item = tw_gdal_raster_item,
                         .close_raster = tw_gdal_close_raster,
                         .describe_crs = tw_gdal_describe_crs,
                         .transform = tw_gdal_transform,
                         .warp = tw_gdal_warp,
                         .visit_features = tw_gdal_visit_features,
                         .choose_band = tw_gdal_choose_band,
                         .find_member = tw_gdal_find_member,
                         .unpack = tw_gdal_unpack,
                         .read_sheet = tw_gdal_read_sheet,
                         .write = tw_gdal_write};
    *gis = &gdal->gis;
    tw_gdal_enter(*gis)->GDALAllRegister();
    return tw_gdal_leave(gdal, THALWEG_OK);
}

static CPLHTTPResult *refuse_fetch(const char *url, CSLConstList options, GDALProgressFunc progress,
                                   void *progress_context, CPLHTTPFetchWriteFunc write,
                                   void *write_context, void *context)
{
    (void)url;
    (void)options;
    (void)progress;
    (void)progress_context;
    (void)write;
    (void)write_context;
    const tw_gdal *gdal = context;
    CPLHTTPResult *result = gdal->VSICalloc(1, sizeof *result);
    if (result)
        result->nStatus = 1;
    return result;
}

const tw_gdal *tw_gdal_enter(const tw_gis *gis)
{
    const tw_gdal *gdal = (const tw_gdal *)gis;
    gdal->CPLPushErrorHandler(gdal->CPLQuietErrorHandler);
    gdal->CPLErrorReset();
    for (size_t k = 0; k < TW_COUNT(settings); k++)
        gdal->CPLSetThreadLocalConfigOption(settings[k].name, settings[k].value);
    (void)gdal->CPLHTTPPushFetchCallback(refuse_fetch,
                                         (void *)gdal); /* fails only while the thread exits */
    return gdal;
}

thalweg_status tw_gdal_leave(const tw_gdal *gdal, thalweg_status status)
{
    (void)gdal->CPLHTTPPopFetchCallback();
    for (size_t k = 0; k < TW_COUNT(settings); k++)
        gdal->CPLSetThreadLocalConfigOption(settings[k].name, NULL);
    gdal->CPLPopErrorHandler();
    return status;
}

/* GDAL caches an archive by its path, so the time is added to keep a name from being reused. */
void tw_gdal_name_folder(char folder[64], const void *owner)
{
    folder[0] = '\0';
    tw_append(folder, 64, "/vsimem/thalweg-%p-%.0f", owner, 1e9 * omp_get_wtime());
}

bool tw_gdal_has_failed(const tw_gdal *gdal)
{
    return gdal->CPLGetLastErrorType() >= CE_Failure;
}

const char *tw_gdal_reason(const tw_gdal *gdal)
{
    const char *message = gdal->CPLGetLastErrorMsg();
    return *message ? message : "GDAL gives no reason";
}

thalweg_status tw_gdal_explain_write(const tw_gdal *gdal, thalweg_error *error)
{
    return TW_FAIL(error,
                   "GDAL cannot make the file (%s); close other programs, or try another format",
                   tw_gdal_reason(gdal));
}
