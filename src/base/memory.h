/* Allocation that returns a status, growing arrays, and checks against the memory available. */
#ifndef TW_BASE_MEMORY_H
#define TW_BASE_MEMORY_H

#include "base/error.h"

#define TW_COUNT(array) (sizeof(array) / sizeof((array)[0]))

static inline size_t tw_at_most(size_t count, size_t limit)
{
    return count < limit ? count : limit;
}

#define TW_OUT_OF_MEMORY(error) \
    TW_FAIL(error, "out of memory; close other programs, or use a smaller or coarser grid")

/* Points POINTER at COUNT zeroed elements, and evaluates to a status. */
#define TW_ALLOCATE(pointer, count, error) \
    (((pointer) = tw_zeroed(count, sizeof *(pointer))) ? THALWEG_OK : TW_OUT_OF_MEMORY(error))

/* calloc, except that NULL always means failure. */
void *tw_zeroed(size_t count, size_t size);

/* Makes room for one more element in ARRAY, which has COUNT. The array must have been grown by this
 * macro alone, from NULL. */
#define TW_MAKE_ROOM(array, count, error) \
    (tw_make_room(&(array), count, sizeof *(array)) ? THALWEG_OK : TW_OUT_OF_MEMORY(error))

bool tw_make_room(void *array_pointer, int count, size_t size);

/* Asks for huge pages. A sweep touches many fields at once, which overflows the TLB with small
 * pages. */
void tw_prefer_huge_pages(void *block, size_t bytes);

/* Gives the system what has been freed, where the C library would keep it. */
void tw_return_free_memory(void);

/* The bytes that the machine, a container and ulimit allow; infinite if none of them says. */
double tw_memory_limit(void);

/* The most memory that the process has held so far; NaN if the system does not say. */
double tw_peak_bytes(void);

/* Refuses WHAT, a grid or a job on one, if it needs more BYTES than that limit. */
thalweg_status tw_check_memory(double bytes, const char *what, thalweg_error *error);

#endif
