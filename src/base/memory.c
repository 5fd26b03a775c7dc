#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

void *tw_zeroed(size_t count, size_t size)
{
    return calloc(count > 0 ? count : 1, size);
}

/* The capacity is the count, rounded up to a power of two. */
bool tw_make_room(void *array_pointer, int count, size_t size)
{
    if (count & (count - 1))
        return true;
    void *array = NULL;
    memcpy(&array, array_pointer, sizeof array);
    array = count < INT_MAX / 2 ? realloc(array, (count > 0 ? 2 * (size_t)count : 1) * size) : NULL;
    if (array)
        memcpy(array_pointer, &array, sizeof array);
    return array != NULL;
}

void tw_prefer_huge_pages(void *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t huge_page = (size_t)2 << 20, lead = huge_page - (uintptr_t)block % huge_page;
    if (bytes >= lead + huge_page) /* It is advice, so a refusal does no harm. */
        (void)madvise((char *)block + lead, (bytes - lead) / huge_page * huge_page, MADV_HUGEPAGE);
#else
    (void)block;
    (void)bytes;
#endif
}

void tw_return_free_memory(void)
{
#ifdef __GLIBC__
    (void)malloc_trim(0); /* it only says whether there was any */
#endif
}

/* A cgroup's limit file holds a number of bytes, or the word max. */
static double limit_in(const char *path)
{
    char text[32] = "";
    FILE *file = fopen(path, "r");
    const bool is_read = file && fgets(text, sizeof text, file);
    if (file)
        (void)fclose(file); /* it was only read */
    const unsigned long long bytes = is_read ? strtoull(text, NULL, 10) : 0;
    return bytes > 0 ? (double)bytes : INFINITY;
}

double tw_memory_limit(void)
{
    double bytes = fmin(limit_in("/sys/fs/cgroup/memory.max"),
                        limit_in("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
    struct rlimit addresses;
    if (getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)addresses.rlim_cur);
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES), page_size = sysconf(_SC_PAGESIZE);
    if (pages > 0 && page_size > 0)
        bytes = fmin(bytes, (double)pages * (double)page_size);
#endif
    return bytes;
}

double tw_peak_bytes(void)
{
#ifdef __APPLE__
    const double unit = 1;
#else
    const double unit = 1024;
#endif
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? unit * (double)usage.ru_maxrss : NAN;
}

thalweg_status tw_check_memory(double bytes, const char *what, thalweg_error *error)
{
    const double limit = tw_memory_limit();
    if (bytes <= limit)
        return THALWEG_OK;
    return TW_REFUSE(
        error,
        "%s needs %.3g GB, and there are %.3g GB; crop or coarsen it, with --extent or --cell-size",
        what, bytes / 1e9, limit / 1e9);
}
