/* The layout is that of the NetCDF-4 format's specification: a variable is a dataset that refers to
 * the scale of its dimension, and the scale lists the datasets that refer to it. */
#include "result/late_series.h"

#include "base/memory.h"
#include "base/path.h"

#include <hdf5.h>
#include <stdlib.h>
#include <string.h>

/* HDF5's metadata cache counts bytes as they are on disk. In memory they take twenty times as
 * many. */
enum { CACHE_BYTES = 64 << 10, CHUNK_RECORDS = 512 };

static const char USERS[] = "REFERENCE_LIST";

typedef struct {
    hobj_ref_t dataset;
    int dimension;
} scale_user;

/* The HDF5 handles, in the order of opening. They are closed in reverse. */
enum {
    ACCESS,
    CREATION,
    SCALAR,
    VECTOR,
    RECORDS,
    TEXT,
    REFERENCES,
    USER,
    ROOT,
    TIME,
    OLD_USERS,
    USER_SPACE,
    FORMAT,
    HANDLES
};

typedef struct {
    hid_t id[HANDLES]; /* not positive unless open */
    hobj_ref_t time;
    scale_user *users;
    int user_count;
} addition;

static bool keep(addition *job, int handle, hid_t id)
{
    job->id[handle] = id;
    return id > 0;
}

static bool release(addition *job, int handle)
{
    const hid_t id = job->id[handle];
    job->id[handle] = 0;
    return id <= 0 || H5Idec_ref(id) >= 0;
}

static bool make_types(addition *job, hsize_t records)
{
    const hid_t *id = job->id;
    const hsize_t one = 1, unlimited = H5S_UNLIMITED;
    const hsize_t chunk = tw_at_most(records, CHUNK_RECORDS);
    const double fill = NC_FILL_DOUBLE;
    return keep(job, CREATION, H5Pcreate(H5P_DATASET_CREATE)) &&
           H5Pset_chunk(id[CREATION], 1, &chunk) >= 0 &&
           H5Pset_fill_value(id[CREATION], H5T_NATIVE_DOUBLE, &fill) >= 0 &&
           H5Pset_attr_creation_order(id[CREATION],
                                      H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED) >= 0 &&
           H5Pset_obj_track_times(id[CREATION], false) >= 0 &&
           keep(job, SCALAR, H5Screate(H5S_SCALAR)) &&
           keep(job, VECTOR, H5Screate_simple(1, &one, NULL)) &&
           keep(job, RECORDS, H5Screate_simple(1, &records, &unlimited)) &&
           keep(job, TEXT, H5Tcopy(H5T_C_S1)) &&
           keep(job, REFERENCES, H5Tvlen_create(H5T_STD_REF_OBJ)) &&
           keep(job, USER, H5Tcreate(H5T_COMPOUND, sizeof(scale_user))) &&
           H5Tinsert(id[USER], "dataset", offsetof(scale_user, dataset), H5T_STD_REF_OBJ) >= 0 &&
           H5Tinsert(id[USER], "dimension", offsetof(scale_user, dimension), H5T_NATIVE_INT) >= 0;
}

/* Like NetCDF, keeps to the file format of HDF5 1.8, which every reader knows. */
static bool open_file(addition *job, const char *path)
{
    const hid_t *id = job->id;
    H5AC_cache_config_t cache = {.version = H5AC__CURR_CACHE_CONFIG_VERSION};
    if (!keep(job, ACCESS, H5Pcreate(H5P_FILE_ACCESS)) || H5Pget_mdc_config(id[ACCESS], &cache) < 0)
        return false;
    cache.set_initial_size = true;
    cache.initial_size = cache.min_size = cache.max_size = CACHE_BYTES;
    return H5Pset_mdc_config(id[ACCESS], &cache) >= 0 &&
           H5Pset_libver_bounds(id[ACCESS], H5F_LIBVER_V18, H5F_LIBVER_V18) >= 0 &&
           keep(job, ROOT, H5Fopen(path, H5F_ACC_RDWR, id[ACCESS])) &&
           keep(job, TIME, H5Dopen2(id[ROOT], "time", H5P_DEFAULT)) &&
           H5Rcreate(&job->time, id[TIME], ".", H5R_OBJECT, -1) >= 0;
}

