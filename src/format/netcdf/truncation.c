#include "format/netcdf/truncation.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

/* Sizes are in bytes, and are doubles because a damaged header can claim any size. */
typedef struct {
    const tw_ncfile *file;
    double count_size, offset_size;
    double total;
} tally;

enum { TAG_SIZE = 4 };

static double padded(double size)
{
    return 4 * ceil(size / 4);
}

static void add_name(tally *sum, const char *name)
{
    sum->total += sum->count_size + padded((double)strlen(name));
}

static thalweg_status add_attributes(tally *sum, int variable, thalweg_error *error)
{
    const tw_ncfile *file = sum->file;
    int count = 0;
    TW_NC(nc_inq_varnatts(file->id, variable, &count), file, error);
    sum->total += TAG_SIZE + sum->count_size;
    for (int i = 0; i < count; i++) {
        tw_nc_word name;
        nc_type type = NC_NAT;
        size_t length = 0, size = 0;
        TW_NC(nc_inq_attname(file->id, variable, i, name.text), file, error);
        TW_NC(nc_inq_att(file->id, variable, name.text, &type, &length), file, error);
        TW_NC(nc_inq_type(file->id, type, NULL, &size), file, error);
        add_name(sum, name.text);
        sum->total += TAG_SIZE + sum->count_size + padded((double)length * (double)size);
    }
    return THALWEG_OK;
}

/* The data's own padding is left out, since not all of it need be present. */
static thalweg_status add_variable(tally *sum, int variable, thalweg_error *error)
{
    const tw_ncfile *file = sum->file;
    tw_nc_word name;
    nc_type type = NC_NAT;
    int rank = 0, dimensions[NC_MAX_VAR_DIMS];
    size_t size = 0;
    TW_NC(nc_inq_varndims(file->id, variable, &rank), file, error);
    TW_NC(rank > NC_MAX_VAR_DIMS ? NC_EMAXDIMS : NC_NOERR, file, error);
    TW_NC(nc_inq_var(file->id, variable, name.text, &type, NULL, dimensions, NULL), file, error);
    TW_NC(nc_inq_type(file->id, type, NULL, &size), file, error);
    double data = (double)size;
    for (int i = 0; i < rank; i++) {
        TW_NC(nc_inq_dimlen(file->id, dimensions[i], &size), file, error);
        data *= (double)size;
    }
    add_name(sum, name.text);
    sum->total += (rank + 2) * sum->count_size + TAG_SIZE + sum->offset_size + data;
    return add_attributes(sum, variable, error);
}

static thalweg_status add_contents(tally *sum, thalweg_error *error)
{
    const tw_ncfile *file = sum->file;
    int dimensions = 0, variables = 0;
    TW_NC(nc_inq(file->id, &dimensions, &variables, NULL, NULL), file, error);
    sum->total += 3 * (TAG_SIZE + sum->count_size); /* the record count and two list heads */
    for (int i = 0; i < dimensions; i++) {
        tw_nc_word name;
        TW_NC(nc_inq_dimname(file->id, i, name.text), file, error);
        add_name(sum, name.text);
        sum->total += sum->count_size;
    }
    for (int i = 0; i < variables; i++)
        TW_TRY(add_variable(sum, i, error));
    return add_attributes(sum, NC_GLOBAL, error);
}

thalweg_status tw_check_truncation(const tw_ncfile *file, thalweg_error *error)
{
    int format = 0;
    TW_NC(nc_inq_format(file->id, &format), file, error);
    if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC)
        return THALWEG_OK;
    tally sum = {file, format == NC_FORMAT_64BIT_DATA ? 8 : 4, format == NC_FORMAT_CLASSIC ? 4 : 8,
                 0};
    TW_TRY(add_contents(&sum, error));
    struct stat status;
    TW_NC(stat(file->path, &status) == 0 ? NC_NOERR : NC_EIO, file, error);
    if ((double)status.st_size < sum.total)
        return TW_REFUSE(error,
                         "%s: the file is cut short, at %.0f of at least %.0f bytes; copy or "
                         "export it again",
                         file->path, (double)status.st_size, sum.total);
    return THALWEG_OK;
}
