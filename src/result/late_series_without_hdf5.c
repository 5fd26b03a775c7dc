/* Stands in for late_series.c in a build without HDF5. */
#include "result/late_series.h"

bool tw_can_add_late_series(void)
{
    return false;
}

thalweg_status tw_add_late_series(const char *path, const tw_late_series *series,
                                  thalweg_error *error)
{
    (void)series;
    return TW_FAIL(error, "%s: adding to it needs HDF5, which this build lacks", path);
}