static bool put_attribute(hid_t dataset, const char *name, hid_t type, hid_t space,
                          const void *value)
{
    const hid_t attribute = H5Acreate2(dataset, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    const bool is_written = attribute >= 0 && H5Awrite(attribute, type, value) >= 0;
    return attribute >= 0 && H5Aclose(attribute) >= 0 && is_written;
}

static bool put_text(const addition *job, hid_t dataset, const char *name, const char *text)
{
    return !text || (H5Tset_size(job->id[TEXT], strlen(text)) >= 0 &&
                     put_attribute(dataset, name, job->id[TEXT], job->id[SCALAR], text));
}

static scale_user *new_user(addition *job)
{
    if (!tw_make_room(&job->users, job->user_count, sizeof *job->users))
        return NULL;
    return memset(&job->users[job->user_count++], 0, sizeof *job->users);
}

static bool take_users(addition *job)
{
    const hid_t *id = job->id;
    if (!keep(job, OLD_USERS, H5Aopen(id[TIME], USERS, H5P_DEFAULT)) ||
        !keep(job, USER_SPACE, H5Aget_space(id[OLD_USERS])))
        return false;
    for (hssize_t left = H5Sget_simple_extent_npoints(id[USER_SPACE]); left > 0; left--)
        if (!new_user(job))
            return false;
    return H5Aread(id[OLD_USERS], id[USER], job->users) >= 0 && release(job, USER_SPACE) &&
           release(job, OLD_USERS) && H5Adelete(id[TIME], USERS) >= 0;
}

/* Writes the scale's list once, at the end. H5DSattach_scale() would rewrite it for each series. */
static bool put_users(addition *job)
{
    const hsize_t count = (hsize_t)job->user_count;
    return keep(job, USER_SPACE, H5Screate_simple(1, &count, NULL)) &&
           put_attribute(job->id[TIME], USERS, job->id[USER], job->id[USER_SPACE], job->users);
}

static bool put_series(addition *job, const tw_label *label, const double *values, int dimension)
{
    const hid_t *id = job->id;
    const hid_t dataset = H5Dcreate2(id[ROOT], label->name, H5T_NATIVE_DOUBLE, id[RECORDS],
                                     H5P_DEFAULT, id[CREATION], H5P_DEFAULT);
    const hvl_t scales = {1, &job->time};
    scale_user *user = new_user(job);
    const bool is_written =
        dataset >= 0 && user && H5Rcreate(&user->dataset, dataset, ".", H5R_OBJECT, -1) >= 0 &&
        H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0 &&
        put_attribute(dataset, "_Netcdf4Coordinates", H5T_NATIVE_INT, id[VECTOR], &dimension) &&
        put_attribute(dataset, "DIMENSION_LIST", id[REFERENCES], id[VECTOR], &scales) &&
        put_text(job, dataset, "standard_name", label->standard_name) &&
        put_text(job, dataset, "long_name", label->long_name) &&
        put_text(job, dataset, "units", label->units);
    return dataset >= 0 && H5Dclose(dataset) >= 0 && is_written;
}

static bool put_format(addition *job, int format)
{
    return keep(job, FORMAT, H5Aopen(job->id[ROOT], "thalweg_format", H5P_DEFAULT)) &&
           H5Awrite(job->id[FORMAT], H5T_NATIVE_INT, &format) >= 0;
}

static thalweg_status explain(const char *path, thalweg_error *error)
{
    return TW_FAIL(error, "%s: cannot be written (HDF5 error); %s", path, tw_path_write_advice());
}

static thalweg_status add_all(addition *job, const char *path, const tw_late_series *series,
                              thalweg_error *error)
{
    if (!make_types(job, series->records) || !open_file(job, path) || !take_users(job))
        return explain(path, error);
    for (;;) {
        tw_label label;
        const double *values = NULL;
        TW_TRY(series->next(series->context, &label, &values, error));
        if (!label.name)
            return put_users(job) && put_format(job, series->format) ? THALWEG_OK
                                                                     : explain(path, error);
        if (!put_series(job, &label, values, series->time_dimension))
            return explain(path, error);
    }
}

bool tw_can_add_late_series(void)
{
    return true;
}

thalweg_status tw_add_late_series(const char *path, const tw_late_series *series,
                                  thalweg_error *error)
{
    addition job = {0};
    thalweg_status status = add_all(&job, path, series, error);
    for (int handle = HANDLES - 1; handle >= 0; handle--)
        if (!release(&job, handle) && status == THALWEG_OK)
            status = explain(path, error);
    free(job.users);
    return status;
}
