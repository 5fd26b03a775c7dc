/* The library's only mutable globals are here. They guard the globals of other libraries. */
#define _GNU_SOURCE /* NOLINT: for RTLD_DEFAULT */

#include "format/netcdf/lock.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdint.h>
#include <string.h>

/* A thread holds the gate while it waits for the mutex, so a busy thread cannot take the lock again
 * and again and starve it. */
static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER, mutex = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local int depth;
static _Thread_local bool is_hushed;

/* HDF5 prints its errors, and NetCDF turns that off only in the first thread that calls it. */
static void hush_hdf5(void)
{
    int (*set_printer)(int64_t stack, void *printer, void *context) = NULL;
    void *symbol = dlsym(RTLD_DEFAULT, "H5Eset_auto2");
    memcpy(&set_printer, &symbol, sizeof set_printer);
    is_hushed = !set_printer || set_printer(0, NULL, NULL) >= 0;
}

void tw_netcdf_lock(void)
{
    if (depth++ > 0)
        return;
    pthread_mutex_lock(&gate);
    pthread_mutex_lock(&mutex);
    pthread_mutex_unlock(&gate);
    if (!is_hushed)
        hush_hdf5();
}

thalweg_status tw_netcdf_unlock(thalweg_status status)
{
    if (--depth == 0)
        pthread_mutex_unlock(&mutex);
    return status;
}
