#include "config.h"

#include "base/memory.h"
#include "gis/with_gdal/library.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#define SLOT(name) {#name, offsetof(tw_gdal, name)},

static const struct {
    const char *name;
    size_t offset;
} slots[] = {TW_GDAL_FUNCTIONS(SLOT)};

/* With this set, GDAL's network file systems open no file of any other name. */
static const char ONLY_REMOTE_FILE[] = "CPL_VSIL_CURL_ALLOWED_FILENAME";

/* The library stays loaded, since it registers clean-ups for the exit. */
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
    gdal->CPLSetThreadLocalConfigOption(ONLY_REMOTE_FILE, "none");
    (void)gdal->CPLHTTPPushFetchCallback(refuse_fetch,
                                         (void *)gdal); /* it fails only as the thread ends */
    return gdal;
}

thalweg_status tw_gdal_leave(const tw_gdal *gdal, thalweg_status status)
{
    (void)gdal->CPLHTTPPopFetchCallback();
    gdal->CPLSetThreadLocalConfigOption(ONLY_REMOTE_FILE, NULL);
    gdal->CPLPopErrorHandler();
    return status;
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
