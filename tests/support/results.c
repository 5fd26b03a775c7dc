/* Reads results with plain NetCDF-C, so that a fault in our reader cannot hide one in our
 * writer. */
#include "base/text.h"
#include "support/support.h"

#include <netcdf.h>

#define ASSERT_NC(call) ck_assert_int_eq(call, NC_NOERR)

static double *kept[256];
static size_t kept_count;

values read_values(const char *path, const char *variable)
{
    int file = 0, id = 0, rank = 0, dimensions[3];
    ASSERT_NC(nc_open(path, NC_NOWRITE, &file));
    ck_assert_msg(nc_inq_varid(file, variable, &id) == NC_NOERR, "%s has no %s", path, variable);
    ASSERT_NC(nc_inq_varndims(file, id, &rank));
    ck_assert_int_le(rank, 3);
    ASSERT_NC(nc_inq_vardimid(file, id, dimensions));
    size_t count = 1;
    for (int i = 0; i < rank; i++) {
        size_t length = 0;
        ASSERT_NC(nc_inq_dimlen(file, dimensions[i], &length));
        count *= length;
    }

    ck_assert_uint_lt(kept_count, TW_COUNT(kept));
    double *numbers = kept[kept_count++] = tw_zeroed(count, sizeof(double)), fill = NC_FILL_DOUBLE;
    ck_assert_ptr_nonnull(numbers);
    ASSERT_NC(nc_get_var_double(file, id, numbers));
    const int code = nc_get_att_double(file, id, "_FillValue", &fill);
    ck_assert(code == NC_NOERR || code == NC_ENOTATT);
    ASSERT_NC(nc_close(file));
    bool has_bare_nan = false;
    for (size_t i = 0; i < count; i++) {
        has_bare_nan |= isnan(numbers[i]) != 0;
        numbers[i] = numbers[i] == fill ? NAN : numbers[i];
    }
    ck_assert_msg(!has_bare_nan, "%s:%s holds NaN", path, variable);
    return (values){numbers, count};
}

attribute read_attribute(const char *path, const char *variable, const char *name)
{
    attribute found = {""};
    int file = 0, id = NC_GLOBAL;
    size_t length = 0;
    ASSERT_NC(nc_open(path, NC_NOWRITE, &file));
    if (variable)
        ASSERT_NC(nc_inq_varid(file, variable, &id));
    if (nc_inq_attlen(file, id, name, &length) == NC_NOERR) {
        ck_assert_uint_lt(length, sizeof found.text);
        ASSERT_NC(nc_get_att_text(file, id, name, found.text));
    }
    ASSERT_NC(nc_close(file));
    return found;
}

double read_json_number(const char *path, const char *key)
{
    const shell_result line = shell("sed -n 's/^ *\"%s\": //p' '%s'", key, path);
    double number = NAN;
    ck_assert_msg(tw_number_scan(line.text, &number), "%s has no number %s", path, key);
    return number;
}

void assert_same_ending(const char *a, const char *b, const char *variable, size_t count)
{
    const values first = read_values(a, variable), second = read_values(b, variable);
    count = count > 0 ? count : second.count;
    ck_assert(count > 0 && count <= first.count && count <= second.count);
    ck_assert_msg(memcmp(first.at + first.count - count, second.at + second.count - count,
                         count * sizeof(double)) == 0,
                  "%s differs between %s and %s", variable, a, b);
}

void assert_same_bits(const char *a, const char *b, const char *variable)
{
    const size_t before = kept_count;
    const size_t count = read_values(a, variable).count, other = read_values(b, variable).count;
    ck_assert_uint_eq(count, other);
    assert_same_ending(a, b, variable, 0);
    while (kept_count > before)
        free(kept[--kept_count]);
}
