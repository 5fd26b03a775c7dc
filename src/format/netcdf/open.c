#include "format/netcdf/open.h"

#include "base/path.h"
#include "base/text.h"
#include "format/disk/sidecars.h"
#include "format/netcdf/truncation.h"

#include <netcdf_mem.h>
#include <stdlib.h>
#include <string.h>

/* NetCDF drops spaces at the start of a path, and gives c:/, /cygdrive/ and file: there a special
 * meaning. A prefix of "./" or "/." prevents both. A backslash cannot be protected. */
static thalweg_status open_exactly(tw_ncfile *file, thalweg_error *error)
{
    if (strchr(file->path, '\\'))
        return TW_REFUSE(error,
                         "%s: NetCDF takes a backslash for a slash, and would open another file; "
                         "use a name without one",
                         file->path);
    if (file->is_output) {
        TW_TRY(tw_path_clear(file->path, error));
        TW_TRY(tw_sidecars_remove(file->path, error));
    }
    char *exact = NULL;
    TW_TRY(tw_format(&exact, error, "%s%s", file->path[0] == '/' ? "/." : "./", file->path));
    const int code = file->is_output ? nc_create(exact, NC_NETCDF4 | NC_CLOBBER, &file->id)
                                     : nc_open(exact, NC_NOWRITE, &file->id);
    free(exact);
    TW_NC(code, file, error);
    file->root = file->id;
    file->is_open = true;
    return THALWEG_OK;
}

thalweg_status tw_nc_open(tw_ncfile *file, const char *path, thalweg_error *error)
{
    *file = (tw_ncfile){0};
    TW_TRY(tw_format(&file->path, error, "%s", path));
    TW_TRY(tw_path_check_input(path, error));
    TW_TRY(open_exactly(file, error));
    return tw_check_truncation(file, error);
}

thalweg_status tw_nc_open_content(tw_ncfile *file, const char *name, char *content, size_t size,
                                  thalweg_error *error)
{
    *file = (tw_ncfile){0};
    TW_TRY(tw_format(&file->path, error, "%s", name));
    TW_NC(nc_open_mem("unpacked", NC_NOWRITE, size, content, &file->id), file, error);
    file->root = file->id;
    file->is_open = true;
    return THALWEG_OK;
}

thalweg_status tw_nc_create(tw_ncfile *file, const char *path, thalweg_error *error)
{
    *file = (tw_ncfile){.is_output = true};
    TW_TRY(tw_format(&file->path, error, "%s", path));
    return open_exactly(file, error);
}
