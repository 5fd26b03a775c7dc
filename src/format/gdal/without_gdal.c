/* Stands in for this folder in a build without GDAL. */
#include "format/gdal/gis.h"

thalweg_status tw_gis_load(tw_gis **gis, const char *purpose, thalweg_error *error)
{
    *gis = NULL;
    return TW_REFUSE(error,
                     "%s needs GDAL, which this build lacks; install libgdal-dev (Debian, Ubuntu) "
                     "or gdal-devel (Fedora), then configure and build again",
                     purpose);
}
